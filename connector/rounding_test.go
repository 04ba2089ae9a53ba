package connector

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"ghsync/internal/fault"
	"ghsync/internal/testgraphs"
)

func TestATinyWeightBesideAHeavyPathIsHarmless(t *testing.T) {
	const triangle = "source,target,weight\na,b,1\nb,c,2\na,c,1e-40\n"
	if g := read(t, triangle, FileOptions{}); g.Scale.Rounded != 1 {
		t.Errorf("got %+v", g.Scale)
	}
	for text, opts := range map[string]FileOptions{
		triangle:                 {Rules: Rules{Directed: true}},
		triangle + "c,d,1e-40\n": {},
	} {
		_, err := ReadFile(t.Context(), strings.NewReader(text), opts)
		if !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), "the weight 1e-40 would be rounded") {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

// A graph is refused, or each of its cuts keeps its weight within the tolerance.
func TestRoundingChangesNoCutByMuch(t *testing.T) {
	const n = 5
	var refused, rounded int
	for seed := range testgraphs.Seeds(1000) {
		rng := testgraphs.Rand(seed)
		text := "source,target,weight\n"
		var exact [1 << n]float64 // by the set of nodes on one side
		for i := range n + rng.IntN(6) {
			u := i % n
			v := (u + 1 + rng.IntN(n-1)) % n
			weight := rng.Float64() * math.Pow10(rng.IntN(24)-6)
			text += fmt.Sprintf("%d,%d,%g\n", u, v, weight)
			for side := range exact {
				if side>>u&1 != side>>v&1 {
					exact[side] += weight
				}
			}
		}

		g, err := ReadFile(t.Context(), strings.NewReader(text), FileOptions{})
		if err != nil {
			refused++
			continue
		}
		rounded += g.Scale.Rounded
		for side, want := range exact {
			if got := cutOf(g, side); math.Abs(got-want) > 2*roundingTolerance*want {
				t.Fatalf("seed %d: a cut of %g became %g", seed, want, got)
			}
		}
	}
	if refused == 0 || rounded == 0 {
		t.Errorf("%d graphs were refused, and %d weights rounded", refused, rounded)
	}
}

func cutOf(g *Graph, side int) float64 {
	var units int64
	for e := range g.Sum.Edges() {
		if side>>e.U&1 != side>>e.V&1 {
			units += e.Weight
		}
	}
	return g.Scale.Float(units)
}
