// Package valid checks a family that may have been made by hand, and brings its windows
// into the form that the solvers rely on.
package valid

import (
	"errors"
	"fmt"
	"slices"

	"ghsync/solver/graph"
)

// Windows returns [graph.Family.AllWindows], each in the form of [graph.Merge]. It fails
// without a sum, and on edges that [graph.New] would refuse. It changes nothing in f, and
// copies only windows that are in another form.
func Windows(f graph.Family) ([]graph.Window, error) {
	if f.Sum == nil {
		return nil, errors.New("the family has no Sum: graph.NewFamily makes one")
	}
	windows := slices.Clone(f.AllWindows())
	n := f.Sum.NumNodes()
	var total int64
	for t, w := range windows {
		merged := true
		previous := int64(-1)
		for _, e := range w.Edges {
			switch {
			case min(e.U, e.V) < 0 || int(max(e.U, e.V)) >= n:
				return nil, fmt.Errorf("window %d joins nodes %d and %d, but there are %d nodes", t, e.U, e.V, n)
			case e.Weight < 0:
				return nil, fmt.Errorf("window %d has the negative weight %d", t, e.Weight)
			case e.U == e.V:
			case e.Weight > graph.MaxTotalWeight-total:
				return nil, graph.ErrOverflow
			default:
				total += e.Weight
			}
			pair := int64(e.U)<<32 | int64(e.V)
			merged = merged && e.U < e.V && previous < pair
			previous = pair
		}
		if !merged {
			windows[t].Edges = graph.Merge(n, slices.Clone(w.Edges), graph.Sum)
		}
	}
	return windows, nil
}

// Family returns f with the windows of [Windows]. It also fails unless they add up to the sum.
func Family(f graph.Family) (graph.Family, error) {
	if f.Sum != nil && len(f.Windows) == 0 {
		return f, nil
	}
	var err error
	f.Windows, err = Windows(f)
	if err != nil {
		return f, err
	}
	return f, checkSum(f)
}

// checkSum fails unless the windows, which are merged, add up to the family's sum.
func checkSum(f graph.Family) error {
	const advice = "graph.NewFamily makes one that fits"

	// rest holds the weight that the windows have yet to supply of each edge.
	// The edges from u to higher nodes start at first[u].
	rest := make([]int64, 0, f.Sum.NumEdges())
	first := make([]int, f.Sum.NumNodes()+1)
	for u := range graph.Node(f.Sum.NumNodes()) {
		heads, weights := f.Sum.Neighbors(u)
		lower, _ := slices.BinarySearch(heads, u)
		rest = append(rest, weights[lower:]...)
		first[u+1] = len(rest)
	}
	for t, w := range f.Windows {
		for _, e := range w.Edges {
			heads, _ := f.Sum.Neighbors(e.U)
			higher := first[e.U+1] - first[e.U]
			at, found := slices.BinarySearch(heads[len(heads)-higher:], e.V)
			if !found {
				return fmt.Errorf("window %d joins nodes %d and %d, and the Sum does not: %s", t, e.U, e.V, advice)
			}
			rest[first[e.U]+at] -= e.Weight
		}
	}
	if slices.ContainsFunc(rest, func(weight int64) bool { return weight != 0 }) {
		return errors.New("the windows do not add up to the family's Sum: " + advice)
	}
	return nil
}
