package simcut

import (
	"container/heap"
	"context"

	"ghsync/solver/internal/rising"
)

// stream is one window's cuts by rising weight.
type stream struct {
	*rising.Enumerator
	window
	// bound is a ratio that no cut still to come is below.
	bound Ratio
}

// streams is the heap that all windows share, with the lightest next cut on top.
type streams []*stream

func (h streams) Len() int           { return len(h) }
func (h streams) Less(i, j int) bool { return h[i].bound.below(h[j].bound) }
func (h streams) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *streams) Push(x any)        { *h = append(*h, x.(*stream)) }

func (h *streams) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

// streams returns a stream for each connected window. If no window is connected, each gets one.
func (k kernel) streams() (all streams) {
	connectedOnly := anyConnected(k.windows)
	for _, w := range k.windows {
		if w.connected {
			cuts := rising.New(len(k.members), w.edges, w.minimum)
			all = append(all, &stream{Enumerator: cuts, window: w, bound: unitRatio})
		} else if !connectedOnly {
			cuts := rising.New(len(k.members), w.edges, 0)
			all = append(all, &stream{Enumerator: cuts, window: w, bound: zeroRatio})
		}
	}
	return all
}

// enumerate lists the cuts of all windows by rising ratio. The published method waits
// until one cut has come up in every window. This one weighs each cut in all windows
// at once, and so is done as soon as any window has none left below the best. For that
// reason it can leave out disconnected windows, with their very many cuts of 0,
// unless there is no other.
func (s *search) enumerate(ctx context.Context, k kernel) {
	// These are rough costs of the flow that a stream's step runs.
	const (
		stepsPerItem = 8 // An item is a node or an edge.
		stepsPerFlow = 64
		bytesPerFlow = 128 // A flow leaves a class of cuts, which also takes a byte per node.
	)
	allEdges := 0
	for _, w := range k.windows {
		allEdges += len(w.edges)
	}

	shared := k.streams()
	memory := s.memory
	for !s.proven() {
		top := shared[0]
		weight, more := top.Bound()
		if !more {
			s.lower = s.best
			return
		}
		bound := Ratio{Weight: weight, Minimum: top.minimum}
		if top.bound.below(bound) {
			top.bound = bound
			s.lower = larger(s.lower, bound)
			heap.Fix(&shared, 0)
			continue
		}

		memory -= int64(len(k.members) + bytesPerFlow)
		steps := stepsPerItem*(len(top.edges)+len(k.members)) + stepsPerFlow
		if memory < 0 || !s.spend(ctx, steps) {
			return
		}
		inside := top.Step()
		if inside != nil {
			s.budget -= int64(allEdges)
			s.offerKernel(k, worst(k.windows, inside), inside, k.sizeOf(inside))
		}
	}
}
