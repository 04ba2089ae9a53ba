package resilience_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"strconv"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
	"ghsync/solver/resilience"
)

var bothElements = []resilience.Element{resilience.OfLinks, resilience.OfNodes}

// losses maps each failure, as text, to the set that it cuts off.
type losses map[string]int

func (l losses) add(p plainNetwork, o outage, lost int) {
	failure := p.failure(o)
	failure.Links = graph.Merge(p.n, failure.Links, graph.Sum)
	l[fmt.Sprint(failure.Nodes, failure.Links)] = lost
}

// checkScenarios fails unless the scenarios are the wanted ones, each once, and the worst first.
func checkScenarios(t *testing.T, p plainNetwork, scenarios []resilience.Scenario, want losses) {
	t.Helper()
	got := losses{}
	for i, s := range scenarios {
		lost := s.Lost()
		set := testgraphs.Bits(lost)
		got[fmt.Sprint(s.Nodes, s.Links)] = set
		if !slices.Equal(lost, testgraphs.Nodes(set)) || s.Size != len(lost) || s.Load != p.load(set) {
			t.Errorf("%v cuts off %v, with the size %d and the load %d", s.Failure, lost, s.Size, s.Load)
		}
		before := scenarios[max(i-1, 0)]
		if before.Load < s.Load || before.Load == s.Load && before.Size < s.Size {
			t.Errorf("scenario %d is worse than the one before it", i)
		}
	}
	if !maps.Equal(got, want) || len(scenarios) != len(want) {
		t.Errorf("got %d scenarios %v, want %v", len(scenarios), got, want)
	}
}

// checkLimit fails unless a limited list is the start of the whole one.
func checkLimit(t *testing.T, limited, all []resilience.Scenario, limit int) {
	t.Helper()
	same := func(a, b resilience.Scenario) bool {
		return fmt.Sprint(a.Failure, a.Lost()) == fmt.Sprint(b.Failure, b.Lost())
	}
	if !slices.EqualFunc(limited, all[:min(limit, len(all))], same) {
		t.Errorf("the limit %d gives %v of %v", limit, limited, all)
	}
}

func TestAFailureAgainstBruteForce(t *testing.T) {
	forRandomNetworks(t, 3000, 16, func(rng *rand.Rand, p plainNetwork, supply *resilience.Supply) {
		o := p.randomOutage(rng)
		scenario, err := supply.Fail(p.failure(o))
		if err != nil {
			t.Fatal(err)
		}
		want := losses{}
		want.add(p, o, p.lost(o))
		checkScenarios(t, p, []resilience.Scenario{scenario}, want)

		exposed, err := supply.Exposed(p.failure(o))
		wantExposed := testgraphs.Nodes(p.twoRoutes() & p.supplied(o) &^ p.after(o).twoRoutes())
		if err != nil || !slices.Equal(exposed, wantExposed) {
			t.Errorf("%v exposes %v, want %v: %v", o, exposed, wantExposed, err)
		}
	})
}

func TestManyFailuresAgainstBruteForce(t *testing.T) {
	forRandomNetworks(t, 1000, 16, func(rng *rand.Rand, p plainNetwork, supply *resilience.Supply) {
		want := losses{}
		var failures []resilience.Failure
		for i := range rng.IntN(12) {
			o := p.randomOutage(rng)
			want.add(p, o, p.lost(o))
			if len(want) > len(failures) { // it is not a repeat
				failure := p.failure(o)
				failure.Name = strconv.Itoa(i)
				failures = append(failures, failure)
			}
		}
		all, err := supply.WorstOf(t.Context(), failures, 0)
		limited, limitedErr := supply.WorstOf(t.Context(), failures, 2)
		if err != nil || limitedErr != nil {
			t.Fatal(err, limitedErr)
		}
		checkScenarios(t, p, all, want)
		checkLimit(t, limited, all, 2)
	})
}

func TestSingleFailuresAgainstBruteForce(t *testing.T) {
	forRandomNetworks(t, 2000, 16, func(rng *rand.Rand, p plainNetwork, supply *resilience.Supply) {
		for _, of := range bothElements {
			want := losses{}
			for _, o := range p.singles(of) {
				if lost := p.lost(o); lost != 0 {
					want.add(p, o, lost)
				}
			}
			all := supply.WorstSingles(of, 0)
			checkScenarios(t, p, all, want)
			limit := 1 + rng.IntN(3)
			checkLimit(t, supply.WorstSingles(of, limit), all, limit)
		}
	})
}

