package simcut

import (
	"container/heap"
	"context"
	"slices"

	"ghsync/solver/internal/rising"
)

// stream is one window's cuts by rising weight.
type stream struct {
	*rising.Enumerator
	window
	bound Ratio
}

// streams is the heap that all windows share, with the lightest next cut on top.
type streams []*stream

func (h streams) Len() int           { return len(h) }
func (h streams) Less(i, j int) bool { return h[i].bound.Compare(h[j].bound) < 0 }
func (h streams) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *streams) Push(x any)        { *h = append(*h, x.(*stream)) }
func (h *streams) Pop() any          { *h = (*h)[:len(*h)-1]; return nil }

// enumerate lists the cuts of all windows by rising ratio. The published method waits
// until one cut has come up in every window. This one weighs each cut in all windows
// at once, and so is done as soon as any window has none left below the best. For that
// reason it can leave out disconnected windows, with their very many cuts of 0,
// unless there is no other.
func (s *search) enumerate(ctx context.Context, k kernel) {
	anyConnected := slices.ContainsFunc(k.windows, func(w window) bool { return w.connected })
	var shared streams
	steps := 0
	for _, w := range k.windows {
		if steps += len(w.edges); w.connected {
			shared = append(shared, &stream{rising.New(len(k.members), w.edges, w.minimum), w, Ratio{1, 1}})
		} else if !anyConnected {
			shared = append(shared, &stream{rising.New(len(k.members), w.edges, 0), w, Ratio{0, 1}})
		}
	}
	for memory := s.memory; s.lower.Compare(s.best) < 0; {
		top := shared[0]
		weight, more := top.Bound()
		if !more {
			s.lower = s.best
			return
		}
		if bound := (Ratio{weight, top.minimum}); bound.Compare(top.bound) > 0 {
			top.bound, s.lower = bound, larger(s.lower, bound)
			heap.Fix(&shared, 0)
			continue
		}
		// A flow leaves a class, with a byte per node.
		if memory -= int64(len(k.members) + 128); memory < 0 || !s.spend(ctx, 8*(len(top.edges)+len(k.members))+64) {
			return
		}
		if inside := top.Step(); inside != nil {
			size := 0
			for _, v := range rising.Side(inside) {
				size += len(k.members[v])
			}
			s.budget -= int64(steps)
			s.offerKernel(k, worst(k.windows, inside), inside, size)
		}
	}
}
