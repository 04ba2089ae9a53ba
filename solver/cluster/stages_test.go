package cluster

import (
	"math"
	"slices"
	"testing"

	"ghsync/internal/team"
	"ghsync/internal/testgraphs"
	"ghsync/solver/generate"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
)

// modularity is computed pair by pair, from its definition.
func (m mover) modularity(f *flat, labels []int32) (sum float64) {
	for u := range int32(f.size()) {
		for _, a := range f.arcsOf(u) {
			if a.head < u && labels[a.head] == labels[u] {
				sum += float64(a.weight)
			}
		}
		for v := range u {
			if labels[v] == labels[u] {
				sum -= m.gamma * f.volume[u] * f.volume[v]
			}
		}
	}
	return sum
}

func TestNoStageLowersTheModularity(t *testing.T) {
	gains := map[string]int{}
	for seed := range testgraphs.Seeds(600) {
		rng := testgraphs.Rand(seed)
		b := newBalanced(graphtest.RandomFamily(t, rng, 60), Options{}, make(team.Seats, 2))
		m := b.moverAt(0.5 + 2*rng.Float64())
		start := identity(b.flat.size())
		for v := range start {
			start[v] = min(int32(v), rng.Int32N(4))
		}
		for name, labels := range map[string][]int32{
			"flows":    m.refineByFlows(t.Context(), b.flat, start, math.MaxInt, b.workers),
			"V-cycles": m.improve(t.Context(), b.flat, start, 1),
		} {
			gain := m.modularity(b.flat, labels) - m.modularity(b.flat, start)
			if gain < -1e-5*b.volume {
				t.Fatalf("seed %d: %s lose %g", seed, name, -gain)
			}
			if gain > 0 {
				gains[name]++
			}
		}
	}
	if min(gains["flows"], gains["V-cycles"]) < testgraphs.Seeds(600)/3 {
		t.Errorf("the stages seldom gain: %v", gains)
	}
}

// strip returns a triangulated strip, so many nodes wide and long.
func strip(t *testing.T, width, length graph.Node) graph.Family {
	t.Helper()
	var edges []graph.Edge
	for v := range width * length {
		if v%width > 0 {
			edges = append(edges, graph.Edge{U: v, V: v - 1, Weight: 1})
		}
		if v >= width {
			edges = append(edges, graph.Edge{U: v, V: v - width, Weight: 1})
		}
		if v >= width && v%width > 0 {
			edges = append(edges, graph.Edge{U: v, V: v - width - 1, Weight: 1})
		}
	}
	return graphtest.Family(t, int(width*length), edges)
}

func TestTheClustersGainFromBothFlowsAndVCycles(t *testing.T) {
	g, err := generate.Graph("grid-uniform", generate.Options{Nodes: 2500})
	if err != nil {
		t.Fatal(err)
	}
	var overFlows, overCycles float64
	for seed := range uint64(3) {
		opts := Options{Resolution: 0.5, Seed: seed}
		b := newBalanced(graph.Family{Sum: g}, opts, nil)
		m := b.moverAt(opts.Resolution)
		start := m.louvain(t.Context(), b.flat)
		both := m.modularity(b.flat, b.findClusters(t.Context()).of)
		overFlows += both - m.modularity(b.flat, m.refineByFlows(t.Context(), b.flat, start, math.MaxInt, nil))
		m.seed++
		overCycles += both - m.modularity(b.flat, m.improve(t.Context(), b.flat, start, 3))
	}
	if overFlows < 10 || overCycles < 10 { // about two edges' weight
		t.Errorf("the clusters gain %.1f over flows alone, and %.1f over V-cycles alone", overFlows, overCycles)
	}
}

func TestBisectMostlyFindsTheBestCut(t *testing.T) {
	tried := testgraphs.Seeds(400)
	found := 0
	for seed := range tried {
		n, edges := testgraphs.Connected[graph.Edge](testgraphs.Rand(seed), 12, 5)
		b := newBalanced(graphtest.Family(t, n, edges), Options{}, nil)
		m := b.moverAt(1)
		best := math.Inf(-1)
		whole := m.modularity(b.flat, make([]int32, n))
		for set := 1; set < 1<<(n-1); set++ {
			side := make([]int32, n)
			for _, v := range testgraphs.Nodes(set) {
				side[v] = 1
			}
			best = max(best, m.modularity(b.flat, side)-whole)
		}
		side, merit := b.flat.layered(b.volume).bisect(t.Context(), 1, 0)
		if math.Abs(m.modularity(b.flat, side)-whole-merit) > 1e-4 || merit > best+1e-4 {
			t.Fatalf("seed %d: %v has the merit %g; the best is %g", seed, side, merit, best)
		}
		if merit > best-1e-4 {
			found++
		}
	}
	if 100*found < 88*tried {
		t.Errorf("found the best cut of %d graphs in %d", found, tried)
	}
}

func TestTheSweepHalvesALongStrip(t *testing.T) {
	b := newBalanced(strip(t, 2, 16), Options{}, nil)
	side, _ := b.flat.layered(b.volume).bisect(t.Context(), 1, 0)
	if slices.Contains(side[:16], side[31]) || slices.Contains(side[16:], side[0]) {
		t.Errorf("got %v", side)
	}
}

func TestCutsFromTheTopDivideAStripEvenly(t *testing.T) {
	b := newBalanced(strip(t, 2, 64), Options{}, nil)
	coarse := b.findCoarse(t.Context(), b.flat, exactly(0.5))
	// At a third of that resolution, four equal parts have the highest modularity.
	isSmall := func(nodes []int32) bool { return len(nodes) < 28 }
	if coarse.count != 4 || slices.ContainsFunc(coarse.members(), isSmall) {
		t.Errorf("got %v", coarse.of)
	}
}

func TestEvidenceIsTheSameOnAContraction(t *testing.T) {
	for seed := range testgraphs.Seeds(200) {
		b := newBalanced(graphtest.RandomFamily(t, testgraphs.Rand(seed), 60), Options{}, nil)
		g := compact(b.moverAt(2).louvain(t.Context(), b.flat))
		whole := b.weigh(b.flat, g.of)
		contracted := b.weigh(b.flat.contract(g, nil), identity(g.count))
		if math.Abs(whole.saving-contracted.saving) > 1e-2 || whole.groups != contracted.groups {
			t.Fatalf("seed %d: got %+v and %+v", seed, whole, contracted)
		}
	}
}
