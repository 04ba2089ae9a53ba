package cuttree

import (
	"context"
	"slices"

	"ghsync/solver/graph"
)

// survey tightens the terminals' bounds by ordered cuts (Kolmogorov, 2022): it cuts
// each terminal from all before it, whatever their connectivity. The sinks fill up
// fast, so these flows are short, and each cut bounds the nodes on its side.
type survey struct {
	*sweep
	inside []bool // in the side of an earlier terminal
}

// reorder ends a stall, in which degrees lie so far above the cuts that few
// terminals become sinks, by putting the open terminals in the order of a survey.
func (s *sweep) reorder(ctx context.Context) {
	y := &survey{sweep: s, inside: make([]bool, s.net.NumNodes())}
	for _, found := range s.known {
		y.accept(found)
	}
	// Terminals bounded well below the waiting cuts have no part in this stall.
	floor := s.waiting[len(s.waiting)/2].value / 2
	stalled := slices.DeleteFunc(slices.Clone(s.order), func(v graph.Node) bool { return s.bounds[v] < floor })
	s.work = 0
	for rest, done := stalled, len(s.known); len(rest) > 0 && ctx.Err() == nil; done += len(s.batch) {
		rest = s.runBatch(ctx, rest, done, y)
		for _, try := range s.batch {
			if try.ran && y.isOpen(try.source) {
				y.accept(try)
			}
		}
	}
	sortByFallingKey(s.order, s.bounds)
	s.restartSinks()
}

func (y *survey) isOpen(v graph.Node) bool { return !y.inside[v] && y.sweep.isOpen(v) }

// closes is false for a side that holds the bulk: it bounds the sinks, not its own nodes.
func (y *survey) closes(try attempt) bool { return 2*len(try.side) <= y.net.NumNodes() }

func (y *survey) accept(try attempt) {
	y.work -= try.work
	y.net.AddSink(try.source)
	if !y.closes(try) {
		return
	}
	y.bounds[try.source] = min(y.bounds[try.source], try.value)
	for _, v := range try.side {
		y.net.AddSink(v)
		if y.inside[v] = true; int(v) < len(y.bounds) {
			y.bounds[v] = min(y.bounds[v], try.value)
		}
	}
}
