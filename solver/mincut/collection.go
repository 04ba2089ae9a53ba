package mincut

import (
	"cmp"
	"container/heap"
	"math"
	"math/big"
	"slices"
	"sync"

	"ghsync/solver/graph"
)

// rank orders cuts by weight, and equal ones by their keys.
type rank struct {
	weight int64
	key    key
}

func (r rank) compare(other rank) int {
	return cmp.Or(
		cmp.Compare(r.weight, other.weight),
		cmp.Compare(r.key[0], other.key[0]),
		cmp.Compare(r.key[1], other.key[1]),
	)
}

type rankedCut struct {
	rank
	side []graph.Node
}

// collection keeps the cuts of lowest rank, so the order in which they come does not
// matter. Keys tell repeats in constant time, and only a new cut is written out.
type collection struct {
	factor *big.Rat // no kept cut is more than so many times as heavy as another
	count  int      // the most cuts to keep

	mutex     sync.Mutex
	kept      heaviestFirst
	has       map[key]bool
	bar       rank // a new cut must rank below it
	freeBytes uint64
}

func newCollection(factor *big.Rat, count int, memory uint64) *collection {
	return &collection{
		factor:    factor,
		count:     count,
		has:       map[key]bool{},
		bar:       rank{weight: math.MaxInt64},
		freeBytes: memory,
	}
}

// add keeps a cut if it is new and light enough, and returns the bar.
// It asks for the cut's side only then.
func (c *collection) add(r rank, side func() []graph.Node) (rank, error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if r.compare(c.bar) >= 0 || c.has[r.key] {
		return c.bar, nil
	}

	if limit := times(c.factor, r.weight); limit < c.bar.weight {
		highestKey := key{math.MaxUint64, math.MaxUint64}
		c.bar = rank{weight: limit, key: highestKey}
	}
	c.makeRoom()

	cut := rankedCut{rank: r, side: side()}
	if bytesOf(cut.side) > c.freeBytes {
		return c.bar, ErrMemory
	}
	c.freeBytes -= bytesOf(cut.side)
	c.has[r.key] = true
	heap.Push(&c.kept, cut)

	if len(c.kept) == c.count {
		c.bar = c.kept[0].rank
	}
	return c.bar, nil
}

// makeRoom drops the heaviest cuts, until one more fits and none is heavier than the bar.
func (c *collection) makeRoom() {
	for len(c.kept) > 0 {
		heaviest := c.kept[0]
		if len(c.kept) < c.count && heaviest.weight <= c.bar.weight {
			return
		}
		c.freeBytes += bytesOf(heaviest.side)
		delete(c.has, heaviest.key)
		heap.Pop(&c.kept)
	}
}

// sorted returns the cuts by weight, then by size, and then by their nodes. It ends the collecting.
func (c *collection) sorted() []Cut {
	slices.SortFunc(c.kept, func(a, b rankedCut) int {
		return cmp.Or(
			cmp.Compare(a.weight, b.weight),
			cmp.Compare(len(a.side), len(b.side)),
			slices.Compare(a.side, b.side),
		)
	})
	cuts := make([]Cut, len(c.kept))
	for i, cut := range c.kept {
		cuts[i] = Cut{Value: cut.weight, Side: cut.side}
	}
	return cuts
}

// heaviestFirst is a heap.
type heaviestFirst []rankedCut

func (h heaviestFirst) Len() int           { return len(h) }
func (h heaviestFirst) Less(i, j int) bool { return h[i].compare(h[j].rank) > 0 }
func (h heaviestFirst) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *heaviestFirst) Push(x any)        { *h = append(*h, x.(rankedCut)) }

// Pop returns nil, which saves an allocation. Callers read the top before they pop it.
func (h *heaviestFirst) Pop() any {
	*h = slices.Delete(*h, len(*h)-1, len(*h))
	return nil
}
