package writeback

import (
	"slices"

	"ghsync/internal/statement"
	"ghsync/solver/graph"
	"ghsync/solver/resilience"
	"ghsync/writeback/internal/centroid"
)

// treeContent returns what r's tree is stored as, in the form that the target asks for.
func (s *Stored) treeContent(r *Result) content {
	var c content
	edges := r.Tree.Edges()
	if !s.asProperties {
		c.edges = edges
	}
	// A target may name only a relationship type.
	if s.marks[treePart].all != nil {
		c.rowOf = s.treeRows(r, edges, r.ranking())
	}
	return c
}

// treeRows gives each node its values for [statement.TreeColumns], in the cut tree with the
// given edges. Without a ranking, the rows show no bottlenecks.
func (s *Stored) treeRows(r *Result, edges []graph.Edge, ranking *resilience.Ranking) rowSource {
	shape := newTreeShape(len(r.IDs), edges)
	strands := r.strands()
	bottlenecks := bottlenecksByChild(ranking)

	var fillPlace placeFiller
	if s.asProperties {
		fillPlace = s.placeByCentroids(r, shape)
	} else {
		fillPlace = s.placeByComponent(r, shape)
	}

	return func(v graph.Node) row {
		values := make(row, len(statement.TreeColumns))
		fillPlace(v, values)
		if strands[v] > 0 {
			values[statement.TreeStrands] = int64(strands[v])
		}
		if bottleneck, ok := bottlenecks[v]; ok {
			values[statement.TreeBottleneck] = bottleneck
		}
		return values
	}
}

// placeFiller fills the columns that differ between the two forms of a tree.
type placeFiller func(v graph.Node, values row)

// treeShape is a tree whose edges run from a child U to its parent V.
type treeShape struct {
	edges       []graph.Edge
	parent      []graph.Node // none at a root
	hasChildren []bool
}

func newTreeShape(n int, edges []graph.Edge) treeShape {
	shape := treeShape{
		edges:       edges,
		parent:      slices.Repeat([]graph.Node{none}, n),
		hasChildren: make([]bool, n),
	}
	for _, e := range edges {
		shape.parent[e.U] = e.V
		shape.hasChildren[e.V] = true
	}
	return shape
}

// oneIf returns a truth value as it is stored in a list of integers.
func oneIf(condition bool) int64 {
	if condition {
		return 1
	}
	return 0
}

// bottlenecksByChild returns the values for [statement.TreeBottleneck].
func bottlenecksByChild(ranking *resilience.Ranking) map[graph.Node][]int64 {
	if ranking == nil {
		return nil
	}

	worst := ranking.Links[:min(len(ranking.Links), statement.StoredBottlenecks)]
	values := make(map[graph.Node][]int64, len(worst))
	for _, link := range worst {
		values[link.Child] = []int64{int64(link.Size), oneIf(link.Inside == link.Child)}
	}
	return values
}

// placeByComponent is for a tree of relationships. From these marks, a query can tell two
// components from one whose tree has lost a node.
func (s *Stored) placeByComponent(r *Result, shape treeShape) placeFiller {
	component := s.marks[treePart].numberComponents(r.IDs, r.Tree.Components(1))

	return func(v graph.Node, values row) {
		values[statement.TreePlace] = []int64{component[v], oneIf(shape.hasChildren[v])}
	}
}

// placeByCentroids is for a tree of properties. Package centroid explains the labels.
func (s *Stored) placeByCentroids(r *Result, shape treeShape) placeFiller {
	number, oldDepth := s.marks[treePart].numberNodes(r.IDs, (*holding).isCentroidLabel)
	labels := centroid.Label(len(r.IDs), shape.edges, func(v graph.Node) int { return int(oldDepth[v]) })

	return func(v graph.Node, values row) {
		parentNumber := int64(none)
		if shape.parent[v] != none {
			parentNumber = number[shape.parent[v]]
		}
		up := []int64{parentNumber, oneIf(shape.hasChildren[v])}

		values[statement.TreePlace] = appendNumbers(nil, number, labels.Centroids(v))
		values[statement.TreeWeights] = weightList(r.Family.Scale, labels.Weights(v))
		values[statement.TreeUp] = appendNumbers(up, number, labels.Flips(v))
	}
}

// isCentroidLabel reports whether a node's marks are from a tree that was stored as properties.
func (h *holding) isCentroidLabel() bool {
	return h.isSigned() && h.parentWeight != nil
}

// Misplaced checks the nodes' properties against a cut tree of r's graph, whose edges are given
// in the order of their children. It returns the ids of r's nodes that have other properties,
// and the ids of nodes outside r that have any.
//
// It checks the bottlenecks only if the given tree is r's own, and was solved under r's names.
// Under other names, other ties would make the list.
func (s *Stored) Misplaced(r *Result, edges []graph.Edge) (wrong, strays []int64) {
	m := &s.marks[treePart]
	if len(m.owned) == 0 {
		return nil, nil
	}

	var ranking *resilience.Ranking
	isOwnTree := s.job.hasNamesOf(treePart, r) && slices.Equal(edges, r.Tree.Edges())
	if isOwnTree {
		ranking = r.ranking()
	}

	rowOf := s.treeRows(r, edges, ranking)
	for v, id := range r.IDs {
		stored := m.on(id)
		wanted := fingerprintOf(rowOf(graph.Node(v)), len(m.all))

		wrongBottleneck := isOwnTree && stored.hashOfLast != wanted.hashOfLast
		if stored.hashOfOthers != wanted.hashOfOthers || wrongBottleneck {
			wrong = append(wrong, id)
		}
	}
	return wrong, idsOf(m.strays(r.IDs))
}
