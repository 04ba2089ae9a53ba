package cactus_test

import (
	"reflect"
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/cactus"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
)

// Windows that are a few edits from one graph with many minimum cuts form runs of any length.
func TestSimilarWindowsEqualFreshBuilds(t *testing.T) {
	connected := 0
	for seed := range testgraphs.Seeds(800) {
		rng := testgraphs.Rand(seed)
		n, base := rich(rng, 30)
		if len(base) == 0 {
			continue
		}
		windows := make([][]graph.Edge, 2+rng.IntN(6))
		for i := range windows {
			windows[i] = slices.Clone(base)
			for range rng.IntN(2 + seed%8) {
				if rng.IntN(3) == 0 {
					windows[i][rng.IntN(len(base))].Weight = rng.Int64N(3)
				} else {
					e := graph.Edge{U: rng.Int32N(int32(n)), V: rng.Int32N(int32(n)), Weight: 1}
					windows[i] = append(windows[i], e)
				}
			}
		}
		cacti, err := cactus.OfWindows(t.Context(), graphtest.Family(t, n, windows...))
		for i, edges := range windows {
			want, _ := cactus.Build(t.Context(), graphtest.New(t, n, edges))
			if err != nil || !reflect.DeepEqual(cacti[i], want) {
				t.Fatalf("seed %d, window %d: got %+v, %v; want %+v", seed, i, cacti[i], err, want)
			}
			if want != nil {
				connected++
			}
		}
	}
	if connected < testgraphs.Seeds(2000) {
		t.Errorf("only %d windows had a cactus to compare", connected)
	}
}

// Taking a chord away again brings back the cuts that it crossed, while the others stay.
func TestADeletionExtendsTheCactus(t *testing.T) {
	extended := 0
	for seed := range testgraphs.Seeds(2000) {
		rng := testgraphs.Rand(seed)
		n, edges := rich(rng, 25)
		want, err := cactus.Build(t.Context(), graphtest.New(t, n, edges))
		if err != nil {
			continue
		}
		ends := rng.Perm(n)
		u := graph.Node(ends[0])
		v := graph.Node(ends[1])
		var weight int64
		for _, e := range edges {
			if e.U == u && e.V == v || e.U == v && e.V == u {
				weight += e.Weight
			}
		}

		d := cactus.NewDynamic(graphtest.New(t, n, append(edges, graph.Edge{U: u, V: v, Weight: 1})))
		before, _ := d.Cactus(t.Context())
		if err := d.SetWeight(t.Context(), u, v, weight); err != nil {
			t.Fatal(err)
		}
		if got, err := d.Cactus(t.Context()); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d: got %+v, %v; want %+v", seed, got, err, want)
		}
		if before.Value == want.Value && before.Count() < want.Count() {
			extended++
		}
	}
	if extended < testgraphs.Seeds(600) {
		t.Errorf("only %d deletions added cuts", extended)
	}
}
