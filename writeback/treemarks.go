package writeback

import (
	"cmp"
	"maps"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/resilience"
	"ghsync/writeback/internal/centroid"
)

// storedBottlenecks is how many of the worst bottlenecks the nodes are marked with.
const storedBottlenecks = 200

// treeRows returns each node's values for statement.TreeMarks, given the edges of a cut tree.
// Without a ranking they show no bottlenecks.
func (s *Stored) treeRows(r *Result, edges []graph.Edge, ranking *resilience.Ranking) func(graph.Node) []any {
	n := len(r.IDs)
	parent, inner := slices.Repeat([]graph.Node{-1}, n), make([]int64, n)
	for _, e := range edges {
		parent[e.U], inner[e.V] = e.V, 1
	}
	strands := r.Strands
	if strands == nil {
		strands = resilience.Strands(r.Family.Sum)
	}
	var place func(v graph.Node, row []any)
	if s.asProperties {
		place = s.labelled(r, edges, parent, inner)
	} else {
		component := s.numberComponents(r)
		place = func(v graph.Node, row []any) { row[0] = []int64{component[v], inner[v]} }
	}
	bottlenecks := map[graph.Node][]int64{}
	if ranking != nil {
		for _, l := range ranking.Links[:min(len(ranking.Links), storedBottlenecks)] {
			if bottlenecks[l.Child] = []int64{int64(l.Size), 0}; l.Inside == l.Child {
				bottlenecks[l.Child][1] = 1
			}
		}
	}
	return func(v graph.Node) []any {
		row := make([]any, len(s.marks[treePart].all))
		if place(v, row); strands[v] > 0 {
			row[3] = int64(strands[v])
		}
		if bottleneck, ok := bottlenecks[v]; ok {
			row[4] = bottleneck
		}
		return row
	}
}

// isLabel reports whether a mark is from a tree that was stored as properties.
func (n mark) isLabel() bool { return n.list != nil && n.weight != nil }

// labelled places the nodes by their centroids. These go by numbers of ghsync's own, since
// the server reuses ids, and each node keeps the number that it has.
func (s *Stored) labelled(r *Result, edges []graph.Edge, parent []graph.Node, inner []int64) func(graph.Node, []any) {
	n := len(r.IDs)
	number, oldDepth, taken, next := make([]int64, n), slices.Repeat([]int32{-1}, n), make(map[int64]bool, len(s.marks[treePart].nodes)), int64(0)
	for v, id := range r.IDs {
		if old := s.marks[treePart].on(id); old.isLabel() {
			if own := old.list[len(old.list)-1]; 0 <= own && own < 1<<62 && !taken[own] {
				number[v], oldDepth[v], taken[own], next = own, int32(len(old.list)-1), true, max(next, own+1)
			}
		}
	}
	for v, depth := range oldDepth {
		if depth < 0 {
			number[v], next = next, next+1
		}
	}
	labels := centroid.Label(n, edges, func(v graph.Node) int { return int(oldDepth[v]) })
	numbered := func(list []int64, nodes []graph.Node) []int64 {
		for _, v := range nodes {
			list = append(list, number[v])
		}
		return list
	}
	return func(v graph.Node, row []any) {
		up := []int64{-1, inner[v]}
		if parent[v] >= 0 {
			up[0] = number[parent[v]]
		}
		weights := labels.Weights(v)
		row[0], row[1], row[2] = numbered(nil, labels.Centroids(v)), weights, numbered(up, labels.Flips(v))
		if scale := r.Family.Scale; scale.Decimals != 0 {
			floats := make([]float64, len(weights))
			for i, units := range weights {
				floats[i] = scale.Float(units)
			}
			row[1] = floats
		}
	}
}

// numberComponents returns the number of each node's component. One keeps the number that
// most of its nodes have, so that few of them are written again.
func (s *Stored) numberComponents(r *Result) []int64 {
	type overlap struct{ component, old int64 }
	of, count := r.Family.Sum.Components()
	sizes, next := map[overlap]int{}, int64(0)
	for v, id := range r.IDs {
		if old := s.marks[treePart].on(id); old.list != nil && !old.isLabel() && 0 <= old.list[0] && old.list[0] < 1<<62 {
			sizes[overlap{int64(of[v]), old.list[0]}]++
			next = max(next, old.list[0]+1)
		}
	}
	number, taken := slices.Repeat([]int64{-1}, count), map[int64]bool{}
	for _, o := range slices.SortedFunc(maps.Keys(sizes), func(a, b overlap) int {
		return cmp.Or(sizes[b]-sizes[a], cmp.Compare(a.component, b.component), cmp.Compare(a.old, b.old))
	}) {
		if number[o.component] < 0 && !taken[o.old] {
			number[o.component], taken[o.old] = o.old, true
		}
	}
	byNode := make([]int64, len(of))
	for v, c := range of {
		if number[c] < 0 {
			number[c], next = next, next+1
		}
		byNode[v] = number[c]
	}
	return byNode
}

// Edges returns the stored tree in whichever form it has. In one that is stored as
// properties, a parent that is gone has the id -1.
func (s *Stored) Edges() (edges []StoredEdge) {
	if !s.asProperties {
		return s.Tree
	}
	idOf := map[int64]int64{}
	for _, n := range s.marks[treePart].nodes {
		if n.isLabel() {
			idOf[n.list[len(n.list)-1]] = n.node
		}
	}
	for _, n := range s.marks[treePart].nodes {
		if up := n.numbers[1]; n.isLabel() && up >= 0 {
			parent, exists := idOf[up]
			if !exists {
				parent = -1
			}
			edges = append(edges, StoredEdge{ID: -1, Child: n.node, Parent: parent, Weight: n.weight, Own: true})
		}
	}
	return edges
}

// Misplaced returns the ids of the nodes of r whose properties are not those of the cut
// tree with the given edges, ordered by child, and of the other nodes that have such
// properties. It checks the bottlenecks only if that tree is r's.
func (s *Stored) Misplaced(r *Result, edges []graph.Edge) (wrong, strays []int64) {
	m := &s.marks[treePart]
	if len(m.owned) == 0 {
		return nil, nil
	}
	var ranking *resilience.Ranking
	if slices.Equal(edges, r.Tree.Edges()) {
		ranking = r.ranking()
	}
	rowOf := s.treeRows(r, edges, ranking)
	for v, id := range r.IDs {
		if stored, wanted := m.on(id), fingerprintOf(rowOf(graph.Node(v))); stored.most != wanted.most || ranking != nil && stored.last != wanted.last {
			wrong = append(wrong, id)
		}
	}
	for _, n := range m.strays(r.IDs) {
		strays = append(strays, n.node)
	}
	return wrong, strays
}
