package strengthen_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
	"ghsync/solver/strengthen"
)

type links = []strengthen.Link

// checkFewest compares a plan with all plans that have one link less, if those are few enough.
func checkFewest(t *testing.T, seed int, s small, plan *strengthen.Plan, shortfall func(links) int64) {
	t.Helper()
	size := len(plan.Links)
	if shortfall(plan.Links) != 0 || !plan.Optimal || plan.Cost != int64(size) || plan.LowerBound != plan.Cost {
		t.Fatalf("seed %d: %+v is no optimal plan for %+v", seed, plan, s)
	}
	suffices := func(fewer links) bool { return shortfall(fewer) == 0 }
	if 0 < size && size <= 5 && anyPlan(s.allPairs(), size-1, nil, suffices) {
		t.Fatalf("seed %d: fewer links than %+v suffice for %+v", seed, plan, s)
	}
}

func TestAgainstLinksBesideEverySmallerPlan(t *testing.T) {
	for seed := range testgraphs.Seeds(1000) {
		rng := testgraphs.Rand(seed)
		s := newSmall(t, rng, 6)
		k := 1 + rng.IntN(4)
		plan, err := strengthen.AgainstLinks(t.Context(), s.network, k, s.opts)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		checkFewest(t, seed, s, plan, func(l links) int64 { return s.shortfall(l, k) })
	}
}

// largestShortfall returns the most that disjoint sets of nodes lack of k links together.
func (s small) largestShortfall(k int) int64 {
	cuts := testgraphs.AllCuts(s.n, s.edges)
	sources := testgraphs.Bits(s.network.Sources)
	all := len(cuts) - 1
	best := make([]int64, len(cuts)) // within each set
	for set := range best {
		for part := set; part > 0; part = (part - 1) & set {
			lack := int64(k) - cuts[part]
			if part == all || part&sources != 0 && part&sources != sources {
				lack = 0
			}
			best[set] = max(best[set], best[set&^part]+max(0, lack))
		}
	}
	return best[all]
}

func TestAgainstLinksMeetsTheBoundOfDisjointSets(t *testing.T) {
	for seed := range testgraphs.Seeds(600) {
		rng := testgraphs.Rand(seed)
		s := newSmall(t, rng, 10)
		k := 2 + rng.IntN(1+rng.IntN(30))
		plan, err := strengthen.AgainstLinks(t.Context(), s.network, k, s.opts)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if want := (s.largestShortfall(k) + 1) / 2; int64(len(plan.Links)) != want || s.shortfall(plan.Links, k) != 0 {
			t.Fatalf("seed %d: got %+v, want %d links for %+v", seed, plan, want, s)
		}
	}
}

func TestAgainstNodesBesideEverySmallerPlan(t *testing.T) {
	for seed := range testgraphs.Seeds(1000) {
		s := newSmall(t, testgraphs.Rand(seed), 7)
		plan, err := strengthen.AgainstNodes(t.Context(), s.network, s.opts)
		if err != nil {
			t.Fatalf("seed %d: %v for %+v", seed, err, s)
		}
		checkFewest(t, seed, s, plan, s.nodeShortfall)
	}
}

// Each plan checks itself, so on larger networks it is enough that none fails or misses its bound.
func TestLargerPlansMeetTheirBounds(t *testing.T) {
	for seed := range testgraphs.Seeds(100) {
		rng := testgraphs.Rand(seed)
		s := newSmall(t, rng, 120)
		againstLinks, linksErr := strengthen.AgainstLinks(t.Context(), s.network, 2+rng.IntN(4), s.opts)
		againstNodes, nodesErr := strengthen.AgainstNodes(t.Context(), s.network, s.opts)
		lowered, loweredErr := strengthen.LowerExposure(t.Context(), s.network, 1+rng.IntN(9), s.opts)
		if err := errors.Join(linksErr, nodesErr, loweredErr); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if !againstLinks.Optimal || !againstNodes.Optimal || !lowered.Optimal {
			t.Fatalf("seed %d: one of %+v, %+v and %+v is not optimal", seed, againstLinks, againstNodes, lowered)
		}
	}
}

