package graph

import "slices"

// Family is a list of graphs on one node set: the windows of time, or the types
// of relationship, that a graph's edges fall into.
type Family struct {
	// Sum holds the nodes, and the edges of all windows added up.
	Sum *Graph
	// Windows may be empty, which stands for the one window Sum.
	Windows []Window
	// Scale says what a unit of weight is worth.
	Scale Scale
}

// Window is one graph of a family.
type Window struct {
	Label string
	// Edges are in the form that [Merge] returns.
	Edges []Edge
}

// AllWindows returns the windows, or the one that Sum stands for.
func (f Family) AllWindows() []Window {
	if len(f.Windows) > 0 {
		return f.Windows
	}
	return []Window{{WholeLabel, slices.Collect(f.Sum.Edges())}}
}

// WholeLabel is the label of the sum, where it is taken as a window.
const WholeLabel = "all"

// WindowLabel returns the label of a window of [Family.AllWindows].
func (f Family) WindowLabel(window int) string {
	if len(f.Windows) == 0 {
		return WholeLabel
	}
	return f.Windows[window].Label
}

// WindowGraph returns one of f.Windows as a graph of its own, on all nodes of the family.
// The nodes' names are empty. It fails like [New].
func (f Family) WindowGraph(window int) (*Graph, error) {
	names := make([]string, f.Sum.NumNodes())
	return New(names, f.Windows[window].Edges)
}

// Split returns the family that each of count parts induces, without its empty
// windows, and the part's nodes in rising order. Node v is in part[v], or in none if
// that is negative. It takes linear time.
func (f Family) Split(part []int32, count int) (families []Family, members [][]Node) {
	members = make([][]Node, count)
	names := make([][]string, count)
	local := make([]Node, len(part)) // a node's number within its part
	for v, p := range part {
		if p >= 0 {
			local[v] = Node(len(members[p]))
			members[p] = append(members[p], Node(v))
			names[p] = append(names[p], f.Sum.names[v])
		}
	}
	edges := make([][]Edge, count)
	for e := range f.Sum.Edges() {
		if p := part[e.U]; p >= 0 && p == part[e.V] {
			edges[p] = append(edges[p], Edge{local[e.U], local[e.V], e.Weight})
		}
	}
	families = make([]Family, count)
	for p := range families {
		families[p] = Family{Sum: fromMerged(names[p], edges[p], 1), Scale: f.Scale}
	}
	f.splitWindows(part, local, families)
	return families, members
}

// splitWindows gives the family of each part its share of the windows.
func (f Family) splitWindows(part []int32, local []Node, families []Family) {
	latest := make([]int, len(families)) // 1 + the last window with an edge in each part
	for t, w := range f.Windows {
		for _, e := range w.Edges {
			p := part[e.U]
			if p < 0 || p != part[e.V] {
				continue
			}
			family := &families[p]
			if latest[p] <= t {
				latest[p] = t + 1
				family.Windows = append(family.Windows, Window{Label: w.Label})
			}
			last := &family.Windows[len(family.Windows)-1]
			last.Edges = append(last.Edges, Edge{local[e.U], local[e.V], e.Weight})
		}
	}
}
