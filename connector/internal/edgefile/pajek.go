package edgefile

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// pajekFormat is sections that start with a star: the vertices, and then edges, arcs, lists
// or a matrix. An edge without a weight weighs 1.
var pajekFormat = format{
	name: "pajek", takes: takesAttributes | takesLabels, open: openPajek,
	marked: func(head string) bool { return strings.Contains(head, "*") && pajekStart.MatchString(head) },
}

// pajekStart allows for comments, and for a few lines of text.
var pajekStart = regexp.MustCompile(`(?i)^(.*\s+){0,20}?((%|#|/\*).*\s+)*\*(network\b.*\s+\*|vertices[ \t]+\d[\d \t]*[\r\n])`)

type pajek struct {
	*document
	section  string
	relation string
	// count is that of all vertices, and firstMode that of the rows of a two-mode matrix.
	count, firstMode int
	cell             int // of the matrix
	sections         map[string]bool
}

func openPajek(f *File, in *text) error {
	in.longest = longestList
	p := &pajek{document: newDocument(f), sections: map[string]bool{}}
	p.byLabel, p.named("weight").fallback = true, "1"
	if err := in.each(p.read); err != nil {
		return err
	}
	if err := p.endSection(in.number); err != nil {
		return err
	} else if p.count == 0 {
		return errors.New("the file is not Pajek, in which a line such as *Vertices 10 comes first")
	}
	f.Undirected = !p.sections["*arcs"] && !p.sections["*arcslist"] && !p.sections["*matrix"]
	if p.sections["*matrix"] && len(p.sections) == 1 && p.firstMode == 0 && !f.opts.Type {
		p.foldMatrix()
	}
	return p.finish()
}

// quotedWords splits at spaces outside of double quotes.
func quotedWords(content string) (words []string) {
	for content = strings.TrimSpace(content); content != ""; content = strings.TrimSpace(content) {
		end := strings.IndexAny(content, " \t")
		if content[0] == '"' {
			if end = closing(content[1:], '"') + 1; end > 0 {
				words, content = append(words, strings.ReplaceAll(content[1:end], `\"`, `"`)), content[end+1:]
				continue
			}
			return append(words, strings.Trim(content, `"`))
		}
		if end < 0 {
			end = len(content)
		}
		words, content = append(words, content[:end]), content[end:]
	}
	return words
}

func (p *pajek) read(l line) error {
	if isBlank(l, "%#/") {
		return nil
	}
	words := quotedWords(l.text)
	if strings.HasPrefix(words[0], "*") {
		return p.startSection(l, words)
	}
	switch p.section {
	case "*vertices":
		return p.vertex(l, words)
	case "*edges", "*arcs":
		return p.edge(l, words)
	case "*edgeslist", "*arcslist":
		for _, word := range words[1:] {
			if err := p.link(l, strings.TrimPrefix(words[0], "-"), strings.TrimPrefix(word, "-")); err != nil {
				return err
			}
		}
	case "*matrix":
		return p.cells(l, words)
	}
	return nil
}

func (p *pajek) startSection(l line, words []string) error {
	if err := p.endSection(l.number); err != nil {
		return err
	}
	before := p.section
	p.section, p.relation, p.cell = strings.ToLower(words[0]), cellAt(words, len(words)-1), 0
	switch p.section {
	case "*vertices":
		if before == "*partition" { // whose values follow
			p.section = before
			return nil
		}
		if p.count > 0 {
			return fmt.Errorf("line %d starts a second network: keep one in each file", l.number)
		}
		return p.declare(l, words)
	case "*partition", "*vector", "*permutation", "*cluster", "*hierarchy":
		p.section = "*partition"
	case "*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix":
		if len(words) == 1 || !strings.HasPrefix(words[1], ":") {
			p.relation = p.section[1:]
		}
	case "*network", "*description":
	default:
		return fmt.Errorf("line %d starts the section %.40q, which is unknown", l.number, words[0])
	}
	return nil
}

func (p *pajek) endSection(line int) error {
	if rows, columns := p.shape(); p.section == "*matrix" && p.cell != rows*columns {
		return fmt.Errorf("by line %d the matrix has %d cells, and not %d by %d", line, p.cell, rows, columns)
	}
	return nil
}

func (p *pajek) declare(l line, words []string) error {
	counts := wholeNumbers(words[1:min(len(words), 3)])
	switch {
	case counts == nil || len(counts) > 1 && counts[1] > counts[0]:
		return fmt.Errorf("line %d must give the number of vertices: %.60q", l.number, l.text)
	case counts[0] > MaxNodes:
		return fmt.Errorf("line %d declares %d nodes, and the limit is %d", l.number, counts[0], MaxNodes)
	}
	p.count, p.firstMode = counts[0], append(counts, 0)[1]
	err := p.fits(p.count, 0)
	for v := 1; v <= p.count && err == nil; v++ {
		_, err = p.addNode(l.number, strconv.Itoa(v))
	}
	return err
}

func (p *pajek) vertex(l line, words []string) error {
	v, err := nodeNumber(l, words[0], p.count)
	if err == nil {
		p.describe(int32(v-1), "label", cellAt(words, 1))
	}
	return err
}

func (p *pajek) link(l line, from, to string) error {
	u, err := nodeNumber(l, from, p.count)
	if err != nil {
		return err
	}
	v, err := nodeNumber(l, to, p.count)
	if err != nil {
		return err
	}
	p.sections[p.section] = true
	if err = p.addEdge(l.number, p.ids.List[u-1], p.ids.List[v-1]); p.opts.Type {
		p.set("type", p.relation)
	}
	return err
}

// edge reads two ends, perhaps a weight, and then keys with values. The short keys are for drawing.
func (p *pajek) edge(l line, words []string) error {
	relation := p.relation
	defer func() { p.relation = relation }()
	if number, is := strings.CutSuffix(words[0], ":"); is && len(words) > 1 {
		p.relation, words = number, words[1:]
	}
	if err := p.link(l, words[0], cellAt(words, 1)); err != nil {
		return err
	}
	if words = words[2:]; len(words) > 0 && (startsWithDigit(words[0]) || len(words) == 1 && words[0][:min(1, len(words[0]))] != "[") {
		p.set("weight", words[0])
		words = words[1:]
	}
	for ; len(words) > 1; words = words[2:] {
		if len(words[0]) > 2 && words[0] != "fos" && words[0] != "lphi" {
			p.set(words[0], words[1])
		}
	}
	return nil
}

func (p *pajek) shape() (rows, columns int) {
	if p.firstMode > 0 {
		return p.firstMode, p.count - p.firstMode
	}
	return p.count, p.count
}

// cells reads on in the matrix, whose rows may be wrapped.
func (p *pajek) cells(l line, words []string) error {
	rows, columns := p.shape()
	for _, word := range words {
		if p.cell++; p.cell > rows*columns {
			return p.endSection(l.number)
		}
		if isZero(word) {
			continue
		}
		if err := p.link(l, strconv.Itoa(1+(p.cell-1)/columns), strconv.Itoa(1+p.firstMode+(p.cell-1)%columns)); err != nil {
			return err
		}
		p.set("weight", word)
	}
	return nil
}
