package cuttree

import (
	"container/heap"
	"math"

	"ghsync/solver/graph"
)

// sinkQueue holds the cuts of a sweep until their sides become sinks: until the next
// batch if they meet their source's bound, and else until the bounds fall to their value.
type sinkQueue struct {
	// The side of each cut, by its number as a set.
	sides    []graph.Node
	sideEnds []int

	level    int64
	admitted int // how many cuts have become sinks
	ready    []int32
	waiting  waitingCuts
	newSinks []graph.Node
}

func (q *sinkQueue) sideOf(set int) []graph.Node { return q.sides[q.sideEnds[set-1]:q.sideEnds[set]] }

func (s *sweep) enqueue(set int, ready bool) {
	if ready {
		s.ready = append(s.ready, int32(set))
		return
	}
	s.waiting = append(s.waiting, waitingCut{int32(set), s.cuts.sets[set].value})
	heap.Push(&s.waiting, nil)
}

// restartSinks leaves the pivot as the only sink, with all known cuts waiting.
func (s *sweep) restartSinks() {
	s.net.ClearSinks()
	s.net.AddSink(s.pivot)
	s.level, s.admitted, s.ready, s.waiting = math.MaxInt64, 0, s.ready[:0], s.waiting[:0]
	for set := 1; set <= s.cuts.count(); set++ {
		s.enqueue(set, false)
	}
}

// admitSinks adds the waiting cuts that weigh at least bound. A cut's whole side
// joins: smallest sides nest, so one that avoids the terminal avoids all of it.
func (s *sweep) admitSinks(bound int64) {
	for len(s.waiting) > 0 && s.waiting[0].value >= bound {
		s.ready = append(s.ready, s.waiting[0].set)
		heap.Pop(&s.waiting)
	}
	for _, set := range s.ready {
		s.newSinks = append(s.newSinks, s.sideOf(int(set))...)
		s.level = min(s.level, s.cuts.sets[set].value)
	}
	s.admitted, s.ready = s.admitted+len(s.ready), s.ready[:0]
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

// waitingCuts is a heap with the highest value on top. To spare an allocation, the
// caller appends a cut before Push, and reads it before Pop.
type waitingCuts []waitingCut

func (w waitingCuts) Len() int           { return len(w) }
func (w waitingCuts) Less(i, j int) bool { return w[i].value > w[j].value }
func (w waitingCuts) Swap(i, j int)      { w[i], w[j] = w[j], w[i] }
func (w *waitingCuts) Push(any)          {}
func (w *waitingCuts) Pop() any          { *w = (*w)[:len(*w)-1]; return nil }
