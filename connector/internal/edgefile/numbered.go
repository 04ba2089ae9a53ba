package edgefile

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// numbered is a file that numbers its nodes from 1, and says how many there are.
type numbered struct {
	*File
	in    *text
	count int
	// columns, if positive, counts a second kind of node, which the targets are.
	columns int
}

// declare takes the numbers of nodes and edges from a header.
func (f *numbered) declare(l line, nodes, edges string) (int, error) {
	n, badNodes := strconv.ParseUint(nodes, 10, 63)
	m, badEdges := strconv.ParseUint(edges, 10, 62)
	switch {
	case badNodes != nil || badEdges != nil:
		return 0, fmt.Errorf("line %d must give the numbers of nodes and edges: %.60q", l.number, l.text)
	case n > MaxNodes:
		return 0, fmt.Errorf("line %d declares %d nodes, and the limit is %d", l.number, n, MaxNodes)
	}
	f.count = int(n)
	return int(m), f.fits(f.count+f.columns, 0)
}

// nodeNumber reads the number of one of count nodes.
func nodeNumber(l line, word string, count int) (int, error) {
	v, err := strconv.Atoi(word)
	if err != nil || v < 1 || v > count {
		return 0, fmt.Errorf("line %d: %.40q is no node from 1 to %d", l.number, word, count)
	}
	return v, nil
}

// node returns the name of a node's number, as a source or as a target.
func (f *numbered) node(l line, word string, isTarget bool) (string, error) {
	prefix, count := "", f.count
	if f.columns > 0 && isTarget {
		prefix, count = columnPrefix, f.columns
	} else if f.columns > 0 {
		prefix = rowPrefix
	}
	v, err := nodeNumber(l, word, count)
	if err != nil || word[0] > '0' {
		return prefix + word, err
	}
	return prefix + strconv.Itoa(v), nil
}

// entries yields an edge for each line that edgeOf returns words for: two ends, and the
// weight if there is one. Then it yields the nodes.
func (f *numbered) entries(declared int, edgeOf func(words []string) []string) rowSource {
	return func(yield func(Row) error) error {
		found, s := 0, splitter{delimiter: ' '}
		err := f.in.each(func(l line) error {
			words := edgeOf(s.words(l.text))
			if words == nil {
				return nil
			}
			if found++; len(words) < 2 || len(words) > 3 || len(words) == 3 != f.Weighted && !f.opts.NoWeight {
				return fmt.Errorf("line %d is no edge of this format: %.60q", l.number, l.text)
			}
			u, badU := f.node(l, words[0], false)
			v, badV := f.node(l, words[1], true)
			if err := errors.Join(badU, badV); err != nil {
				return err
			}
			return yield(Row{Line: l.number, Source: u, Target: v, Weight: cellAt(words, 2)})
		})
		if err == nil && found != declared {
			err = fmt.Errorf("the file declares %d edges, but has %d by its last line, %d", declared, found, f.in.number)
		}
		for i := 0; i < f.count+f.columns && err == nil; i++ {
			number, isTarget := i+1, i >= f.count
			if isTarget {
				number -= f.count
			}
			name, _ := f.node(line{}, strconv.Itoa(number), isTarget) // it is in range
			err = yield(Row{Source: name})
		}
		return err
	}
}

// firstLine returns the first line that is neither empty nor starts with the mark.
func firstLine(in *text, mark string) (l line, words []string, err error) {
	for len(words) == 0 || strings.HasPrefix(words[0], mark) {
		if l, err = in.next(); isEnd(err) {
			return l, nil, errors.New("the file ends before its header")
		} else if err != nil {
			return l, nil, err
		}
		words = strings.Fields(l.text)
	}
	return l, words, nil
}
