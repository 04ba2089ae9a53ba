package simcut

import (
	"math"
	"math/big"
	"math/bits"
	"reflect"
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
)

// family returns windows that are connected, sparse or mostly silent, as the seed says.
func family(t *testing.T, seed int) graph.Family {
	rng := testgraphs.Rand(seed)
	n := 2 + rng.IntN(9)
	if seed%10 == 0 {
		n = 11 + rng.IntN(4)
	}
	windows := make([][]graph.Edge, 1+rng.IntN(4))
	for i := range windows {
		spread := []int64{1, 3, 9, 1 << 40}[rng.IntN(4)]
		present := rng.Perm(n)[:2+rng.IntN(n-1)]
		if rng.IntN(3) < seed%4 {
			present = rng.Perm(n)
			for j := 1; j < n; j++ {
				u := graph.Node(present[j])
				v := graph.Node(present[rng.IntN(j)])
				windows[i] = append(windows[i], graph.Edge{U: u, V: v, Weight: 1 + rng.Int64N(spread)})
			}
		}
		for range rng.IntN(3 * len(present)) {
			u := graph.Node(present[rng.IntN(len(present))])
			v := graph.Node(present[rng.IntN(len(present))])
			windows[i] = append(windows[i], graph.Edge{U: u, V: v, Weight: rng.Int64N(spread + 1)})
		}
	}
	return graphtest.Family(t, n, windows...)
}

// bruteForce returns each side's worst ratio. A window's minimum is its lightest
// positive cut, which is the least minimum cut of its components.
func bruteForce(f graph.Family) []Ratio {
	n := f.Sum.NumNodes()
	ratios := slices.Repeat([]Ratio{zeroRatio}, 1<<n)
	for _, w := range f.Windows {
		cuts := testgraphs.AllCuts(n, w.Edges)
		minimum := int64(math.MaxInt64)
		for _, weight := range cuts {
			if weight > 0 {
				minimum = min(minimum, weight)
			}
		}
		for side, weight := range cuts {
			ratios[side] = larger(ratios[side], Ratio{Weight: weight, Minimum: minimum})
		}
	}
	return ratios
}

func TestExactMethodsAgainstBruteForce(t *testing.T) {
	improved := 0
	for seed := range testgraphs.Seeds(4000) {
		f := family(t, seed)
		ratios := bruteForce(f)
		want := slices.MinFunc(ratios[1:len(ratios)-1], Ratio.Compare)
		for _, algorithm := range Algorithms() {
			cut, err := Smallest(t.Context(), f, Options{Algorithm: algorithm})
			if err != nil || !cut.Exact || len(cut.Side) == 0 {
				t.Fatalf("seed %d, %s: got %+v, %v", seed, algorithm, cut, err)
			}
			ofSide := ratios[testgraphs.Bits(cut.Side)]
			ofWindows := slices.MaxFunc(cut.Windows, Ratio.Compare)
			if cut.Ratio.Compare(want) != 0 || ofSide.Compare(want) != 0 || ofWindows.Compare(want) != 0 {
				t.Fatalf("seed %d, %s: got %+v, %v; want %v", seed, algorithm, cut, err, want)
			}
		}
		// With next to no budget the answer is the heuristics', between honest bounds.
		cut, _ := Smallest(t.Context(), f, Options{Budget: 1 + int64(seed%3)*300})
		ofSide := ratios[testgraphs.Bits(cut.Side)]
		wronglyExact := cut.Exact && cut.Ratio.Compare(want) != 0
		if cut.LowerBound.Compare(want) > 0 || cut.Ratio.Compare(ofSide) != 0 || wronglyExact {
			t.Fatalf("seed %d: got %+v on a small budget, want %v", seed, cut, want)
		}
		if cut.Ratio.Compare(want) > 0 {
			improved++
		}
	}
	if improved == 0 && !testing.Short() {
		t.Error("the heuristics were always right, so the searches were not tested")
	}
}

func TestBalancedAmongTheSmallest(t *testing.T) {
	for seed := range testgraphs.Seeds(2000) {
		f := family(t, seed)
		cut, err := Smallest(t.Context(), f, Options{Balanced: true})
		ratios := bruteForce(f)
		most := 0
		for side, ratio := range ratios {
			size := bits.OnesCount(uint(side))
			if ratio.Compare(cut.Ratio) == 0 && 2*size <= f.Sum.NumNodes() {
				most = max(most, size)
			}
		}
		ofSide := ratios[testgraphs.Bits(cut.Side)]
		if err != nil || ofSide.Compare(cut.Ratio) != 0 || cut.Ratio.Weight > 0 && len(cut.Side) != most {
			t.Fatalf("seed %d: got %+v, %v; want a side of %d", seed, cut, err, most)
		}
	}
}

func TestABudgetRepeatsItsResult(t *testing.T) {
	rng := testgraphs.Rand(1)
	windows := make([][]graph.Edge, 8)
	for i := range 2400 {
		windows[i%8] = append(windows[i%8], graph.Edge{U: rng.Int32N(120), V: rng.Int32N(120), Weight: 1})
	}
	f := graphtest.Family(t, 120, windows...)
	for _, algorithm := range Algorithms() {
		first, err := Smallest(t.Context(), f, Options{Algorithm: algorithm, Budget: 2000})
		again, _ := Smallest(t.Context(), f, Options{Algorithm: algorithm, Budget: 2000})
		if err != nil || first.Exact || first.LowerBound.Compare(first.Ratio) >= 0 || !reflect.DeepEqual(first, again) {
			t.Errorf("%s: got %+v and %+v, %v", algorithm, first, again, err)
		}
	}
}

func TestRatiosCompareExactly(t *testing.T) {
	rng := testgraphs.Rand(1)
	for range 1000 {
		a := Ratio{Weight: 1<<61 + rng.Int64N(4), Minimum: 1<<60 + rng.Int64N(4)}
		b := Ratio{Weight: 1<<61 + rng.Int64N(4), Minimum: 1<<60 + rng.Int64N(4)}
		got := a.Compare(b)
		want := big.NewRat(a.Weight, a.Minimum).Cmp(big.NewRat(b.Weight, b.Minimum))
		if got != want {
			t.Fatalf("%v and %v: got %d, want %d", a, b, got, want)
		}
	}
}
