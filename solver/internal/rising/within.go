package rising

import (
	"cmp"
	"container/heap"
	"context"
	"errors"
	"math"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/shrink"
)

// ErrMemory reports that a listing has outgrown [Limits.Bytes].
var ErrMemory = errors.New("the cuts take more memory than is allowed")

// Limits bound a listing by the weight of a cut, the number of cuts, and the memory
// for those that are yet to come.
type Limits struct {
	Weight int64
	Count  int
	Bytes  uint64
}

// Within yields the cuts of g, lightest first, as far as the limits allow or until yield
// returns false. It fails with [ErrMemory], and when ctx ends.
//
// The classes are those of [Enumerator]. But all that a listed cut leaves are solved
// from its residual network, by flows that stay near one
// node and stop at the limit. A waiting class keeps only its weight, and one too heavy
// to be listed is dropped.
func Within(
	ctx context.Context, g *shrink.Graph, limits Limits, yield func(weight int64, side []graph.Node) bool,
) error {
	if g.NumNodes() < 2 {
		return ctx.Err()
	}
	l := listing{Limits: limits, net: newResidual(g)}
	l.net.fixed = 1
	var weight int64 // as if the empty side had been listed
	for {
		err := l.branch(ctx, weight)
		if err != nil || len(l.waiting) == 0 {
			return err
		}
		next := l.waiting[0]
		heap.Pop(&l.waiting)
		weight = next.weight
		l.net.solve(ctx, next.like, next.flipped)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		wanted := yield(weight, l.net.side())
		l.Count--
		if !wanted || l.Count == 0 {
			return ctx.Err()
		}
	}
}

type listing struct {
	Limits
	net     *residual
	waiting queue
	serial  int
	stored  uint64 // bytes of the listed cuts that classes refer to
}

// waitingClass holds the cuts that agree with a listed one up to a node, and differ there.
type waitingClass struct {
	weight  int64
	serial  int // breaks ties
	like    []bool
	flipped graph.Node
}

const classBytes = 2 * 48 // with the room that a slice keeps for growth

// branch queues the classes that are left when the network's cut has been listed.
func (l *listing) branch(ctx context.Context, weight int64) error {
	var like []bool
	for net := l.net; int(net.fixed) < len(net.inside) && weight <= l.Weight; net.fixed++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		extra := net.costOfFlip(ctx, min(l.Weight-weight, math.MaxInt64-1)+1)
		if extra > l.Weight-weight {
			continue
		}
		if like == nil {
			like = slices.Clone(net.inside)
			l.stored += uint64(len(net.inside))
		}
		l.serial++
		heap.Push(&l.waiting, waitingClass{weight + extra, l.serial, like, net.fixed})
		if len(l.waiting)-len(l.waiting)/4 > l.Count {
			slices.SortFunc(l.waiting, waitingClass.compare) // which is a heap too
			l.waiting = l.waiting[:l.Count]
			l.Weight = l.waiting[l.Count-1].weight - 1
		}
		if l.stored+classBytes*uint64(len(l.waiting)) > l.Bytes {
			return ErrMemory
		}
	}
	return ctx.Err()
}

func (c waitingClass) compare(other waitingClass) int {
	return cmp.Or(cmp.Compare(c.weight, other.weight), cmp.Compare(c.serial, other.serial))
}

// queue is a heap with the lightest class on top.
type queue []waitingClass

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i].compare(q[j]) < 0 }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(x any)        { *q = append(*q, x.(waitingClass)) }
func (q *queue) Pop() any {
	*q = (*q)[:len(*q)-1]
	return nil
}
