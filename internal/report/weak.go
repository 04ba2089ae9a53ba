package report

import (
	"cmp"
	"slices"

	"ghsync/solver/graph"
)

// weakLink is a cut, with the start of its smaller side and of its crossing edges.
type weakLink struct {
	Value    string       `json:"value"`
	Size     int          `json:"size"`
	Side     []graph.Node `json:"side"`
	Links    int          `json:"links"`
	Crossing []link       `json:"crossing"`
}

type link struct {
	Inside  graph.Node `json:"inside"`
	Outside graph.Node `json:"outside"`
	Weight  string     `json:"weight"`
}

// weakLinks returns the lightest cuts of the tree that have three or more nodes on
// either side, the larger first among equals. A cut within the side of one that is
// listed, and no heavier, says nothing new and is left out.
func (r Result) weakLinks(edges []graph.Edge) []weakLink {
	const fewest, listed, shown, tried = 3, 7, 200, 200
	behind := smallerSides(r.Sum.NumNodes(), edges)
	edges = slices.DeleteFunc(slices.Clone(edges), func(e graph.Edge) bool { return behind[e.U] < fewest })
	slices.SortStableFunc(edges, func(a, b graph.Edge) int {
		return cmp.Or(cmp.Compare(a.Weight, b.Weight), cmp.Compare(behind[b.U], behind[a.U]))
	})
	links, listedAt := []weakLink{}, map[graph.Node]int64{}
	for _, e := range edges[:min(len(edges), tried)] {
		cut, err := r.Tree.MinCut(e.U, e.V)
		if err != nil || len(links) == listed || listedAt[cut.Side[0]] == cut.Value {
			continue
		}
		w := weakLink{Value: r.Scale.Format(cut.Value), Size: len(cut.Side), Side: cut.Side[:min(len(cut.Side), shown)], Links: len(cut.Crossing)}
		slices.SortStableFunc(cut.Crossing, func(a, b graph.Edge) int { return cmp.Compare(b.Weight, a.Weight) })
		for _, c := range cut.Crossing[:min(len(cut.Crossing), shown)] {
			w.Crossing = append(w.Crossing, link{c.U, c.V, r.Scale.Format(c.Weight)})
		}
		for _, v := range cut.Side {
			listedAt[v] = cut.Value
		}
		links = append(links, w)
	}
	return links
}

// smallerSides returns for each child the size of the smaller side of its tree edge.
func smallerSides(n int, edges []graph.Edge) []int {
	parent, children, size := slices.Repeat([]graph.Node{-1}, n), make([]int, n), slices.Repeat([]int{1}, n)
	for _, e := range edges {
		parent[e.U] = e.V
		children[e.V]++
	}
	var upwards []graph.Node
	for start := range graph.Node(n) {
		for v := start; children[v] == 0 && parent[v] >= 0; v = parent[v] {
			upwards, size[parent[v]], children[v] = append(upwards, v), size[parent[v]]+size[v], -1
			children[parent[v]]--
		}
	}
	whole := slices.Clone(size)
	for _, v := range slices.Backward(upwards) {
		whole[v] = whole[parent[v]]
		size[v] = min(size[v], whole[v]-size[v])
	}
	return size
}
