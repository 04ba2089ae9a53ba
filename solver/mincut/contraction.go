package mincut

import (
	"cmp"
	"context"
	"math"
	"sync/atomic"

	"ghsync/internal/team"
	"ghsync/solver/internal/shrink"
)

// recursion is the shape of a trial of recursive contraction (Karger and Stein, 1996).
// A trial contracts the graph at random to the first of its sizes. From then on it
// contracts each graph twice, independently, to the next size. A wanted cut survives about
// half of those contractions. The graphs of the last size are the leaves, where every cut is tried.
type recursion struct {
	// survives bounds from below the chance that a wanted cut survives the contraction of
	// one edge among n nodes.
	survives func(n float64) float64
	// The chance to survive from n nodes to t is near (t/n)^exponent.
	exponent float64
	// A leaf has leafSize nodes, and costs leafSteps beside its edges.
	leafSize  int
	leafSteps int64
	// wanted bounds the number of cuts, none of which may be missed.
	wanted float64
	// newVisitor returns what one goroutine does at each leaf.
	newVisitor func() func(*trial) error

	// The rest is set by [recursion.plan].
	sizes   []int
	success float64 // a lower bound on the chance that a trial finds a given wanted cut
	steps   float64 // an upper bound on the steps of a trial
	bytes   uint64  // about the memory of a trial
}

// contractionSteps is the cost of a contraction beside its nodes and edges.
const contractionSteps = 8

// survival bounds from below the chance that a wanted cut survives from one size to another.
func (r *recursion) survival(from, to int) float64 {
	chance := 1.0
	for n := from; n > to; n-- {
		chance *= r.survives(float64(n))
	}
	return chance
}

// allSizes returns the sizes of the whole recursion, from n down to that of a leaf.
func (r *recursion) allSizes(n int) []int {
	ratio := math.Pow(2, 1/r.exponent) // Shrinking by this ratio halves the chance to survive.
	sizes := []int{n}
	for size := n; size > r.leafSize; {
		shrunk := int(math.Ceil(float64(size) / ratio))
		size = max(r.leafSize, min(size-1, shrunk))
		sizes = append(sizes, size)
	}
	return sizes
}

// plan chooses the sizes. The first is the graph's own, unless a trial would then take too much
// of the budget. In that case a trial is one subtree of the whole recursion.
func (r *recursion) plan(g *shrink.Graph, budget int64) {
	const (
		fewestTrials = 4  // So many trials must fit the budget, or much of it could go unused.
		bytesPerItem = 32 // An item is a node or an edge.
	)
	n := g.NumNodes()
	m := g.NumEdges()
	edgesAt := func(size int) float64 {
		contracted := n - size // Each contraction takes away at least one edge.
		pairs := size * (size - 1) / 2
		return float64(min(m-contracted, pairs))
	}

	// The trial grows from a single leaf upwards, one size at a time.
	sizes := r.allSizes(n)
	first := len(sizes) - 1
	r.success = 1
	r.steps = float64(r.leafSteps) + edgesAt(sizes[first])
	r.bytes = uint64(bytesPerItem * (n + m))
	for ; first > 0; first-- {
		size := sizes[first-1]
		steps := 2 * (contractionSteps + float64(size) + edgesAt(size) + r.steps)
		if steps > float64(budget)/fewestTrials {
			break
		}
		inOneBranch := r.survival(size, sizes[first]) * r.success
		r.success = inOneBranch * (2 - inOneBranch)
		r.steps = steps
		r.bytes += uint64(bytesPerItem * edgesAt(size))
	}

	// One plain contraction leads from the graph to the first size.
	r.sizes = sizes[first:]
	r.success *= r.survival(n, r.sizes[0])
	r.steps += float64(contractionSteps + n + m)
}

// failure bounds the chance that so many trials all miss some wanted cut.
func (r *recursion) failure(trials int64) float64 {
	missOne := math.Exp(float64(trials) * math.Log1p(-r.success))
	return min(1, r.wanted*missOne)
}

// trialsFor returns how many trials bring the chance of a miss down to failure.
func (r *recursion) trialsFor(failure float64) float64 {
	trials := math.Log(failure/r.wanted) / math.Log1p(-r.success)
	return max(1, math.Ceil(trials))
}

// run repeats trials on a graph with fewer components than a leaf has nodes, and returns a
// bound on the chance that they missed a wanted cut. There is always one trial. The rest
// run in rounds that are sure to fit the budget, so the workers do not change their number.
func (r *recursion) run(ctx context.Context, g *shrink.Graph, opts Options) (failure float64, err error) {
	budget := cmp.Or(opts.Budget, DefaultBudget)
	r.plan(g, budget)
	needed := r.trialsFor(opts.failure())
	workers := r.newWorkers(g, needed, opts)

	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)

	var done int64
	for round := 1.0; round >= 1 && ctx.Err() == nil; {
		last := done + int64(round)
		budget -= runRound(ctx, cancel, workers, done+1, last)
		done = last

		affordable := float64(budget) / r.steps
		round = min(needed-float64(done), affordable)
	}
	return r.failure(done), context.Cause(ctx)
}

// newWorkers returns a trial's memory for each goroutine. There are no more of
// those than the memory holds, or than trials are needed.
func (r *recursion) newWorkers(g *shrink.Graph, needed float64, opts Options) []*trial {
	const mostWorkers = 1024
	allowed := uint64(team.Workers(opts.Workers))
	fitting := max(1, opts.memory()/r.bytes)
	useful := uint64(min(needed, mostWorkers))

	whole := newLevel(g, opts.Seed)
	workers := make([]*trial, min(allowed, fitting, useful))
	for i := range workers {
		levels := make([]level, 1+len(r.sizes))
		levels[0] = whole
		workers[i] = &trial{recursion: r, visit: r.newVisitor(), seed: opts.Seed, levels: levels}
	}
	return workers
}

// runRound runs the trials with the numbers first to last, and returns the steps that they took.
// A trial that fails cancels the others.
func runRound(ctx context.Context, cancel context.CancelCauseFunc, workers []*trial, first, last int64) int64 {
	var taken, spent atomic.Int64
	taken.Store(first - 1)
	team.Each(len(workers), len(workers), func(i int) {
		t := workers[i]
		for ctx.Err() == nil {
			number := taken.Add(1)
			if number > last {
				return
			}
			if err := t.run(ctx, uint64(number)); err != nil {
				cancel(err)
			}
			spent.Add(t.spent)
		}
	})
	return spent.Load()
}