func TestRoutesAndDominatorsAgainstBruteForce(t *testing.T) {
	forRandomNetworks(t, 2000, 16, func(_ *rand.Rand, p plainNetwork, supply *resilience.Supply) {
		unsupplied := testgraphs.Nodes((1<<p.n - 1) &^ p.supplied(outage{}))
		if got := supply.Unsupplied(); !slices.Equal(got, unsupplied) {
			t.Errorf("%v are unsupplied, want %v", got, unsupplied)
		}
		twoRoutes := p.twoRoutes()
		for v, got := range supply.TwoRoutes() {
			if got != (twoRoutes>>v&1 == 1) {
				t.Errorf("node %d has two routes: %v", v, got)
			}
		}

		dominators := supply.Dominators()
		descendants := make([]int, p.n)
		for v := range dominators {
			for above := dominators[v]; above >= 0; above = dominators[above] {
				descendants[above] |= 1 << v
			}
		}
		for v, got := range descendants {
			if want := p.lost(outage{nodes: 1 << v}); got != want {
				t.Errorf("node %d dominates %b, want %b", v, got, want)
			}
		}
	})
}

// outermostPairs tries every pair, and keeps those that no exchange of one member makes worse.
func outermostPairs(p plainNetwork, of resilience.Element) losses {
	singles := p.singles(of)
	alone := make([]int, len(singles))
	together := make([][]int, len(singles))
	for i, a := range singles {
		alone[i] = p.lost(a)
		together[i] = make([]int, len(singles))
		for j, b := range singles[:i] {
			together[i][j] = p.lost(a.and(b)) &^ alone[i] &^ alone[j]
			together[j][i] = together[i][j]
		}
	}
	outermost := losses{}
	for i, a := range singles {
		for j, b := range singles[:i] {
			lost := together[i][j]
			isWorse := func(other int) bool { return other != lost && other&lost == lost }
			if lost != 0 && !slices.ContainsFunc(together[i], isWorse) && !slices.ContainsFunc(together[j], isWorse) {
				outermost.add(p, a.and(b), lost)
			}
		}
	}
	return outermost
}

func TestPairsAgainstBruteForce(t *testing.T) {
	for _, c := range []struct {
		of              resilience.Element
		count, maxNodes int
	}{
		{resilience.OfLinks, 1000, 16},
		{resilience.OfNodes, 3000, 16},
		{resilience.OfNodes, 100, 50},
	} {
		forRandomNetworks(t, c.count, c.maxNodes, func(_ *rand.Rand, p plainNetwork, supply *resilience.Supply) {
			if len(p.sources) == 0 {
				p.sources = p.bestConnected()
			}
			if got := supply.PairSources(); !slices.Equal(got, p.sources) {
				t.Errorf("the sources are %v, want %v", got, p.sources)
			}
			all, err := supply.WorstPairs(t.Context(), c.of, 0)
			limited, limitedErr := supply.WorstPairs(t.Context(), c.of, 1)
			if err != nil || limitedErr != nil {
				t.Fatal(err, limitedErr)
			}
			checkScenarios(t, p, all, outermostPairs(p, c.of))
			checkLimit(t, limited, all, 1)
		})
	}
}

func TestCutsToSourcesAgainstBruteForce(t *testing.T) {
	for seed := range testgraphs.Seeds(1000) {
		rng := testgraphs.Rand(seed)
		n, edges := testgraphs.Random[graph.Edge](rng, 9)
		sources := rng.IntN(1<<n) & rng.IntN(1<<n)
		want := slices.Repeat([]int64{math.MaxInt64}, n)
		for side, weight := range testgraphs.AllCuts(n, edges) {
			for _, v := range testgraphs.Nodes(side) {
				if side&sources == 0 {
					want[v] = min(want[v], weight)
				}
			}
		}
		for _, source := range testgraphs.Nodes(sources) {
			want[source] = -1
		}
		g := graphtest.New(t, n, edges)
		got, err := resilience.CutsToSources(t.Context(), g, testgraphs.Nodes(sources), cuttree.Options{})
		if err != nil || !slices.Equal(got, want) {
			t.Fatalf("seed %d: got %v, want %v: %v", seed, got, want, err)
		}
	}
}