// checkCheapest compares a plan with every choice of the candidates. It reports whether the plan is called optimal.
func checkCheapest(t *testing.T, seed int, s small, plan *strengthen.Plan, shortfall func(links) int64) bool {
	t.Helper()
	least := shortfall(s.opts.Candidates)
	cheapest := int64(math.MaxInt64)
	for _, choice := range s.subsets() {
		if costOf(choice) < cheapest && shortfall(choice) == least {
			cheapest = costOf(choice)
		}
	}

	isOffered := func(l strengthen.Link) bool { return slices.Contains(s.opts.Candidates, l) }
	switch {
	case len(slices.DeleteFunc(slices.Compact(slices.Clone(plan.Links)), isOffered)) > 0:
		t.Fatalf("seed %d: %+v has a link that is no candidate", seed, plan)
	case len(slices.Compact(slices.Clone(plan.Links))) < len(plan.Links):
		t.Fatalf("seed %d: %+v has a candidate twice", seed, plan)
	case shortfall(plan.Links) != least || (plan.Unmet > 0) != (least > 0) || len(plan.Remaining) != plan.Unmet:
		t.Fatalf("seed %d: %+v falls short by %d, not %d", seed, plan, shortfall(plan.Links), least)
	case plan.Cost != cheapest || plan.LowerBound > cheapest || plan.Optimal != (plan.LowerBound == plan.Cost):
		t.Fatalf("seed %d: got %+v, but the cheapest costs %d for %+v", seed, plan, cheapest, s)
	}
	return plan.Optimal
}

func TestCandidatesAgainstLinksBesideEveryChoice(t *testing.T) {
	for seed := range testgraphs.Seeds(600) {
		rng := testgraphs.Rand(seed)
		s := newSmall(t, rng, 7).withCandidates(rng)
		k := 1 + rng.IntN(3)
		plan, err := strengthen.AgainstLinks(t.Context(), s.network, k, s.opts)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if !checkCheapest(t, seed, s, plan, func(l links) int64 { return s.shortfall(l, k) }) {
			t.Errorf("seed %d: so small a plan should be proven", seed)
		}

		cuts := testgraphs.AllCuts(s.n, s.edgesWith(plan.Links))
		for _, weakness := range plan.Remaining {
			if weakness.Links >= int64(k) || cuts[testgraphs.Bits(weakness.Side)] != weakness.Links {
				t.Fatalf("seed %d: %+v is no weak cut", seed, weakness)
			}
		}
	}
}

func TestCandidatesAgainstNodesBesideEveryChoice(t *testing.T) {
	for seed := range testgraphs.Seeds(600) {
		rng := testgraphs.Rand(seed)
		s := newSmall(t, rng, 7).withCandidates(rng)
		plan, err := strengthen.AgainstNodes(t.Context(), s.network, s.opts)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if !checkCheapest(t, seed, s, plan, s.nodeShortfall) {
			t.Errorf("seed %d: so small a plan should be proven", seed)
		}
	}
}

// checkGains checks that each link protects what it says, and no more than the link before it.
func checkGains(t *testing.T, seed int, s small, plan *strengthen.Plan) {
	t.Helper()
	if plan.ExposureBefore != s.exposure(nil) || plan.ExposureAfter != s.exposure(plan.Links) {
		t.Fatalf("seed %d: %+v has wrong exposures for %+v", seed, plan, s)
	}
	for i, l := range plan.Links {
		gain := s.exposure(plan.Links[:i]) - s.exposure(plan.Links[:i+1])
		if l.Protects != gain || gain <= 0 || i > 0 && gain > plan.Links[i-1].Protects {
			t.Fatalf("seed %d: link %d of %+v gains %d", seed, i, plan, gain)
		}
	}
}

func TestLowerExposureBesideEveryPlan(t *testing.T) {
	for seed := range testgraphs.Seeds(500) {
		rng := testgraphs.Rand(seed)
		s := newSmall(t, rng, 9)
		n := 1 + rng.IntN(2)
		plan, err := strengthen.LowerExposure(t.Context(), s.network, n, s.opts)
		if err != nil {
			t.Fatalf("seed %d: %v for %+v", seed, err, s)
		}
		checkGains(t, seed, s, plan)

		isBetter := func(other links) bool { return s.exposure(other) < plan.ExposureAfter }
		if !plan.Optimal || len(plan.Links) > n || anyPlan(s.allPairs(), n, nil, isBetter) {
			t.Fatalf("seed %d: %+v is not the best plan of %d links for %+v", seed, plan, n, s)
		}
	}
}

