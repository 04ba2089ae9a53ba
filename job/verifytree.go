package job

import (
	"errors"

	"ghsync/internal/treecheck"
	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
)

// foundEdge is an edge of a stored tree, between two nodes of the graph.
type foundEdge struct {
	child, parent graph.Node
	weight        foundWeight
}

// foundWeight is a weight in the form that its store gives it.
type foundWeight interface {
	// equals reports whether the weight is so many units of a scale.
	equals(scale graph.Scale, units int64) bool
	String() string
}

// checkTree notes each way in which the edges are no cut tree of the graph.
// It returns the edges with the weights of their cuts, or nil if they are not even a spanning forest.
func (in *inspection) checkTree(found []foundEdge, fresh *cuttree.Tree) ([]graph.Edge, error) {
	in.verdict.TreeEdges = len(found)
	cuts, err := weighCuts(in.graph.Sum, found)
	var flaw *treecheck.Flaw
	if errors.As(err, &flaw) {
		in.differs("nodes %q and %q %s", in.name(flaw.U), in.name(flaw.V), flaw.Problem)
		in.noteMissingEdges(found, fresh)
		return nil, nil
	}
	if err != nil {
		return nil, err
	}

	scale := in.graph.Scale
	weighed := make([]graph.Edge, len(found))
	for i, edge := range found {
		cut := cuts[i]
		weighed[i] = graph.Edge{U: edge.child, V: edge.parent, Weight: cut}
		minimum, err := fresh.Value(edge.child, edge.parent)
		if err != nil {
			return nil, err
		}
		switch {
		case !edge.weight.equals(scale, cut):
			in.differs("the tree edge from %q to %q weighs %s, but its cut weighs %s",
				in.name(edge.child), in.name(edge.parent), edge.weight, scale.Format(cut))
		case minimum != cut:
			in.differs("the tree edge from %q to %q weighs %s, but a cut of %s parts them",
				in.name(edge.child), in.name(edge.parent), edge.weight, scale.Format(minimum))
		}
	}
	return weighed, nil
}

// weighCuts returns the weight of the cut that each tree edge stands for. It uses no code of the solver.
func weighCuts(g *graph.Graph, found []foundEdge) ([]int64, error) {
	graphEdges := make([]treecheck.Edge, 0, g.NumEdges())
	for edge := range g.Edges() {
		graphEdges = append(graphEdges, treecheck.Edge(edge))
	}
	treeEdges := make([]treecheck.Edge, len(found))
	for i, edge := range found {
		treeEdges[i] = treecheck.Edge{U: edge.child, V: edge.parent}
	}
	return treecheck.CutWeights(g.NumNodes(), graphEdges, treeEdges)
}

// noteMissingEdges names the edge in the fresh tree of each child that has no stored parent.
func (in *inspection) noteMissingEdges(found []foundEdge, fresh *cuttree.Tree) {
	hasParent := make([]bool, in.graph.Sum.NumNodes())
	for _, edge := range found {
		hasParent[edge.child] = true
	}
	for _, edge := range fresh.Edges() {
		if !hasParent[edge.U] {
			in.differs("the tree edge from %q to %q is missing", in.name(edge.U), in.name(edge.V))
		}
	}
}
