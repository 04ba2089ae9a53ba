package resilience

import (
	"ghsync/solver/graph"
	"ghsync/solver/resilience/internal/palm"
)

// supplyTree is the depth-first tree from a network's sources, or from nodes that stand in for them.
type supplyTree struct {
	*palm.Tree
	// stays marks, in a network without sources, the subtrees that are the heaviest piece when
	// their parent fails.
	stays []bool
}

func growSupplyTree(net graph.Network) supplyTree {
	t := supplyTree{stays: make([]bool, net.Links.NumNodes()+1)}
	if len(net.Sources) > 0 {
		t.Tree = palm.Grow(net)
		return t
	}

	// A centre acts as a source, except when the centre itself fails.
	net.Sources = palm.Centres(net)
	t.Tree = palm.Grow(net)
	for centre := range t.Children(palm.Root) {
		if child := t.HeaviestChild(centre); child != palm.None {
			t.stays[child] = true
		}
	}
	return t
}

// fallsWithParent reports whether the failure of the parent of v cuts off the subtree of v.
func (t supplyTree) fallsWithParent(v int32) bool { return t.HangsOnParent(v) && !t.stays[v] }

// fallingWith returns the subtrees that the failure of v cuts off.
func (t supplyTree) fallingWith(v int32) []palm.Span {
	var lost []palm.Span
	for child := range t.Children(v) {
		if t.fallsWithParent(child) {
			lost = append(lost, t.Subtree(child))
		}
	}
	return lost
}
