package cluster

import (
	"reflect"
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/generate"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
)

func TestAFamilyMadeByHand(t *testing.T) {
	f, _ := generate.Family("burst", generate.Options{Nodes: 60, Windows: 3})
	byHand := graph.Family{Sum: f.Sum, Windows: slices.Clone(f.Windows)}
	for i, w := range f.Windows {
		byHand.Windows[i].Edges = testgraphs.Shuffled(testgraphs.Rand(i), w.Edges)
	}
	for _, objective := range Objectives() {
		want, _ := Build(t.Context(), f, Options{Objective: objective})
		got, err := Build(t.Context(), byHand, Options{Objective: objective})
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, %v", objective, got, err)
		}
		for _, bad := range []graph.Family{
			{},
			{Sum: graphtest.New(t, 60, nil), Windows: f.Windows},
			{Sum: f.Sum, Windows: f.Windows[1:]},
		} {
			if _, err := Build(t.Context(), bad, Options{Objective: objective}); err == nil {
				t.Errorf("%s: windows that do not fit their sum were accepted", objective)
			}
		}
	}
}
