package cuttree

import "ghsync/solver/graph"

var (
	// minChain is the fewest extra cuts that are worth ending a sweep for.
	minChain = 8
	// chainShare says what part of a supernode, one in so many nodes, a flow must
	// touch to pay for a scan of all of it, and a chain must take to be used.
	chainShare = 8
)

// splitAlongComponents looks for further minimum cuts in the flow that the sweep
// has just run, after Grau (2007). On rings and ladders one
// flow has a long chain of them, one per flow component. If it splits along such
// a chain it returns true, and the sweep must end, since later cuts could cross it.
//
// A cut of the chain is a tree edge only if a terminal next to it is connected to
// the pivot as strongly as the source. Grau keeps the other cuts in a relaxed tree
// and mends that later; here each component's best terminal is tested at once, by
// a flow that cannot leave the component, and the cuts that fail are dropped.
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
	isolated := s.net.Isolate(components)
	var chain [][]graph.Node // the nodes that each cut adds to the one before
	var added []graph.Node
	taken := 0
	for _, component := range components {
		added = append(added, component...)
		if v, ok := s.bestOpenTerminal(component); ok && s.net.Degree(v) >= value {
			if escape, _ := solver.Cut(isolated, v); escape >= value {
				chain, taken, added = append(chain, added), taken+len(added), nil
			}
		}
	}
	if len(chain) < minChain || taken < enough {
		return false
	}
	for _, nodes := range chain {
		s.cuts.extend(value, nodes)
	}
	return true
}

// bestOpenTerminal returns the open terminal of highest degree among nodes.
func (s *sweep) bestOpenTerminal(nodes []graph.Node) (best graph.Node, ok bool) {
	for _, v := range nodes {
		if s.isOpen(v) && (!ok || s.net.Degree(v) > s.net.Degree(best)) {
			best, ok = v, true
		}
	}
	return best, ok
}
