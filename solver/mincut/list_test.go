package mincut

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/cactus"
	"ghsync/solver/generate"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
)

func TestListAgainstBruteForce(t *testing.T) {
	for seed := range testgraphs.Seeds(800) {
		rng := testgraphs.Rand(seed)
		n, edges := testgraphs.Connected[graph.Edge](rng, 12, []int64{1, 3, 1 << 50}[seed%3])
		factor := big.NewRat(4+rng.Int64N(9), 4)
		count := 1 + rng.IntN(1<<rng.IntN(8))
		cuts := testgraphs.AllCuts(n, edges)
		want := slices.Sorted(slices.Values(cuts[1 : len(cuts)/2]))
		limit := want[0] * factor.Num().Int64() / factor.Denom().Int64()
		want = slices.DeleteFunc(want, func(weight int64) bool { return weight > limit })
		for _, algorithm := range []Algorithm{NOI, KargerStein} {
			opts := Options{Algorithm: algorithm, Seed: uint64(seed), Failure: 1e-6}
			l, err := List(t.Context(), graphtest.New(t, n, edges), factor, count, opts)
			var got []int64
			seen := map[int]bool{}
			for _, cut := range l.Cuts {
				side := testgraphs.Bits(cut.Side)
				if cuts[side] != cut.Value || seen[side] || 2*len(cut.Side) > n || !slices.IsSorted(cut.Side) {
					t.Fatalf("seed %d, %s: %+v is wrong or a repeat", seed, algorithm, cut)
				}
				got = append(got, cut.Value)
				seen[side] = true
				seen[len(cuts)-1-side] = true
			}
			right := slices.Equal(got, want[:min(count, len(want))]) && l.Truncated == (len(want) > count)
			if err != nil || !right || l.Failure > 1e-6 {
				t.Fatalf("seed %d, %s: got %+v, %v; want %d of %v", seed, algorithm, l, err, count, want)
			}
		}
	}
}

// The light cuts of a ring are its pairs of edges, of which millions are within the factor.
func TestListOfANearlyEvenRing(t *testing.T) {
	const n = 3000
	count := min(500, testgraphs.Seeds(2000))
	rng := testgraphs.Rand(1)
	edges := make([]graph.Edge, n)
	var weights, want []int64
	for v := range edges {
		edges[v] = graph.Edge{U: graph.Node(v), V: graph.Node((v + 1) % n), Weight: 1_000_000 + rng.Int64N(100_000)}
		weights = append(weights, edges[v].Weight)
	}
	slices.Sort(weights)
	for i := range count + 1 {
		for _, other := range weights[:i] {
			want = append(want, weights[i]+other)
		}
	}
	slices.Sort(want)
	l, err := List(t.Context(), graphtest.New(t, n, edges), big.NewRat(105, 100), count, Options{MaxMemory: 16 << 20})
	weighs := func(cut Cut, weight int64) bool { return cut.Value == weight }
	if err != nil || !l.Truncated || !slices.EqualFunc(l.Cuts, want[:count], weighs) {
		t.Errorf("got %d cuts, %v", len(l.Cuts), err)
	}
}

func TestListRefuses(t *testing.T) {
	ring, _ := generate.Graph("ring", generate.Options{Nodes: 60})
	for _, algorithm := range []Algorithm{NOI, KargerStein} {
		for _, factor := range []*big.Rat{nil, big.NewRat(2, 1)} {
			_, err := List(t.Context(), ring, factor, 5000, Options{Algorithm: algorithm, MaxMemory: 20_000})
			if !errors.Is(err, ErrMemory) {
				t.Errorf("%s within %v: got %v", algorithm, factor, err)
			}
		}
		_, err := List(t.Context(), graphtest.New(t, 3, nil), nil, 1, Options{Algorithm: algorithm})
		if !errors.Is(err, cactus.ErrDisconnected) {
			t.Errorf("%s: got %v", algorithm, err)
		}
	}

	_, err := List(t.Context(), ring, big.NewRat(9, 1), 1, Options{Algorithm: KargerStein})
	if !errors.Is(err, ErrUnsuitable) {
		t.Errorf("got %v", err)
	}
	_, factorErr := List(t.Context(), ring, big.NewRat(1, 2), 1, Options{})
	_, countErr := List(t.Context(), ring, nil, 0, Options{})
	if factorErr == nil || countErr == nil {
		t.Errorf("got %v and %v", factorErr, countErr)
	}
}

func TestRisingOrErrorSaysThatItWasCancelled(t *testing.T) {
	g, _ := generate.Graph("ring", generate.Options{Nodes: 20})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var got []error
	for _, err := range RisingOrError(ctx, g, math.MaxInt64) {
		got = append(got, err)
		if len(got) == 2 {
			cancel()
		}
	}
	if !slices.Equal(got, []error{nil, nil, context.Canceled}) {
		t.Errorf("got %v", got)
	}
}
