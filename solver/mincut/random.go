package mincut

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"

	"github.com/sourcegraph/conc/iter"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
	"ghsync/solver/internal/shrink"
)

// workLimit bounds the edges that all trials together may handle: about a minute.
const workLimit = 4e8

// partition numbers each node's part.
type partition struct {
	value int64
	part  []int32
}

// contractor runs one trial of recursive contraction.
type contractor struct {
	parts int
	rng   *rand.Rand
	// exact is the size from which trying all partitions is quicker than contracting.
	exact int
}

// contractAtRandom repeats trials until the chance that all have failed is small enough.
func contractAtRandom(ctx context.Context, g *shrink.Graph, parts int, opts Options) (partition, float64) {
	if component, count := g.Components(); count >= parts {
		for v := range component {
			component[v] = min(component[v], int32(parts-1))
		}
		return partition{0, component}, 0
	}
	plan := contractor{parts: parts, exact: max(parts+1, 6)}
	success, work := plan.odds(g.NumNodes(), g.NumEdges())
	branches := 2
	if work > workLimit { // a single path down is all that can be afforded
		branches, success, work = 1, plan.survival(g.NumNodes(), plan.exact), 4*float64(parts*g.NumEdges())
	}
	needed := math.Log(cmp.Or(opts.Failure, 0.001)) / math.Log1p(-success)
	seeds := make([]uint64, int(max(1, min(math.Ceil(needed), workLimit/work, 1e5))))
	for i := range seeds {
		seeds[i] = uint64(i)
	}
	edges, best := g.Edges(), partition{value: math.MaxInt64}
	trials := iter.Mapper[uint64, partition]{MaxGoroutines: cmp.Or(max(0, opts.Workers), runtime.GOMAXPROCS(0))}
	for round := range slices.Chunk(seeds, 64) {
		for _, found := range trials.Map(round, func(seed *uint64) partition {
			trial := plan
			trial.rng = rand.New(rand.NewPCG(opts.Seed, *seed))
			return trial.solve(ctx, g.NumNodes(), edges, branches)
		}) {
			if found.value < best.value {
				best = found
			}
		}
	}
	return best, math.Pow(1-success, float64(len(seeds)))
}

// survival is a lower bound on the chance that a given lightest partition survives
// random contraction from n nodes to fewer. Cutting off parts-1 random nodes is a
// partition too, which bounds the share of the weight that crosses the best one.
func (c contractor) survival(n, fewer int) float64 {
	chance, r := 1.0, float64(c.parts-1)
	for ; n > fewer; n-- {
		chance *= (1 - r/float64(n)) * (1 - r/float64(n-1))
	}
	return chance
}

// next returns the size to contract to, which about half of all tries survive.
func (c contractor) next(n int) int {
	return max(c.exact, min(n-1, int(math.Ceil(float64(n)/math.Pow(2, 0.5/float64(c.parts-1))))))
}

// odds returns a lower bound on a trial's chance of success, and about its work.
func (c contractor) odds(n, edges int) (success, work float64) {
	edges = min(edges, n*(n-1)/2)
	if n <= c.exact {
		return 1, 30 * float64(edges+1)
	}
	success, work = c.odds(c.next(n), edges)
	miss := 1 - c.survival(n, c.next(n))*success
	return 1 - miss*miss, 2 * (float64(edges) + work)
}

func (c contractor) solve(ctx context.Context, n int, edges []graph.Edge, branches int) partition {
	if n <= c.exact {
		return tryAll(n, edges, c.parts)
	}
	best := partition{value: math.MaxInt64}
	for i := 0; i < branches && ctx.Err() == nil; i++ {
		into, count := c.contract(n, edges, c.next(n))
		rest := make([]graph.Edge, len(edges))
		for j, e := range edges {
			rest[j] = graph.Edge{U: into[e.U], V: into[e.V], Weight: e.Weight}
		}
		if found := c.solve(ctx, count, graph.Merge(count, rest, graph.Sum), branches); found.value < best.value {
			for v := range into {
				into[v] = found.part[into[v]]
			}
			best = partition{found.value, into}
		}
	}
	return best
}

// contract merges along random edges, drawn by weight, until the given number of
// nodes is left. Each edge draws the time at which it would come up.
func (c contractor) contract(n int, edges []graph.Edge, left int) (into []int32, count int) {
	type draw struct {
		time float64
		u, v graph.Node
	}
	draws := make([]draw, len(edges))
	for i, e := range edges {
		draws[i] = draw{c.rng.ExpFloat64() / float64(e.Weight), e.U, e.V}
	}
	slices.SortFunc(draws, func(a, b draw) int { return cmp.Compare(a.time, b.time) })
	joined := sets.New(n)
	for i := 0; n > left; i++ { // there are fewer components than parts, so the edges suffice
		if joined.Join(draws[i].u, draws[i].v) {
			n--
		}
	}
	return joined.Number()
}

// tryAll returns the lightest partition of a few nodes.
func tryAll(n int, edges []graph.Edge, parts int) partition {
	best, part := partition{value: math.MaxInt64}, make([]int32, n)
	var assign func(v int, used int32)
	assign = func(v int, used int32) {
		if v == n {
			if value := crossing(edges, part); value < best.value {
				best = partition{value, slices.Clone(part)}
			}
			return
		}
		for p := range min(used+1, int32(parts)) {
			if part[v] = p; int(max(used, p+1))+n-v-1 >= parts {
				assign(v+1, max(used, p+1))
			}
		}
	}
	assign(0, 0)
	return best
}

func crossing(edges []graph.Edge, part []int32) (weight int64) {
	for _, e := range edges {
		if part[e.U] != part[e.V] {
			weight += e.Weight
		}
	}
	return weight
}
