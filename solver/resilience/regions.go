package resilience

import (
	"cmp"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
)

// regions is a small graph on which failures are tried. Its edges are those that cross some cuts.
// Its nodes are the regions into which the terrain falls without those edges.
type regions struct {
	terrain *terrain
	// edges joins nodes of the terrain, and ends holds the regions that each edge joins.
	edges []graph.Edge
	ends  [][2]int32
	// crossing lists, for each cut, the numbers of its edges.
	crossing [][]int

	regions []region
}

type region struct {
	size int
	load int64
	// component is the number of the first region in the same component of the terrain.
	component int32
}

// failure is a set of failed edges, with what it cuts off.
type failure struct {
	failed []bool
	size   int
	load   int64
}

type pair [2]graph.Node

func pairOf(u, v graph.Node) pair { return pair{min(u, v), max(u, v)} }

func newRegions(t *terrain, cuts []candidate) *regions {
	r := &regions{terrain: t}
	numbers := r.collectEdges(cuts)

	regionOf := slices.Repeat([]int32{none}, t.graph.NumNodes())
	isEnd := make([]bool, t.graph.NumNodes())
	for _, e := range r.edges {
		isEnd[e.U] = true
		isEnd[e.V] = true
	}
	isBorder := func(u, v graph.Node) bool {
		if !isEnd[u] || !isEnd[v] {
			return false
		}
		_, found := numbers[pairOf(u, v)]
		return found
	}

	firstRegion := map[graph.Node]int32{} // by the root of a component
	for _, e := range r.edges {
		root := t.forest.root[e.U]
		if _, known := firstRegion[root]; !known {
			firstRegion[root] = int32(len(r.regions))
		}
		for _, v := range pairOf(e.U, e.V) {
			if regionOf[v] == none {
				r.growRegion(v, firstRegion[root], regionOf, isBorder)
			}
		}
		r.ends = append(r.ends, [2]int32{regionOf[e.U], regionOf[e.V]})
	}
	return r
}

// collectEdges fills edges and crossing, and returns the number of each edge.
func (r *regions) collectEdges(cuts []candidate) map[pair]int {
	g := r.terrain.graph
	numbers := map[pair]int{}
	lastCutOf := slices.Repeat([]int32{none}, g.NumNodes())
	r.crossing = make([][]int, len(cuts))
	for i, cut := range cuts {
		for _, v := range cut.side {
			lastCutOf[v] = int32(i)
		}
		for _, u := range cut.side {
			heads, weights := g.Neighbors(u)
			for j, v := range heads {
				if lastCutOf[v] == int32(i) || weights[j] == 0 {
					continue
				}
				ends := pairOf(u, v)
				if _, known := numbers[ends]; !known {
					numbers[ends] = len(r.edges)
					r.edges = append(r.edges, graph.Edge{U: ends[0], V: ends[1], Weight: weights[j]})
				}
				r.crossing[i] = append(r.crossing[i], numbers[ends])
			}
		}
	}
	return numbers
}

// growRegion adds the region of all that a node reaches without crossing a border.
func (r *regions) growRegion(start graph.Node, component int32, regionOf []int32, isBorder func(u, v graph.Node) bool) {
	number := int32(len(r.regions))
	grown := region{component: component}
	regionOf[start] = number
	for stack := []graph.Node{start}; len(stack) > 0; {
		u := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		grown.size++
		grown.load += r.terrain.loadOf(u)

		heads, weights := r.terrain.graph.Neighbors(u)
		for i, v := range heads {
			if regionOf[v] == none && weights[i] > 0 && !isBorder(u, v) {
				regionOf[v] = number
				stack = append(stack, v)
			}
		}
	}
	r.regions = append(r.regions, grown)
}

// fail adds edges to those that have failed, and measures what is then cut off. That is all but the
// heaviest remaining piece of each component.
func (r *regions) fail(before []bool, more []int) failure {
	f := failure{failed: slices.Clone(before)}
	for _, edge := range more {
		f.failed[edge] = true
	}

	joined := sets.New(len(r.regions))
	for edge, ends := range r.ends {
		if !f.failed[edge] {
			joined.Join(ends[0], ends[1])
		}
	}
	pieces := make([]region, len(r.regions))
	for i, each := range r.regions {
		piece := &pieces[joined.Find(int32(i))]
		piece.size += each.size
		piece.load += each.load
		piece.component = each.component
	}

	heaviest := make([]region, len(r.regions)) // by component
	for _, piece := range pieces {
		lost := piece
		kept := &heaviest[piece.component]
		if cmp.Or(cmp.Compare(piece.load, kept.load), cmp.Compare(piece.size, kept.size)) > 0 {
			lost = *kept
			*kept = piece
		}
		f.size += lost.size
		f.load += lost.load
	}
	return f
}

func (r *regions) outageOf(f failure) Outage {
	outage := Outage{Size: f.size, Load: f.load}
	for edge, failed := range f.failed {
		if failed {
			outage.Failed = append(outage.Failed, r.terrain.unmerge(r.edges[edge])...)
		}
	}
	slices.SortFunc(outage.Failed, func(a, b graph.Edge) int {
		return cmp.Or(cmp.Compare(a.U, b.U), cmp.Compare(a.V, b.V))
	})
	return outage
}
