package numbered

import (
	"fmt"
	"hash/maphash"
	"slices"
	"strconv"
	"strings"

	"ghsync/connector/internal/adjacency"
	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/literal"
	"ghsync/connector/internal/tally"
	"ghsync/connector/internal/textfile"
)

// METIS has a line of counts, and then a line per node. Each edge stands at both its ends.
var METIS = format.Format{
	Name:     "metis",
	Endings:  []string{".metis", ".graph"},
	HasShape: looksLikeMETIS,
	Open:     openMETIS,
}

const notMETIS = "for a table, give --input-format table; " + adjacency.OfferList

// lineLayout says where the neighbours are in the line of a node.
type lineLayout struct {
	skip int // the words before the first neighbour
	step int // the words for each neighbour
}

// layoutOf reads the third number of a header. Its three digits say whether the nodes have
// sizes, whether they have weights, and whether the edges have weights.
func layoutOf(digits, weightsPerNode int) lineLayout {
	hasSize := digits / 100 % 10
	hasNodeWeights := digits / 10 % 10
	hasEdgeWeights := digits % 10
	return lineLayout{skip: hasSize + hasNodeWeights*weightsPerNode, step: 1 + hasEdgeWeights}
}

// looksLikeMETIS is true of lines of whole numbers under a header that fits them. The lines
// must differ in length, or hold as many edges as the header says, or list each other.
func looksLikeMETIS(sample textfile.Sample) bool {
	rows := wholeNumberRows(sample)
	if len(rows) < 3 {
		return false
	}
	header := literal.WholeNumbers(rows[0])
	if len(header) < 2 || len(header) > 4 || strings.Trim(delimited.CellAt(rows[0], 2), "01") != "" {
		return false
	}
	rows = rows[1:]
	nodes := header[0]
	edges := header[1]

	lengths := map[int]bool{}
	words := 0
	for _, row := range rows {
		words += len(row)
		if len(row) > 0 {
			lengths[len(row)] = true
		}
	}
	filled := tally.Count(rows, func(row []string) bool { return len(row) > 0 })
	arePairs := len(lengths) == 1 && lengths[2]
	countsFit := sample.Whole && nodes == len(rows) && edges == words/2

	switch {
	case nodes < filled:
		return false
	case len(lengths) > 2 || countsFit && !arePairs:
		return true
	case sample.Whole && nodes > len(rows):
		return false
	}
	header = append(header, 0, 0)
	weightsPerNode := min(max(1, header[3]), textfile.LongestList)
	return listEachOther(rows, nodes, layoutOf(header[2], weightsPerNode))
}

// wholeNumberRows returns the words of the lines from the header on, or nil unless all are digits.
func wholeNumberRows(sample textfile.Sample) [][]string {
	var rows [][]string
	for _, line := range sample.Lines {
		words := strings.Fields(line.Text)
		if strings.HasPrefix(line.Text, "%") || len(rows) == 0 && len(words) == 0 {
			continue
		}
		if !tally.All(words, literal.AllDigits) {
			return nil
		}
		rows = append(rows, words)
	}
	return rows
}

// listEachOther reports whether each edge between the nodes of the rows stands at both its ends.
func listEachOther(rows [][]string, nodes int, layout lineLayout) bool {
	const enoughArcs = 20 // fewer could match by chance
	type arc struct{ from, to int }
	arcs := map[arc]bool{}
	for i, words := range rows {
		from := i + 1
		for at := layout.skip; at < len(words); at += layout.step {
			to, _ := strconv.Atoi(words[at]) // a number that is too large fails below
			if to < 1 || to > nodes || to == from {
				return false
			}
			if to <= len(rows) {
				arcs[arc{from: from, to: to}] = true
			}
		}
	}

	for a := range arcs {
		if !arcs[arc{from: a.to, to: a.from}] {
			return false
		}
	}
	return len(arcs) >= min(nodes, enoughArcs)
}

type metis struct {
	file
	lineLayout
	headerLine int
	splitter   delimited.Splitter

	nodesRead int
	arcsRead  int
	// unmatched is a sum of hashes, which is 0 if each edge has stood at both its ends.
	unmatched uint64
	seed      maphash.Seed
}

