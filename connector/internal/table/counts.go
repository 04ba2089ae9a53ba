package table

import (
	"fmt"
	"slices"
	"strconv"

	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/literal"
	"ghsync/connector/internal/role"
)

// Many lists of edges start with a line of counts. With n nodes and m edges, it is "n m",
// or "n n m" as for a matrix, or "n m s t" with the two ends of a flow.

// holdCounts holds back a first row that may be a line of counts. It returns the rows that are left.
func (s *survey) holdCounts(rows []delimited.Record) []delimited.Record {
	first := rows[0]
	rest := rows[1:]
	counts := literal.WholeNumbers(first.Cells)
	if len(counts) < 2 || len(counts) > 4 || len(rest) < 2 || !s.endsMayComeFirst() {
		return rows
	}

	width := len(rest[0].Cells)
	names := map[string]bool{}
	for _, row := range rest {
		if len(row.Cells) != width {
			return rows
		}
		names[row.Cell(0)] = true
		names[row.Cell(1)] = true
	}

	// A row that is as wide as the others is an edge if its numbers are too small to be counts.
	sameWidth := len(counts) == width
	tooSmall := slices.Max(counts) < len(rest) || 2*max(counts[0], counts[1]) < len(names)
	if sameWidth && (width > 3 || tooSmall) {
		return rows
	}

	s.hold(first, func(seen format.Seen) (bool, error) {
		return s.judgeCounts(first, counts, !sameWidth, measure(seen))
	})
	return rest
}

// endsMayComeFirst is false if --columns puts an end beyond the first two columns.
func (s *survey) endsMayComeFirst() bool {
	spec := &s.req.Spec
	return !spec.ByPosition() || max(spec.Positions[role.Source], spec.Positions[role.Target]) == 1
}

// graphSize is the size of the graph below a line that may give its counts.
type graphSize struct {
	seen    format.Seen
	nodes   int
	edges   int
	largest int // the largest name that is a number
}

func measure(seen format.Seen) graphSize {
	size := graphSize{seen: seen, nodes: len(seen.Names()), edges: seen.Edges()}
	for _, name := range seen.Names() {
		if number, err := strconv.Atoi(name); err == nil {
			size.largest = max(size.largest, number)
		}
	}
	return size
}

func (g graphSize) isNode(number int) bool {
	return g.seen.Has(strconv.Itoa(number))
}

// countsNodes allows for nodes without an edge, if n fits a numbering from 0 or from 1.
func (g graphSize) countsNodes(n int) bool {
	if n == g.nodes {
		return true
	}
	return n > g.nodes && (n == g.largest || n == g.largest+1)
}

// boundsNodes is true of a count that allows for up to as many nodes again without an edge.
func (g graphSize) boundsNodes(n int) bool {
	least := max(g.nodes, g.largest)
	return least <= n && n <= 2*least
}

// countsEdges allows for a file that lists each edge in both directions.
func (g graphSize) countsEdges(m int) bool {
	return m == g.edges || 2*m == g.edges && g.seen.Balanced()
}

// areSurelyCounts reports whether n and m fit the graph, and could hardly be an edge.
// An odd width says that their line is not as wide as the others.
func (g graphSize) areSurelyCounts(n, m int, oddWidth bool) bool {
	if !g.countsEdges(m) {
		return false
	}
	if oddWidth {
		return n >= g.nodes
	}
	if !g.countsNodes(n) && !g.boundsNodes(n) {
		return false
	}
	if n == m { // as an edge, this would be a loop
		return true
	}
	return !g.isNode(m) && (g.countsNodes(n) || !g.isNode(n))
}

// mayBeCounts reports whether n and m fit the graph, fit it in the other order, or nearly fit it.
func (g graphSize) mayBeCounts(n, m int) bool {
	fit := g.countsEdges(m) && (g.countsNodes(n) || g.boundsNodes(n))
	fitSwapped := g.countsEdges(n) && g.countsNodes(m) && !g.isNode(n)
	nearEdges := m > g.largest+1 && g.edges/2 <= m && m <= 2*g.edges
	return fit || fitSwapped || g.countsNodes(n) && nearEdges
}

// judgeCounts compares the numbers of a held row with the graph below it.
func (s *survey) judgeCounts(first delimited.Record, counts []int, oddWidth bool, graph graphSize) (bool, error) {
	n := counts[0]
	m := counts[1]
	isMatrixSize := s.isMatrixSize(counts, oddWidth, graph)

	switch {
	case isMatrixSize && n != m && s.req.IDSpaces == "" && !s.spaces.AreTwo():
		return false, fmt.Errorf("line %d gives %d rows and %d columns: "+
			"if they are different things, give --id-spaces two, and else --id-spaces one", first.Number, n, m)
	case isMatrixSize || graph.areSurelyCounts(n, m, oddWidth):
		s.req.Notef("skipped line %d, which gives the numbers of nodes and edges: %.60q; "+
			"--start-line %[1]d reads it as an edge", first.Number, first.Text)
		return false, nil
	case graph.mayBeCounts(n, m) || oddWidth && s.makesPoorEdge(counts, graph):
		return false, unclearLine(first.Line, "a line of counts or an edge")
	}
	return true, nil
}

// isMatrixSize reports whether the counts are those of a matrix's rows, columns and entries.
func (s *survey) isMatrixSize(counts []int, oddWidth bool, graph graphSize) bool {
	if len(counts) != 3 {
		return false
	}
	rows := counts[0]
	columns := counts[1]
	entries := counts[2]
	unlikeAnEdge := rows == columns || oddWidth || s.spaces.AreTwo()
	return unlikeAnEdge && graph.countsEdges(entries) && max(rows, columns) >= graph.largest
}

// makesPoorEdge reports whether a row of another width than the rest would be faulty or
// suspect as an edge.
func (s *survey) makesPoorEdge(counts []int, graph graphSize) bool {
	tooWide := len(counts) > s.width
	lacksWeight := s.columns.Has(role.Weight) && !s.req.DefaultWeight && !s.req.Lenient
	looksLikeCounts := graph.countsNodes(counts[0]) && !graph.isNode(counts[1])
	return tooWide || lacksWeight || looksLikeCounts
}
