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

// rich mostly returns a union of random cycles, which has many minimum cuts and crossing ones.
func rich(rng *rand.Rand, maxNodes int) (n int, edges []graph.Edge) {
	if rng.IntN(3) == 0 {
		return testgraphs.Connected[graph.Edge](rng, maxNodes, 1+rng.Int64N(3))
	}
	n = 2 + rng.IntN(maxNodes-1)
	edges = randomCycles(rng, n)
	if rng.IntN(2) == 0 {
		return n - 1, splitOff(graph.Node(n-1), edges)
	}
	return n, edges
}

func checkNormalForm(t *testing.T, c *cactus.Cactus) (empty int) {
	t.Helper()
	lengths := make([][]int, len(c.Nodes))
	edges := 0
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
		empty++
		if len(at) < 2 || len(at) == 3 || len(at) == 2 && slices.Contains(at, 2) {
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
		}
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}

		checkCuts(t, c, n, edges, cuts)
		empty += checkNormalForm(t, c)
		if t.Failed() {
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
			edges = slices.DeleteFunc(edges, func(old graph.Edge) bool { return old.U == e.U && old.V == e.V })
			edges = append(edges, e)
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
	for _, e := range []graph.Edge{
		{U: 1, V: 1},
		{U: 0, V: 3},
		{U: 0, V: 1, Weight: -1},
		{U: 1, V: 2, Weight: graph.MaxTotalWeight},
	} {
		if d.SetWeight(t.Context(), e.U, e.V, e.Weight) == nil {
			t.Errorf("%v was accepted", e)
		}
	}
}

func TestWindowsEqualFreshBuilds(t *testing.T) {
	for seed := range testgraphs.Seeds(200) {
		kinds := generate.FamilyKinds()
		kind := kinds[seed%len(kinds)].Name
		f, err := generate.Family(kind, generate.Options{Nodes: 60, Degree: 5, Seed: uint64(seed)})
		if err != nil {
			t.Fatal(err)
		}
		cacti, err := cactus.OfWindows(t.Context(), f)
		for i, w := range f.Windows {
			want, _ := cactus.Build(t.Context(), graphtest.New(t, 60, w.Edges))
			if err != nil || !reflect.DeepEqual(cacti[i], want) {
				t.Fatalf("seed %d, window %d: got %+v, %v", seed, i, cacti[i], err)
			}
		}
	}
}

func ExampleBuild() {
	square, err := graph.New([]string{"a", "b", "c", "d"}, []graph.Edge{
		{U: 0, V: 1, Weight: 1},
		{U: 1, V: 2, Weight: 1},
		{U: 2, V: 3, Weight: 1},
		{U: 3, V: 0, Weight: 1},
	})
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

// randomCycles hangs cycles on each other until they have all n nodes.
// The last cycles also pass through a few nodes that are already taken.
func randomCycles(rng *rand.Rand, n int) (edges []graph.Edge) {
	order := rng.Perm(n)
	extra := rng.IntN(4)
	for next := 1; next < n || extra > 0; {
		cycle := []int{order[rng.IntN(next)]}
		for range 1 + rng.IntN(5) {
			if next < n {
				cycle = append(cycle, order[next])
				next++
			} else {
				cycle = append(cycle, rng.IntN(n))
				extra--
			}
		}
		for i, v := range cycle {
			following := cycle[(i+1)%len(cycle)]
			edges = append(edges, graph.Edge{U: graph.Node(v), V: graph.Node(following), Weight: 1})
		}
	}
	return edges
}

// splitOff replaces a node by a clique on its neighbours, which leaves empty cactus nodes.
func splitOff(gone graph.Node, edges []graph.Edge) (left []graph.Edge) {
	var neighbors []graph.Node
	for _, e := range edges {
		switch {
		case e.U != gone && e.V != gone:
			left = append(left, e)
		case e.U != gone:
			neighbors = append(neighbors, e.U)
		case e.V != gone:
			neighbors = append(neighbors, e.V)
		}
	}

	for i := range left {
		left[i].Weight = int64(len(neighbors) - 1)
	}
	for i, u := range neighbors {
		for _, v := range neighbors[:i] {
			left = append(left, graph.Edge{U: u, V: v, Weight: 1})
		}
	}
	return left
}

// checkCuts compares a cactus with the weights of all cuts, which are indexed by their sides as bit sets.
func checkCuts(t *testing.T, c *cactus.Cactus, n int, edges []graph.Edge, cuts []int64) {
	t.Helper()
	value := slices.Min(cuts[1 : len(cuts)-1])
	var want []int
	most := 0
	for side := 1; side < len(cuts)/2; side++ {
		if cuts[side] == value {
			size := bits.OnesCount(uint(side))
			want = append(want, side)
			most = max(most, min(size, n-size))
		}
	}

	var got []int
	for nodes := range c.Cuts() {
		side := testgraphs.Bits(nodes)
		otherSide := len(cuts) - 1 - side
		got = append(got, min(side, otherSide))
	}
	slices.Sort(got)
	if c.Value != value || !slices.Equal(got, want) || c.Count() != int64(len(want)) {
		t.Errorf("got %+v with the cuts %b, want %d with %b", c, got, value, want)
	}

	balanced := c.MostBalanced()
	if len(balanced) != most || cuts[testgraphs.Bits(balanced)] != value {
		t.Errorf("the most balanced side is %v, want a minimum cut of %d nodes", balanced, most)
	}

	for _, e := range edges {
		crossed := slices.ContainsFunc(want, func(side int) bool { return side>>e.U&1 != side>>e.V&1 })
		if crossed != (c.NodeOf[e.U] != c.NodeOf[e.V]) {
			t.Errorf("%v lies in a minimum cut: %v", e, crossed)
		}
	}
}
