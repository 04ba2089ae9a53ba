package mincut

import (
	"context"
	"math/rand/v2"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
	"ghsync/solver/internal/shrink"
)

// key names a set of nodes, as the exclusive or of their random keys.
type key [2]uint64

func (k key) with(other key) key { return key{k[0] ^ other[0], k[1] ^ other[1]} }

// level is a contracted graph. Node 0 of the whole graph is in node 0 of each level.
type level struct {
	edges []graph.Edge
	keys  []key        // per node
	from  []graph.Node // what each node of the level above has become
}

// newLevel returns the whole graph, with a random key for each node.
func newLevel(g *shrink.Graph, seed uint64) level {
	l := level{edges: g.Edges(), keys: make([]key, g.NumNodes())}
	rng := rand.NewPCG(seed, 0)
	for v := range l.keys {
		l.keys[v] = key{rng.Uint64(), rng.Uint64()}
	}
	return l
}

// denseSize is the size up to which a table of all pairs finds parallel edges.
const denseSize = 128

// trial is one goroutine's path through the recursion. The goroutine's next trial reuses its memory.
type trial struct {
	*recursion
	visit  func(*trial) error
	seed   uint64
	levels []level // the whole graph, and then one per size

	number uint64
	spent  int64 // steps
	rng    *rand.Rand

	joined     sets.Forest
	cumulative []int64                      // per edge, the weight that can be drawn up to it
	position   [denseSize * denseSize]int32 // per pair, 1 + the position of its edge, or 0
}

// run makes the trial that has the given number. Its draws depend only on that and the seed.
func (t *trial) run(ctx context.Context, number uint64) error {
	t.number = number
	t.spent = 0
	t.rng = rand.New(rand.NewPCG(t.seed, number))

	t.contract(0)
	return t.descend(ctx, 1)
}

// descend visits the leaves below the level at a depth.
func (t *trial) descend(ctx context.Context, depth int) error {
	if depth == len(t.sizes) {
		t.spent += t.leafSteps + int64(len(t.leaf().edges))
		return t.visit(t)
	}
	for range 2 {
		t.contract(depth)
		if err := t.descend(ctx, depth+1); err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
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

// contract fills the level below the one at a depth.
func (t *trial) contract(depth int) {
	above := &t.levels[depth]
	below := &t.levels[depth+1]
	size := t.sizes[depth]
	t.spent += int64(contractionSteps + len(above.keys) + len(above.edges))

	t.joinAtRandom(above, size)
	t.contractNodes(above, below)
	if size > denseSize {
		contractSparse(above, below)
	} else {
		t.contractDense(above, below)
	}
}

// contractNodes makes a node of the level below for each set of joined nodes.
func (t *trial) contractNodes(above, below *level) {
	n := len(above.keys)
	below.from = slices.Grow(below.from[:0], n)[:n]
	below.keys = below.keys[:0]
	for v, k := range above.keys {
		parent := t.joined[v]
		if int(parent) == v {
			below.from[v] = graph.Node(len(below.keys))
			below.keys = append(below.keys, k)
			continue
		}

		// A parent has a lower number, so it has its new node already.
		node := below.from[parent]
		below.from[v] = node
		below.keys[node] = below.keys[node].with(k)
	}
}

// moved returns an edge of the level above between this level's nodes, the lower node first.
func (l *level) moved(e graph.Edge) graph.Edge {
	u := l.from[e.U]
	v := l.from[e.V]
	return graph.Edge{U: min(u, v), V: max(u, v), Weight: e.Weight}
}

// contractSparse fills in the edges of a large level.
func contractSparse(above, below *level) {
	edges := below.edges[:0]
	for _, e := range above.edges {
		e = below.moved(e)
		if e.U != e.V {
			edges = append(edges, e)
		}
	}
	below.edges = graph.Merge(len(below.keys), edges, graph.Sum)
}

// contractDense fills in the edges of a level of at most denseSize nodes.
func (t *trial) contractDense(above, below *level) {
	edges := below.edges[:0]
	for _, e := range above.edges {
		e = below.moved(e)
		if e.U == e.V {
			continue
		}
		position := &t.position[e.U*denseSize+e.V]
		if *position > 0 {
			edges[*position-1].Weight += e.Weight
		} else {
			edges = append(edges, e)
			*position = int32(len(edges))
		}
	}
	below.edges = edges

	for _, e := range edges {
		t.position[e.U*denseSize+e.V] = 0
	}
}

// joinAtRandom joins the ends of edges, drawn by weight, until size sets are left. A draw misses
// if its edge lies within a set. After many misses, such edges are left out of the draw.
func (t *trial) joinAtRandom(l *level, size int) {
	const edgesPerMiss = 4 // By then, the misses have cost about as much as a pass over the edges.

	t.joined = t.joined[:0]
	for v := range l.keys {
		t.joined = append(t.joined, graph.Node(v))
	}

	left := len(l.keys)
	for left > size {
		total := t.accumulate(l.edges, left == len(l.keys))
		misses := 0
		for left > size && misses <= len(l.edges)/edgesPerMiss {
			drawn, _ := slices.BinarySearch(t.cumulative, 1+t.rng.Int64N(total))
			u := t.joined.Find(l.edges[drawn].U)
			v := t.joined.Find(l.edges[drawn].V)
			if u == v {
				misses++
			} else {
				t.joined[max(u, v)] = min(u, v)
				left--
			}
		}
	}
}

// accumulate fills in the cumulative weights of the edges between sets, and returns their total.
// If no nodes are joined yet, it need not look up the sets.
func (t *trial) accumulate(edges []graph.Edge, noneJoined bool) (total int64) {
	t.cumulative = t.cumulative[:0]
	for _, e := range edges {
		if noneJoined || t.joined.Find(e.U) != t.joined.Find(e.V) {
			total += e.Weight
		}
		t.cumulative = append(t.cumulative, total)
	}
	return total
}
