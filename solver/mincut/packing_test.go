package mincut

import (
	"context"
	"errors"
	"fmt"
	"log"
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
)

func TestTreePackingAgainstBruteForce(t *testing.T) {
	for seed := range testgraphs.Seeds(1000) {
		rng := testgraphs.Rand(seed)
		n, edges := testgraphs.Connected[graph.Edge](rng, 10, 1+int64(seed%9))
		edges = edges[min(len(edges), seed%3):] // perhaps disconnected
		for i := range edges {
			edges[i].Weight *= []int64{1, 1 << 40}[seed%2]
		}
		g := graphtest.New(t, n, edges)
		cuts := testgraphs.AllCuts(n, edges)
		cut, failure, err := Find(t.Context(), g, Options{Algorithm: Gabow})
		want := slices.Min(cuts[1 : len(cuts)-1])
		side := testgraphs.Bits(cut.Side)
		if err != nil || failure != 0 || cut.Value != want || cuts[side] != want || len(cut.Side) == 0 {
			t.Fatalf("seed %d: got %+v, %v; want %d", seed, cut, err, want)
		}

		var terminals []graph.Node
		for _, v := range rng.Perm(n)[:2+rng.IntN(min(n-1, 4))] {
			terminals = append(terminals, graph.Node(v), graph.Node(v))
		}
		cut, err = Steiner(t.Context(), g, terminals, Options{})
		want = testgraphs.Lightest(cuts, terminals...)
		side = testgraphs.Bits(cut.Side)
		set := testgraphs.Bits(terminals)
		partsTerminals := side&set != 0 && side&set != set
		if err != nil || cut.Value != want || cuts[side] != want || !partsTerminals || 2*len(cut.Side) > n {
			t.Fatalf("seed %d: got %+v, %v for %v; want %d", seed, cut, err, terminals, want)
		}
	}
}

func TestTreePackingRefuses(t *testing.T) {
	g := graphtest.New(t, 3, []graph.Edge{{U: 0, V: 1, Weight: 5000}, {U: 1, V: 2, Weight: 7}})
	for _, terminals := range [][]graph.Node{nil, {1, 1}, {0, 3}, {-1, 0}} {
		if _, err := Steiner(t.Context(), g, terminals, Options{}); err == nil {
			t.Errorf("%v was accepted", terminals)
		}
	}
	if _, err := Steiner(t.Context(), g, []graph.Node{0, 1}, Options{}); !errors.Is(err, ErrUnsuitable) {
		t.Errorf("got %v", err)
	}
	if _, _, err := Find(t.Context(), g, Options{Algorithm: Gabow, MaxMemory: 2000}); !errors.Is(err, ErrMemory) {
		t.Errorf("got %v", err)
	}
}

func ExampleSteiner() {
	g, err := graph.New([]string{"a", "b", "c", "leaf"}, []graph.Edge{
		{U: 0, V: 1, Weight: 5},
		{U: 1, V: 2, Weight: 2},
		{U: 2, V: 0, Weight: 1},
		{U: 0, V: 3, Weight: 1},
	})
	if err != nil {
		log.Fatal(err)
	}
	cut, err := Steiner(context.Background(), g, []graph.Node{0, 1, 2}, Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(cut.Value, g.Name(cut.Side[0]))
	// Output: 3 c
}
