// Package generate makes seeded test graphs. Most families follow those of Grau
// (2007) and of Goldberg and Tsioutsiouliklis (2001); the rest are shapes on which
// simple cut tree methods take quadratic time.
package generate

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"

	"ghsync/solver/graph"
)

// Options size a graph. Only Nodes is required.
type Options struct {
	Nodes int
	// Degree is the mean number of edges at a node, for the families that leave it
	// open. 0 means 10.
	Degree int
	Seed   uint64
	// Connectivity is the weight of a minimum cut, for graphs with a given cactus. 0 means 4.
	Connectivity int
	// The next three are for those graphs too, and a graph that cannot have them is an error.
	// Edges is the exact number of edges, where one of weight w counts w times: they are parallel
	// only where the nodes leave little room. CrossingEdges is how many of them lie in minimum cuts.
	// 0 leaves either open. EmptyNodes is how many of the cactus's nodes hold none of the graph's.
	Edges, CrossingEdges, EmptyNodes int
	// Windows is the size of a family, and Edits the changes from one window of a
	// drifting one to the next. 0 means 5.
	Windows, Edits int
}

// Kind describes a family of graphs.
type Kind struct {
	Name, Description string

	make func(m *maker)
}

var kinds = []Kind{
	{"random", "unit edges between random pairs", (*maker).random},
	{"power-law", "unit edges by preferential attachment", (*maker).powerLaw},
	{"path", "a path, whose cut tree is as deep as it is long", (*maker).path},
	{"ring", "a ring of unit edges", (*maker).ring},
	{"ring-chords", "a heavy ring with a light chord for every second node", (*maker).ringWithChords},
	{"double-cycle", "a heavy ring with light chords, which hide one minimum cut", (*maker).doubleCycle},
	{"tree-seeded", "unit edges that use up the capacities of a random tree", (*maker).treeSeeded},
	{"cluster-grid", "random clusters of 25 nodes, joined in a grid", (*maker).clusterGrid},
	{"grid-uniform", "a grid with weights from 1 to 100", (*maker).uniformGrid},
	{"grid-lognormal", "a grid with log-normal weights", (*maker).lognormalGrid},
	{"rising-ring", "a ring whose weights rise along it", (*maker).risingRing},
	{"rising-ladder", "a ladder whose weights rise along it", (*maker).risingLadder},
	{"heavy-tree", "a heavy random tree under light random edges", (*maker).heavyTree},
	{"cactus", "a random cactus of unit edges", (*maker).cactus},
	{"cactus-graph", "a graph whose minimum cuts form a random cactus", (*maker).cactusGraph},
}

// Kinds lists the families of [Graph].
func Kinds() []Kind { return slices.Clone(kinds) }

// Graph returns a connected graph of the named family. Its nodes are named by their
// numbers, which are shuffled so that they say nothing about the structure.
func Graph(kind string, opts Options) (*graph.Graph, error) {
	i := slices.IndexFunc(kinds, func(k Kind) bool { return k.Name == kind })
	if i < 0 {
		return nil, fmt.Errorf("there is no family %q", kind)
	}
	m, err := newMaker(opts)
	if err != nil {
		return nil, err
	}
	kinds[i].make(m)
	if err := m.sizes.failure(); err != nil {
		return nil, err
	}
	shuffle(m.rng.Perm(m.n), m.edges)
	return graph.New(numbers(m.n), m.edges)
}

// maker gathers the edges of a graph on the nodes 0 to n-1.
type maker struct {
	n, degree    int
	rng          *rand.Rand
	edges        []graph.Edge
	connectivity int64
	sizes        sizes

	count, edits int // of a family
	windows      [][]graph.Edge
}

const maxNodes, maxEdges = 100_000_000, 500_000_000

func newMaker(opts Options) (*maker, error) {
	if opts.Degree == 0 {
		opts.Degree = 10
	}
	if opts.Nodes < 2 || opts.Nodes > maxNodes || opts.Degree < 2 || opts.Degree > 2*maxEdges/opts.Nodes {
		return nil, fmt.Errorf("a graph needs from 2 to %d nodes, a degree of 2 or more, and at most %d edges", maxNodes, maxEdges)
	}
	if opts.Connectivity < 0 || opts.Connectivity > maxEdges/opts.Nodes {
		return nil, fmt.Errorf("the connectivity must lie between 1 and %d", maxEdges/opts.Nodes)
	}
	return &maker{
		n: opts.Nodes, connectivity: int64(cmp.Or(opts.Connectivity, 4)), degree: opts.Degree, rng: rand.New(rand.NewPCG(opts.Seed, 0)),
		sizes: sizes{edges: opts.Edges, crossing: opts.CrossingEdges, empty: opts.EmptyNodes},
	}, nil
}

func (m *maker) add(u, v int, weight int64) {
	m.edges = append(m.edges, graph.Edge{U: graph.Node(u), V: graph.Node(v), Weight: weight})
}

func shuffle(number []int, edges []graph.Edge) {
	for i, e := range edges {
		edges[i].U, edges[i].V = graph.Node(number[e.U]), graph.Node(number[e.V])
	}
}

func numbers(n int) []string {
	names := make([]string, n)
	for v := range names {
		names[v] = strconv.Itoa(v)
	}
	return names
}
