package simcut

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/cactus"
	"ghsync/solver/generate"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
)

func f4(n int, sides []int) (distance int64) {
	for u := range n {
		for v := range u {
			parted := 0
			for _, side := range sides {
				parted += (side>>u ^ side>>v) & 1
			}
			distance += int64(min(parted, len(sides)-parted))
		}
	}
	return distance
}

func f1(n int, sides []int) int {
	fewest := n
	for turned := range 1 << len(sides) {
		some := 0
		all := 1<<n - 1
		for i, side := range sides {
			if turned>>i&1 == 1 {
				side ^= 1<<n - 1
			}
			some |= side
			all &= side
		}
		fewest = min(fewest, bits.OnesCount(uint(some&^all)))
	}
	return fewest
}

func leastDistance(n int, cacti []*cactus.Cactus, chosen []int) int64 {
	if len(cacti) == 0 {
		return f4(n, chosen)
	}
	least := int64(math.MaxInt64)
	for side := range cacti[0].Cuts() {
		least = min(least, leastDistance(n, cacti[1:], append(chosen, testgraphs.Bits(side))))
	}
	return least
}

func TestMostSimilarAgainstBruteForce(t *testing.T) {
	for seed := range testgraphs.Seeds(1000) {
		n := 3 + seed%7
		windows := make([][]graph.Edge, 1+seed%4)
		for i := range windows {
			g, _ := generate.Graph("cactus", generate.Options{Nodes: n, Seed: uint64(4*seed + i)})
			windows[i] = slices.Collect(g.Edges())
			windows[i] = append(windows[i], windows[i][:len(windows[i])/2]...)
		}
		f := graphtest.Family(t, n, windows...)
		cacti, _ := cactus.OfWindows(t.Context(), f)
		want := leastDistance(n, cacti, nil)
		for _, budget := range []int64{0, 50} {
			choice, err := MostSimilar(t.Context(), cacti, Options{Budget: budget})
			var sides []int
			for i, side := range choice.Sides {
				sides = append(sides, testgraphs.Bits(side))
				if testgraphs.AllCuts(n, windows[i])[sides[i]] != cacti[i].Value {
					t.Fatalf("seed %d: %v is no minimum cut", seed, side)
				}
			}
			m := Measure(f, choice.Sides)
			measured := choice.Distance == f4(n, sides) && m.F4 == choice.Distance && m.F1 == f1(n, sides)
			wronglyExact := choice.Exact && choice.Distance != want
			gaveUp := budget == 0 && !choice.Exact
			if err != nil || !measured || wronglyExact || gaveUp || choice.Greedy < choice.Distance {
				t.Fatalf("seed %d: got %+v and %+v, %v; want %d", seed, choice, m, err, want)
			}
		}
	}
}

func TestMeasuresOfEdges(t *testing.T) {
	first := []graph.Edge{{U: 0, V: 1, Weight: 2}, {U: 0, V: 2, Weight: 3}, {U: 2, V: 3, Weight: 9}}
	second := []graph.Edge{{U: 0, V: 1, Weight: 4}, {U: 0, V: 3, Weight: 1}, {U: 2, V: 3, Weight: 9}}
	got := Measure(graphtest.Family(t, 4, first, second), [][]graph.Node{{0}, {0}})
	if got != (Measures{F2: 4, F3: 2}) {
		t.Errorf("got %+v", got)
	}
}
