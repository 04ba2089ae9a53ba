package resilience

import (
	"ghsync/solver/graph"
	"ghsync/solver/resilience/internal/palm"
)

// Exposed returns the survivors of a failure that now depend on a single link, in rising order.
// These nodes had two routes, in the sense of [Supply.TwoRoutes], and are left with one.
// It fails like [Supply.Fail], and takes almost linear time.
func (s *Supply) Exposed(failure Failure) ([]graph.Node, error) {
	failure, err := s.checked(failure)
	if err != nil {
		return nil, err
	}
	damaged := s.net
	damaged.Links, err = linksAfter(s.net.Links, failure)
	if err != nil {
		return nil, err
	}
	after := newSupply(damaged)
	hasTwo := after.TwoRoutes()

	hadTwo := s.TwoRoutes()
	for _, v := range failure.Nodes {
		hadTwo[v] = false
	}
	if !s.hasSources() { // each lost piece has become a component with a stand-in of its own
		scenario, err := s.Fail(failure)
		if err != nil {
			return nil, err
		}
		for _, v := range scenario.Lost() {
			hadTwo[v] = false
		}
	}

	var exposed []graph.Node
	for v, number := range after.tree().Number {
		isSupplied := number != palm.None
		if hadTwo[v] && !hasTwo[v] && isSupplied {
			exposed = append(exposed, graph.Node(v))
		}
	}
	return exposed, nil
}

// linksAfter returns the links that a checked failure leaves. The nodes' names are empty.
func linksAfter(links *graph.Graph, failure Failure) (*graph.Graph, error) {
	hasFailed := make([]bool, links.NumNodes())
	for _, v := range failure.Nodes {
		hasFailed[v] = true
	}
	left := make([]graph.Edge, 0, links.NumEdges())
	failing := failure.Links // in the same order as the graph's edges
	for e := range links.Edges() {
		if len(failing) > 0 && failing[0].U == e.U && failing[0].V == e.V {
			e.Weight -= failing[0].Weight
			failing = failing[1:]
		}
		if !hasFailed[e.U] && !hasFailed[e.V] {
			left = append(left, e)
		}
	}
	return graph.New(make([]string, links.NumNodes()), left)
}
