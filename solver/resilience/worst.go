package resilience

import (
	"context"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/resilience/internal/pairs"
	"ghsync/solver/resilience/internal/palm"
)

// Element says what fails in a search for the worst cases.
type Element int

// The elements that can fail.
const (
	OfLinks Element = iota
	OfNodes
)

// WorstSingles ranks the single links, or the single nodes, whose failure cuts something off.
// The most load comes first, and among equals the most nodes. It returns up to limit scenarios,
// or all if limit is 0. It takes linear time, but for sorting them.
func (s *Supply) WorstSingles(of Element, limit int) []Scenario {
	t := s.tree()
	worst := worstScenarios{limit: limit}
	for v := int32(1); v < t.Len(); v++ {
		if of == OfNodes {
			if lost := t.fallingWith(v); len(lost) > 0 {
				worst.add(scenarioOf(Failure{Nodes: []graph.Node{t.Node[v]}}, t.Tree, lost))
			}
		} else if t.HangsOnLink(v) {
			failure := Failure{Links: []graph.Edge{t.LinkAbove(v)}}
			worst.add(scenarioOf(failure, t.Tree, []palm.Span{t.Subtree(v)}))
		}
	}
	return worst.sorted()
}

// WorstPairs ranks the pairs of links, or of nodes, that do harm together. A scenario counts only
// what neither of the two cuts off alone. The order and the limit are those of [Supply.WorstSingles].
//
// Along a chain, many pairs cut off parts of the same stretch, and only the outermost is listed.
// More exactly, a pair is left out if exchanging one of the two cuts off the same nodes and more.
// So the first scenario is a worst pair, and what any pair cuts off lies within some scenario.
//
// The sources are those of [Supply.PairSources]. The search is exact, and takes O(m + n log n)
// time for n nodes and m edges. It fails only when ctx ends.
func (s *Supply) WorstPairs(ctx context.Context, of Element, limit int) ([]Scenario, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	t := s.tree().Tree
	if !s.hasSources() {
		net := s.net
		net.Sources = s.PairSources()
		t = palm.Grow(net)
	}

	worst := worstScenarios{limit: limit}
	if of == OfNodes {
		for nodes, lost := range pairs.Nodes(t) {
			worst.add(scenarioOf(Failure{Nodes: nodes}, t, lost))
		}
	} else {
		for links, lost := range pairs.Links(t) {
			worst.add(scenarioOf(Failure{Links: links}, t, lost))
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return worst.sorted(), nil
}

// PairSources returns the sources that [Supply.WorstPairs] works with, in rising order. Those are
// the network's sources if it has any. Otherwise each component's best-connected node is taken:
// the node with the most links, and among equals the lowest.
func (s *Supply) PairSources() []graph.Node {
	if s.hasSources() {
		return slices.Clone(s.net.Sources)
	}
	t := s.tree()
	var sources []graph.Node
	for centre := range t.Children(palm.Root) {
		best := t.Node[centre]
		most := s.net.Links.Degree(best)
		for _, v := range t.Node[centre:t.End[centre]] {
			links := s.net.Links.Degree(v)
			if links > most || links == most && v < best {
				best = v
				most = links
			}
		}
		sources = append(sources, best)
	}
	slices.Sort(sources)
	return sources
}
