package cactus_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/bits"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/cactus"
	"ghsync/solver/generate"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
)

// rich returns a union of random cycles, which has many minimum cuts and crossing ones.
func rich(rng *rand.Rand, maxNodes int) (n int, edges []graph.Edge) {
	if rng.IntN(3) == 0 {
		return testgraphs.Connected[graph.Edge](rng, maxNodes, 1+rng.Int64N(3))
	}
	n = 2 + rng.IntN(maxNodes-1)
	order := rng.Perm(n)
	for next, extra := 1, rng.IntN(4); next < n || extra > 0; {
		cycle := []int{order[rng.IntN(next)]}
		for range 1 + rng.IntN(5) {
			if next < n {
				cycle, next = append(cycle, order[next]), next+1
			} else {
				cycle, extra = append(cycle, rng.IntN(n)), extra-1
			}
		}
		for i, v := range cycle {
			edges = append(edges, graph.Edge{U: graph.Node(v), V: graph.Node(cycle[(i+1)%len(cycle)]), Weight: 1})
		}
	}
	if rng.IntN(2) == 0 { // split a node off at random, which leaves empty cactus nodes
		gone, ends := graph.Node(n-1), []graph.Node(nil)
		edges = slices.DeleteFunc(edges, func(e graph.Edge) bool {
			if (e.U == gone) != (e.V == gone) {
				ends = append(ends, e.U^e.V^gone)
			}
			return e.U == gone || e.V == gone
		})
		for i := range edges {
			edges[i].Weight = int64(len(ends) - 1)
		}
		for i, u := range ends {
			for _, v := range ends[:i] {
				edges = append(edges, graph.Edge{U: u, V: v, Weight: 1})
			}
		}
		n--
	}
	return n, edges
}

func checkNormalForm(t *testing.T, c *cactus.Cactus) (empty int) {
	t.Helper()
	lengths, edges := make([][]int, len(c.Nodes)), 0
	for _, cycle := range c.Cycles {
		edges += len(cycle)
		for _, x := range cycle {
			lengths[x] = append(lengths[x], len(cycle))
		}
	}
	for x, at := range lengths {
		if len(c.Nodes[x]) > 0 {
			continue
		}
		if empty++; len(at) < 2 || len(at) == 3 || len(at) == 2 && slices.Contains(at, 2) {
			t.Errorf("the empty node %d lies on cycles of lengths %v", x, at)
		}
	}
	if len(c.Cycles) != edges-len(c.Nodes)+1 {
		t.Errorf("%v is no cactus on %d nodes", c.Cycles, len(c.Nodes))
	}
	return empty
}

func TestBuildAgainstBruteForce(t *testing.T) {
	empty := 0
	for seed := range testgraphs.Seeds(6000) {
		n, edges := rich(testgraphs.Rand(seed), 12)
		c, err := cactus.Build(t.Context(), graphtest.New(t, n, edges))
		cuts := testgraphs.AllCuts(n, edges)
		if n < 2 || slices.Min(cuts[1:len(cuts)-1]) == 0 {
			if !errors.Is(err, cactus.ErrDisconnected) {
				t.Fatalf("seed %d: got %v", seed, err)
			}
			continue
		} else if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		value, most := slices.Min(cuts[1:len(cuts)-1]), 0
		var got, want []int
		for side := 1; side < len(cuts)/2; side++ {
			if size := bits.OnesCount(uint(side)); cuts[side] == value {
				want, most = append(want, side), max(most, min(size, n-size))
			}
		}
		for side := range c.Cuts() {
			got = append(got, min(testgraphs.Bits(side), len(cuts)-1-testgraphs.Bits(side)))
		}
		balanced := c.MostBalanced()
		if slices.Sort(got); c.Value != value || !slices.Equal(got, want) || c.Count() != int64(len(want)) || len(balanced) != most || cuts[testgraphs.Bits(balanced)] != value {
			t.Errorf("got %+v with the cuts %b, want %d with %b", c, got, value, want)
		}
		for _, e := range edges {
			if crossed := slices.ContainsFunc(want, func(side int) bool { return side>>e.U&1 != side>>e.V&1 }); crossed != (c.NodeOf[e.U] != c.NodeOf[e.V]) {
				t.Errorf("%v lies in a minimum cut: %v", e, crossed)
			}
		}
		if empty += checkNormalForm(t, c); t.Failed() {
			t.Fatalf("seed %d", seed)
		}
	}
	if empty == 0 {
		t.Error("no cactus had an empty node")
	}
}

