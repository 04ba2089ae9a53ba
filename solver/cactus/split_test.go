package cactus

import (
	"math"
	"reflect"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/generate"
	"ghsync/solver/generate/shapes"
	"ghsync/solver/internal/sets"
	"ghsync/solver/internal/shrink"
)

func TestRandomSinksGiveTheSameCactus(t *testing.T) {
	defer func(usual int) { localWork = usual }(localWork)
	for seed := range testgraphs.Seeds(1500) {
		kind := []string{"cactus", "cactus-graph", "cactus-graph", "ring", "tree-seeded"}[seed%5]
		g, err := generate.Graph(kind, generate.Options{
			Nodes:        5 + seed%90,
			Degree:       2 + seed%3,
			Connectivity: 2 + seed%7,
			Seed:         uint64(seed),
		})
		if err != nil {
			t.Fatal(err)
		}
		var cacti [2]*Cactus
		for i, work := range []int{math.MaxInt16, -100} { // no random node, and mostly those
			localWork = work
			cacti[i], err = Build(t.Context(), g)
			if err != nil {
				t.Fatal(err)
			}
		}
		if !reflect.DeepEqual(cacti[0], cacti[1]) {
			t.Fatalf("seed %d: got %+v, want %+v", seed, cacti[1], cacti[0])
		}
	}
}

func TestWorkOnACircularLadderGrowsAlmostLinearly(t *testing.T) {
	var work [2]int
	for i, n := range []int{1000, 10_000} {
		g, err := shapes.Graph("circular-ladder", "unit", n, 1)
		if err != nil {
			t.Fatal(err)
		}
		b := builder{draft: newDraft(n, 3)}
		c, err := b.complete(t.Context(), task{graph: shrink.From(g), nodeOf: sets.New(n)})
		if err != nil {
			t.Fatal(err)
		}
		work[i] = b.work
		if c.Count() != int64(n) {
			t.Errorf("%d nodes have %d minimum cuts", n, c.Count())
		}
	}
	if work[1] > 25*work[0] {
		t.Errorf("the work grew from %d to %d", work[0], work[1])
	}
}
