package mincut

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/sourcegraph/conc"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
	"ghsync/solver/internal/shrink"
)

// recursion is the shape of a trial of recursive contraction (Karger and Stein, 1996).
// A trial contracts the graph at random to the first of its sizes. From then on it
// contracts each graph twice, independently, to the next size, which about half of all
// tries survive. At the last size, the leaves, it tries every cut.
type recursion struct {
	// survives bounds from below the chance that a wanted cut survives the contraction of
	// one edge among n nodes. The chance to get from n nodes to t is near (t/n)^exponent.
	survives func(n float64) float64
	exponent float64
	// A leaf has leafSize nodes, and costs leafSteps beside its edges.
	leafSize  int
	leafSteps int64
	// wanted bounds the number of cuts, none of which may be missed.
	wanted float64
	// newVisitor returns what one goroutine does at each leaf.
	newVisitor func() func(*trial) error

	sizes   []int
	success float64 // a lower bound on the chance that a trial finds a given wanted cut
	steps   float64 // an upper bound on those of a trial
	bytes   uint64  // about those of a trial
}

// contractionSteps is the cost of a contraction beside its nodes and edges.
const contractionSteps = 8

func (r *recursion) survival(from, to int) float64 {
	chance := 1.0
	for n := from; n > to; n-- {
		chance *= r.survives(float64(n))
	}
	return chance
}

// plan chooses the sizes. The first is the graph's own, unless a trial would then take more
// than a quarter of the budget: such a trial is one subtree of the whole recursion.
func (r *recursion) plan(g *shrink.Graph, budget int64) {
	n, m := g.NumNodes(), g.NumEdges()
	edgesAt := func(size int) float64 { return float64(min(m-(n-size), size*(size-1)/2)) }
	r.sizes = []int{n}
	for size := n; size > r.leafSize; r.sizes = append(r.sizes, size) {
		size = max(r.leafSize, min(size-1, int(math.Ceil(float64(size)/math.Pow(2, 1/r.exponent)))))
	}
	first := len(r.sizes) - 1
	r.success, r.steps, r.bytes = 1, float64(r.leafSteps)+edgesAt(r.sizes[first]), uint64(32*(n+m))
	for ; first > 0; first-- {
		size := r.sizes[first-1]
		steps := 2 * (contractionSteps + float64(size) + edgesAt(size) + r.steps)
		if steps > float64(budget)/4 {
			break
		}
		hit := r.survival(size, r.sizes[first]) * r.success
		r.success, r.steps, r.bytes = hit*(2-hit), steps, r.bytes+uint64(32*edgesAt(size))
	}
	r.sizes = r.sizes[first:]
	r.success, r.steps = r.success*r.survival(n, r.sizes[0]), r.steps+float64(contractionSteps+n+m)
}

func (r *recursion) failure(trials int64) float64 {
	return min(1, r.wanted*math.Exp(float64(trials)*math.Log1p(-r.success)))
}