func TestARingHasACutPerPairOfEdges(t *testing.T) {
	const n = 100_000
	g, _ := generate.Graph("ring", generate.Options{Nodes: n})
	c, err := cactus.Build(t.Context(), g)
	if err != nil || c.Count() != n*(n-1)/2 || len(c.Cycles) != 1 || len(c.MostBalanced()) != n/2 {
		t.Errorf("got %d cuts, %v", c.Count(), err)
	}
}

func TestDynamicEqualsAFreshBuild(t *testing.T) {
	connected := 0
	for seed := range testgraphs.Seeds(500) {
		rng := testgraphs.Rand(seed)
		n, edges := rich(rng, 30)
		if n < 2 {
			continue
		}
		edges = graph.Merge(n, edges, graph.Sum)
		d := cactus.NewDynamic(graphtest.New(t, n, edges))
		for step := range 40 {
			e := graph.Edge{U: rng.Int32N(int32(n - 1)), Weight: 1 + rng.Int64N(2)}
			e.V = e.U + 1 + rng.Int32N(int32(n-1)-e.U)
			if len(edges) > 0 && rng.IntN(5) < 3 {
				e = edges[rng.IntN(len(edges))]
				e.Weight = rng.Int64N(e.Weight + 2)
			}
			edges = append(slices.DeleteFunc(edges, func(old graph.Edge) bool { return old.U == e.U && old.V == e.V }), e)
			if err := d.SetWeight(t.Context(), e.V, e.U, e.Weight); err != nil {
				t.Fatal(err)
			}
			got, err := d.Cactus(t.Context())
			want, wantErr := cactus.Build(t.Context(), graphtest.New(t, n, edges))
			if !errors.Is(err, wantErr) || !reflect.DeepEqual(got, want) {
				t.Fatalf("seed %d, step %d, %v:\ngot  %+v, %v\nwant %+v, %v", seed, step, e, got, err, want, wantErr)
			}
			if err == nil {
				connected++
			}
		}
	}
	if connected < testgraphs.Seeds(10_000) {
		t.Errorf("only %d edits left a cactus to compare", connected)
	}
}

func TestSetWeightRefusesBadEdges(t *testing.T) {
	d := cactus.NewDynamic(graphtest.New(t, 3, []graph.Edge{{U: 0, V: 1, Weight: 1}}))
	for _, e := range []graph.Edge{{U: 1, V: 1}, {U: 0, V: 3}, {U: 0, V: 1, Weight: -1}, {U: 1, V: 2, Weight: graph.MaxTotalWeight}} {
		if d.SetWeight(t.Context(), e.U, e.V, e.Weight) == nil {
			t.Errorf("%v was accepted", e)
		}
	}
}

func TestWindowsEqualFreshBuilds(t *testing.T) {
	for seed := range testgraphs.Seeds(200) {
		kinds := generate.FamilyKinds()
		f, err := generate.Family(kinds[seed%len(kinds)].Name, generate.Options{Nodes: 60, Degree: 5, Seed: uint64(seed)})
		if err != nil {
			t.Fatal(err)
		}
		cacti, err := cactus.OfWindows(t.Context(), f)
		for i, w := range f.Windows {
			if want, _ := cactus.Build(t.Context(), graphtest.New(t, 60, w.Edges)); err != nil || !reflect.DeepEqual(cacti[i], want) {
				t.Fatalf("seed %d, window %d: got %+v, %v", seed, i, cacti[i], err)
			}
		}
	}
}

func ExampleBuild() {
	square, err := graph.New([]string{"a", "b", "c", "d"},
		[]graph.Edge{{U: 0, V: 1, Weight: 1}, {U: 1, V: 2, Weight: 1}, {U: 2, V: 3, Weight: 1}, {U: 3, V: 0, Weight: 1}})
	if err != nil {
		log.Fatal(err)
	}
	c, err := cactus.Build(context.Background(), square)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.Value, c.Count(), c.Cycles)
	// Output: 2 6 [[0 1 2 3]]
}
