package cuttree

import (
	"context"
	"math"
	"slices"

	"ghsync/solver/graph"
)

// orderedCuts finds witnesses by cutting each terminal from all before it, whatever their
// connectivity (Kolmogorov, 2022). The sinks fill up fast, so these flows are short.
type orderedCuts struct {
	*sweep
	// done marks the nodes that are in the sample, have been cut, or lie in a witness's side.
	done []bool
	// inVain is the work of the flows that gave no witness, less that of the others.
	inVain int
}

// sampleSinks makes a few random terminals the only sinks. They keep the first flows
// short, and let every candidate for the pivot be bounded.
func (c *orderedCuts) sampleSinks() {
	c.net.ClearSinks()
	c.samples++
	threshold := math.MaxUint64 / uint64(len(c.terminals)) * uint64(c.sampleSize())
	for v := range graph.Node(len(c.terminals)) {
		c.done[v] = c.priority(v) < threshold
		if c.done[v] {
			c.net.AddSink(v)
		}
	}
	c.net.FindLabels()
	c.net.UseLabels()
}

// screenLeaders cuts the first terminals of the order from a new sample, and not from each
// other. That exposes those whose bound has stayed high because a sink lay beside them.
// Each round sorts the order anew. It ends once the very first terminals have all been cut.
func (c *orderedCuts) screenLeaders(ctx context.Context) {
	c.sampleSinks()
	leaders := c.order[:1+c.sampleSize()/2]
	foremost := leaders[:1+len(leaders)/4]
	workLimit := c.work + wasteScans*c.net.NumArcs()
	for c.mayGoOn(ctx, workLimit) && slices.ContainsFunc(foremost, c.isOpen) {
		c.cutAll(ctx, leaders, keepSinks, workLimit)
	}
}

// sinkPolicy says whether a terminal that has been cut becomes a sink, together with its side.
type sinkPolicy int

const (
	keepSinks sinkPolicy = iota
	joinSinks
)

// cutAll cuts terminals from the sinks until the sweep's work reaches a limit. It then sorts
// the order anew.
func (c *orderedCuts) cutAll(ctx context.Context, terminals []graph.Node, policy sinkPolicy, workLimit int) {
	flows := max(c.cuts.count(), openingFlows)
	for len(terminals) > 0 && c.mayGoOn(ctx, workLimit) {
		c.addSinks()
		terminals = c.runBatch(ctx, terminals, flows, c)
		flows += len(c.batch)
		for i := range c.batch {
			try := &c.batch[i]
			if !try.ran || !c.isOpen(try.source) {
				continue
			}
			c.charge(try)
			side := c.accept(try)
			if policy == joinSinks {
				c.newSinks = append(c.newSinks, try.source)
				c.newSinks = append(c.newSinks, side...)
			}
		}
	}
	c.newSinks = c.newSinks[:0]
	sortByFallingKey(c.order, c.bounds)
}

func (c *orderedCuts) mayGoOn(ctx context.Context, workLimit int) bool {
	return c.work < workLimit && !c.areInVain() && ctx.Err() == nil
}

// areInVain reports whether the flows are long and yet bound little. That happens along a ramp
// of weights, where each terminal alone is its cut from a sample.
func (c *orderedCuts) areInVain() bool { return c.inVain > vainScans*c.net.NumArcs() }

func (c *orderedCuts) isOpen(v graph.Node) bool { return !c.done[v] && c.sweep.isOpen(v) }

// closes is false for a side that holds most nodes. Such a cut bounds the sinks, and not the side.
func (c *orderedCuts) closes(try *attempt) bool { return 2*len(try.side) <= c.net.NumNodes() }

// accept returns the side if the attempt is a witness, and else nil.
func (c *orderedCuts) accept(try *attempt) []graph.Node {
	c.done[try.source] = true
	if try.side == nil || !c.closes(try) {
		c.inVain += try.work
		return nil
	}
	c.inVain -= try.work
	for _, v := range try.side {
		c.done[v] = true
	}
	cut := witness{value: try.value, side: try.side}
	c.witnesses = append(c.witnesses, cut)
	c.boundBy(cut)
	return try.side
}
