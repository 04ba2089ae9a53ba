package edgefile

import (
	"fmt"
	"hash/maphash"
	"slices"
	"strconv"
	"strings"
)

// metisFormat is a line of counts, and then a line per node, in which each edge stands at both its ends.
var metisFormat = format{name: "metis", endings: []string{".metis", ".graph"}, shaped: looksLikeMETIS, open: openMETIS}

const (
	nodeWeightsUnused = "the file gives its nodes weights, which are not used: a cut weighs edges"
	notMETIS          = "for a table, give --input-format table; " + offerAdjacency
)

// looksLikeMETIS is true of lines of integers under a header that fits them, if they differ
// in length, or list each other, or are all there and hold as many edges as it says.
func looksLikeMETIS(s sample) bool {
	var rows [][]string
	for _, l := range s.lines {
		if words := strings.Fields(l.text); !strings.HasPrefix(l.text, "%") && (len(rows) > 0 || len(words) > 0) {
			if rows = append(rows, words); slices.ContainsFunc(words, func(word string) bool { return !allDigits(word) }) {
				return false
			}
		}
	}
	if len(rows) < 3 || len(rows[0]) < 2 || len(rows[0]) > 4 || strings.Trim(cellAt(rows[0], 2), "01") != "" {
		return false
	}
	header, rows := wholeNumbers(rows[0]), rows[1:]
	lengths, total := map[int]bool{}, 0
	for _, words := range rows {
		if total += len(words); len(words) > 0 {
			lengths[len(words)] = true
		}
	}
	switch {
	case header == nil || header[0] < countFunc(rows, func(words []string) bool { return len(words) > 0 }):
		return false
	case len(lengths) > 2:
		return true
	case s.whole && header[0] == len(rows) && header[1] == total/2 && (len(lengths) > 1 || !lengths[2]):
		return true
	}
	return (!s.whole || header[0] <= len(rows)) && listEachOther(rows, append(header, 0, 0))
}

// listEachOther reports whether the lines that are there have each edge between them at both ends.
func listEachOther(rows [][]string, header []int) bool {
	skip, step := header[2]/100%10+header[2]/10%10*min(max(1, header[3]), longestList), 1+header[2]%10
	arcs := map[[2]int]bool{}
	for i, words := range rows {
		for at := skip; at < len(words); at += step {
			v, _ := strconv.Atoi(words[at])
			if v < 1 || v > header[0] || v == i+1 {
				return false
			} else if v <= len(rows) {
				arcs[[2]int{i + 1, v}] = true
			}
		}
	}
	for arc := range arcs {
		if !arcs[[2]int{arc[1], arc[0]}] {
			return false
		}
	}
	return len(arcs) >= min(header[0], titleLines)
}

type metis struct {
	numbered
	splitter
	skip, step int // words before the neighbours, and per neighbour
	at, arcs   int
	unmatched  uint64 // 0 if each edge has been seen at both ends
	seed       maphash.Seed
}

func openMETIS(f *File, in *text) error {
	in.longest = longestList
	l, header, err := firstLine(in, "%")
	if err != nil {
		return err
	}
	m := &metis{numbered: numbered{File: f, in: in}, seed: maphash.MakeSeed()}
	header = append(header, "", "", "")
	flags, constraints := fmt.Sprintf("%03s", header[2]), 1
	if header[3] != "" {
		constraints, _ = strconv.Atoi(header[3])
	}
	if wholeNumbers(header[:2]) == nil || len(flags) != 3 || strings.Trim(flags, "01") != "" || constraints < 0 || constraints > longestList {
		return fmt.Errorf("line %d is no METIS header, which gives the numbers of nodes and edges; %s", l.number, notMETIS)
	}
	edges, err := m.declare(l, header[0], header[1])
	m.skip, m.step = int(flags[0]-'0')+int(flags[1]-'0')*constraints, 1+int(flags[2]-'0')
	f.Weighted, f.Undirected = m.step == 2, true
	f.rows = func(yield func(Row) error) error {
		err := in.each(func(l line) error { return m.read(l, yield) })
		if err == nil && (m.at < m.count || m.arcs != 2*edges || m.unmatched != 0) {
			err = fmt.Errorf("as METIS, line %d declares %d nodes and %d edges, each to be listed alike at both ends; the file has %d and %.1f, or differs at the two ends; %s",
				l.number, m.count, edges, m.at, float64(m.arcs)/2, notMETIS)
		}
		return err
	}
	if f.opts.Format == "" && !strings.Contains(f.opts.Name, ".metis") {
		f.note("the file is read as METIS; --input-format says otherwise")
	}
	if m.skip > 0 {
		f.note(nodeWeightsUnused)
	}
	return err
}

func (m *metis) read(l line, yield func(Row) error) error {
	words := m.words(l.text)
	if strings.HasPrefix(l.text, "%") || m.at == m.count && len(words) == 0 {
		return nil
	}
	if m.at++; m.at > m.count || len(words) < m.skip || (len(words)-m.skip)%m.step != 0 {
		return fmt.Errorf("line %d does not fit the METIS header; %s", l.number, notMETIS)
	}
	u := strconv.Itoa(m.at)
	err := yield(Row{Line: l.number, Source: u})
	for words = words[m.skip:]; len(words) > 0 && err == nil; words = words[m.step:] {
		row := Row{Line: l.number, Source: u, Weight: cellAt(words[:m.step], 1)}
		if row.Target, err = m.node(l, words[0], true); err != nil {
			return fmt.Errorf("as METIS, %w; %s", err, notMETIS)
		}
		m.arcs++
		m.unmatched += maphash.Comparable(m.seed, [3]string{u, row.Target, row.Weight}) - maphash.Comparable(m.seed, [3]string{row.Target, u, row.Weight})
		if u < row.Target {
			err = yield(row)
		}
	}
	return err
}