// Each shape has its source at node 0. The pair next to the source cuts off all other nodes.
func TestLongRingsAndLaddersNeedNoStack(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	const n = 100_001
	ring := []graph.Edge{{U: 0, V: n - 1, Weight: 1}}
	ladder := []graph.Edge{{U: 0, V: 1, Weight: 1}}
	for v := range graph.Node(n - 1) {
		ring = append(ring, graph.Edge{U: v, V: v + 1, Weight: 1})
		if v+2 < n {
			ladder = append(ladder, graph.Edge{U: v, V: v + 2, Weight: 1})
		}
		if v%2 == 1 {
			ladder = append(ladder, graph.Edge{U: v, V: v + 1, Weight: 1})
		}
	}
	for name, edges := range map[string][]graph.Edge{"ring": ring, "ladder": ladder} {
		supply, err := resilience.NewSupply(graph.Network{Links: graphtest.New(t, n, edges), Sources: []graph.Node{0}})
		if err != nil {
			t.Fatal(err)
		}
		nodes, err := supply.WorstPairs(t.Context(), resilience.OfNodes, 0)
		if err != nil || len(nodes) != 1 || nodes[0].Size != n-3 {
			t.Errorf("%s: got %d pairs of nodes: %v", name, len(nodes), err)
		}
		links, err := supply.WorstPairs(t.Context(), resilience.OfLinks, 1)
		if err != nil || len(links) != 1 || links[0].Size != n-1 {
			t.Errorf("%s: got %v: %v", name, links, err)
		}
	}
}

func TestBadNetworksAndFailuresAreRefused(t *testing.T) {
	links := graphtest.New(t, 3, []graph.Edge{{U: 0, V: 1, Weight: 2}, {U: 1, V: 2}})
	for name, net := range map[string]graph.Network{
		"no links":       {},
		"unknown source": {Links: links, Sources: []graph.Node{3}},
		"too few loads":  {Links: links, Loads: []int64{1}},
		"negative load":  {Links: links, Loads: []int64{1, -1, 1}},
		"too much load":  {Links: links, Loads: []int64{1, graph.MaxTotalWeight, 1}},
	} {
		if _, err := resilience.NewSupply(net); err == nil {
			t.Errorf("%s: the network was accepted", name)
		}
	}

	supply, err := resilience.NewSupply(graph.Network{Links: links})
	if err != nil {
		t.Fatal(err)
	}
	for name, failure := range map[string]resilience.Failure{
		"unknown node": {Nodes: []graph.Node{-1}},
		"unknown end":  {Links: []graph.Edge{{U: 0, V: 3, Weight: 1}}},
		"no such link": {Links: []graph.Edge{{U: 1, V: 2, Weight: 1}}},
		"no count":     {Links: []graph.Edge{{U: 0, V: 1}}},
	} {
		_, failErr := supply.Fail(failure)
		_, exposedErr := supply.Exposed(failure)
		_, worstErr := supply.WorstOf(t.Context(), []resilience.Failure{failure}, 0)
		if failErr == nil || exposedErr == nil || worstErr == nil {
			t.Errorf("%s: got %v, %v and %v", name, failErr, exposedErr, worstErr)
		}
	}

	tooMany := graph.Edge{U: 1, V: 0, Weight: math.MaxInt64}
	scenario, err := supply.Fail(resilience.Failure{Links: []graph.Edge{tooMany, tooMany, tooMany}})
	if err != nil || scenario.Size != 1 || scenario.Links[0].Weight != 2 {
		t.Errorf("more links than there are: got %v, %v", scenario, err)
	}

	ended, cancel := context.WithCancel(t.Context())
	cancel()
	_, pairsErr := supply.WorstPairs(ended, resilience.OfNodes, 0)
	_, worstErr := supply.WorstOf(ended, []resilience.Failure{{}}, 0)
	if !errors.Is(pairsErr, context.Canceled) || !errors.Is(worstErr, context.Canceled) {
		t.Errorf("after the context ended: got %v and %v", pairsErr, worstErr)
	}
}
