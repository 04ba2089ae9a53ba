package edgefile

import (
	"errors"
	"fmt"
	"hash/maphash"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// The formats here number their nodes from 1, and say how many there are.

// declare takes the numbers of nodes and edges from a header.
func (f *File) declare(l line, nodes, edges string) (count int, err error) {
	n, badNodes := strconv.ParseUint(nodes, 10, 63)
	m, badEdges := strconv.ParseUint(edges, 10, 62)
	switch {
	case badNodes != nil || badEdges != nil:
		return 0, fmt.Errorf("line %d must give the numbers of nodes and edges: %.60q", l.number, l.text)
	case n > MaxNodes:
		return 0, fmt.Errorf("line %d declares %d nodes, and the limit is %d", l.number, n, MaxNodes)
	}
	f.Nodes = int(n)
	return int(m), nil
}

// node returns the name of a node's number.
func (f *File) node(l line, word string) (string, error) {
	v, err := strconv.Atoi(word)
	if err != nil || v < 1 || v > f.Nodes {
		return "", fmt.Errorf("line %d: %.40q is no node from 1 to %d", l.number, word, f.Nodes)
	}
	return strconv.Itoa(v), nil
}

// entries yields the nodes, and then an edge for each line that edgeOf returns words
// for: two ends, and the weight if there is one.
func (f *File) entries(in *text, declared int, edgeOf func(words []string) []string) func(func(Row) error) error {
	return func(yield func(Row) error) error {
		found := 0
		err := in.each(func(l line) error {
			words := edgeOf(strings.Fields(l.text))
			if words == nil {
				return nil
			}
			if found++; len(words) < 2 || len(words) > 3 || len(words) == 3 != f.Weighted && !f.opts.NoWeight {
				return fmt.Errorf("line %d is no edge of this format: %.60q", l.number, l.text)
			}
			u, badU := f.node(l, words[0])
			v, badV := f.node(l, words[1])
			if err := errors.Join(badU, badV); err != nil {
				return err
			}
			return yield(Row{Line: l.number, Source: u, Target: v, Weight: strings.Join(words[2:], "")})
		})
		if err == nil && found != declared {
			err = fmt.Errorf("the file declares %d edges, but has %d by its last line, %d", declared, found, in.number)
		}
		for v := 1; v <= f.Nodes && err == nil; v++ {
			err = yield(Row{Source: strconv.Itoa(v)})
		}
		return err
	}
}

// firstLine returns the first line that is neither empty nor starts with the mark.
func firstLine(in *text, mark string) (l line, words []string, err error) {
	for len(words) == 0 || strings.HasPrefix(words[0], mark) {
		if l, err = in.next(); errors.Is(err, io.EOF) {
			return l, nil, errors.New("the file ends before its header")
		} else if err != nil {
			return l, nil, err
		}
		words = strings.Fields(l.text)
	}
	return l, words, nil
}

func (f *File) openMatrixMarket(in *text) error {
	banner, err := in.next()
	kind := strings.Fields(strings.ToLower(banner.text))
	if err != nil || len(kind) != 5 || kind[2] != "coordinate" || kind[3] == "complex" || kind[4] != "general" && kind[4] != "symmetric" {
		return fmt.Errorf("line 1: only a real, integer or pattern matrix in coordinate form, general or symmetric, is a graph: %.80q", banner.text)
	}
	l, size, err := firstLine(in, "%")
	if err != nil {
		return err
	}
	if len(size) != 3 || size[0] != size[1] {
		return fmt.Errorf("line %d: the matrix of a graph has as many rows as columns: %.60q", l.number, l.text)
	}
	count, err := f.declare(l, size[0], size[2])
	f.Weighted = kind[3] != "pattern"
	f.rows = f.entries(in, count, func(words []string) []string {
		if len(words) == 0 || words[0][0] == '%' {
			return nil
		}
		return words
	})
	return err
}

var problemLine = regexp.MustCompile(`^p\s+\w+\s+\d+\s+\d+\s*$`)

func looksLikeDIMACS(sample []line) bool {
	i := slices.IndexFunc(sample, func(l line) bool { return strings.TrimSpace(l.text) != "" && l.text[0] != 'c' })
	return i >= 0 && problemLine.MatchString(sample[i].text)
}

func (f *File) openDIMACS(in *text) error {
	l, problem, err := firstLine(in, "c")
	if err != nil {
		return err
	}
	if !problemLine.MatchString(l.text) {
		return fmt.Errorf("line %d must be the problem line, as in p edge 10 20", l.number)
	}
	edgeOf := func(words []string) []string {
		switch {
		case len(words) == 0 || words[0][0] == 'c' || words[0] == "n":
			return nil
		case words[0] == "a" || words[0] == "e":
			return words[1:]
		}
		return []string{}
	}
	sample, err := in.sample()
	if err != nil {
		return err
	}
	count, err := f.declare(l, problem[2], problem[3])
	f.Weighted = slices.ContainsFunc(sample, func(l line) bool { return len(edgeOf(strings.Fields(l.text))) == 3 })
	f.rows = f.entries(in, count, edgeOf)
	return err
}

// looksLikeMETIS is true of lines of integers under a possible header, if they differ in
// length, or are all there and are as many as that header says.
func looksLikeMETIS(sample []line) bool {
	var rows [][]string
	for _, l := range sample {
		if words := strings.Fields(l.text); !strings.HasPrefix(l.text, "%") && (len(rows) > 0 || len(words) > 0) {
			if rows = append(rows, words); !allDigits(strings.Join(words, "")) {
				return false
			}
		}
	}
	if len(rows) < 3 || len(rows[0]) < 2 || len(rows[0]) > 4 {
		return false
	}
	lengths, total := map[int]bool{}, 0
	for _, words := range rows[1:] {
		if total += len(words); len(words) > 0 {
			lengths[len(words)] = true
		}
	}
	return len(lengths) > 2 || rows[0][0] == strconv.Itoa(len(rows)-1) && rows[0][1] == strconv.Itoa(total/2)
}

// metis reads a line per node, in which each edge stands at both its ends.
type metis struct {
	*File
	skip, step int // words before the neighbours, and per neighbour
	at, arcs   int
	unmatched  uint64 // 0 if each edge has been seen at both ends
	seed       maphash.Seed
}

func (f *File) openMETIS(in *text) error {
	in.longest = longestList
	l, header, err := firstLine(in, "%")
	if err != nil {
		return err
	}
	header = append(header, "", "", "")
	edges, err := f.declare(l, header[0], header[1])
	flags, constraints := fmt.Sprintf("%03s", header[2]), 1
	if header[3] != "" {
		constraints, _ = strconv.Atoi(header[3])
	}
	if err == nil && (len(flags) != 3 || strings.Trim(flags, "01") != "" || constraints < 0 || constraints > longestList) {
		err = fmt.Errorf("line %d is no METIS header; for a table, give --input-format table", l.number)
	}
	if err != nil {
		return err
	}
	m := &metis{File: f, skip: int(flags[0]-'0') + int(flags[1]-'0')*constraints, step: 1 + int(flags[2]-'0'), seed: maphash.MakeSeed()}
	f.Weighted = m.step == 2
	f.rows = func(yield func(Row) error) error {
		err := in.each(func(l line) error { return m.read(l, yield) })
		if err == nil && (m.at < f.Nodes || m.arcs != 2*edges || m.unmatched != 0) {
			err = fmt.Errorf("as METIS, line %d declares %d nodes and %d edges, each to be listed alike at both ends; the file has %d and %.1f, or differs at the two ends",
				l.number, f.Nodes, edges, m.at, float64(m.arcs)/2)
		}
		return err
	}
	if f.opts.Format == "" && !strings.Contains(f.opts.Name, ".metis") {
		f.note("the file is read as METIS; --input-format says otherwise")
	}
	return nil
}

func (m *metis) read(l line, yield func(Row) error) error {
	words := strings.Fields(l.text)
	if strings.HasPrefix(l.text, "%") || m.at == m.Nodes && len(words) == 0 {
		return nil
	}
	if m.at++; m.at > m.Nodes || len(words) < m.skip || (len(words)-m.skip)%m.step != 0 {
		return fmt.Errorf("line %d does not fit the METIS header; for a table, give --input-format table", l.number)
	}
	u := strconv.Itoa(m.at)
	err := yield(Row{Line: l.number, Source: u})
	for words = words[m.skip:]; len(words) > 0 && err == nil; words = words[m.step:] {
		row := Row{Line: l.number, Source: u, Weight: strings.Join(words[1:m.step], "")}
		if row.Target, err = m.node(l, words[0]); err != nil {
			break
		}
		m.arcs++
		m.unmatched += maphash.Comparable(m.seed, [3]string{u, row.Target, row.Weight}) - maphash.Comparable(m.seed, [3]string{row.Target, u, row.Weight})
		if u < row.Target {
			err = yield(row)
		}
	}
	return err
}
