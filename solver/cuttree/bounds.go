package cuttree

import (
	"context"
	"math"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
)

// witness is a cut, which bounds the connectivity between its side and all other nodes.
type witness struct {
	value int64
	side  []graph.Node
}

// noPivot stands for the bulk of the terminals, which lies outside the side of every witness.
const noPivot = -1

// boundByWitnesses sets each terminal's bound to its degree, or to the lightest witness
// that parts it from the pivot, and sorts the order.
func (s *sweep) boundByWitnesses() {
	for v := range s.bounds {
		s.bounds[v] = s.net.Degree(graph.Node(v))
	}
	for _, cut := range s.witnesses {
		if slices.Contains(cut.side, s.pivot) {
			cut.side = sets.Complement(cut.side, s.net.NumNodes())
		}
		s.boundBy(cut)
	}
	sortByFallingKey(s.order, s.bounds)
}

func (s *sweep) boundBy(cut witness) {
	for _, v := range cut.side {
		if int(v) < len(s.bounds) {
			s.bounds[v] = min(s.bounds[v], cut.value)
		}
	}
}

// lowerBounds is a rougher boundByWitnesses, for a switch of pivot that has left a side
// behind. A terminal takes only its innermost cut, and no bound rises again. Ties follow
// the order that results, so the trees that users have stored depend on this very rule.
func (s *sweep) lowerBounds(left witness) {
	isBounded := func(v graph.Node) bool { return s.cuts.owner[v] != outermost && s.cuts.top[v] != s.cuts.top[s.pivot] }
	for v, set := range s.cuts.owner[:len(s.bounds)] {
		if isBounded(graph.Node(v)) {
			s.bounds[v] = min(s.bounds[v], s.cuts.sets[set].value)
		}
	}
	s.boundBy(witness{left.value, slices.DeleteFunc(slices.Clone(left.side), isBounded)})
	sortByFallingKey(s.order, s.bounds)
}

// tightenBounds reorders the open terminals whose bounds reach floor. That is the cure
// where degrees lie so far above the cuts that they name poor pivots, and let few
// terminals become sinks. If the sweep has got nowhere yet, it then starts afresh.
func (s *sweep) tightenBounds(ctx context.Context, floor int64) {
	before, afresh := s.work, s.mayStartAfresh() && 4*s.admitted < s.sampleSize()
	c := &orderedCuts{sweep: s, done: make([]bool, s.net.NumNodes())}
	if afresh {
		s.dropCuts()
		s.pivot = noPivot
		c.sampleSinks()
	}
	s.boundByWitnesses()
	s.newSinks = append(s.newSinks, s.sides...)
	leaders := s.order
	if i := slices.IndexFunc(leaders, func(v graph.Node) bool { return s.bounds[v] < floor }); i >= 0 {
		leaders = leaders[:i]
	}
	c.cutAll(ctx, leaders, true, math.MaxInt)
	if afresh {
		c.screenLeaders(ctx)
		s.pivot, s.randomPivot, s.lastSwitch = s.order[slices.IndexFunc(s.order, s.mayBeCentre)], c.areInVain(), 0
		if s.onRamp = s.randomPivot; s.onRamp {
			s.pivot = s.draw(s.order)
		}
		s.boundByWitnesses()
	}
	s.boundWork, s.cutsAtBounds = s.boundWork+1+s.work-before, s.cuts.count()
	s.restartSinks()
}

func (s *sweep) sampleSize() int { return 1 + int(math.Sqrt(float64(len(s.terminals))))/2 }

// orderedCuts finds witnesses by cutting each terminal from all before it, whatever their
// connectivity (Kolmogorov, 2022). The sinks fill up fast, so these flows are short.
type orderedCuts struct {
	*sweep
	done []bool // cut already, on the side of one that was, or in the sample
	// inVain is the work of the flows that gave no witness, less that of the others.
	inVain int
}

// sampleSinks makes a few random terminals the only sinks. They keep the first flows
// short, and let every candidate for the pivot be bounded.
func (c *orderedCuts) sampleSinks() {
	c.net.ClearSinks()
	c.samples++
	share := math.MaxUint64 / uint64(len(c.terminals)) * uint64(c.sampleSize())
	for v := range graph.Node(len(c.terminals)) {
		if c.done[v] = c.priority(v) < share; c.done[v] {
			c.net.AddSink(v)
		}
	}
	c.net.FindLabels()
	c.net.UseLabels()
}

// screenLeaders cuts the first terminals of the order from a new sample, and not from each
// other. That exposes those whose bound has stayed high because a sink lay beside them.
func (c *orderedCuts) screenLeaders(ctx context.Context) {
	c.sampleSinks()
	leaders := c.order[:1+c.sampleSize()/2]
	for limit := c.work + wasteScans*c.net.NumArcs(); c.work < limit && !c.areInVain() && ctx.Err() == nil; {
		if !slices.ContainsFunc(leaders[:1+len(leaders)/4], c.isOpen) {
			return
		}
		c.cutAll(ctx, leaders, false, limit)
	}
}

// cutAll cuts terminals from the sinks, which they then join or not, until the sweep's
// work reaches limit, and sorts the order anew.
func (c *orderedCuts) cutAll(ctx context.Context, terminals []graph.Node, join bool, limit int) {
	for done := max(c.cuts.count(), openingFlows); len(terminals) > 0 && c.work < limit && !c.areInVain() && ctx.Err() == nil; done += len(c.batch) {
		c.addSinks()
		terminals = c.runBatch(ctx, terminals, done, c)
		for i := range c.batch {
			if try := &c.batch[i]; try.ran && c.isOpen(try.source) {
				c.charge(try)
				if side := c.accept(try); join {
					c.newSinks = append(append(c.newSinks, try.source), side...)
				}
			}
		}
	}
	c.newSinks = c.newSinks[:0]
	sortByFallingKey(c.order, c.bounds)
}

// areInVain reports whether the flows are long and yet bound little, as along a ramp of
// weights, where each terminal alone is its cut from a sample.
func (c *orderedCuts) areInVain() bool { return c.inVain > vainScans*c.net.NumArcs() }

func (c *orderedCuts) isOpen(v graph.Node) bool { return !c.done[v] && c.sweep.isOpen(v) }

// closes is false for a side that holds the bulk: it bounds the sinks, not its own nodes.
func (c *orderedCuts) closes(try *attempt) bool { return 2*len(try.side) <= c.net.NumNodes() }

// accept returns the side if the attempt is a witness.
func (c *orderedCuts) accept(try *attempt) []graph.Node {
	if c.done[try.source] = true; try.side == nil || !c.closes(try) {
		c.inVain += try.work
		return nil
	}
	c.inVain -= try.work
	for _, v := range try.side {
		c.done[v] = true
	}
	c.witnesses = append(c.witnesses, witness{try.value, try.side})
	c.boundBy(witness{try.value, try.side})
	return try.side
}
