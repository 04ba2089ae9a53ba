package resilience

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/resilience/internal/palm"
	"ghsync/solver/resilience/internal/pieces"
)

// Fail returns what a failure cuts off, in almost linear time. It refuses a node that does not
// exist, and a link that does not exist or whose Weight is not positive.
func (s *Supply) Fail(failure Failure) (Scenario, error) {
	failure, err := s.checked(failure)
	if err != nil {
		return Scenario{}, err
	}
	scenarios := []Scenario{{Failure: failure}}
	err = s.listLosses(context.Background(), scenarios)
	return scenarios[0], err
}

// WorstOf ranks the given failures, each on its own. Harmless ones are ranked too. The order and
// the limit are those of [Supply.WorstSingles]. It fails like [Supply.Fail], and when ctx ends.
//
// It passes over the whole network only twice, however many failures there are.
func (s *Supply) WorstOf(ctx context.Context, failures []Failure, limit int) ([]Scenario, error) {
	scenarios := make([]Scenario, len(failures))
	for i, failure := range failures {
		checked, err := s.checked(failure)
		if err != nil {
			return nil, fmt.Errorf("failure %d: %w", i, err)
		}
		scenarios[i].Failure = checked
	}

	// The lists of all lost nodes could be huge, so the first pass only measures.
	worst := worstScenarios{limit: limit}
	err := s.eachLoss(ctx, scenarios, func(scenario *Scenario, _ *pieces.Forest, _ []pieces.Piece) {
		worst.add(*scenario)
	})
	if err != nil {
		return nil, err
	}
	scenarios = worst.sorted()
	if err := s.listLosses(ctx, scenarios); err != nil {
		return nil, err
	}
	return scenarios, nil
}

// listLosses completes scenarios of which only the failure is known.
func (s *Supply) listLosses(ctx context.Context, scenarios []Scenario) error {
	return s.eachLoss(ctx, scenarios, func(scenario *Scenario, forest *pieces.Forest, lost []pieces.Piece) {
		var nodes []graph.Node
		for _, piece := range lost {
			nodes = forest.AppendMembers(nodes, piece)
		}
		slices.Sort(nodes)
		scenario.lost = func() []graph.Node { return slices.Clone(nodes) }
	})
}

// eachLoss sets the size and the load of each scenario, and shows visit the pieces that are lost.
func (s *Supply) eachLoss(
	ctx context.Context, scenarios []Scenario, visit func(*Scenario, *pieces.Forest, []pieces.Piece),
) error {
	removed := make([][]pieces.Pair, len(scenarios))
	for i, scenario := range scenarios {
		removed[i] = s.removedEdges(scenario.Failure)
	}
	var component []int32
	if !s.hasSources() {
		component, _ = s.net.Links.Components()
	}

	return pieces.AfterEach(ctx, s.net, removed, func(i int, forest *pieces.Forest) {
		scenario := &scenarios[i]
		lost := s.piecesWithoutSource(forest, scenario.Nodes, removed[i])
		if !s.hasSources() {
			lost = withoutHeaviest(lost, component)
		}
		scenario.Size = 0
		scenario.Load = 0
		for _, piece := range lost {
			scenario.Size += piece.Size
			scenario.Load += piece.Load
		}
		visit(scenario, forest, lost)
	})
}

// piecesWithoutSource returns the pieces that a failure has left without a source. Each such
// piece holds an end of a removed edge.
func (s *Supply) piecesWithoutSource(forest *pieces.Forest, failed []graph.Node, removed []pieces.Pair) []pieces.Piece {
	var found []pieces.Piece
	for _, edge := range removed {
		for _, end := range [2]graph.Node{edge.U, edge.V} {
			_, hasFailed := slices.BinarySearch(failed, end)
			wasSupplied := s.tree().Number[end] != palm.None
			piece := forest.Of(end)
			if wasSupplied && !hasFailed && !piece.HasSource {
				found = append(found, piece)
			}
		}
	}
	slices.SortFunc(found, func(a, b pieces.Piece) int { return cmp.Compare(a.Lowest, b.Lowest) })
	return slices.Compact(found)
}

// withoutHeaviest drops the heaviest piece of each component.
func withoutHeaviest(all []pieces.Piece, component []int32) []pieces.Piece {
	heaviest := map[int32]pieces.Weight{}
	for _, piece := range all {
		c := component[piece.Lowest]
		if piece.Exceeds(heaviest[c]) {
			heaviest[c] = piece.Weight
		}
	}
	return slices.DeleteFunc(all, func(piece pieces.Piece) bool {
		return piece.Weight == heaviest[component[piece.Lowest]]
	})
}

// removedEdges returns the pairs of nodes that a checked failure leaves without a link.
func (s *Supply) removedEdges(failure Failure) []pieces.Pair {
	var removed []pieces.Pair
	for _, u := range failure.Nodes {
		neighbors, counts := s.net.Links.Neighbors(u)
		for i, v := range neighbors {
			if counts[i] > 0 {
				removed = append(removed, pieces.Pair{U: min(u, v), V: max(u, v)})
			}
		}
	}
	for _, e := range failure.Links {
		if e.Weight == s.net.LinksBetween(e.U, e.V) {
			removed = append(removed, pieces.Pair{U: e.U, V: e.V})
		}
	}
	return removed
}

// checked returns a copy of a failure in the form that a [Scenario] has.
func (s *Supply) checked(failure Failure) (Failure, error) {
	g := s.net.Links
	if err := checkNodes(g, failure.Nodes); err != nil {
		return Failure{}, err
	}
	for _, e := range failure.Links {
		if err := checkNodes(g, []graph.Node{e.U, e.V}); err != nil {
			return Failure{}, err
		}
		if s.net.LinksBetween(e.U, e.V) == 0 {
			return Failure{}, fmt.Errorf("no link joins %q and %q", g.Name(e.U), g.Name(e.V))
		}
		if e.Weight <= 0 {
			const message = "the Weight of %q - %q is %d, but must say how many of their links fail"
			return Failure{}, fmt.Errorf(message, g.Name(e.U), g.Name(e.V), e.Weight)
		}
	}

	nodes := slices.Sorted(slices.Values(failure.Nodes))
	failure.Nodes = slices.Compact(nodes)
	failure.Links = graph.Merge(g.NumNodes(), slices.Clone(failure.Links), cappedSum)
	for i, e := range failure.Links {
		failure.Links[i].Weight = min(e.Weight, s.net.LinksBetween(e.U, e.V))
	}
	return failure, nil
}

// cappedSum adds two counts of links without overflow.
func cappedSum(a, b int64) int64 { return min(a, graph.MaxTotalWeight) + min(b, graph.MaxTotalWeight) }
