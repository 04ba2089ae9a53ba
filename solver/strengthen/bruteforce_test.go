package strengthen_test

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
	"ghsync/solver/strengthen"
)

// small is a network on which every cut and every plan can be tried. Each edge is one link.
type small struct {
	n       int
	edges   []graph.Edge
	network graph.Network
	opts    strengthen.Options
}

// newSmall returns a sparse multigraph, which may be disconnected. Some seeds add sources, loads or positions.
func newSmall(t *testing.T, rng *rand.Rand, maxNodes int) small {
	s := small{n: 1 + rng.IntN(maxNodes)}
	link := func(u, v int) {
		if u != v {
			s.edges = append(s.edges, graph.Edge{U: graph.Node(u), V: graph.Node(v), Weight: 1})
		}
	}
	connectedness := 0.4 + rng.Float64()
	for v := 1; v < s.n; v++ {
		if rng.Float64() < connectedness {
			link(v, rng.IntN(v))
		}
	}
	for range rng.IntN(1 + rng.IntN(2*s.n)) {
		link(rng.IntN(s.n), rng.IntN(s.n))
	}
	s.network.Links = graphtest.New(t, s.n, s.edges)

	if rng.IntN(2) == 0 {
		for range 1 + rng.IntN(3) {
			s.network.Sources = append(s.network.Sources, graph.Node(rng.IntN(s.n)))
		}
		slices.Sort(s.network.Sources)
		s.network.Sources = slices.Compact(s.network.Sources)
	}
	if rng.IntN(3) == 0 {
		for range s.n {
			s.network.Loads = append(s.network.Loads, rng.Int64N(2)*rng.Int64N(20))
		}
	}
	if rng.IntN(3) == 0 {
		s.opts.Positions = &strengthen.Positions{}
		for range s.n {
			s.opts.Positions.X = append(s.opts.Positions.X, float64(rng.IntN(5)))
			s.opts.Positions.Y = append(s.opts.Positions.Y, rng.Float64())
		}
	}
	return s
}

// allPairs returns a link for each two nodes.
func (s small) allPairs() (links []strengthen.Link) {
	for v := range graph.Node(s.n) {
		for u := range v {
			links = append(links, strengthen.Link{U: u, V: v, Cost: 1})
		}
	}
	return links
}

// withCandidates offers up to ten links. Many of their costs are equal, and some are zero.
func (s small) withCandidates(rng *rand.Rand) small {
	links := s.allPairs()
	rng.Shuffle(len(links), func(i, j int) { links[i], links[j] = links[j], links[i] })
	s.opts.Candidates = append([]strengthen.Link{}, links[:min(len(links), rng.IntN(11))]...)
	spread := []int64{2, 10, 1_000_000}[rng.IntN(3)]
	for i := range s.opts.Candidates {
		s.opts.Candidates[i].Cost = rng.Int64N(spread)
	}
	return s
}

func (s small) edgesWith(links []strengthen.Link) []graph.Edge {
	edges := slices.Clone(s.edges)
	for _, l := range links {
		edges = append(edges, graph.Edge{U: l.U, V: l.V, Weight: 1})
	}
	return edges
}

// shortfall adds up what each cut lacks of k links. With sources it counts the cuts that have none on one side.
func (s small) shortfall(links []strengthen.Link, k int) (total int64) {
	sources := testgraphs.Bits(s.network.Sources)
	cuts := testgraphs.AllCuts(s.n, s.edgesWith(links))
	for side := 1; side < len(cuts)-1; side++ {
		if side&sources == 0 {
			total += max(0, int64(k)-cuts[side])
		}
	}
	return total
}

// reach returns the bit set of the nodes that some start reaches, past a set of failed nodes.
func reach(edges []graph.Edge, start, failed int) int {
	reached := start &^ failed
	for before := 0; reached != before; {
		before = reached
		for _, e := range edges {
			ends := 1<<e.U | 1<<e.V
			if ends&failed == 0 && ends&reached != 0 {
				reached |= ends
			}
		}
	}
	return reached
}

// nodeShortfall counts the pairs that are apart, without a failure and under the failure of each node.
// It counts all sources as linked to each other, and never fails an only source.
func (s small) nodeShortfall(links []strengthen.Link) (apart int64) {
	edges := s.edgesWith(links)
	for _, u := range s.network.Sources {
		for _, v := range s.network.Sources {
			edges = append(edges, graph.Edge{U: u, V: v})
		}
	}
	for failed := 0; failed < 1<<s.n; failed = max(1, 2*failed) {
		if failed > 0 && failed == testgraphs.Bits(s.network.Sources) {
			continue
		}
		alive := (1<<s.n - 1) &^ failed
		for _, v := range testgraphs.Nodes(alive) {
			apart += int64(bits.OnesCount(uint(alive &^ reach(edges, 1<<v, failed))))
		}
	}
	return apart
}

func (s small) loadOf(set int) (load int64) {
	for _, v := range testgraphs.Nodes(set) {
		load += s.network.Load(v)
	}
	return load
}

// exposure fails each link in turn.
func (s small) exposure(links []strengthen.Link) (total int64) {
	edges := s.edgesWith(links)
	sources := testgraphs.Bits(s.network.Sources)
	for i, e := range edges {
		left := slices.Delete(slices.Clone(edges), i, i+1)
		if sources != 0 {
			total += s.loadOf(reach(edges, sources, 0) &^ reach(left, sources, 0))
		} else if side := reach(left, 1<<e.U, 0); side&(1<<e.V) == 0 {
			total += min(s.loadOf(side), s.loadOf(reach(left, 1<<e.V, 0)))
		}
	}
	return total
}

// anyPlan reports whether some plan of so many links passes a test. A link may be used again.
func anyPlan(from []strengthen.Link, size int, chosen []strengthen.Link, passes func([]strengthen.Link) bool) bool {
	if len(chosen) == size {
		return passes(chosen)
	}
	for i, l := range from {
		if anyPlan(from[i:], size, append(chosen, l), passes) {
			return true
		}
	}
	return false
}

// subsets returns every choice of the candidates.
func (s small) subsets() (plans [][]strengthen.Link) {
	for set := range 1 << len(s.opts.Candidates) {
		var links []strengthen.Link
		for _, i := range testgraphs.Nodes(set) {
			links = append(links, s.opts.Candidates[i])
		}
		plans = append(plans, links)
	}
	return plans
}

func costOf(links []strengthen.Link) (cost int64) {
	for _, l := range links {
		cost += l.Cost
	}
	return cost
}
