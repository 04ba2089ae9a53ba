package centroid

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/graph"
)

func noDepth(graph.Node) int { return -1 }

// randomForest ranges from a path to a star as reach grows.
func randomForest(rng *rand.Rand, n, reach int) (edges []graph.Edge, up map[graph.Node]graph.Edge) {
	name, up := rng.Perm(n), map[graph.Node]graph.Edge{}
	for v := 1; v < n; v++ {
		if rng.IntN(15) > 0 {
			e := graph.Edge{U: graph.Node(name[v]), V: graph.Node(name[max(0, v-1-rng.IntN(reach))]), Weight: 1 + rng.Int64N(9)}
			edges, up[e.U] = append(edges, e), e
		}
	}
	return edges, up
}

func ancestors(up map[graph.Node]graph.Edge, v graph.Node) []graph.Node {
	if e, ok := up[v]; ok {
		return append(ancestors(up, e.V), v)
	}
	return []graph.Node{v}
}

func shared(x, y []graph.Node) (count int) {
	for count < min(len(x), len(y)) && x[count] == y[count] {
		count++
	}
	return count
}

func TestLabelsAnswerAsTheForestDoes(t *testing.T) {
	for seed := range testgraphs.Seeds(300) {
		rng := testgraphs.Rand(seed)
		n := 1 + rng.IntN(40)
		edges, up := randomForest(rng, n, 1<<rng.IntN(7))
		stale := rng.Perm(n)
		l := Label(n, edges, func(v graph.Node) int { return stale[v] - n/2 })
		again := Label(n, edges, l.Depth)
		for a := range graph.Node(n) {
			if !slices.Equal(l.Centroids(a), again.Centroids(a)) || float64(l.Depth(a)) > math.Log(float64(n))/math.Log(1.5) || l.Weights(a)[l.Depth(a)] != up[a].Weight {
				t.Fatalf("seed %d: node %d has %v, %v and then %v", seed, a, l.Centroids(a), l.Weights(a), again.Centroids(a))
			}
			for b := range graph.Node(n) {
				x, y, want, got := ancestors(up, a), ancestors(up, b), int64(0), int64(0)
				if common := shared(x, y); common > 0 {
					want = math.MaxInt64
					for _, v := range slices.Concat(x[common:], y[common:]) {
						want = min(want, up[v].Weight)
					}
				}
				if i := shared(l.Centroids(a), l.Centroids(b)) - 1; i >= 0 {
					got = math.MaxInt64
					for _, v := range []graph.Node{a, b} {
						if i < l.Depth(v) {
							got = min(got, l.Weights(v)[i])
						}
					}
				}
				flips := slices.DeleteFunc(l.Flips(a), func(c graph.Node) bool { return !slices.Contains(l.Centroids(b), c) })
				if below := len(x) > 1 && slices.Contains(y, a); got != want || below != (len(flips)%2 == 1) {
					t.Fatalf("seed %d: %d and %d give %d, want %d; or the flips %v are wrong", seed, a, b, got, want, flips)
				}
			}
		}
	}
}

func TestAGrowingPathKeepsItsCentroids(t *testing.T) {
	const old, n = 4000, 4010
	var edges []graph.Edge
	for v := graph.Node(1); v < n; v++ {
		edges = append(edges, graph.Edge{U: v, V: v - 1, Weight: 1})
	}
	before := Label(old, edges[:old-1], noDepth)
	after := Label(n, edges, func(v graph.Node) int {
		if v < old {
			return before.Depth(v)
		}
		return -1
	})
	changed := 0
	for v := range graph.Node(old) {
		if !slices.Equal(before.Centroids(v), after.Centroids(v)) {
			changed++
		}
	}
	if changed > 3*(n-old) || before.Depth(0) > 12 {
		t.Errorf("%d labels changed, or %d is too deep", changed, before.Depth(0))
	}
}
