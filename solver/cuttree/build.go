// Package cuttree computes the cut tree of a graph (Gomory and Hu, 1961), and
// answers questions about minimum cuts from it.
package cuttree

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/sourcegraph/conc"

	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
	"ghsync/solver/internal/tie"
)

// Options tune [Build]. The zero value is a good default.
type Options struct {
	// Workers limits the goroutines that compute at once; 0 means one per CPU.
	// It has no effect on the tree.
	Workers int
	// Seed varies the choice among equally light cuts.
	Seed uint64
	// Progress, if set, hears how many of the tree's edges have been found. Calls
	// do not overlap, done never falls, and the last call has done == total.
	Progress func(done, total int)
}

// Build returns a cut tree of g. The tree depends only on the names, the edges
// and the seed. Build fails only when ctx ends, with the error of ctx.
//
// It splits g into its 2-connected blocks, and runs the Gomory-Hu method on each
// with flows that stay near their cut. That is close to linear time on most real
// graphs, and n-1 whole maximum flows at worst.
func Build(ctx context.Context, g *graph.Graph, opts Options) (*Tree, error) {
	b := newBuilder(g, opts)
	if err := b.solve(ctx); err != nil {
		return nil, err
	}
	b.report(0)
	return newTree(g, b.links, b.hashes), nil
}

// sharedEdges is the size from which all workers share one supernode. Smaller
// supernodes go to one worker each.
var sharedEdges = 8192

// builder is the state that all supernodes share.
type builder struct {
	graph   *graph.Graph
	hashes  []uint64
	solvers []*flow.Solver // one per worker

	// links are the tree's edges. A link gets its weight when its cut is found,
	// and each end when the supernode at that end is down to one terminal.
	links     []link
	usedLinks atomic.Int32

	progress     func(done, total int)
	progressLock sync.Mutex
	done         int
}

type link struct {
	ends   [2]graph.Node
	weight int64
}

// linkEnd identifies links[e/2].ends[e%2].
type linkEnd uint32

func newBuilder(g *graph.Graph, opts Options) *builder {
	workers := runtime.GOMAXPROCS(0)
	if opts.Workers > 0 {
		workers = opts.Workers
	}
	b := &builder{graph: g, hashes: tie.Hashes(g, opts.Seed), progress: opts.Progress}
	for range min(workers, max(1, g.NumNodes())) {
		b.solvers = append(b.solvers, new(flow.Solver))
	}
	return b
}

func (b *builder) solve(ctx context.Context) error {
	blocks, bridges := splitIntoBlocks(b.graph)
	total := len(bridges)
	for _, block := range blocks {
		total += len(block.terminals) - 1
	}
	b.links = make([]link, total)
	for i, e := range bridges {
		b.links[i] = link{[2]graph.Node{e.U, e.V}, e.Weight}
	}
	b.usedLinks.Store(int32(len(bridges)))
	b.report(len(bridges))

	small := b.divideDownTo(ctx, blocks, sharedEdges, b.solvers)
	inParallel(b.solvers, len(small), func(solver *flow.Solver, i int) {
		b.divideDownTo(ctx, small[i:i+1:i+1], 0, []*flow.Solver{solver})
	})
	return ctx.Err()
}

// divideDownTo divides supernodes, and their parts in turn, and returns those
// that have fewer than the given number of edges.
func (b *builder) divideDownTo(ctx context.Context, stack []*supernode, edges int, solvers []*flow.Solver) (small []*supernode) {
	for len(stack) > 0 && ctx.Err() == nil {
		last := len(stack) - 1
		next := stack[last]
		stack[last], stack = nil, stack[:last]
		if len(next.edges) < edges {
			small = append(small, next)
			continue
		}
		s := newSweep(b, next, solvers)
		if s.run(ctx); ctx.Err() == nil {
			stack = append(stack, s.parts()...)
		}
	}
	return small
}

// inParallel calls work for each i below count, with a solver that no other
// running call has.
func inParallel(solvers []*flow.Solver, count int, work func(solver *flow.Solver, i int)) {
	var next atomic.Int64
	// Short runs of consecutive items keep the workers off each other's cache lines.
	run := 1 + count/(64*len(solvers))
	loop := func(solver *flow.Solver) {
		for {
			from := int(next.Add(int64(run))) - run
			if from >= count {
				return
			}
			for i := from; i < min(from+run, count); i++ {
				work(solver, i)
			}
		}
	}
	var helpers conc.WaitGroup
	defer helpers.Wait()
	for _, solver := range solvers[1:max(1, min(len(solvers), count))] {
		helpers.Go(func() { loop(solver) })
	}
	loop(solvers[0])
}

// reserveLinks returns the first of count consecutive unused links.
func (b *builder) reserveLinks(count int) int {
	return int(b.usedLinks.Add(int32(count))) - count
}

func (b *builder) attach(end linkEnd, v graph.Node) { b.links[end/2].ends[end%2] = v }

func (b *builder) report(newLinks int) {
	if b.progress == nil {
		return
	}
	b.progressLock.Lock()
	defer b.progressLock.Unlock()
	b.done += newLinks
	b.progress(b.done, len(b.links))
}
