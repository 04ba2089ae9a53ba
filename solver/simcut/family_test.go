package simcut

import (
	"reflect"
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/cactus"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
)

func TestAFamilyMadeByHandGetsTheSameAnswers(t *testing.T) {
	for seed := range testgraphs.Seeds(300) {
		f := family(t, seed)
		byHand := graph.Family{Sum: f.Sum}
		for _, w := range f.Windows {
			edges := []graph.Edge{{Weight: 5}} // a self-loop
			for _, e := range w.Edges {
				half := e.Weight / 2
				edges = append(edges, graph.Edge{U: e.U, V: e.V, Weight: half})
				edges = append(edges, graph.Edge{U: e.U, V: e.V, Weight: e.Weight - half})
			}
			edges = testgraphs.Shuffled(testgraphs.Rand(seed), edges)
			byHand.Windows = append(byHand.Windows, graph.Window{Label: w.Label, Edges: edges})
		}
		given := slices.Clone(byHand.Windows[0].Edges)
		made, err := graph.NewFamily(testgraphs.Names(f.Sum.NumNodes()), byHand.Windows)
		sameWindow := func(a, b graph.Window) bool { return a.Label == b.Label && slices.Equal(a.Edges, b.Edges) }
		if err != nil || !reflect.DeepEqual(made.Sum, f.Sum) || !slices.EqualFunc(made.Windows, f.Windows, sameWindow) {
			t.Fatalf("seed %d: got %+v, %v", seed, made, err)
		}
		want, _ := Smallest(t.Context(), f, Options{})
		if got, err := Smallest(t.Context(), byHand, Options{}); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d: got %+v, %v; want %+v", seed, got, err, want)
		}
		wantCacti, _ := cactus.OfWindows(t.Context(), f)
		got, err := cactus.OfWindows(t.Context(), byHand)
		if err != nil || !reflect.DeepEqual(got, wantCacti) || !slices.Equal(given, byHand.Windows[0].Edges) {
			t.Fatalf("seed %d: got %+v, %v", seed, got, err)
		}
	}
}

func TestABadFamilyIsAnError(t *testing.T) {
	edge := graph.Edge{U: 0, V: 1, Weight: 2}
	sum := graphtest.New(t, 3, []graph.Edge{edge})
	for name, c := range map[string]struct {
		second graph.Edge
		isEdge bool
	}{
		"no such node":     {second: graph.Edge{U: 0, V: 3, Weight: 1}},
		"negative node":    {second: graph.Edge{U: -1, V: 1, Weight: 1}},
		"negative weight":  {second: graph.Edge{U: 0, V: 1, Weight: -1}},
		"overflow":         {second: graph.Edge{U: 0, V: 1, Weight: graph.MaxTotalWeight}},
		"outside the sum":  {second: graph.Edge{U: 1, V: 2, Weight: 1}, isEdge: true},
		"more than in sum": {second: edge, isEdge: true},
	} {
		windows := []graph.Window{{Edges: []graph.Edge{edge}}, {Edges: []graph.Edge{c.second}}}
		f := graph.Family{Sum: sum, Windows: windows}
		_, smallestErr := Smallest(t.Context(), f, Options{})
		_, cactiErr := cactus.OfWindows(t.Context(), f)
		_, err := graph.NewFamily(testgraphs.Names(3), f.Windows)
		if smallestErr == nil || (err == nil) != c.isEdge || (cactiErr == nil) != c.isEdge {
			t.Errorf("%s: got %v, %v and %v", name, smallestErr, cactiErr, err)
		}
	}
	if _, err := Smallest(t.Context(), graph.Family{}, Options{}); err == nil {
		t.Error("a family without a sum was accepted")
	}
}
