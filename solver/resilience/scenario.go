package resilience

import (
	"cmp"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/resilience/internal/palm"
)

// Failure is a set of nodes and links that fail together.
type Failure struct {
	// Name is for the caller, who may tell failures apart by it.
	Name  string
	Nodes []graph.Node
	// Links holds pairs of linked nodes. An edge's Weight says how many of the pair's links fail.
	// Edges between the same nodes add up, to at most all of the pair's links.
	Links []graph.Edge
}

// Scenario is a failure, and what it cuts off. The failed nodes themselves do not count.
type Scenario struct {
	// Failure has its nodes in rising order, and its links in the form of [graph.Merge].
	Failure
	// Size is the number of nodes that are cut off, and Load is their load.
	Size int
	Load int64

	lost func() []graph.Node
}

// Lost lists the nodes that are cut off, in rising order.
func (s Scenario) Lost() []graph.Node {
	if s.lost == nil {
		return nil
	}
	return s.lost()
}

// scenarioOf returns the scenario in which a failure cuts off some spans of a tree.
func scenarioOf(failure Failure, t *palm.Tree, lost []palm.Span) Scenario {
	size, load := t.Measure(lost...)
	return Scenario{
		Failure: failure,
		Size:    size,
		Load:    load,
		lost:    func() []graph.Node { return t.Nodes(lost...) },
	}
}

// worstFirst orders scenarios by falling load, then by falling size, and then by what fails.
func worstFirst(a, b Scenario) int {
	if a.Load != b.Load {
		return cmp.Compare(b.Load, a.Load)
	}
	if a.Size != b.Size {
		return cmp.Compare(b.Size, a.Size)
	}
	return cmp.Or(
		cmp.Compare(a.Name, b.Name),
		slices.Compare(a.Nodes, b.Nodes),
		slices.CompareFunc(a.Links, b.Links, compareLinks),
	)
}

func compareLinks(a, b graph.Edge) int {
	return cmp.Or(cmp.Compare(a.U, b.U), cmp.Compare(a.V, b.V), cmp.Compare(a.Weight, b.Weight))
}

// worstScenarios keeps the worst of the scenarios that it is given: up to limit of them, or all
// if limit is not positive.
type worstScenarios struct {
	limit int
	kept  []Scenario
	// trimmed is set once scenarios were dropped. The first limit entries of kept are then in order.
	trimmed bool
}

func (w *worstScenarios) add(s Scenario) {
	if w.trimmed && worstFirst(s, w.kept[w.limit-1]) >= 0 {
		return
	}
	w.kept = append(w.kept, s)
	if w.limit > 0 && len(w.kept)/2 >= w.limit {
		w.kept = w.sorted()
		w.trimmed = true
	}
}

func (w *worstScenarios) sorted() []Scenario {
	slices.SortFunc(w.kept, worstFirst)
	if w.limit > 0 && len(w.kept) > w.limit {
		return w.kept[:w.limit]
	}
	return w.kept
}
