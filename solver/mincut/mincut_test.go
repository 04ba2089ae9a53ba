package mincut

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"reflect"
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/internal/treecheck"
	"ghsync/solver/generate"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
)

func TestEveryMethodAgainstBruteForce(t *testing.T) {
	for seed := range testgraphs.Seeds(3000) {
		rng := testgraphs.Rand(seed)
		n, edges := testgraphs.Connected[graph.Edge](rng, 12, 1+int64(seed%9))
		if seed%3 == 0 {
			n, edges = testgraphs.Random[graph.Edge](rng, 10)
		}
		for _, algorithm := range Algorithms() {
			opts := Options{Algorithm: algorithm, Seed: uint64(seed), Failure: 1e-7}
			cut, failure, err := Find(t.Context(), graphtest.New(t, n, edges), opts)
			if (err != nil) != (n < 2) {
				t.Fatalf("seed %d, %s: %v on %d nodes", seed, algorithm, err, n)
			}
			if err != nil {
				continue
			}
			cuts := testgraphs.AllCuts(n, edges)
			want := slices.Min(cuts[1 : len(cuts)-1])
			isSmallerSide := len(cut.Side) > 0 && 2*len(cut.Side) <= n
			if cut.Value != want || cuts[testgraphs.Bits(cut.Side)] != want || !isSmallerSide || failure > 1e-7 {
				t.Fatalf("seed %d, %s: got %+v at a chance of %g, want %d", seed, algorithm, cut, failure, want)
			}
		}
	}
}

// Large regular graphs resist contraction, and so reach the flows.
func TestLargerGraphsAgainstFlows(t *testing.T) {
	graphs := map[string]*graph.Graph{}
	for _, kind := range generate.Kinds() {
		graphs[kind.Name], _ = generate.Graph(kind.Name, generate.Options{Nodes: 200})
	}
	var cubes []graph.Edge // two cubes of dimension 7, joined by 6 edges
	for v := range graph.Node(256) {
		for bit := graph.Node(1); bit < 256; bit *= 2 {
			if v&bit == 0 && (bit < 128 || v%22 == 0) {
				cubes = append(cubes, graph.Edge{U: v, V: v | bit, Weight: 1})
			}
		}
	}
	graphs["cubes"] = graphtest.New(t, 256, cubes)
	for name, g := range graphs {
		network := treecheck.NewNetwork(g.NumNodes(), testgraphs.Plain(slices.Collect(g.Edges())))
		want := int64(math.MaxInt64)
		for v := range graph.Node(g.NumNodes() - 1) {
			want = min(want, network.MaxFlow(v, v+1))
		}
		for _, algorithm := range []Algorithm{NOI, StoerWagner, Gabow} {
			if algorithm == Gabow && (want > 20 || testing.Short()) {
				continue
			}
			if cut, _, err := Find(t.Context(), g, Options{Algorithm: algorithm}); err != nil || cut.Value != want {
				t.Errorf("%s, %s: got %d, %v; want %d", name, algorithm, cut.Value, err, want)
			}
		}
	}
}

func TestKargerSteinIgnoresWorkers(t *testing.T) {
	g, _ := generate.Graph("ring", generate.Options{Nodes: 40})
	one, failure, _ := Find(t.Context(), g, Options{Algorithm: KargerStein, Workers: 1})
	many, _, _ := Find(t.Context(), g, Options{Algorithm: KargerStein, Workers: 5})
	other, _, _ := Find(t.Context(), g, Options{Algorithm: KargerStein, Seed: 1})
	if !reflect.DeepEqual(one, many) || reflect.DeepEqual(one, other) || failure <= 0 || failure > 0.001 {
		t.Errorf("got %v, %v and %v at a chance of %g", one, many, other, failure)
	}
}

