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

// forest answers questions by walking from node to parent.
type forest struct {
	edges []graph.Edge
	up    map[graph.Node]graph.Edge
}

// randomForest ranges from a path to a star as reach grows.
func randomForest(rng *rand.Rand, n, reach int) forest {
	f := forest{up: map[graph.Node]graph.Edge{}}
	name := rng.Perm(n)
	for v := 1; v < n; v++ {
		isRoot := rng.IntN(15) == 0
		if isRoot {
			continue
		}

		parent := max(0, v-1-rng.IntN(reach))
		e := graph.Edge{U: graph.Node(name[v]), V: graph.Node(name[parent]), Weight: 1 + rng.Int64N(9)}
		f.edges = append(f.edges, e)
		f.up[e.U] = e
	}
	return f
}

// ancestors returns the path from v's root down to v.
func (f forest) ancestors(v graph.Node) []graph.Node {
	if e, ok := f.up[v]; ok {
		return append(f.ancestors(e.V), v)
	}
	return []graph.Node{v}
}

// lightest returns the lightest edge between a and b, or 0 if they are in different trees.
func (f forest) lightest(a, b graph.Node) int64 {
	toA := f.ancestors(a)
	toB := f.ancestors(b)
	common := commonPrefix(toA, toB)
	if common == 0 {
		return 0
	}

	lightest := int64(math.MaxInt64)
	for _, v := range slices.Concat(toA[common:], toB[common:]) {
		lightest = min(lightest, f.up[v].Weight)
	}
	return lightest
}

// isBelowEdge reports whether top has a parent, and v is in top's subtree.
func (f forest) isBelowEdge(v, top graph.Node) bool {
	_, hasParent := f.up[top]
	return hasParent && slices.Contains(f.ancestors(v), top)
}

func commonPrefix(x, y []graph.Node) (count int) {
	for count < min(len(x), len(y)) && x[count] == y[count] {
		count++
	}
	return count
}

func lightestByLabels(l *Labels, a, b graph.Node) int64 {
	last := commonPrefix(l.Centroids(a), l.Centroids(b)) - 1
	if last < 0 {
		return 0
	}

	lightest := int64(math.MaxInt64)
	for _, v := range []graph.Node{a, b} {
		if last < l.Depth(v) {
			lightest = min(lightest, l.Weights(v)[last])
		}
	}
	return lightest
}

func isBelowEdgeByLabels(l *Labels, v, top graph.Node) bool {
	flips := 0
	for _, c := range l.Flips(top) {
		if slices.Contains(l.Centroids(v), c) {
			flips++
		}
	}
	return flips%2 == 1
}

func TestLabelsAnswerAsTheForestDoes(t *testing.T) {
	for seed := range testgraphs.Seeds(300) {
		rng := testgraphs.Rand(seed)
		n := 1 + rng.IntN(40)
		f := randomForest(rng, n, 1<<rng.IntN(7))
		stale := rng.Perm(n)
		l := Label(n, f.edges, func(v graph.Node) int { return stale[v] - n/2 })
		again := Label(n, f.edges, l.Depth)
		deepest := math.Log(float64(n)) / math.Log(1.5)

		for a := range graph.Node(n) {
			if !slices.Equal(l.Centroids(a), again.Centroids(a)) {
				t.Fatalf("seed %d: node %d has %v, and then %v", seed, a, l.Centroids(a), again.Centroids(a))
			}
			if float64(l.Depth(a)) > deepest {
				t.Fatalf("seed %d: node %d has the depth %d", seed, a, l.Depth(a))
			}
			if l.Weights(a)[l.Depth(a)] != f.up[a].Weight {
				t.Fatalf("seed %d: the weights %v do not end in that of %v", seed, l.Weights(a), f.up[a])
			}

			for b := range graph.Node(n) {
				got := lightestByLabels(l, a, b)
				if want := f.lightest(a, b); got != want {
					t.Fatalf("seed %d: %d and %d give %d, want %d", seed, a, b, got, want)
				}
				if isBelowEdgeByLabels(l, b, a) != f.isBelowEdge(b, a) {
					t.Fatalf("seed %d: the flips %v of %d put %d on the wrong side", seed, l.Flips(a), a, b)
				}
			}
		}
	}
}

func TestAGrowingPathKeepsItsCentroids(t *testing.T) {
	const (
		old   = 4000
		added = 10
	)
	var edges []graph.Edge
	for v := graph.Node(1); v < old+added; v++ {
		edges = append(edges, graph.Edge{U: v, V: v - 1, Weight: 1})
	}

	before := Label(old, edges[:old-1], noDepth)
	after := Label(old+added, edges, func(v graph.Node) int {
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
	if changed > 3*added {
		t.Errorf("%d labels changed", changed)
	}
	if before.Depth(0) > 12 {
		t.Errorf("the depth %d is too much", before.Depth(0))
	}
}
