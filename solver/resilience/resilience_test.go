package resilience_test

import (
	"math/big"
	"runtime/debug"
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
	"ghsync/solver/resilience"
)

func rank(t *testing.T, g *graph.Graph) (*resilience.Ranking, *cuttree.Tree) {
	t.Helper()
	tree, err := cuttree.Build(t.Context(), g, cuttree.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return resilience.Rank(g, tree), tree
}

// sample returns a graph with many ties and pieces, or a sparse one with a deep tree.
func sample(t *testing.T, seed int) *graph.Graph {
	rng := testgraphs.Rand(seed)
	if seed%2 == 0 {
		n, edges := testgraphs.Random[graph.Edge](rng, 30)
		return graphtest.New(t, n, edges)
	}
	n, edges := testgraphs.Connected[graph.Edge](rng, 50, 6)
	return graphtest.New(t, n, edges[:min(len(edges), n+rng.IntN(6))])
}

func TestEveryLinkIsItsTreeEdgesCut(t *testing.T) {
	for seed := range testgraphs.Seeds(400) {
		g := sample(t, seed)
		r, tree := rank(t, g)
		all := slices.Collect(r.All())
		if len(all) != len(tree.Edges()) {
			t.Fatalf("seed %d: %d links for %d edges", seed, len(all), len(tree.Edges()))
		}
		for _, l := range all {
			checkLink(t, g, r, tree, l)
			if t.Failed() {
				t.Fatalf("seed %d: the link is %+v", seed, l)
			}
		}
	}
}

func checkLink(t *testing.T, g *graph.Graph, r *resilience.Ranking, tree *cuttree.Tree, l resilience.Link) {
	t.Helper()
	cut, err := tree.MinCut(l.Child, l.Parent)
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Contains(tree.Edges(), graph.Edge{U: l.Child, V: l.Parent, Weight: l.Value}) {
		t.Error("the tree has no such edge")
	}
	if l.Size != len(cut.Side) || !slices.Equal(r.Side(l), cut.Side) {
		t.Errorf("the side is %v, want %v", r.Side(l), cut.Side)
	}
	if !slices.Equal(r.Crossing(l), cut.Crossing) {
		t.Errorf("the crossing edges are %v, want %v", r.Crossing(l), cut.Crossing)
	}
	if !slices.Contains(cut.Side, l.Inside) || slices.Contains(cut.Side, l.Outside) {
		t.Errorf("the ends do not fit the side %v", cut.Side)
	}
	for v := range graph.Node(g.NumNodes()) {
		if r.Holds(l, v) != slices.Contains(cut.Side, v) {
			t.Errorf("Holds is wrong about node %d", v)
		}
	}

	const someNodes = 0b10_1011_0101
	some := someNodes & (1<<g.NumNodes() - 1)
	held := testgraphs.Nodes(some & testgraphs.Bits(cut.Side))
	count := r.Counter(testgraphs.Nodes(some))
	if count(l) != len(held) {
		t.Errorf("%d nodes were counted, want those of %v", count(l), held)
	}
}

func TestJustTheNearDuplicatesAreLeftOut(t *testing.T) {
	load := func(l resilience.Link) *big.Rat { return big.NewRat(int64(l.Size), l.Value) }
	for seed := range testgraphs.Seeds(400) {
		r, _ := rank(t, sample(t, seed))
		all := slices.SortedFunc(r.All(), resilience.Compare)
		var want []resilience.Link
		for i, l := range all {
			if i > 0 && load(all[i-1]).Cmp(load(l)) < 0 {
				t.Fatalf("seed %d: %+v comes before %+v", seed, all[i-1], l)
			}
			if !slices.ContainsFunc(all[:i], func(better resilience.Link) bool {
				a := testgraphs.Bits(r.Side(l))
				b := testgraphs.Bits(r.Side(better))
				return (a&b == a || a&b == b) && max(l.Size, better.Size) <= 2*min(l.Size, better.Size)
			}) {
				want = append(want, l)
			}
		}
		if !slices.Equal(r.Links, want) {
			t.Fatalf("seed %d: got %+v, want %+v", seed, r.Links, want)
		}
	}
}

func TestStrandsAgainstRemovingEachNode(t *testing.T) {
	for seed := range testgraphs.Seeds(400) {
		g := sample(t, seed)
		strands := resilience.Strands(g)
		n := g.NumNodes()
		before, _ := g.Components()
		for lost := range graph.Node(n) {
			left := slices.Collect(g.Edges())
			left = slices.DeleteFunc(left, func(e graph.Edge) bool { return e.U == lost || e.V == lost })
			after, count := graphtest.New(t, n, left).Components()
			sizes := make([]int32, count)
			var others int32
			for v := range graph.Node(n) {
				if v != lost && before[v] == before[lost] {
					sizes[after[v]]++
					others++
				}
			}
			stranded := resilience.Stranded(g, lost)
			if want := others - slices.Max(sizes); strands[lost] != want || len(stranded) != int(want) {
				t.Fatalf("seed %d: node %d strands %d, namely %v, want %d", seed, lost, strands[lost], stranded, want)
			}
			for _, v := range stranded {
				sizes[after[v]]--
			}
			pieces := slices.DeleteFunc(sizes, func(size int32) bool { return size == 0 })
			if len(pieces) > 1 {
				t.Fatalf("seed %d: without node %d and %v, pieces of %v remain", seed, lost, stranded, pieces)
			}
		}
	}
}

func TestBridgesAgainstRemovingEachEdge(t *testing.T) {
	for seed := range testgraphs.Seeds(200) {
		g := sample(t, seed)
		want := 0
		edges := slices.Collect(g.Edges())
		_, before := g.Components()
		for i := range edges {
			_, after := graphtest.New(t, g.NumNodes(), slices.Concat(edges[:i], edges[i+1:])).Components()
			want += after - before
		}
		if r, _ := rank(t, g); r.Bridges() != want {
			t.Fatalf("seed %d: %d bridges, want %d", seed, r.Bridges(), want)
		}
	}
}

func TestALongPathCountsOncePerEndAndNeedsNoStack(t *testing.T) {
	n := 1_000_001
	if testing.Short() {
		n = 50_001
	}
	edges := make([]graph.Edge, n-1)
	for v := range edges {
		edges[v] = graph.Edge{U: graph.Node(v), V: graph.Node(v + 1), Weight: 1}
	}
	g := graphtest.New(t, n, edges)
	_, tree := rank(t, g)
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	links := resilience.Rank(g, tree).Links
	if len(links) != 2 || links[0].Size != n/2 || links[1].Size != n/2 {
		t.Errorf("got %d links, the first %+v", len(links), links[0])
	}
	strands := resilience.Strands(g)
	critical := resilience.Critical(strands)
	if len(critical) != n-2 || int(critical[0]) != n/2 || int(strands[n/2]) != n/2 {
		t.Errorf("got %d critical nodes, the first %d", len(critical), critical[0])
	}
}

func TestBusiest(t *testing.T) {
	g := graphtest.New(t, 5, []graph.Edge{{U: 0, V: 1, Weight: 1}, {U: 1, V: 2, Weight: 2}, {U: 3, V: 4, Weight: 9}})
	if got := resilience.Busiest(g, []graph.Node{0, 1, 2, 3, 4}, 3); !slices.Equal(got, []graph.Node{3, 4, 1}) {
		t.Errorf("got %v", got)
	}
}
