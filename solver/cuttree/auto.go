package cuttree

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/sourcegraph/conc"

	"ghsync/solver/internal/flow"
)

// auto is the default method. It takes these steps.
//
//  1. It splits the graph into 2-connected blocks (blocks.go), and shortens chains (series.go).
//     Each block is then a supernode.
//  2. It folds the nodes that one neighbour dominates into that neighbour (fold.go).
//  3. A sweep cuts many terminals from one pivot (sweep.go).
//  4. It contracts the parts that those cuts leave (contract.go), and goes on with each from step 2.
//
// No rule looks at a graph's shape. Instead a sweep counts the arcs that its flows scan, and
// changes course when too many were wasted (budget.go).
func (b *builder) auto(ctx context.Context) {
	blocks, known := b.splitIntoBlocks()
	for _, block := range blocks {
		known = append(known, block.shortenChains(b.hashes)...)
		b.total += len(block.terminals) - 1
	}
	b.total += len(known)

	b.links = make([]link, b.total)
	for i, e := range known {
		b.links[i] = newLink(e.U, e.V, e.Weight)
	}
	b.usedLinks.Store(int32(len(known)))
	b.report(len(known))

	q := taskQueue{builder: b}
	defer q.helpers.Wait() // in case of a panic
	q.add(blocks)
	q.work(ctx, b.first)
	q.helpers.Wait()
	b.idle.Seats.Await(nil) // the caller left its seat when its solver became idle
}

// task is a large supernode, or enough small ones to be worth a worker's while.
type task []*supernode

// taskQueue holds the supernodes that wait for a worker.
type taskQueue struct {
	*builder
	lock    sync.Mutex
	tasks   []task
	helpers conc.WaitGroup
}

// add queues supernodes with the largest on top.
func (q *taskQueue) add(nodes []*supernode) {
	tasks := intoTasks(nodes)
	slices.SortFunc(tasks, func(a, b task) int { return cmp.Compare(len(a[0].edges), len(b[0].edges)) })

	q.lock.Lock()
	defer q.lock.Unlock()
	q.tasks = append(q.tasks, tasks...)
}

func intoTasks(nodes []*supernode) []task {
	var tasks []task
	var small task
	smallEdges := 0
	for _, node := range nodes {
		if len(node.edges) >= sharedEdges {
			tasks = append(tasks, task{node})
			continue
		}
		small = append(small, node)
		smallEdges += len(node.edges)
		if smallEdges >= sharedEdges {
			tasks = append(tasks, small)
			small = nil
			smallEdges = 0
		}
	}
	if small != nil {
		tasks = append(tasks, small)
	}
	return tasks
}

// take returns the top task, and starts idle workers on the other tasks. If there is no task,
// it returns nil and the solver becomes idle.
func (q *taskQueue) take(ctx context.Context, solver *flow.Solver) task {
	q.lock.Lock()
	defer q.lock.Unlock()
	if len(q.tasks) == 0 {
		q.idle.Put(solver)
		return nil
	}
	top := pop(&q.tasks)
	for _, helper := range q.idle.Take(len(q.tasks)) {
		q.helpers.Go(func() { q.work(ctx, helper) })
	}
	return top
}

// work runs tasks until the queue is empty.
func (q *taskQueue) work(ctx context.Context, solver *flow.Solver) {
	for {
		next := q.take(ctx, solver)
		if next == nil {
			return
		}
		q.divideAll(ctx, solver, next)
	}
}

// divideAll divides supernodes. It queues the parts of a large one for any worker, and divides
// the parts of a small one itself.
func (q *taskQueue) divideAll(ctx context.Context, solver *flow.Solver, stack []*supernode) {
	for len(stack) > 0 && ctx.Err() == nil {
		node := pop(&stack)
		large := len(node.edges) >= sharedEdges
		parts := newSweep(q.builder, node, solver).divide(ctx)
		if large {
			q.add(parts)
		} else {
			stack = append(stack, parts...)
		}
	}
}

// pop takes the top off a stack. It clears the slot, so that the item's memory can be freed.
func pop[T any](stack *[]T) T {
	last := len(*stack) - 1
	top := (*stack)[last]
	*stack = slices.Delete(*stack, last, last+1)
	return top
}
