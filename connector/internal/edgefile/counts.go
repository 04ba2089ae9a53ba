package edgefile

import (
	"fmt"
	"slices"
	"strconv"
)

// wholeNumbers returns the cells as numbers, or nil unless all are whole and not negative.
func wholeNumbers(cells []string) (numbers []int) {
	for _, cell := range cells {
		x, err := strconv.Atoi(cell)
		if err != nil || !allDigits(cell) {
			return nil
		}
		numbers = append(numbers, x)
	}
	return numbers
}

// holdCounts holds back a first row that may give the numbers of nodes and edges, as in "n m",
// "n n m" or "n m s t". Only the whole file can show that. It returns the rows that are left.
func (t *table) holdCounts(rows []record) []record {
	first, rest := rows[0], rows[1:]
	counts := wholeNumbers(first.cells)
	if len(counts) < 2 || len(counts) > 4 || len(rest) < 2 || t.spec.byPosition() && t.spec.position[source]+t.spec.position[target] != 1 {
		return rows
	}
	width, seen := len(rest[0].cells), map[string]bool{}
	for _, row := range rest {
		if len(row.cells) != width {
			return rows
		}
		seen[row.cell(0)], seen[row.cell(1)] = true, true
	}
	misfit := len(counts) != width
	if most := slices.Max(counts); !misfit && (width > 3 || most < len(rest) || 2*max(counts[0], counts[1]) < len(seen)) {
		return rows
	}
	t.hold(first, func() (bool, error) { return t.judgeCounts(first, counts, misfit) })
	return rest
}

// judgeCounts compares the counts with the file. A row that is as wide as the others is
// skipped only if they fit and could hardly be an edge.
func (t *table) judgeCounts(first record, counts []int, misfit bool) (isEdge bool, err error) {
	nodes, edges, largest := len(t.nodes.List), t.nodes.edges, 0
	for _, name := range t.nodes.List {
		if x, err := strconv.Atoi(name); err == nil {
			largest = max(largest, x)
		}
	}
	isNode := func(x int) bool { return t.nodes.has(strconv.Itoa(x)) }
	countsNodes := func(n int) bool { return n == nodes || n >= nodes && (n == largest || n == largest+1) }
	countsEdges := func(m int) bool { return m == edges || 2*m == edges && t.nodes.lopsided == 0 }
	n, m := counts[0], counts[1]
	isSize := len(counts) == 3 && countsEdges(counts[2]) && (n == m || misfit || t.nodes.spaces[0] != "") && max(n, m) >= largest
	bounds := n >= max(nodes, largest) && n <= 2*max(nodes, largest)
	switch {
	case isSize && n != m && t.opts.IDSpaces == "" && t.nodes.spaces[0] == "":
		return false, fmt.Errorf("line %d gives %d rows and %d columns: if they are different things, give --id-spaces two, and else --id-spaces one", first.number, n, m)
	case isSize:
	case countsEdges(m) && (countsNodes(n) || bounds || misfit && n >= nodes) && (misfit || n == m || !isNode(m) && (countsNodes(n) || !isNode(n))):
	case countsEdges(m) && (countsNodes(n) || bounds),
		countsEdges(n) && countsNodes(m) && !isNode(n),
		countsNodes(n) && m > largest+1 && m >= edges/2 && m <= 2*edges,
		misfit && (len(counts) > t.width || t.Weighted && !t.opts.DefaultWeight && !t.opts.Lenient || countsNodes(n) && !isNode(m)):
		return false, unclear(first.line, "a line of counts or an edge")
	default:
		return true, nil
	}
	t.note("skipped line %d, which gives the numbers of nodes and edges: %.60q; --start-line %[1]d reads it as an edge", first.number, first.text)
	return false, nil
}
