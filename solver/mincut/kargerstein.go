package mincut

import (
	"cmp"
	"container/heap"
	"context"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"
	"sync"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
	"ghsync/solver/internal/shrink"
)

// maxRandomFactor bounds the factor for a random listing, as a leaf must have more than
// twice as many nodes, and all its cuts are tried.
const maxRandomFactor = 8

func kargerStein(ctx context.Context, g *shrink.Graph, opts Options) (Cut, float64, error) {
	if component, count := g.Components(); count > 1 {
		return Cut{Side: sets.Members(component, count)[0]}, 0, nil
	}
	cuts, failure, err := listAtRandom(ctx, g, big.NewRat(1, 1), 1, opts)
	if err != nil {
		return Cut{}, 0, err
	}
	return cuts[0], failure, nil
}

// listAtRandom returns the lightest cuts that the leaves of recursive contraction show in a
// connected graph, up to count of them and up to a factor α times the lightest.
//
// A graph of n nodes weighs at least n/2 minimum cuts, so contracting one edge destroys a
// wanted cut with a chance of at most 2α/n.
func listAtRandom(ctx context.Context, g *shrink.Graph, factor *big.Rat, count int, opts Options) ([]Cut, float64, error) {
	alpha, _ := factor.Float64()
	if alpha > maxRandomFactor && g.NumNodes() > 2*maxRandomFactor+2 {
		return nil, 0, fmt.Errorf("%w: it lists cuts of at most %d times the minimum", ErrUnsuitable, maxRandomFactor)
	}
	c := collection{factor: factor, count: count, free: opts.memory(), has: map[key]bool{}, bar: rank{weight: math.MaxInt64}}
	r := recursion{
		survives: func(n float64) float64 { return 1 - 2*alpha/n }, exponent: 2 * alpha,
		leafSize: min(g.NumNodes(), max(8, int(2*min(alpha, maxRandomFactor))+2)),
	}
	sides := 1 << (r.leafSize - 1)
	// A plain contraction shows each wanted cut among so many sides, which bounds their number.
	r.leafSteps, r.wanted = int64(sides/8), min(float64(count), float64(sides)/r.survival(g.NumNodes(), r.leafSize))
	r.newVisitor = func() func(*trial) error {
		l := leafCuts{collection: &c, known: c.bar, weights: make([]int64, sides), attachment: make([]int64, sides), between: make([]int64, r.leafSize*r.leafSize)}
		return l.visit
	}
	failure, err := r.run(ctx, g, opts)
	slices.SortFunc(c.kept, func(a, b rankedCut) int {
		return cmp.Or(cmp.Compare(a.weight, b.weight), cmp.Compare(len(a.side), len(b.side)), slices.Compare(a.side, b.side))
	})
	cuts := make([]Cut, len(c.kept))
	for i, cut := range c.kept {
		cuts[i] = Cut{cut.weight, cut.side}
	}
	return cuts, failure, err
}

// leafCuts weighs every cut of a leaf. A side is a bit set of the nodes from 1 on.
type leafCuts struct {
	*collection
	known      rank    // the bar when this goroutine last saw it
	weights    []int64 // per side
	attachment []int64 // per side, its edges to the node that is being added
	between    []int64 // per pair of nodes
}

func (l *leafCuts) visit(t *trial) error {
	n := t.leafSize
	clear(l.between)
	for _, e := range t.leaf().edges {
		l.between[int(e.U)*n+int(e.V)], l.between[int(e.V)*n+int(e.U)] = e.Weight, e.Weight
	}
	for v := 1; v < n; v++ {
		row, bit := l.between[v*n:(v+1)*n], 1<<(v-1)
		var degree int64
		for _, weight := range row {
			degree += weight
		}
		for rest := range bit {
			if rest > 0 {
				l.attachment[rest] = l.attachment[rest&(rest-1)] + row[1+bits.TrailingZeros(uint(rest))]
			}
			weight := l.weights[rest] + degree - 2*l.attachment[rest]
			if l.weights[bit|rest] = weight; weight > l.known.weight {
				continue
			}
			if err := l.offer(t, bit|rest); err != nil {
				return err
			}
		}
	}
	return nil
}

func (l *leafCuts) offer(t *trial, side int) (err error) {
	r := rank{weight: l.weights[side]}
	for rest := uint(side); rest > 0; rest &= rest - 1 {
		r.key = r.key.with(t.leaf().keys[1+bits.TrailingZeros(rest)])
	}
	if r.compare(l.known) >= 0 {
		return nil
	}
	l.known, err = l.add(r, func() []graph.Node {
		label := make([]int32, t.leafSize)
		for v := range label {
			label[v] = int32(side << 1 >> v & 1)
		}
		label = t.expand(label)
		return sets.Smaller(sets.Members(label, 2)[1], len(label))
	})
	return err
}

// rank orders cuts by weight, and equal ones by their keys.
type rank struct {
	weight int64
	key    key
}

func (r rank) compare(other rank) int {
	return cmp.Or(cmp.Compare(r.weight, other.weight), cmp.Compare(r.key[0], other.key[0]), cmp.Compare(r.key[1], other.key[1]))
}

type rankedCut struct {
	rank
	side []graph.Node
}

// collection keeps the cuts of lowest rank, so the order in which they come does not
// matter. Keys tell repeats in constant time, and only a new cut is written out.
type collection struct {
	factor *big.Rat
	count  int

	mutex sync.Mutex
	kept  heaviestFirst
	has   map[key]bool
	bar   rank // a new cut must rank below it
	free  uint64
}

// add keeps a cut if it is new and light enough, and returns the bar.
func (c *collection) add(r rank, side func() []graph.Node) (rank, error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if r.compare(c.bar) >= 0 || c.has[r.key] {
		return c.bar, nil
	}
	cut := rankedCut{r, side()}
	if limit := times(c.factor, r.weight); limit < c.bar.weight {
		c.bar = rank{limit, key{math.MaxUint64, math.MaxUint64}}
	}
	for len(c.kept) > 0 && (len(c.kept) == c.count || c.kept[0].weight > c.bar.weight) {
		c.free += bytesOf(c.kept[0].side)
		delete(c.has, c.kept[0].key)
		heap.Pop(&c.kept)
	}
	if bytesOf(cut.side) > c.free {
		return c.bar, ErrMemory
	}
	c.free, c.has[r.key] = c.free-bytesOf(cut.side), true
	if heap.Push(&c.kept, cut); len(c.kept) == c.count {
		c.bar = c.kept[0].rank
	}
	return c.bar, nil
}

// heaviestFirst is a heap.
type heaviestFirst []rankedCut

func (h heaviestFirst) Len() int           { return len(h) }
func (h heaviestFirst) Less(i, j int) bool { return h[i].compare(h[j].rank) > 0 }
func (h heaviestFirst) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *heaviestFirst) Push(x any)        { *h = append(*h, x.(rankedCut)) }
func (h *heaviestFirst) Pop() any          { *h = slices.Delete(*h, len(*h)-1, len(*h)); return nil }
