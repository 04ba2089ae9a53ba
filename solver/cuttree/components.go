package cuttree

import "ghsync/solver/graph"

var (
	// minChain is the fewest extra cuts that are worth ending a sweep for.
	minChain = 8
	// A flow must touch one in chainShare of a supernode's nodes, to pay for a scan of them all.
	// A chain must cut off as many, to be used.
	chainShare = 8
)

// splitAlongComponents looks for further minimum cuts in the flow that the sweep has just run,
// after Grau (2007). On rings and ladders one flow has a long chain of them, one per flow
// component. If it splits along such a chain it returns true. The sweep must then end, since
// later cuts could cross the chain.
func (s *sweep) splitAlongComponents(value int64, rest []graph.Node) bool {
	solver := s.crew.Own
	enough := s.net.NumNodes() / chainShare
	if len(rest) < minChain || s.bounds[rest[minChain-1]] < value || solver.Spread() < enough {
		return false
	}
	components := solver.Components()
	if len(components) < minChain {
		return false
	}
	chain, taken := s.chainOfTreeCuts(components, value)
	if len(chain) < minChain || taken < enough {
		return false
	}
	for _, nodes := range chain {
		s.cuts.extend(value, nodes)
	}
	return true
}

// chainOfTreeCuts returns those cuts between flow components that are edges of the tree. Each
// is given by the nodes that it adds to the one before, and taken counts all those nodes.
//
// A cut is a tree edge only if a terminal next to it is connected to the pivot as strongly as
// the source. Grau keeps the other cuts in a relaxed tree, and mends that later. Here the best
// terminal of each component is tested at once, by a flow that cannot leave the component.
func (s *sweep) chainOfTreeCuts(components [][]graph.Node, value int64) (chain [][]graph.Node, taken int) {
	isolated := s.net.Isolate(components)
	var added []graph.Node
	for _, component := range components {
		added = append(added, component...)
		v, ok := s.bestOpenTerminal(component)
		if !ok || s.net.Degree(v) < value {
			continue
		}
		escape, _ := s.crew.Own.Cut(isolated, v)
		if escape >= value {
			chain = append(chain, added)
			taken += len(added)
			added = nil
		}
	}
	return chain, taken
}

// bestOpenTerminal returns the open terminal of highest degree among nodes.
func (s *sweep) bestOpenTerminal(nodes []graph.Node) (best graph.Node, ok bool) {
	for _, v := range nodes {
		if s.isOpen(v) && (!ok || s.net.Degree(v) > s.net.Degree(best)) {
			best = v
			ok = true
		}
	}
	return best, ok
}
