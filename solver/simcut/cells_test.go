package simcut

import (
	"context"
	"errors"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/cactus"
	"ghsync/solver/generate"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
)

// The numbers of cuts cross the limit of the transform, and the words of a signature.
func TestEveryWayToTheDistanceAgainstItsDefinition(t *testing.T) {
	for seed := range testgraphs.Seeds(140) {
		const n = 40
		rng := testgraphs.Rand(seed)
		c := newCells(n)
		var sides []int
		for range 1 + []int{seed % 8, 60 + seed/2}[seed%2] {
			sides = append(sides, rng.IntN(1<<n)&rng.IntN(1<<n))
		}
		for _, side := range sides[1:] {
			c = c.with(testgraphs.Nodes(side))
		}
		forecast, _ := c.forecast(t.Context()).distanceWith(testgraphs.Nodes(sides[0]))
		c = c.with(testgraphs.Nodes(sides[0]))
		want := f4(n, sides)
		if forecast != want || c.distance(t.Context()) != want || c.cuts < 12 && c.distanceByTransform() != want {
			t.Fatalf("seed %d: got %d and %d, want %d", seed, forecast, c.distance(t.Context()), want)
		}
	}
}

func cactiOf(t *testing.T, nodes, windows, seed int) (cacti []*cactus.Cactus) {
	t.Helper()
	for i := range windows {
		g, _ := generate.Graph("cactus-graph", generate.Options{Nodes: nodes, Seed: uint64(seed*windows + i)})
		c, err := cactus.Build(t.Context(), g)
		if err != nil {
			t.Fatal(err)
		}
		cacti = append(cacti, c)
	}
	return cacti
}

func TestTheLookAheadSavesStepsAndChangesNoAnswer(t *testing.T) {
	if testing.Short() {
		t.Skip("too many steps for -short")
	}
	var spent [2]int64
	for seed := range 5 {
		var least [2]int64
		for i := range least {
			c := chooser{n: 100, allowance: Options{}.allowance()}
			c.list(t.Context(), cactiOf(t, 100, 7, seed))
			c.greedily(t.Context())
			before := c.budget
			c.ahead = make([]int64, len(c.levels)+1)
			if i == 1 {
				c.lookAhead(t.Context())
			}
			if !c.branch(t.Context(), make([]int, c.forced), c.start) {
				t.Fatalf("seed %d: the budget ran out", seed)
			}
			least[i] = c.least
			spent[i] += before - c.budget
		}
		if least[0] != least[1] {
			t.Errorf("seed %d: got %d, and %d with the bound", seed, least[0], least[1])
		}
	}
	t.Log(spent)
	if 2*spent[1] > spent[0] {
		t.Errorf("%d steps with the bound, and %d without", spent[1], spent[0])
	}
}

func TestOneCutPerWindowIsExactOnAnyBudget(t *testing.T) {
	const n = 300
	rng := testgraphs.Rand(1)
	windows := make([][]graph.Edge, 10)
	for i := range windows {
		order := rng.Perm(n)
		for j := 1; j < n; j++ {
			fromMiddle := max(j-n/2, n/2-j)
			e := graph.Edge{U: graph.Node(order[j-1]), V: graph.Node(order[j]), Weight: int64(1 + fromMiddle)}
			windows[i] = append(windows[i], e)
		}
	}
	cacti, _ := cactus.OfWindows(t.Context(), graphtest.Family(t, n, windows...))
	choice, err := MostSimilar(t.Context(), cacti, Options{Budget: 1})
	if err != nil || !choice.Exact || choice.Distance == 0 {
		t.Errorf("got %+v, %v", choice, err)
	}
	choice, err = MostSimilar(t.Context(), cactiOf(t, 100, 4, 0), Options{MaxMemory: 100})
	if err != nil || choice.Exact {
		t.Errorf("got %+v, %v without memory", choice, err)
	}
}

func TestCompareRefusesBadSides(t *testing.T) {
	f := graphtest.Family(t, 3, nil, nil)
	for _, sides := range [][][]graph.Node{{{0}}, {{0}, {3}}, {{-1}, {0}}} {
		if _, err := Compare(t.Context(), f, sides); err == nil || Measure(f, sides) != (Measures{}) {
			t.Errorf("%v was accepted", sides)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, compareErr := Compare(ctx, f, [][]graph.Node{{0}, {1}})
	_, similarErr := MostSimilar(ctx, cactiOf(t, 100, 3, 0), Options{})
	_, smallestErr := Smallest(ctx, family(t, 1), Options{})
	for i, err := range []error{compareErr, similarErr, smallestErr} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("call %d: got %v", i, err)
		}
	}
}
