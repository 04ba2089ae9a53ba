package cuttree

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/sourcegraph/conc"

	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
)

// auto sweeps the blocks, and then the parts that each sweep leaves.
func (b *builder) auto(ctx context.Context) {
	blocks, known := b.splitIntoBlocks()
	for _, block := range blocks {
		known = append(known, block.shortenChains(b.hashes)...)
		b.total += len(block.terminals) - 1
	}
	b.total += len(known)
	b.links = make([]link, b.total)
	for i, e := range known {
		b.links[i] = link{[2]graph.Node{e.U, e.V}, e.Weight}
	}
	b.usedLinks.Store(int32(len(known)))
	b.report(len(known))

	q := taskQueue{builder: b}
	defer q.helpers.Wait()
	q.add(blocks)
	q.work(ctx, b.first)
	q.helpers.Wait()
	b.idle.Seats.Await(nil) // the caller left its seat when its solver became idle
}

// taskQueue holds the supernodes that wait for a worker. A task is a large supernode,
// or enough small ones to be worth a worker's while.
type taskQueue struct {
	*builder
	lock    sync.Mutex
	tasks   [][]*supernode
	helpers conc.WaitGroup
}

// add queues supernodes with the largest on top.
func (q *taskQueue) add(nodes []*supernode) {
	var tasks [][]*supernode
	var small []*supernode
	edges := 0
	for _, node := range nodes {
		if len(node.edges) >= sharedEdges {
			tasks = append(tasks, []*supernode{node})
		} else if small, edges = append(small, node), edges+len(node.edges); edges >= sharedEdges {
			tasks, small, edges = append(tasks, small), nil, 0
		}
	}
	if small != nil {
		tasks = append(tasks, small)
	}
	slices.SortFunc(tasks, func(a, b []*supernode) int { return cmp.Compare(len(a[0].edges), len(b[0].edges)) })
	q.lock.Lock()
	defer q.lock.Unlock()
	q.tasks = append(q.tasks, tasks...)
}

// take returns the top task, and sets idle workers going on the others. If there is none,
// the solver becomes idle.
func (q *taskQueue) take(ctx context.Context, solver *flow.Solver) (task []*supernode) {
	q.lock.Lock()
	defer q.lock.Unlock()
	last := len(q.tasks) - 1
	if last < 0 {
		q.idle.Put(solver)
		return nil
	}
	task, q.tasks[last], q.tasks = q.tasks[last], nil, q.tasks[:last]
	for _, helper := range q.idle.Take(last) {
		q.helpers.Go(func() { q.work(ctx, helper) })
	}
	return task
}

// work divides supernodes until the queue is empty. It queues the parts of a large
// one, and keeps those of a small one to itself.
func (q *taskQueue) work(ctx context.Context, solver *flow.Solver) {
	for stack := q.take(ctx, solver); stack != nil; stack = q.take(ctx, solver) {
		for len(stack) > 0 && ctx.Err() == nil {
			last := len(stack) - 1
			next, large := stack[last], len(stack[last].edges) >= sharedEdges
			stack[last], stack = nil, stack[:last]
			if parts := newSweep(q.builder, next, solver).divide(ctx); large {
				q.add(parts)
			} else {
				stack = append(stack, parts...)
			}
		}
	}
}
