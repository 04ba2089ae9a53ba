package generate_test

import (
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/cactus"
	"ghsync/solver/generate"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
)

func TestAGraphHasTheSizesThatWereAskedFor(t *testing.T) {
	made := 0
	emptied := 0
	for seed := range testgraphs.Seeds(800) {
		rng := testgraphs.Rand(seed)
		connectivity := 1 + seed%8
		shape, edges, count := randomShape(rng, 2+rng.IntN(9), connectivity)
		opts := generate.Options{
			Nodes:        int(count) + 1 + rng.IntN(100),
			Connectivity: connectivity,
			Seed:         uint64(seed),
			EmptyNodes:   rng.IntN(3),
		}
		opts.Edges = (connectivity + 1) * (3*opts.Nodes + rng.IntN(9))
		if seed%3 == 0 { // as few as will do
			opts.Edges = 0
			opts.Degree = 2
		}
		if opts.EmptyNodes == 0 {
			opts.CrossingEdges = len(edges)*connectivity/2 - rng.IntN(connectivity)
		}
		g, nodeOf, err := generate.FromShape(shape, opts)
		if err != nil {
			continue
		}
		made++
		emptied += opts.EmptyNodes
		c, _ := cactus.Build(t.Context(), g)
		all := slices.Collect(g.Edges())
		isInside := func(e graph.Edge) bool { return c.NodeOf[e.U] == c.NodeOf[e.V] }
		crossing := testgraphs.Total(slices.DeleteFunc(slices.Clone(all), isInside))
		empty := len(slices.DeleteFunc(slices.Clone(c.Nodes), func(nodes []graph.Node) bool { return len(nodes) > 0 }))
		wrongEdges := opts.Edges > 0 && testgraphs.Total(all) != int64(opts.Edges)
		wrongCrossing := opts.CrossingEdges > 0 && crossing != int64(opts.CrossingEdges)
		if wrongEdges || wrongCrossing || empty != opts.EmptyNodes {
			t.Fatalf("%+v: got %d edges, %d crossing, and %d empty nodes", opts, testgraphs.Total(all), crossing, empty)
		}
		// Each cut of the shape, on the nodes that are not empty, and from the side without the first of them.
		full := testgraphs.Bits(nodeOf)
		turn := func(cuts []int) []int {
			for i, side := range cuts {
				cuts[i] &= full
				if side&full&-full != 0 {
					cuts[i] ^= full
				}
			}
			slices.Sort(cuts)
			return slices.Compact(cuts)
		}
		_, want := cutsOf(t, graphtest.New(t, int(count), edges), testgraphs.Nodes(1<<count-1))
		value, got := cutsOf(t, g, nodeOf)
		if value != int64(connectivity) || !slices.Equal(turn(got), turn(want)) {
			t.Fatalf("seed %d: got %d with %b, want %d with %b", seed, value, got, connectivity, want)
		}
	}
	t.Log(made, emptied)
	if made < testgraphs.Seeds(800)/4 || emptied < testgraphs.Seeds(800)/20 {
		t.Errorf("only %d graphs were made, with %d empty nodes", made, emptied)
	}
}

func TestSizesMakeASimpleGraphOrAnError(t *testing.T) {
	edges := edgesOf(t, "cactus-graph", generate.Options{Nodes: 1000, Edges: 4321, EmptyNodes: 2})
	if len(edges) != 4321 {
		t.Errorf("got %d edges", len(edges))
	}
	impossible := []generate.Options{
		{Edges: 100}, {Edges: -1}, {EmptyNodes: 9}, {CrossingEdges: 1}, {CrossingEdges: 999},
	}
	for _, opts := range impossible {
		opts.Nodes = 200
		_, graphErr := generate.Graph("cactus-graph", opts)
		_, otherErr := generate.Graph("ring", opts)
		_, driftErr := generate.Family("drifting-cactus", opts)
		_, err := generate.Family("same-cactus", opts)
		if err == nil || graphErr == nil || otherErr == nil || driftErr == nil {
			t.Errorf("%+v: got %v, %v, %v and %v", opts, err, graphErr, otherErr, driftErr)
		}
	}
}

// At connectivity 1, a join can take a node's last two edges. A later draw may meet that node.
func TestTooFewCrossingEdgesAreAnError(t *testing.T) {
	opts := generate.Options{Nodes: 112, Seed: 72, Connectivity: 1, CrossingEdges: 1}
	if _, err := generate.Graph("cactus-graph", opts); err == nil {
		t.Error("a cactus of five nodes was given one crossing edge")
	}
}
