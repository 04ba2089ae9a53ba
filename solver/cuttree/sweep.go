package cuttree

import (
	"container/heap"
	"context"
	"slices"
	"sync/atomic"

	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
)

const (
	// openingFlows is how many flows of a sweep run one at a time, whatever the
	// number of workers. Only they may split along flow components, since those
	// depend on the sinks of the moment.
	openingFlows = 4
	// maxSharing limits the workers on one supernode: each holds a flow per arc.
	maxSharing = 8
)

// sweep divides a supernode along the smallest minimum cuts between its pivot
// and the other terminals, which it visits by falling degree.
//
// Invariant: every sink is connected to the pivot at least as strongly as the
// degree of the next terminal v. No cut lighter than that degree parts the sinks,
// so a flow from v to all of them finds the same cut as a flow to the pivot, and
// ends sooner. Any subset of the sinks that holds the pivot would do as well,
// which is why a batch of flows can run against the sinks of its start.
type sweep struct {
	*builder
	*supernode
	net     *flow.Network
	workers []*flow.Solver
	centre  graph.Node // the pivot
	cuts    laminar
	// Terminals whose cut is known wait here to become sinks: until the next flow
	// if the cut weighs their whole degree, and else until degrees fall to it.
	ready   []graph.Node
	waiting waitingSinks

	batch []attempt
	// covered marks the nodes in the side of an earlier terminal. They will not be
	// open when their turn comes, so a worker that sees the mark skips their flow.
	covered []atomic.Bool
}

// attempt is the flow from one terminal of a batch.
type attempt struct {
	source graph.Node
	value  int64
	side   []graph.Node // nil if it is the source alone
}

func newSweep(b *builder, node *supernode, solvers []*flow.Solver) *sweep {
	s := &sweep{builder: b, supernode: node, workers: solvers[:min(len(solvers), maxSharing)]}
	s.net = node.intoNetwork(b.hashes)
	s.centre = node.pivot(b.hashes)
	s.cuts = newLaminar(s.net.NumNodes(), len(node.terminals))
	s.net.AddSink(s.centre)
	return s
}

func (s *sweep) run(ctx context.Context) {
	reported := 0
	for next := graph.Node(0); int(next) < len(s.terminals) && ctx.Err() == nil; {
		s.admitSinks(s.net.Degree(next))
		switch {
		case !s.isOpen(next):
			next++
		case len(s.workers) > 1 && s.cuts.count() >= openingFlows:
			next = s.runBatch(ctx, next)
		default:
			value, side := s.workers[0].Cut(s.net, next)
			s.accept(next, value, side)
			if s.cuts.count() <= openingFlows && s.splitAlongComponents(next, value) {
				next = graph.Node(len(s.terminals))
			} else {
				next++
			}
		}
		if found := s.cuts.count(); found-reported >= 256 {
			s.report(found - reported)
			reported = found
		}
	}
	s.report(s.cuts.count() - reported)
}

// isOpen reports whether v is a terminal that no cut has parted from the pivot.
func (s *sweep) isOpen(v graph.Node) bool {
	return int(v) < len(s.terminals) && v != s.centre && s.cuts.owner[v] == outermost
}

// runBatch runs the flows of some open terminals, from next on, at once, and
// returns the terminal after them. Batches grow with the number of sinks, so
// that each misses only a small share of them.
func (s *sweep) runBatch(ctx context.Context, next graph.Node) graph.Node {
	size := max(2*len(s.workers), s.cuts.count()/8)
	for s.batch = s.batch[:0]; int(next) < len(s.terminals) && len(s.batch) < size; next++ {
		if s.isOpen(next) {
			s.batch = append(s.batch, attempt{source: next})
		}
	}
	if s.covered == nil {
		s.covered = make([]atomic.Bool, s.net.NumNodes())
	}
	inParallel(s.workers, len(s.batch), func(solver *flow.Solver, i int) {
		if try := &s.batch[i]; !s.covered[try.source].Load() && ctx.Err() == nil {
			s.attempt(solver, try)
		}
	})
	if ctx.Err() != nil {
		return next
	}
	for _, try := range s.batch {
		if s.isOpen(try.source) {
			s.accept(try.source, try.value, try.side)
		}
	}
	return next
}

func (s *sweep) attempt(solver *flow.Solver, try *attempt) {
	value, side := solver.Cut(s.net, try.source)
	try.value = value
	if len(side) == 1 {
		return
	}
	try.side = slices.Clone(side)
	for _, v := range side {
		if v > try.source {
			s.covered[v].Store(true)
		}
	}
}

// accept records the cut of source, which then waits to become a sink.
func (s *sweep) accept(source graph.Node, value int64, side []graph.Node) {
	cut := s.cuts.add(value)
	s.cuts.enclose(cut, source)
	for _, v := range side {
		s.cuts.enclose(cut, v)
	}
	if value == s.net.Degree(source) {
		s.ready = append(s.ready, source)
	} else {
		heap.Push(&s.waiting, waitingSink{source, value})
	}
}

// admitSinks adds the waiting terminals whose cut weighs at least degree.
func (s *sweep) admitSinks(degree int64) {
	for _, v := range s.ready {
		s.net.AddSink(v)
	}
	s.ready = s.ready[:0]
	for len(s.waiting) > 0 && s.waiting[0].value >= degree {
		s.net.AddSink(s.waiting[0].node)
		heap.Pop(&s.waiting)
	}
}

type waitingSink struct {
	node  graph.Node
	value int64
}

// waitingSinks is a heap with the highest value on top.
type waitingSinks []waitingSink

func (w waitingSinks) Len() int           { return len(w) }
func (w waitingSinks) Less(i, j int) bool { return w[i].value > w[j].value }
func (w waitingSinks) Swap(i, j int)      { w[i], w[j] = w[j], w[i] }
func (w *waitingSinks) Push(x any)        { *w = append(*w, x.(waitingSink)) }
func (w *waitingSinks) Pop() any          { *w = (*w)[:len(*w)-1]; return nil }
