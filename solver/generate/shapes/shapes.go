// Package shapes crosses shapes of graphs with laws of weights, for the tests and
// benchmarks that look for a graph on which a solver is slow.
package shapes

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"ghsync/solver/generate"
	"ghsync/solver/graph"
)

// Own is the law that leaves a shape the weights it comes with.
const Own = "own"

// laws holds the ways to draw a weight for an edge that comes with the weight own.
var laws = map[string]func(rng *rand.Rand, own int64) int64{
	Own:           func(_ *rand.Rand, own int64) int64 { return own },
	"unit":        func(*rand.Rand, int64) int64 { return 1 },
	"uniform":     func(rng *rand.Rand, _ int64) int64 { return 1 + rng.Int64N(1_000_000) },
	"two-valued":  func(rng *rand.Rand, _ int64) int64 { return 1 + 999*rng.Int64N(2) },
	"log-normal":  func(rng *rand.Rand, _ int64) int64 { return 1 + int64(100*math.Exp(2*rng.NormFloat64())) },
	"log-uniform": func(rng *rand.Rand, _ int64) int64 { return int64(math.Pow(10, 12*rng.Float64())) },
}

// Laws lists the laws of weights.
func Laws() []string { return slices.Sorted(maps.Keys(laws)) }

// Names lists the shapes: the families of package generate, and some more.
func Names() (names []string) {
	for _, kind := range generate.Kinds() {
		names = append(names, kind.Name)
	}
	return append(names, slices.Sorted(maps.Keys(extra))...)
}

// Graph returns a shape on n nodes, 100 or more, with weights drawn by a law.
func Graph(shape, law string, n int, seed uint64) (*graph.Graph, error) {
	draw := laws[law]
	if draw == nil {
		return nil, fmt.Errorf("there is no law %q", law)
	}
	s := sketch{n: n, rng: rand.New(rand.NewPCG(seed, 1))}
	if err := s.layOut(shape, seed); err != nil {
		return nil, err
	}

	for i, e := range s.edges {
		s.edges[i].Weight = draw(s.rng, e.Weight)
	}
	names := make([]string, n)
	for v := range names {
		names[v] = strconv.Itoa(v)
	}
	return graph.New(names, s.edges)
}

// sketch gathers edges, and shuffles the numbers of their ends.
type sketch struct {
	n      int
	rng    *rand.Rand
	number []int
	edges  []graph.Edge
}

// layOut gives the sketch the edges of a shape.
func (s *sketch) layOut(shape string, seed uint64) error {
	if addEdges, ok := extra[shape]; ok {
		s.number = s.rng.Perm(s.n)
		addEdges(s)
		return nil
	}
	g, err := generate.Graph(shape, generate.Options{Nodes: s.n, Seed: seed})
	if err != nil {
		return err
	}
	s.edges = slices.Collect(g.Edges())
	return nil
}

// add adds an edge. It takes u and v modulo the number of nodes.
func (s *sketch) add(u, v, weight int) {
	s.edges = append(s.edges, graph.Edge{
		U:      graph.Node(s.number[u%s.n]),
		V:      graph.Node(s.number[v%s.n]),
		Weight: int64(weight),
	})
}

// circulant joins each node to those that lie the given steps further on a ring.
func (s *sketch) circulant(steps ...int) {
	for v := range s.n {
		for _, step := range steps {
			s.add(v, v+step, 1)
		}
	}
}

// ladder makes one rail of the even nodes and one of the odd nodes. The rails have length edges in
// all, so a length of n closes them into rings. Each rung weighs rung, and the rail from v rail(v).
func (s *sketch) ladder(length, rung int, rail func(v int) int) {
	for v := range length {
		s.add(v, v+2, rail(v))
	}
	for v := 1; v < s.n; v += 2 {
		s.add(v-1, v, rung)
	}
}

// extra holds the shapes that package generate lacks.
var extra = map[string]func(s *sketch){
	"circulant":        (*sketch).randomCirculant,
	"torus":            (*sketch).torus,
	"torus-3d":         (*sketch).torus3D,
	"circular-ladder":  (*sketch).circularLadder,
	"heavy-rungs":      (*sketch).heavyRungs,
	"rising-band":      (*sketch).risingBand,
	"rising-circulant": (*sketch).risingCirculant,
	"wheel":            (*sketch).wheel,
	"sparse":           (*sketch).sparse,
	"small-world":      (*sketch).smallWorld,
	"cluster-ring":     (*sketch).clusterRing,
}

func (s *sketch) randomCirculant() {
	near := 2 + s.rng.IntN(3)
	far := 5 + s.rng.IntN(8)
	s.circulant(1, near, far)
}

func (s *sketch) torus() {
	side := int(math.Sqrt(float64(s.n)))
	s.circulant(1, side)
}

func (s *sketch) torus3D() {
	side := int(math.Cbrt(float64(s.n)))
	s.circulant(1, side, side*side)
}

func (s *sketch) circularLadder() {
	s.ladder(s.n, 1, func(int) int { return 1 })
}

// heavyRungs is an open ladder whose rails get heavier along it, and whose rungs outweigh them all.
func (s *sketch) heavyRungs() {
	s.ladder(s.n-2, 10*s.n, func(v int) int { return 1 + v/2 })
}

// risingBand is a narrow grid whose weights rise along it.
func (s *sketch) risingBand() {
	const width = 3
	for v := 1; v < s.n; v++ {
		if v%width > 0 {
			s.add(v-1, v, v)
		}
		if v >= width {
			s.add(v-width, v, v)
		}
	}
}

func (s *sketch) risingCirculant() {
	steps := []int{1, 2, 3}
	s.circulant(steps...)
	for i := range s.edges {
		s.edges[i].Weight += int64(i / len(steps))
	}
}

// wheel joins node 0 to each node of a ring.
func (s *sketch) wheel() {
	for v := 1; v < s.n; v++ {
		s.add(0, v, 1)
		s.add(v, 1+v%(s.n-1), 1)
	}
}

// sparse is a random tree, with a random edge for every second node.
func (s *sketch) sparse() {
	for v := 1; v < s.n; v++ {
		s.add(v, s.rng.IntN(v), 1)
	}
	s.addRandom(s.n / 2)
}

// smallWorld is a thick ring with a few random shortcuts.
func (s *sketch) smallWorld() {
	s.circulant(1, 2)
	s.addRandom(s.n / 50)
}

// addRandom adds unit edges between random pairs.
func (s *sketch) addRandom(edges int) {
	for range edges {
		s.add(s.rng.IntN(s.n), s.rng.IntN(s.n), 1)
	}
}

// clusterRing is a ring of dense clusters, each with a few light edges to the next.
func (s *sketch) clusterRing() {
	const (
		size        = 50
		edgesWithin = 300
		edgesToNext = 3
	)
	member := func(first int) int { return first + s.rng.IntN(size) }
	for first := 0; first < s.n; first += size {
		for range edgesWithin {
			s.add(member(first), member(first), 1+s.rng.IntN(20))
		}
		for range edgesToNext {
			s.add(member(first), member(first+size), 1+s.rng.IntN(5))
		}
	}
}
