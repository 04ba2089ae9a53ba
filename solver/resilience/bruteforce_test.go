package resilience_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
	"ghsync/solver/resilience"
)

// plainNetwork is a network with a row per link. It answers by one search per failure, and shares
// no code with the package. A set of nodes is a bit mask.
type plainNetwork struct {
	n       int
	links   []graph.Edge // each of weight 1
	sources []graph.Node
	loads   []int64
}

// outage is a failure of some nodes, and of some links by their index.
type outage struct {
	nodes int
	links []int
}

func (o outage) and(other outage) outage {
	return outage{o.nodes | other.nodes, slices.Concat(o.links, other.links)}
}

// randomNetwork adds paths between random nodes. That gives chains, nested rings and parallel
// links, and sometimes several components.
func randomNetwork(rng *rand.Rand, maxNodes int) plainNetwork {
	p := plainNetwork{n: 1 + rng.IntN(maxNodes)}
	name := rng.Perm(p.n)
	link := func(u, v int) {
		if u != v {
			p.links = append(p.links, graph.Edge{U: graph.Node(name[u]), V: graph.Node(name[v]), Weight: 1})
		}
	}
	for used := 1; used < p.n; {
		from := rng.IntN(used)
		to := rng.IntN(used)
		if len(p.links) > 0 && rng.IntN(2) == 0 { // a detour round a link
			e := p.links[rng.IntN(len(p.links))]
			from = slices.Index(name, int(e.U))
			to = slices.Index(name, int(e.V))
		}
		for range min(rng.IntN(4), p.n-used) {
			if rng.IntN(12) > 0 {
				link(from, used)
			}
			from = used
			used++
		}
		if rng.IntN(6) > 0 {
			link(from, to)
		}
	}
	for range rng.IntN(1 + p.n/3) {
		link(rng.IntN(p.n), rng.IntN(p.n))
	}

	for _, v := range rng.Perm(p.n)[:min(p.n, rng.IntN(4))] {
		p.sources = append(p.sources, graph.Node(v))
	}
	slices.Sort(p.sources)
	if most := rng.Int64N(5); most > 0 {
		for range p.n {
			p.loads = append(p.loads, rng.Int64N(most*most))
		}
	}
	return p
}

// forRandomNetworks runs a test on seeded networks.
func forRandomNetworks(t *testing.T, count, maxNodes int, test func(*rand.Rand, plainNetwork, *resilience.Supply)) {
	for seed := range testgraphs.Seeds(count) {
		rng := testgraphs.Rand(seed)
		p := randomNetwork(rng, maxNodes)
		unlinked := graph.Edge{U: rng.Int32N(int32(p.n)), V: rng.Int32N(int32(p.n))} // connects nothing
		links := graphtest.New(t, p.n, append(slices.Clone(p.links), unlinked))
		supply, err := resilience.NewSupply(graph.Network{Links: links, Sources: p.sources, Loads: p.loads})
		if err != nil {
			t.Fatal(err)
		}
		test(rng, p, supply)
		if t.Failed() {
			t.Fatalf("seed %d: %+v", seed, p)
		}
	}
}

func (p plainNetwork) load(set int) (load int64) {
	for _, v := range testgraphs.Nodes(set) {
		if p.loads == nil {
			load++
		} else {
			load += p.loads[v]
		}
	}
	return load
}

// pieces returns the connected pieces after an outage, by their lowest nodes.
func (p plainNetwork) pieces(o outage) (pieces []int) {
	neighbors := make([]int, p.n)
	for i, e := range p.links {
		if !slices.Contains(o.links, i) {
			neighbors[e.U] |= 1 << e.V
			neighbors[e.V] |= 1 << e.U
		}
	}
	seen := o.nodes
	var reach func(v int)
	reach = func(v int) {
		seen |= 1 << v
		for u := range p.n {
			if (neighbors[v]&^seen)>>u&1 == 1 {
				reach(u)
			}
		}
	}
	for v := range p.n {
		before := seen
		if seen>>v&1 == 0 {
			reach(v)
			pieces = append(pieces, seen&^before)
		}
	}
	return pieces
}

// heaviest returns the heaviest of the pieces within a set.
func (p plainNetwork) heaviest(pieces []int, within int) (best int) {
	for _, piece := range pieces {
		if piece&within == 0 {
			continue
		}
		isLarger := len(testgraphs.Nodes(piece)) > len(testgraphs.Nodes(best))
		if p.load(piece) > p.load(best) || p.load(piece) == p.load(best) && isLarger {
			best = piece
		}
	}
	return best
}

// supplied returns the nodes that are supplied after an outage.
func (p plainNetwork) supplied(o outage) (set int) {
	pieces := p.pieces(o)
	for _, piece := range pieces {
		if piece&testgraphs.Bits(p.sources) != 0 {
			set |= piece
		}
	}
	if len(p.sources) == 0 {
		for _, component := range p.pieces(outage{}) {
			set |= p.heaviest(pieces, component)
		}
	}
	return set
}

func (p plainNetwork) lost(o outage) int { return p.supplied(outage{}) &^ p.supplied(o) &^ o.nodes }

// singles returns the outage of each node, or of each link.
func (p plainNetwork) singles(of resilience.Element) (all []outage) {
	if of == resilience.OfNodes {
		for v := range p.n {
			all = append(all, outage{nodes: 1 << v})
		}
		return all
	}
	for i := range p.links {
		all = append(all, outage{links: []int{i}})
	}
	return all
}

func (p plainNetwork) twoRoutes() int {
	set := p.supplied(outage{})
	for _, o := range p.singles(resilience.OfLinks) {
		set &= p.supplied(o)
	}
	return set
}

// after returns the network that an outage leaves.
func (p plainNetwork) after(o outage) plainNetwork {
	left := p
	left.links = nil
	for i, e := range p.links {
		if !slices.Contains(o.links, i) && (1<<e.U|1<<e.V)&o.nodes == 0 {
			left.links = append(left.links, e)
		}
	}
	return left
}

// failure returns an outage in the package's terms.
func (p plainNetwork) failure(o outage) resilience.Failure {
	failure := resilience.Failure{Nodes: testgraphs.Nodes(o.nodes)}
	for _, i := range o.links {
		failure.Links = append(failure.Links, p.links[i])
	}
	return failure
}

func (p plainNetwork) randomOutage(rng *rand.Rand) (o outage) {
	for range rng.IntN(3) {
		o.nodes |= 1 << rng.IntN(p.n)
	}
	o.links = rng.Perm(len(p.links))[:min(len(p.links), rng.IntN(5))]
	return o
}

// bestConnected returns the node with the most links in each component.
func (p plainNetwork) bestConnected() []graph.Node {
	links := make([]int, p.n)
	for _, e := range p.links {
		links[e.U]++
		links[e.V]++
	}
	byLinks := func(u, v graph.Node) int { return links[u] - links[v] }
	set := 0
	for _, component := range p.pieces(outage{}) {
		set |= 1 << slices.MaxFunc(testgraphs.Nodes(component), byLinks)
	}
	return testgraphs.Nodes(set)
}
