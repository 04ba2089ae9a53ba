// Package numbered reads the formats that say how many nodes there are, and number them
// from 1: DIMACS, METIS and Matrix Market.
package numbered

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/textfile"
)

const nodeWeightsUnused = "the file gives its nodes weights, which are not used: a cut weighs edges"

// CheckCount refuses a line that declares too many nodes.
func CheckCount(line textfile.Line, nodes int) error {
	if nodes > format.MaxNodes {
		return fmt.Errorf("line %d declares %d nodes, and the limit is %d", line.Number, nodes, format.MaxNodes)
	}
	return nil
}

// ParseNode reads the number of a node, which must be from 1 to count.
func ParseNode(line textfile.Line, word string, count int) (int, error) {
	number, err := strconv.Atoi(word)
	if err != nil || number < 1 || number > count {
		return 0, fmt.Errorf("line %d: %.40q is no node from 1 to %d", line.Number, word, count)
	}
	return number, nil
}

// nodeRange is the nodes from 1 to count. The name of each is the prefix and its number.
type nodeRange struct {
	prefix string
	count  int
}

func (r nodeRange) name(number int) string {
	return r.prefix + strconv.Itoa(number)
}

// parse returns the name of the node that a word numbers.
func (r nodeRange) parse(line textfile.Line, word string) (string, error) {
	number, err := ParseNode(line, word, r.count)
	if err != nil {
		return "", err
	}
	if isPlain := word[0] > '0'; isPlain { // it has no sign and no leading zero
		return r.prefix + word, nil
	}
	return r.name(number), nil
}

func (r nodeRange) yieldAll(yield format.Yield) error {
	for number := 1; number <= r.count; number++ {
		if err := yield(format.Row{Source: r.name(number)}); err != nil {
			return err
		}
	}
	return nil
}

// file is what the readers of the three formats share.
type file struct {
	req *format.Request
	in  *textfile.Reader

	// The two ranges are the same, unless the rows and columns of a matrix are different nodes.
	sources, targets nodeRange
	declaredEdges    int
	weighted         bool
}

// readHeader returns the first line that is neither empty nor starts with the mark of a comment.
func (f *file) readHeader(mark string) (line textfile.Line, words []string, err error) {
	for len(words) == 0 || strings.HasPrefix(words[0], mark) {
		line, err = f.in.Next()
		if errors.Is(err, io.EOF) {
			return line, nil, errors.New("the file ends before its header")
		}
		if err != nil {
			return line, nil, err
		}
		words = strings.Fields(line.Text)
	}
	return line, words, nil
}

// parseCounts reads the numbers of nodes and edges in a header.
func parseCounts(line textfile.Line, nodesWord, edgesWord string) (nodes, edges int, err error) {
	n, nodesErr := strconv.ParseUint(nodesWord, 10, 63)
	m, edgesErr := strconv.ParseUint(edgesWord, 10, 62) // so that twice the number fits
	if nodesErr != nil || edgesErr != nil {
		return 0, 0, fmt.Errorf("line %d must give the numbers of nodes and edges: %.60q", line.Number, line.Text)
	}
	return int(n), int(m), CheckCount(line, int(n))
}

// declare takes the numbers of nodes and edges from a header.
func (f *file) declare(line textfile.Line, nodesWord, edgesWord string) error {
	nodes, edges, err := parseCounts(line, nodesWord, edgesWord)
	if err != nil {
		return err
	}
	f.sources = nodeRange{count: nodes}
	f.targets = f.sources
	f.declaredEdges = edges
	return f.req.CheckSize(nodes, 0)
}

// edgeWords picks from the words of a line those of its edge: two ends, and perhaps a weight.
// It is false of a line that is not meant as an edge.
type edgeWords func(words []string) (edge []string, isEdge bool)

// readEdges yields an edge for each line that has one, and then the nodes.
func (f *file) readEdges(pick edgeWords, yield format.Yield) error {
	found := 0
	splitter := delimited.Splitter{Delimiter: ' '}
	err := f.in.Each(func(line textfile.Line) error {
		words, isEdge := pick(splitter.Words(line.Text))
		if !isEdge {
			return nil
		}
		found++
		return f.readEdge(line, words, yield)
	})
	if err != nil {
		return err
	}
	if found != f.declaredEdges {
		return fmt.Errorf("the file declares %d edges, but has %d by its last line, %d",
			f.declaredEdges, found, f.in.LinesRead())
	}
	return f.yieldNodes(yield)
}

func (f *file) readEdge(line textfile.Line, words []string, yield format.Yield) error {
	hasWeight := len(words) == 3
	if len(words) < 2 || len(words) > 3 || hasWeight != f.weighted && !f.req.NoWeight {
		return fmt.Errorf("line %d is no edge of this format: %.60q", line.Number, line.Text)
	}
	source, sourceErr := f.sources.parse(line, words[0])
	target, targetErr := f.targets.parse(line, words[1])
	if err := errors.Join(sourceErr, targetErr); err != nil {
		return err
	}
	return yield(format.Row{Line: line.Number, Source: source, Target: target, Weight: delimited.CellAt(words, 2)})
}

// yieldNodes yields all nodes, since some may have no edge.
func (f *file) yieldNodes(yield format.Yield) error {
	err := f.sources.yieldAll(yield)
	if err != nil || f.targets == f.sources {
		return err
	}
	return f.targets.yieldAll(yield)
}