func openMETIS(req *format.Request, in *textfile.Reader) (*format.Edges, error) {
	in.AllowLongLines()
	m := &metis{file: file{req: req, in: in}, seed: maphash.MakeSeed()}
	line, header, err := m.readHeader("%")
	if err != nil {
		return nil, err
	}
	layout, ok := parseMETISHeader(header)
	if !ok {
		return nil, fmt.Errorf("line %d is no METIS header, which gives the numbers of nodes and edges; %s",
			line.Number, notMETIS)
	}
	if err := m.declare(line, header[0], header[1]); err != nil {
		return nil, err
	}
	m.lineLayout = layout
	m.headerLine = line.Number

	if req.Format == "" && !strings.Contains(req.Name, ".metis") {
		req.Note("the file is read as METIS; --input-format says otherwise")
	}
	if layout.skip > 0 {
		req.Note(nodeWeightsUnused)
	}
	return &format.Edges{Rows: m.readAll, Weighted: layout.step == 2, Undirected: true}, nil
}

func parseMETISHeader(header []string) (layout lineLayout, ok bool) {
	if len(header) < 2 || literal.WholeNumbers(header[:2]) == nil {
		return layout, false
	}
	flags := delimited.CellAt(header, 2)
	if len(flags) > 3 || strings.Trim(flags, "01") != "" {
		return layout, false
	}
	digits, _ := strconv.Atoi(flags) // 0 if they are left out

	weightsPerNode := 1
	if len(header) > 3 {
		weightsPerNode, _ = strconv.Atoi(header[3]) // with a wrong number, the lines will not fit
	}
	return layoutOf(digits, weightsPerNode), 0 <= weightsPerNode && weightsPerNode <= textfile.LongestList
}

func (m *metis) readAll(yield format.Yield) error {
	err := m.in.Each(func(line textfile.Line) error { return m.readNode(line, yield) })
	if err != nil {
		return err
	}
	if m.nodesRead < m.sources.count || m.arcsRead != 2*m.declaredEdges || m.unmatched != 0 {
		return fmt.Errorf("as METIS, line %d declares %d nodes and %d edges, each to be listed alike at both ends; "+
			"the file has %d and %.1f, or differs at the two ends; %s",
			m.headerLine, m.sources.count, m.declaredEdges, m.nodesRead, float64(m.arcsRead)/2, notMETIS)
	}
	return nil
}

func (m *metis) readNode(line textfile.Line, yield format.Yield) error {
	words := m.splitter.Words(line.Text)
	allRead := m.nodesRead == m.sources.count
	if strings.HasPrefix(line.Text, "%") || allRead && len(words) == 0 {
		return nil
	}
	if allRead || len(words) < m.skip || (len(words)-m.skip)%m.step != 0 {
		return fmt.Errorf("line %d does not fit the METIS header; %s", line.Number, notMETIS)
	}

	m.nodesRead++
	source := m.sources.name(m.nodesRead)
	if err := yield(format.Row{Line: line.Number, Source: source}); err != nil {
		return err
	}
	for neighbour := range slices.Chunk(words[m.skip:], m.step) {
		if err := m.readArc(line, source, neighbour, yield); err != nil {
			return err
		}
	}
	return nil
}

// readArc takes a neighbour's number and perhaps a weight. It yields the edge at one of its two ends.
func (m *metis) readArc(line textfile.Line, source string, words []string, yield format.Yield) error {
	target, err := m.targets.parse(line, words[0])
	if err != nil {
		return fmt.Errorf("as METIS, %w; %s", err, notMETIS)
	}
	weight := delimited.CellAt(words, 1)

	m.arcsRead++
	m.unmatched += maphash.Comparable(m.seed, [3]string{source, target, weight})
	m.unmatched -= maphash.Comparable(m.seed, [3]string{target, source, weight})
	if source >= target {
		return nil
	}
	return yield(format.Row{Line: line.Number, Source: source, Target: target, Weight: weight})
}