func TestRisingListsEveryCutOnceInOrder(t *testing.T) {
	for seed := range testgraphs.Seeds(1500) {
		rng := testgraphs.Rand(seed)
		n, edges := testgraphs.Random[graph.Edge](rng, 9)
		cuts := testgraphs.AllCuts(n, edges)
		limit := []int64{math.MaxInt64, cuts[rng.IntN(len(cuts))]}[seed%2]
		var got, want []int64
		seen := map[int]bool{}
		for cut := range Rising(t.Context(), graphtest.New(t, n, edges), limit) {
			side := testgraphs.Bits(cut.Side)
			if cuts[side] != cut.Value || seen[side] {
				t.Fatalf("seed %d: %+v is wrong or a repeat", seed, cut)
			}
			got = append(got, cut.Value)
			seen[side] = true
			seen[len(cuts)-1-side] = true
		}
		for side := 1; side < len(cuts)/2; side++ {
			if cuts[side] <= limit {
				want = append(want, cuts[side])
			}
		}
		slices.Sort(want)
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func lightestPartition(n, parts int, edges []graph.Edge) int64 {
	best := int64(math.MaxInt64)
	part := make([]int32, n)
	for code := range int(math.Pow(float64(parts), float64(n))) {
		used := 0
		for v := range part {
			part[v] = int32(code % parts)
			used |= 1 << part[v]
			code /= parts
		}
		if used == 1<<parts-1 {
			best = min(best, crossing(edges, part))
		}
	}
	return best
}

func TestSplitAgainstBruteForce(t *testing.T) {
	for seed := range testgraphs.Seeds(600) {
		n, edges := testgraphs.Connected[graph.Edge](testgraphs.Rand(seed), 8, 6)
		parts := min(n, 2+seed%3)
		algorithm := append(Algorithms(), Gabow)[seed/6%4]
		edges = edges[seed%2:] // perhaps disconnected
		got, err := Split(t.Context(), graphtest.New(t, n, edges), parts, Options{Algorithm: algorithm, Failure: 1e-7})
		part := make([]int32, n)
		for p, nodes := range got.Parts {
			for _, v := range nodes {
				part[v] = int32(p)
			}
		}
		want := lightestPartition(n, parts, edges)
		hasAllParts := len(got.Parts) == parts && len(got.Parts[0]) > 0
		if err != nil || got.Value != want || crossing(edges, part) != want || !hasAllParts || got.Failure > 1e-7 {
			t.Fatalf("seed %d: got %+v, %v; want %d", seed, got, err, want)
		}
	}
}

// With one part fewer than nodes, all edges but the heaviest are cut.
func TestSplitIntoNearlyAllNodes(t *testing.T) {
	for seed := range testgraphs.Seeds(100) {
		n, edges := testgraphs.Connected[graph.Edge](testgraphs.Rand(seed), 30, 50)
		edges = graph.Merge(n, edges, graph.Sum)
		heaviest := slices.MaxFunc(edges, func(a, b graph.Edge) int { return int(a.Weight - b.Weight) })
		want := testgraphs.Total(edges) - heaviest.Weight
		got, err := Split(t.Context(), graphtest.New(t, n, edges), n-1, Options{})
		if n > 2 && (err != nil || got.Value != want || got.Failure != 0) {
			t.Fatalf("seed %d: got %+v, %v; want %d", seed, got, err, want)
		}
	}
}

func TestSplitFollowsItsAlgorithm(t *testing.T) {
	ring, _ := generate.Graph("ring", generate.Options{Nodes: 20})
	exact, _ := Split(t.Context(), ring, 3, Options{Algorithm: StoerWagner})
	random, _ := Split(t.Context(), ring, 3, Options{Algorithm: KargerStein})
	_, unknown := Split(t.Context(), ring, 3, Options{Algorithm: "guess"})
	_, heavy := Split(t.Context(), nearRing(t, 20, 2), 3, Options{Algorithm: Gabow})
	if exact.Value != 3 || exact.Failure != 0 || random.Value != 3 || random.Failure == 0 {
		t.Errorf("got %+v and %+v", exact, random)
	}
	if unknown == nil || !errors.Is(heavy, ErrUnsuitable) {
		t.Errorf("got %v and %v", unknown, heavy)
	}
}

func TestCancel(t *testing.T) {
	g, _ := generate.Graph("random", generate.Options{Nodes: 100})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, algorithm := range append(Algorithms(), Gabow) {
		if _, err := List(ctx, g, nil, 5, Options{Algorithm: algorithm}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", algorithm, err)
		}
		if _, _, err := Find(ctx, g, Options{Algorithm: algorithm}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", algorithm, err)
		}
	}
	if _, err := Split(ctx, g, 3, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func ExampleRisingOrError() {
	g, err := graph.New([]string{"a", "b", "c"}, []graph.Edge{
		{U: 0, V: 1, Weight: 1},
		{U: 1, V: 2, Weight: 2},
		{U: 2, V: 0, Weight: 4},
	})
	if err != nil {
		log.Fatal(err)
	}
	for cut, err := range RisingOrError(context.Background(), g, 5) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(cut.Value, g.Name(cut.Side[0]))
	}
	// Output:
	// 3 b
	// 5 a
}

func crossing(edges []graph.Edge, part []int32) (weight int64) {
	for _, e := range edges {
		if part[e.U] != part[e.V] {
			weight += e.Weight
		}
	}
	return weight
}
