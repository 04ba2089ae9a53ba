package cluster

import (
	"math"
	"testing"

	"ghsync/solver/generate"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
)

// localityOf returns the closure and the concentration of some groups.
func localityOf(f graph.Family, groupOf []int32) (closure, concentration float64) {
	b := newBalanced(f, Options{}, nil)
	groups := compact(groupOf)
	return b.flat.closure(groups, 0), b.concentration(b.flat.contract(groups, nil))
}

func TestRandomLinksAreNotLocal(t *testing.T) {
	for _, degree := range []int{12, 30} {
		f, groupOf, _, err := generate.Planted(
			generate.Options{Nodes: 1000, Degree: degree, Windows: 1},
			generate.Planting{Groups: 20, Mixing: 0.3},
		)
		if err != nil {
			t.Fatal(err)
		}
		closure, concentration := localityOf(f, groupOf)
		// The degrees include the links to the node at hand, so a sparse group stays below 1.
		if closure < 0.7 || closure > 1.1 || math.Abs(concentration-1) > 0.1 {
			t.Errorf("degree %d: got the closure %.2f and the concentration %.2f", degree, closure, concentration)
		}
	}
}

func TestTheLinksOfAThickRingAreLocal(t *testing.T) {
	const groups = 21
	const size = 100
	const reach = 5
	var edges []graph.Edge
	var groupOf []int32
	for v := range graph.Node(groups * size) {
		groupOf = append(groupOf, v/size)
		for step := range graph.Node(reach) {
			edges = append(edges, graph.Edge{U: v, V: (v + 1 + step) % (groups * size), Weight: 1})
		}
	}
	closure, concentration := localityOf(graphtest.Family(t, groups*size, edges), groupOf)

	// Two thirds of a node's pairs of neighbours are linked. Random links would close a tenth.
	if closure < 5.5 || closure > 7 {
		t.Errorf("got the closure %.2f", closure)
	}
	// Each group has 15 links to each of 2 of the 20 others. The link at hand does not count.
	if want := 10 * 14.0 / 15; math.Abs(concentration-want) > 1e-6 {
		t.Errorf("got the concentration %g, want %g", concentration, want)
	}
}
