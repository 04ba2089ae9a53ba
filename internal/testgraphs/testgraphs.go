// Package testgraphs holds the graphs and brute-force answers that the tests of
// several packages share.
package testgraphs

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"testing"

	"ghsync/internal/treecheck"
)

// Edge is any type that has the fields of the solver's edges. This package imports no solver, so
// the caller names the type.
type Edge interface {
	~struct {
		U, V   int32
		Weight int64
	}
}

// plain is an edge whose fields generic code can read.
type plain = treecheck.Edge

// Rand returns a generator for a seed.
func Rand(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 1)) }

// Names returns the names "0" to "n-1".
func Names(n int) []string {
	names := make([]string, n)
	for v := range names {
		names[v] = strconv.Itoa(v)
	}
	return names
}

// Random returns up to maxNodes nodes, perhaps none, and edges of a random density
// and spread of weights. Self-loops, parallel edges, zero weights, ties and
// disconnected graphs are all common.
func Random[E Edge](rng *rand.Rand, maxNodes int) (n int, edges []E) {
	n = rng.IntN(maxNodes + 1)
	if n == 0 {
		return 0, nil
	}
	spread := oneOf[int64](rng, 1, 1, 2, 3, 10, 1000, 1<<50)
	least := oneOf[int64](rng, 0, 1, 1, 1)
	// With a short reach the graph is a band around a ring, rich in large cuts.
	reach := oneOf(rng, n, n, 3, 5)
	for range rng.IntN(5*n + 1) {
		u := rng.IntN(n)
		v := (u + rng.IntN(reach)) % n
		edges = append(edges, E{U: int32(u), V: int32(v), Weight: least + rng.Int64N(spread+1-least)})
	}
	return n, edges
}

func oneOf[T any](rng *rand.Rand, choices ...T) T { return choices[rng.IntN(len(choices))] }

// Connected returns a connected graph of 2 to maxNodes nodes, without self-loops,
// whose edges weigh from 1 to maxWeight.
func Connected[E Edge](rng *rand.Rand, maxNodes int, maxWeight int64) (n int, edges []E) {
	n = 2 + rng.IntN(maxNodes-1)
	reach := oneOf(rng, n, 2, 3)
	number := rng.Perm(n)
	add := func(u, v int) {
		if u != v {
			edges = append(edges, E{U: int32(number[u]), V: int32(number[v]), Weight: 1 + rng.Int64N(maxWeight)})
		}
	}
	for v := 1; v < n; v++ {
		add(v, v-1-rng.IntN(min(v, reach)))
	}
	for range rng.IntN(3 * n) {
		u := rng.IntN(n)
		add(u, (u+1+rng.IntN(reach))%n)
	}
	return n, edges
}

// Long says that the tests run with -tags long.
var Long bool

// Seeds returns how many seeds a property test tries: all with -tags long, and else a part.
func Seeds(full int) int {
	switch {
	case testing.Short():
		return 1 + full/20
	case Long:
		return full
	}
	return min(full, 3+full/4)
}

// has reports whether a node is in a bit set.
func has(set int, v int32) bool { return set&(1<<v) != 0 }

// Nodes returns the members of a bit set.
func Nodes(set int) (nodes []int32) {
	for v := int32(0); set>>v != 0; v++ {
		if has(set, v) {
			nodes = append(nodes, v)
		}
	}
	return nodes
}

// Plain converts edges for the checker.
func Plain[E Edge](edges []E) []treecheck.Edge {
	converted := make([]plain, len(edges))
	for i, e := range edges {
		converted[i] = plain(e)
	}
	return converted
}

// Total adds up the weights of edges.
func Total[E Edge](edges []E) (total int64) {
	for _, e := range edges {
		total += plain(e).Weight
	}
	return total
}

// AllCuts returns the weight of every cut, indexed by the bit set of one side.
func AllCuts[E Edge](n int, edges []E) []int64 {
	cuts := make([]int64, 1<<n)
	for _, e := range Plain(edges) {
		for side := range cuts {
			if has(side, e.U) != has(side, e.V) {
				cuts[side] += e.Weight
			}
		}
	}
	return cuts
}

// Lightest returns the least of [AllCuts] that has terminals on both sides.
func Lightest(cuts []int64, terminals ...int32) int64 {
	set := Bits(terminals)
	best := int64(math.MaxInt64)
	for side, weight := range cuts {
		inside := side & set
		if inside != 0 && inside != set {
			best = min(best, weight)
		}
	}
	return best
}

// Bits returns nodes as a bit set.
func Bits(nodes []int32) (set int) {
	for _, v := range nodes {
		set |= 1 << v
	}
	return set
}

// Shuffled returns the edges in another order, with ends swapped at random.
func Shuffled[E Edge](rng *rand.Rand, edges []E) []E {
	edges = slices.Clone(edges)
	rng.Shuffle(len(edges), func(i, j int) { edges[i], edges[j] = edges[j], edges[i] })
	for i, e := range Plain(edges) {
		if rng.IntN(2) == 0 {
			edges[i] = E{U: e.V, V: e.U, Weight: e.Weight}
		}
	}
	return edges
}

// DataFile returns the path of a file in ../shared/data beside the checkout, and
// skips the test if it is not there.
func DataFile(t testing.TB, name string) string {
	t.Helper()
	_, here, _, _ := runtime.Caller(0)
	path := filepath.Join(filepath.Dir(here), "..", "..", "..", "shared", "data", name)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("the public data set is not beside the checkout: %v", err)
	}
	return path
}
