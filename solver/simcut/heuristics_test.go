package simcut

import (
	"math"
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
)

// Three pairs lie in a row. The busy window decides the sum's cut, which is poor in the quiet one.
func TestTheMaximumGraphFindsWhatTheSumHides(t *testing.T) {
	row := func(left, right int64) []graph.Edge {
		const pair = 1 << 20
		return []graph.Edge{
			{U: 0, V: 1, Weight: pair},
			{U: 1, V: 2, Weight: left},
			{U: 2, V: 3, Weight: pair},
			{U: 3, V: 4, Weight: right},
			{U: 4, V: 5, Weight: pair},
		}
	}
	s := newSearch(t.Context(), graphtest.Family(t, 6, row(1000, 1100), row(5, 1)), allowance{})
	s.guess(t.Context())
	if s.best != (Ratio{Weight: 1100, Minimum: 1000}) {
		t.Errorf("got %v around %v", s.best, s.side)
	}
}

func TestTheGreedyChoiceAndTheBoundsAgainstBruteForce(t *testing.T) {
	const n = 12
	for seed := range testgraphs.Seeds(300) {
		rng := testgraphs.Rand(seed)
		c := chooser{n: n, allowance: Options{}.allowance(), start: newCells(n), levels: make([]level, 2+seed%4)}
		for i := range c.levels {
			for range 3 {
				c.levels[i].cuts = append(c.levels[i].cuts, testgraphs.Nodes(rng.IntN(1<<n)))
			}
		}
		side := func(level, cut int) int { return testgraphs.Bits(c.levels[level].cuts[cut]) }
		var least func(level int, sides []int) int64
		least = func(level int, sides []int) int64 {
			if level == len(c.levels) {
				return f4(n, sides)
			}
			best := int64(math.MaxInt64)
			for cut := range 3 {
				best = min(best, least(level+1, append(sides, side(level, cut))))
			}
			return best
		}
		c.greedily(t.Context())
		c.lookAhead(t.Context())
		var sides []int
		for level, cut := range c.chosen {
			sides = append(sides, side(level, cut))
		}
		if c.least != f4(n, sides) || len(sides) == 2 && c.least != least(0, nil) {
			t.Fatalf("seed %d: the greedy choice has %d, and the best %d", seed, c.least, least(0, nil))
		}
		for level := range c.levels {
			if c.ahead[level] > least(level, nil) {
				t.Fatalf("seed %d: the bound %d at level %d is above %d",
					seed, c.ahead[level], level, least(level, nil))
			}
			for cut := range 3 {
				changed := slices.Clone(sides)
				changed[level] = side(level, cut)
				if f4(n, changed) < c.least {
					t.Fatalf("seed %d: another cut at level %d improves the greedy choice", seed, level)
				}
			}
		}
	}
}