func TestLowerExposureBesideEveryChoiceOfCandidates(t *testing.T) {
	for seed := range testgraphs.Seeds(600) {
		rng := testgraphs.Rand(seed)
		s := newSmall(t, rng, 12).withCandidates(rng)
		n := 1 + rng.IntN(3)
		plan, err := strengthen.LowerExposure(t.Context(), s.network, n, s.opts)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		checkGains(t, seed, s, plan)

		lowest := plan.ExposureBefore
		for _, choice := range s.subsets() {
			if len(choice) <= n {
				lowest = min(lowest, s.exposure(choice))
			}
		}
		_, components := s.network.Links.Components()
		if len(plan.Links) > n || plan.LowerBound > lowest || components == 1 && !plan.Optimal {
			t.Fatalf("seed %d: got %+v, and the lowest exposure is %d for %+v", seed, plan, lowest, s)
		}
	}
}

// comb returns a ring with a tooth of one link at each node. The nodes lie on two circles.
func comb(t *testing.T, teeth int) (graph.Network, *strengthen.Positions) {
	var edges []graph.Edge
	positions := &strengthen.Positions{}
	for i := range graph.Node(teeth) {
		edges = append(edges, graph.Edge{U: 2 * i, V: 2*i + 1, Weight: 1})
		edges = append(edges, graph.Edge{U: 2 * i, V: (2*i + 2) % graph.Node(2*teeth), Weight: 1})
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(teeth))
		positions.X = append(positions.X, 10*cos, 11*cos)
		positions.Y = append(positions.Y, 10*sin, 11*sin)
	}
	return graph.Network{Links: graphtest.New(t, 2*teeth, edges)}, positions
}

func TestLinksJoinNeighbours(t *testing.T) {
	const teeth = 40
	network, positions := comb(t, teeth)
	for _, opts := range []strengthen.Options{{}, {Positions: positions}} {
		againstLinks, linksErr := strengthen.AgainstLinks(t.Context(), network, 2, opts)
		againstNodes, nodesErr := strengthen.AgainstNodes(t.Context(), network, opts)
		if err := errors.Join(linksErr, nodesErr); err != nil {
			t.Fatal(err)
		}
		for _, l := range slices.Concat(againstLinks.Links, againstNodes.Links) {
			if apart := (l.V - l.U) / 2; apart != 1 && apart != teeth-1 {
				t.Errorf("%+v joins teeth that are %d apart", l, apart)
			}
		}
	}
}

func TestTheWorkersChangeNoPlan(t *testing.T) {
	network, _ := comb(t, 500)
	alone, aloneErr := strengthen.AgainstLinks(t.Context(), network, 4, strengthen.Options{Workers: 1})
	together, togetherErr := strengthen.AgainstLinks(t.Context(), network, 4, strengthen.Options{Workers: 4})
	if err := errors.Join(aloneErr, togetherErr); err != nil || !reflect.DeepEqual(alone, together) {
		t.Errorf("four workers give another plan than one (%v)", err)
	}
}

func TestRefusals(t *testing.T) {
	network, _ := comb(t, 500)
	_, err := strengthen.AgainstLinks(t.Context(), network, 100_000, strengthen.Options{MaxMemory: 1 << 30})
	if !errors.Is(err, strengthen.ErrTooLarge) {
		t.Errorf("fifty million links gave %v", err)
	}

	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := strengthen.AgainstLinks(stopped, network, 3, strengthen.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("a stopped plan gave %v", err)
	}

	for name, opts := range map[string]strengthen.Options{
		"a negative cost":   {Candidates: links{{U: 0, V: 1, Cost: -1}}},
		"an unknown node":   {Candidates: links{{U: 0, V: 1000}}},
		"a loop":            {Candidates: links{{U: 1, V: 1}}},
		"too few positions": {Positions: &strengthen.Positions{}},
	} {
		if _, err := strengthen.AgainstNodes(t.Context(), network, opts); err == nil {
			t.Errorf("%s gave no error", name)
		}
	}
}
