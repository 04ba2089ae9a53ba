package resilience_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
	"ghsync/solver/resilience"
)

func searchOf(t *testing.T, g *graph.Graph, network graph.Network, opts resilience.SearchOptions) *resilience.Findings {
	t.Helper()
	findings, err := resilience.Search(t.Context(), g, network, opts)
	if err != nil {
		t.Fatal(err)
	}
	return findings
}

// smallCase is a network that is small enough to try every cut.
type smallCase struct {
	g       *graph.Graph
	network graph.Network
	// weights and links hold the two measures of each cut, by the bit set of a side.
	weights, links []int64
	component      []int32
}

// newSmallCase has parallel links and zero weights. Some seeds add sources, loads or both.
func newSmallCase(t *testing.T, seed int) smallCase {
	rng := testgraphs.Rand(seed)
	n, edges := testgraphs.Random[graph.Edge](rng, 12)
	if seed%2 == 0 {
		n, edges = testgraphs.Connected[graph.Edge](rng, 12, 5)
	}
	links := slices.Clone(edges)
	for i := range links {
		links[i].Weight = min(links[i].Weight, 1)
	}

	c := smallCase{g: graphtest.New(t, n, edges)}
	c.network.Links = graphtest.New(t, n, links)
	c.weights = testgraphs.AllCuts(n, edges)
	c.links = testgraphs.AllCuts(n, links)
	c.component, _ = c.g.Components()
	if n > 0 && rng.IntN(3) == 0 {
		first := rng.IntN(n)
		second := rng.IntN(n)
		c.network.Sources = testgraphs.Nodes(1<<first | 1<<second)
	}
	if rng.IntN(3) == 0 {
		c.network.Loads = make([]int64, n)
		for v := range n {
			c.network.Loads[v] = rng.Int64N(3) * rng.Int64N(9)
		}
	}
	return c
}

// sideLoad returns the load of a set of nodes, or 0 if the set cannot be the side of a bottleneck.
func (c smallCase) sideLoad(side []graph.Node) int64 {
	var inside, outside int64
	isSupplied := len(c.network.Sources) == 0
	for v := range graph.Node(c.g.NumNodes()) {
		isInside := slices.Contains(side, v)
		isSource := slices.Contains(c.network.Sources, v)
		inComponent := c.component[v] == c.component[side[0]]
		switch {
		case isInside && (isSource || !inComponent):
			return 0
		case isInside:
			inside += c.network.Load(v)
		case inComponent:
			outside += c.network.Load(v)
			isSupplied = isSupplied || isSource
		}
	}
	if !isSupplied || len(c.network.Sources) == 0 && inside > outside {
		return 0
	}
	return inside
}

func (c smallCase) isMinimumOfSomePair(side []graph.Node) bool {
	for _, u := range side {
		for v := range graph.Node(c.g.NumNodes()) {
			if !slices.Contains(side, v) && testgraphs.Lightest(c.weights, u, v) == c.weights[testgraphs.Bits(side)] {
				return true
			}
		}
	}
	return false
}

func (c smallCase) highestSparsity() (best float64) {
	for set := 1; set < len(c.weights); set++ {
		if c.weights[set] > 0 {
			best = max(best, float64(c.sideLoad(testgraphs.Nodes(set)))/float64(c.weights[set]))
		}
	}
	return best
}

// piecesWithout counts the components that are left without some edges. It counts all sources as joined.
func (c smallCase) piecesWithout(t *testing.T, removed []graph.Edge) int {
	left := slices.DeleteFunc(slices.Collect(c.g.Edges()), func(e graph.Edge) bool {
		reversed := graph.Edge{U: e.V, V: e.U, Weight: e.Weight}
		return slices.Contains(removed, e) || slices.Contains(removed, reversed)
	})
	for _, source := range c.network.Sources {
		left = append(left, graph.Edge{U: c.network.Sources[0], V: source, Weight: 1})
	}
	_, pieces := graphtest.New(t, c.g.NumNodes(), left).Components()
	return pieces
}

func sparsityOf(b resilience.Bottleneck) float64 { return float64(b.Load) / float64(b.Weight) }