// run repeats trials on a graph with fewer components than a leaf has nodes, and returns a
// bound on the chance that they missed a wanted cut. There is always one trial. The rest
// run in rounds that are sure to fit the budget, so the workers do not change their number.
func (r *recursion) run(ctx context.Context, g *shrink.Graph, opts Options) (failure float64, err error) {
	budget := cmp.Or(opts.Budget, DefaultBudget)
	r.plan(g, budget)
	needed := max(1, math.Ceil(math.Log(opts.failure()/r.wanted)/math.Log1p(-r.success)))
	workers := min(uint64(cmp.Or(max(0, opts.Workers), runtime.GOMAXPROCS(0))), max(1, opts.memory()/r.bytes), uint64(min(needed, 1024)))
	whole, trials := newLevel(g, opts.Seed), make([]*trial, workers)
	for i := range trials {
		trials[i] = &trial{recursion: r, visit: r.newVisitor(), levels: append([]level{whole}, make([]level, len(r.sizes))...)}
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	var done int64
	for round := 1.0; round >= 1 && ctx.Err() == nil; round = min(needed-float64(done), float64(budget)/r.steps) {
		var started, spent atomic.Int64
		var group conc.WaitGroup
		for _, t := range trials {
			group.Go(func() {
				for i := started.Add(1); i <= int64(round) && ctx.Err() == nil; i = started.Add(1) {
					if err := t.run(ctx, opts.Seed, uint64(done+i)); err != nil {
						cancel(err)
					}
					spent.Add(t.spent)
				}
			})
		}
		group.Wait()
		done, budget = done+int64(round), budget-spent.Load()
	}
	return r.failure(done), context.Cause(ctx)
}

// key names a set of nodes, as the exclusive or of their random keys.
type key [2]uint64

func (k key) with(other key) key { return key{k[0] ^ other[0], k[1] ^ other[1]} }

// level is a contracted graph. Node 0 of the whole graph is in node 0 of each.
type level struct {
	edges []graph.Edge
	keys  []key
	from  []graph.Node // what each node of the level above has become
}

func newLevel(g *shrink.Graph, seed uint64) level {
	l, rng := level{edges: g.Edges(), keys: make([]key, g.NumNodes())}, rand.NewPCG(seed, 0)
	for v := range l.keys {
		l.keys[v] = key{rng.Uint64(), rng.Uint64()}
	}
	return l
}

// trial is one goroutine's path through the recursion, whose memory it reuses.
type trial struct {
	*recursion
	visit  func(*trial) error
	levels []level // the whole graph, and then one per size
	number uint64
	spent  int64
	rng    *rand.Rand

	joined     sets.Forest
	cumulative []int64
	position   [denseSize * denseSize]int32 // per pair, 1 + that of its edge
}

// denseSize is the size up to which a table finds parallel edges.
const denseSize = 128

func (t *trial) run(ctx context.Context, seed, number uint64) error {
	t.number, t.spent, t.rng = number, 0, rand.New(rand.NewPCG(seed, number))
	t.contract(0)
	return t.descend(ctx, 1)
}

func (t *trial) descend(ctx context.Context, depth int) error {
	if depth == len(t.sizes) {
		t.spent += t.leafSteps + int64(len(t.leaf().edges))
		return t.visit(t)
	}
	for range 2 {
		t.contract(depth)
		if err := cmp.Or(t.descend(ctx, depth+1), ctx.Err()); err != nil {
			return err
		}
	}
	return nil
}

func (t *trial) leaf() *level { return &t.levels[len(t.sizes)] }

// expand turns a label for each node of the leaf into one for each node of the graph.
func (t *trial) expand(label []int32) []int32 {
	for _, l := range slices.Backward(t.levels[1:]) {
		above := make([]int32, len(l.from))
		for v, now := range l.from {
			above[v] = label[now]
		}
		label = above
	}
	return label
}

// contract fills the level below the given one.
func (t *trial) contract(depth int) {
	above, below, size := &t.levels[depth], &t.levels[depth+1], t.sizes[depth]
	t.spent += int64(contractionSteps + len(above.keys) + len(above.edges))
	t.joinAtRandom(above, size)
	below.from, below.keys = slices.Grow(below.from[:0], len(above.keys))[:len(above.keys)], below.keys[:0]
	for v, k := range above.keys {
		if root := t.joined[v]; int(root) == v {
			below.from[v], below.keys = graph.Node(len(below.keys)), append(below.keys, k)
		} else { // a parent has a lower number
			below.from[v] = below.from[root]
			below.keys[below.from[v]] = below.keys[below.from[v]].with(k)
		}
	}
	edges := below.edges[:0]
	for _, e := range above.edges {
		u, v := below.from[e.U], below.from[e.V]
		switch u, v = min(u, v), max(u, v); {
		case u == v:
		case size > denseSize:
			edges = append(edges, graph.Edge{U: u, V: v, Weight: e.Weight})
		case t.position[u*denseSize+v] > 0:
			edges[t.position[u*denseSize+v]-1].Weight += e.Weight
		default:
			edges = append(edges, graph.Edge{U: u, V: v, Weight: e.Weight})
			t.position[u*denseSize+v] = int32(len(edges))
		}
	}
	if below.edges = edges; size > denseSize {
		below.edges = graph.Merge(size, edges, graph.Sum)
		return
	}
	for _, e := range edges {
		t.position[e.U*denseSize+e.V] = 0
	}
}

// joinAtRandom joins the ends of edges, drawn by weight, until size sets are left. After
// many draws that fell within a set, it leaves such edges out of the cumulative weights.
func (t *trial) joinAtRandom(l *level, size int) {
	t.joined = t.joined[:0]
	for v := range l.keys {
		t.joined = append(t.joined, graph.Node(v))
	}
	for left := len(l.keys); left > size; {
		var total int64
		t.cumulative = t.cumulative[:0]
		for _, e := range l.edges {
			if left == len(l.keys) || t.joined.Find(e.U) != t.joined.Find(e.V) {
				total += e.Weight
			}
			t.cumulative = append(t.cumulative, total)
		}
		for misses := 0; left > size && misses <= len(l.edges)/4; {
			i, _ := slices.BinarySearch(t.cumulative, 1+t.rng.Int64N(total))
			if u, v := t.joined.Find(l.edges[i].U), t.joined.Find(l.edges[i].V); u == v {
				misses++
			} else {
				t.joined[max(u, v)] = min(u, v)
				left--
			}
		}
	}
}
