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
	if lay := extra[shape]; lay != nil {
		s.number = s.rng.Perm(n)
		lay(&s)
	} else {
		g, err := generate.Graph(shape, generate.Options{Nodes: n, Seed: seed})
		if err != nil {
			return nil, err
		}
		s.edges = slices.Collect(g.Edges())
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

// add takes u and v modulo the number of nodes.
func (s *sketch) add(u, v, weight int) {
	s.edges = append(s.edges, graph.Edge{U: graph.Node(s.number[u%s.n]), V: graph.Node(s.number[v%s.n]), Weight: int64(weight)})
}

// circulant joins each node to those that lie the given steps further on a ring.
func (s *sketch) circulant(steps ...int) {
	for v := range s.n {
		for _, step := range steps {
			s.add(v, v+step, 1)
		}
	}
}

// ladder has rails of the given number of edges, which may close into rings.
func (s *sketch) ladder(length, rung int, rail func(v int) int) {
	for v := range length {
		s.add(v, v+2, rail(v))
	}
	for v := 1; v < s.n; v += 2 {
		s.add(v-1, v, rung)
	}
}

var extra = map[string]func(s *sketch){
	"circulant":       func(s *sketch) { s.circulant(1, 2+s.rng.IntN(3), 5+s.rng.IntN(8)) },
	"torus":           func(s *sketch) { s.circulant(1, int(math.Sqrt(float64(s.n)))) },
	"torus-3d":        func(s *sketch) { side := int(math.Cbrt(float64(s.n))); s.circulant(1, side, side*side) },
	"circular-ladder": func(s *sketch) { s.ladder(s.n, 1, func(int) int { return 1 }) },
	"heavy-rungs":     func(s *sketch) { s.ladder(s.n-2, 10*s.n, func(v int) int { return 1 + v/2 }) },
	"rising-band": func(s *sketch) {
		const width = 3
		for v := 1; v < s.n; v++ {
			if v%width > 0 {
				s.add(v-1, v, v)
			}
			if v >= width {
				s.add(v-width, v, v)
			}
		}
	},
	"rising-circulant": func(s *sketch) {
		s.circulant(1, 2, 3)
		for i := range s.edges {
			s.edges[i].Weight += int64(i / 3)
		}
	},
	"wheel": func(s *sketch) {
		for v := 1; v < s.n; v++ {
			s.add(0, v, 1)
			s.add(v, 1+v%(s.n-1), 1)
		}
	},
	"sparse": func(s *sketch) {
		for v := 1; v < s.n; v++ {
			s.add(v, s.rng.IntN(v), 1)
		}
		for range s.n / 2 {
			s.add(s.rng.IntN(s.n), s.rng.IntN(s.n), 1)
		}
	},
	"small-world": func(s *sketch) {
		s.circulant(1, 2)
		for range s.n / 50 {
			s.add(s.rng.IntN(s.n), s.rng.IntN(s.n), 1)
		}
	},
	"cluster-ring": func(s *sketch) {
		const size = 50
		for first := 0; first < s.n; first += size {
			for range 300 {
				s.add(first+s.rng.IntN(size), first+s.rng.IntN(size), 1+s.rng.IntN(20))
			}
			for range 3 {
				s.add(first+s.rng.IntN(size), first+size+s.rng.IntN(size), 1+s.rng.IntN(5))
			}
		}
	},
}
