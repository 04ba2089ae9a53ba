package cuttree

import (
	"container/heap"
	"math"

	"ghsync/solver/graph"
)

// sinkQueue holds the cuts of a sweep until their sides become sinks. A cut that weighs as much
// as its source's bound is ready for the next batch. A lighter cut waits until the bounds have
// fallen to its value.
type sinkQueue struct {
	// sides holds the side of each cut, one after the other. That of set i ends at sideEnds[i].
	sides    []graph.Node
	sideEnds []int

	level    int64 // the value of the lightest cut that has become a sink
	admitted int   // how many cuts have become sinks
	ready    []int32
	waiting  waitingCuts
	newSinks []graph.Node // not yet handed to the network
}

func (q *sinkQueue) sideOf(set int) []graph.Node { return q.sides[q.sideEnds[set-1]:q.sideEnds[set]] }

// await makes a cut wait until the bounds have fallen to its value.
func (s *sweep) await(set int) {
	s.waiting.push(waitingCut{set: int32(set), value: s.cuts.sets[set].value})
}

// restartSinks leaves the pivot as the only sink, with all known cuts waiting.
func (s *sweep) restartSinks() {
	s.net.ClearSinks()
	s.net.AddSink(s.pivot)
	s.level = math.MaxInt64
	s.admitted = 0
	s.ready = s.ready[:0]
	s.waiting = s.waiting[:0]
	for set := 1; set <= s.cuts.count(); set++ {
		s.await(set)
	}
}

// admitSinks makes sinks of the ready cuts, and of the waiting ones that weigh at least bound.
// A cut's whole side joins. That is safe because smallest sides never cross: a later side that
// avoids the cut's source avoids all of the cut's side.
func (s *sweep) admitSinks(bound int64) {
	for len(s.waiting) > 0 && s.waiting[0].value >= bound {
		s.ready = append(s.ready, s.waiting.pop().set)
	}
	for _, set := range s.ready {
		s.newSinks = append(s.newSinks, s.sideOf(int(set))...)
		s.level = min(s.level, s.cuts.sets[set].value)
	}
	s.admitted += len(s.ready)
	s.ready = s.ready[:0]
	s.addSinks()
}

// addSinks hands the new sinks to the network.
func (s *sweep) addSinks() {
	const cost = 16 // of a sink, in edges of a plain pass
	s.net.AddSinks(s.newSinks, splitFor(s.crew, cost*len(s.newSinks)))
	s.newSinks = s.newSinks[:0]
}

type waitingCut struct {
	set   int32
	value int64
}

// waitingCuts is a heap with the highest value on top.
type waitingCuts []waitingCut

// push appends the cut itself, since passing it through package heap would allocate.
func (w *waitingCuts) push(cut waitingCut) {
	*w = append(*w, cut)
	heap.Push(w, nil)
}

// pop reads the top itself, for the same reason.
func (w *waitingCuts) pop() waitingCut {
	top := (*w)[0]
	heap.Pop(w)
	return top
}

func (w waitingCuts) Len() int           { return len(w) }
func (w waitingCuts) Less(i, j int) bool { return w[i].value > w[j].value }
func (w waitingCuts) Swap(i, j int)      { w[i], w[j] = w[j], w[i] }
func (w *waitingCuts) Push(any)          {}

func (w *waitingCuts) Pop() any {
	*w = (*w)[:len(*w)-1]
	return nil
}