func TestEachBottleneckIsARealCut(t *testing.T) {
	for seed := range testgraphs.Seeds(1000) {
		c := newSmallCase(t, seed)
		minSize := 1 + seed%3
		found := searchOf(t, c.g, c.network, resilience.SearchOptions{MinSize: minSize}).Bottlenecks
		for i, b := range found {
			set := testgraphs.Bits(b.Side)
			switch {
			case b.Weight != c.weights[set] || b.Links != c.links[set] || b.Weight == 0:
				t.Fatalf("seed %d: %+v has the weight %d and %d links", seed, b, c.weights[set], c.links[set])
			case b.Load == 0 || b.Load != c.sideLoad(b.Side) || len(b.Side) < minSize || !slices.IsSorted(b.Side):
				t.Fatalf("seed %d: %+v has a wrong side", seed, b)
			case c.piecesWithout(t, c.g.Crossing(b.Side)) != c.piecesWithout(t, nil)+1:
				t.Fatalf("seed %d: %+v leaves more than two pieces", seed, b)
			case b.IsMinimum != c.isMinimumOfSomePair(b.Side):
				t.Fatalf("seed %d: %+v is wrong about being a minimum cut", seed, b)
			case b.IsMinimum && testgraphs.Lightest(c.weights, b.Inside, b.Outside) != b.Weight:
				t.Fatalf("seed %d: %+v names a wrong pair", seed, b)
			case i > 0 && sparsityOf(found[i-1]) < sparsityOf(b):
				t.Fatalf("seed %d: %+v comes after %+v", seed, b, found[i-1])
			}
		}
	}
}

// The search is a heuristic, so it may miss the sparsest cut. But it must do so rarely, and never by much.
func TestTheFirstBottleneckIsNearlyAlwaysTheSparsestCut(t *testing.T) {
	seeds := testgraphs.Seeds(2000)
	misses := 0
	for seed := range seeds {
		c := newSmallCase(t, seed)
		var got float64
		if found := searchOf(t, c.g, c.network, resilience.SearchOptions{}).Bottlenecks; len(found) > 0 {
			got = sparsityOf(found[0])
		}
		best := c.highestSparsity()
		if got < best {
			misses++
		}
		if got > best || got < 0.9*best {
			t.Errorf("seed %d: got %g, but the sparsest cut has %g", seed, got, best)
		}
	}
	t.Logf("%d misses in %d graphs", misses, seeds)
	if misses > seeds/100 {
		t.Errorf("%d misses in %d graphs", misses, seeds)
	}
}

// cutOffBy returns the load that is cut off when all links of some pairs fail.
func (c smallCase) cutOffBy(t *testing.T, failed []graph.Edge) (lost int64) {
	n := c.g.NumNodes()
	left := slices.DeleteFunc(slices.Collect(c.network.Links.Edges()), func(e graph.Edge) bool {
		return slices.Contains(failed, e)
	})
	piece, pieces := graphtest.New(t, n, left).Components()
	pieceLoads := make([]int64, pieces)
	for v := range graph.Node(n) {
		pieceLoads[piece[v]] += c.network.Load(v)
	}

	if len(c.network.Sources) == 0 {
		heaviest := make([]int64, n) // by component
		for v := range graph.Node(n) {
			lost += c.network.Load(v)
			heaviest[c.component[v]] = max(heaviest[c.component[v]], pieceLoads[piece[v]])
		}
		for _, load := range heaviest {
			lost -= load
		}
		return lost
	}
	for v := range graph.Node(n) {
		suppliedBefore := func(source graph.Node) bool { return c.component[source] == c.component[v] }
		suppliedAfter := func(source graph.Node) bool { return piece[source] == piece[v] }
		sources := c.network.Sources
		if slices.ContainsFunc(sources, suppliedBefore) && !slices.ContainsFunc(sources, suppliedAfter) {
			lost += c.network.Load(v)
		}
	}
	return lost
}

func TestEachOutageOfTheTradeOffIsReal(t *testing.T) {
	for seed := range testgraphs.Seeds(1000) {
		c := newSmallCase(t, seed)
		outages := searchOf(t, c.g, c.network, resilience.SearchOptions{}).TradeOff
		if want := min(20, c.totalLinks()); len(outages) != int(want) {
			t.Fatalf("seed %d: got %d outages, want %d", seed, len(outages), want)
		}
		for i, outage := range outages {
			if want := c.cutOffBy(t, outage.Failed); outage.Load != want {
				t.Fatalf("seed %d: %+v cuts off %d", seed, outage, want)
			}
			if testgraphs.Total(outage.Failed) > int64(i+1) || i > 0 && outage.Load < outages[i-1].Load {
				t.Fatalf("seed %d: %+v is no answer for %d links", seed, outage, i+1)
			}
		}
	}
}

func (c smallCase) totalLinks() int64 {
	return testgraphs.Total(slices.Collect(c.network.Links.Edges()))
}

func TestBridgesAndSingleLinksAgainstFailingEachPair(t *testing.T) {
	for seed := range testgraphs.Seeds(1000) {
		c := newSmallCase(t, seed)
		findings := searchOf(t, c.g, c.network, resilience.SearchOptions{})

		var bridges, singleLinks int
		var worst int64
		for e := range c.network.Links.Edges() {
			if e.Weight == 0 || testgraphs.Lightest(c.links, e.U, e.V) > e.Weight {
				continue
			}
			bridges++
			if e.Weight == 1 {
				singleLinks++
				worst = max(worst, c.cutOffBy(t, []graph.Edge{e}))
			}
		}
		if findings.Bridges != bridges || findings.SingleLinks != singleLinks {
			t.Fatalf("seed %d: got %+v, want %d bridges and %d single links", seed, findings, bridges, singleLinks)
		}
		if len(findings.TradeOff) > 0 && findings.TradeOff[0].Load != worst {
			t.Fatalf("seed %d: one link cuts off %d, not %+v", seed, worst, findings.TradeOff[0])
		}
	}
}

