package mincut

import (
	"math"
	"math/big"
	"reflect"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/generate"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
	"ghsync/solver/internal/shrink"
)

// nearRing has one lightest cut into so many parts, which is hardly likelier to survive than the
// theory promises. It weighs 999 per part.
func nearRing(t *testing.T, n, parts int) *graph.Graph {
	var edges []graph.Edge
	for v := range n {
		edges = append(edges, graph.Edge{U: graph.Node(v), V: graph.Node((v + 1) % n), Weight: 1000})
	}
	for p := range parts {
		edges[p*n/parts].Weight--
	}
	return graphtest.New(t, n, edges)
}

// ladder has heavy rails, and rungs that weigh 1 per two nodes. Most edges are in its minimum cut.
func ladder(t *testing.T, n int) *graph.Graph {
	var edges []graph.Edge
	for v := range graph.Node(n) {
		if v >= 2 {
			edges = append(edges, graph.Edge{U: v - 2, V: v, Weight: 1 << 40})
		}
		if v%2 == 1 {
			edges = append(edges, graph.Edge{U: v - 1, V: v, Weight: 1})
		}
	}
	return graphtest.New(t, n, edges)
}

// Each case is one trial, which must succeed as often as the bound that comes with it says.
func TestATrialIsAsLikelyToSucceedAsItClaims(t *testing.T) {
	if testing.Short() {
		t.Skip("too many trials for -short")
	}
	for name, c := range map[string]struct {
		g            *graph.Graph
		parts        int
		want, budget int64
		seeds        int
		claim        float64
	}{
		"branching":          {g: nearRing(t, 64, 2), parts: 2, want: 1998, seeds: 300, claim: 0.3},
		"weights":            {g: ladder(t, 100), parts: 2, want: 50, seeds: 60, claim: 0.3},
		"three parts":        {g: nearRing(t, 18, 3), parts: 3, want: 2997, seeds: 300, claim: 0.1},
		"large":              {g: ladder(t, 260), parts: 2, want: 130, seeds: 40, claim: 0.25},
		"beyond the budget":  {g: nearRing(t, 40, 2), parts: 2, want: 1998, budget: 3000, seeds: 2000, claim: 0.05},
		"no budget, weights": {g: ladder(t, 3000), parts: 2, want: 1500, budget: 1, seeds: 5},
	} {
		hits := 0
		claim := 0.0
		for seed := range c.seeds {
			opts := Options{Algorithm: KargerStein, Seed: uint64(seed), Failure: 1 - 1e-9, Budget: c.budget, Workers: 1}
			cut, failure, err := Find(t.Context(), c.g, opts)
			if c.parts > 2 {
				var p partition
				p, failure, err = splitAtRandom(t.Context(), shrink.From(c.g), c.parts, opts)
				cut.Value = p.value
			}
			claim = 1 - failure
			if err != nil || cut.Value < c.want {
				t.Fatalf("%s: got %d, %v", name, cut.Value, err)
			}
			if cut.Value == c.want {
				hits++
			}
		}
		expected := claim * float64(c.seeds)
		if hits == 0 || claim <= c.claim || float64(hits) < expected-3*math.Sqrt(expected*(1-claim)) {
			t.Errorf("%s: %d hits of %d, at a claimed chance of %g", name, hits, c.seeds, claim)
		}
	}
}

func TestAListIsCompleteAsOftenAsItClaims(t *testing.T) {
	g, _ := generate.Graph("ring", generate.Options{Nodes: 14})
	const want = 14*13/2 + 14*13*12*11/24 // of two edges, and of four
	for seed := range uint64(testgraphs.Seeds(20)) {
		opts := Options{Algorithm: KargerStein, Seed: seed, Failure: 0.01}
		l, err := List(t.Context(), g, big.NewRat(2, 1), 2*want, opts)
		if err != nil || len(l.Cuts) != want || l.Failure > 0.01 || l.Failure == 0 {
			t.Fatalf("seed %d: %d cuts of %d at a chance of %g, %v", seed, len(l.Cuts), want, l.Failure, err)
		}
	}
}

func TestTheBudgetIsSpentAndNotExceeded(t *testing.T) {
	g := nearRing(t, 400, 2)
	previous := 1.0
	for _, budget := range []int64{20_000, 200_000, 2_000_000} {
		var spent int64
		r := recursion{survives: func(n float64) float64 { return 1 - 2/n }, exponent: 2, leafSize: 8, wanted: 1}
		r.newVisitor = func() func(*trial) error {
			var number uint64
			var before int64
			return func(t *trial) error {
				if t.number != number {
					number = t.number
					before = 0
				}
				spent += t.spent - before
				before = t.spent
				return nil
			}
		}
		failure, err := r.run(t.Context(), shrink.From(g), Options{Budget: budget, Workers: 1})
		if err != nil || spent > budget || spent < budget/2 || failure <= 0.001 || failure >= previous {
			t.Errorf("spent %d of %d, for a chance of %g; %v", spent, budget, failure, err)
		}
		previous = failure
	}
}

func TestRandomListsAndPartitionsIgnoreWorkers(t *testing.T) {
	g, _ := generate.Graph("ring", generate.Options{Nodes: 30})
	var lists [2]Listing
	var partitions [2]Partition
	for i, workers := range []int{1, 5} {
		opts := Options{Algorithm: KargerStein, Workers: workers, Failure: 0.1}
		lists[i], _ = List(t.Context(), g, nil, 40, opts)
		partitions[i], _ = Split(t.Context(), g, 3, opts)
	}
	if len(lists[0].Cuts) != 40 || !reflect.DeepEqual(lists[0], lists[1]) {
		t.Errorf("got the lists %v", lists)
	}
	if partitions[0].Value != 3 || !reflect.DeepEqual(partitions[0], partitions[1]) {
		t.Errorf("got the partitions %v", partitions)
	}
}