// twoHalves joins two rings with random chords by a few links. Each node has about three links, so
// the cut between the halves is the minimum cut of no pair.
func twoHalves(t *testing.T, rng *rand.Rand, half, joints int) *graph.Graph {
	var edges []graph.Edge
	link := func(u, v int) { edges = append(edges, graph.Edge{U: graph.Node(u), V: graph.Node(v), Weight: 1}) }
	for _, first := range []int{0, half} {
		partners := rng.Perm(half)
		for i := range half {
			link(first+i, first+(i+1)%half)
			if i%2 == 0 {
				link(first+partners[i], first+partners[i+1])
			}
		}
	}
	for range joints {
		link(rng.IntN(half), half+rng.IntN(half))
	}
	return graphtest.New(t, 2*half, edges)
}

func TestTheJointOfTwoHalvesIsFound(t *testing.T) {
	for seed := range testgraphs.Seeds(10) {
		rng := testgraphs.Rand(seed)
		half := 2 * (100 + rng.IntN(3000))
		joints := 5 + rng.IntN(10)
		findings := searchOf(t, twoHalves(t, rng, half, joints), graph.Network{}, resilience.SearchOptions{})

		first := findings.Bottlenecks[0]
		if len(first.Side) != half || first.Weight != int64(joints) || first.IsMinimum {
			t.Errorf("seed %d: got %d nodes on %d, want %d on %d", seed, len(first.Side), first.Weight, half, joints)
		}
		if got := findings.TradeOff[joints-1].Size; got != half {
			t.Errorf("seed %d: %d links cut off %d nodes, want %d", seed, joints, got, half)
		}
	}
}

func TestTheWorkersChangeNoFinding(t *testing.T) {
	g := twoHalves(t, testgraphs.Rand(1), 8000, 40)
	alone := searchOf(t, g, graph.Network{}, resilience.SearchOptions{Workers: 1})
	together := searchOf(t, g, graph.Network{}, resilience.SearchOptions{Workers: 5})
	if !reflect.DeepEqual(alone, together) {
		t.Error("five workers find other cuts than one")
	}
}

func TestTheLeastSizeAppliesBeforeNearDuplicatesAreHidden(t *testing.T) {
	const x, leaf = 3, 4
	g := graphtest.New(t, 5, []graph.Edge{
		{U: 0, V: 1, Weight: 9},
		{U: 1, V: 2, Weight: 9},
		{U: 0, V: 2, Weight: 9},
		{U: 0, V: x, Weight: 3},
		{U: x, V: leaf, Weight: 1},
	})
	found := searchOf(t, g, graph.Network{}, resilience.SearchOptions{MinSize: 2}).Bottlenecks
	if len(found) == 0 || !slices.Equal(found[0].Side, []graph.Node{x, leaf}) {
		t.Errorf("got %+v", found)
	}
}

func TestASearchReportsProgressAndCanBeStopped(t *testing.T) {
	g := twoHalves(t, testgraphs.Rand(1), 500, 5)
	var lastDone, lastTotal int
	record := func(done, total int) {
		lastDone = done
		lastTotal = total
	}
	findings := searchOf(t, g, graph.Network{}, resilience.SearchOptions{Effort: 3, Progress: record})
	if lastDone != lastTotal || findings.Trials != lastTotal || findings.Trials < 12 {
		t.Errorf("the progress ended at %d of %d, after %d trials", lastDone, lastTotal, findings.Trials)
	}

	ctx, cancel := context.WithCancel(t.Context())
	stop := func(int, int) { cancel() }
	_, err := resilience.Search(ctx, g, graph.Network{}, resilience.SearchOptions{Effort: 1000, Progress: stop})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("a stopped search gave %v", err)
	}
}

func TestASearchRefusesANetworkThatDoesNotFit(t *testing.T) {
	g := graphtest.New(t, 2, []graph.Edge{{U: 0, V: 1, Weight: 1}})
	for name, network := range map[string]graph.Network{
		"other nodes":    {Links: graphtest.New(t, 3, nil)},
		"too few loads":  {Loads: []int64{1}},
		"negative load":  {Loads: []int64{1, -1}},
		"too much load":  {Loads: []int64{1, graph.MaxTotalWeight}},
		"unknown source": {Sources: []graph.Node{2}},
	} {
		if _, err := resilience.Search(t.Context(), g, network, resilience.SearchOptions{}); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}
