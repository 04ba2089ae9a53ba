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
	// Edges is the exact number of edges, where one of weight w counts w times. Edges are parallel
	// only where the nodes leave little room. 0 leaves the number open.
	//
	// Edges, CrossingEdges and EmptyNodes are only for graphs with a given cactus. It is an error
	// if the graph cannot have these sizes.
	Edges int
	// CrossingEdges is how many of the edges lie in minimum cuts. 0 leaves the number open.
	CrossingEdges int
	// EmptyNodes is how many of the cactus's nodes hold no node of the graph.
	EmptyNodes int
	// Windows is the number of windows in a family. 0 means 5.
	Windows int
	// Edits is the number of changes from one window of a drifting family to the next. 0 means 5.
	Edits int
}

// These stand in for the options that are 0.
const (
	defaultDegree       = 10
	defaultConnectivity = 4
	defaultWindows      = 5
	defaultEdits        = 5
)

// Larger graphs are refused.
const (
	maxNodes = 100_000_000
	maxEdges = 500_000_000
)

// Kind describes a family of graphs.
type Kind struct {
	Name, Description string

	make func(m *maker)
}

func newKind(name, description string, build func(m *maker)) Kind {
	return Kind{Name: name, Description: description, make: build}
}

func findKind(among []Kind, name string) (Kind, error) {
	for _, kind := range among {
		if kind.Name == name {
			return kind, nil
		}
	}
	return Kind{}, fmt.Errorf("there is no family %q", name)
}

var kinds = []Kind{
	newKind("random", "unit edges between random pairs", (*maker).random),
	newKind("power-law", "unit edges by preferential attachment", (*maker).powerLaw),
	newKind("path", "a path, whose cut tree is as deep as it is long", (*maker).path),
	newKind("ring", "a ring of unit edges", (*maker).ring),
	newKind("ring-chords", "a heavy ring with a light chord for every second node", (*maker).ringWithChords),
	newKind("double-cycle", "a heavy ring with light chords, which hide one minimum cut", (*maker).doubleCycle),
	newKind("tree-seeded", "unit edges that use up the capacities of a random tree", (*maker).treeSeeded),
	newKind("cluster-grid", "random clusters of 25 nodes, joined in a grid", (*maker).clusterGrid),
	newKind("grid-uniform", "a grid with weights from 1 to 100", (*maker).uniformGrid),
	newKind("grid-lognormal", "a grid with log-normal weights", (*maker).lognormalGrid),
	newKind("rising-ring", "a ring whose weights rise along it", (*maker).risingRing),
	newKind("rising-ladder", "a ladder whose weights rise along it", (*maker).risingLadder),
	newKind("heavy-tree", "a heavy random tree under light random edges", (*maker).heavyTree),
	newKind("cactus", "a random cactus of unit edges", (*maker).cactus),
	newKind("cactus-graph", "a graph whose minimum cuts form a random cactus", (*maker).cactusGraph),
}

// Kinds lists the families of [Graph].
func Kinds() []Kind { return slices.Clone(kinds) }

// Graph returns a connected graph of the named family. Its nodes are named by their
// numbers, which are shuffled so that they say nothing about the structure.
func Graph(kind string, opts Options) (*graph.Graph, error) {
	chosen, err := findKind(kinds, kind)
	if err != nil {
		return nil, err
	}
	m, err := newMaker(opts)
	if err != nil {
		return nil, err
	}

	chosen.make(m)
	if err := m.sizes.failure(); err != nil {
		return nil, err
	}
	m.shuffleNodes()
	return graph.New(numbers(m.n), m.edges)
}

// maker gathers the edges of a graph on the nodes 0 to n-1.
//
// A seed must give the same graph in every release, so the order of the draws from rng is fixed.
type maker struct {
	n            int
	degree       int
	connectivity int64
	sizes        sizes
	rng          *rand.Rand
	edges        []graph.Edge

	// The rest is for families of windows.
	windowCount int
	edits       int
	windows     [][]graph.Edge // the windows that are finished
}

func newMaker(opts Options) (*maker, error) {
	degree := cmp.Or(opts.Degree, defaultDegree)
	if opts.Nodes < 2 || opts.Nodes > maxNodes || degree < 2 || degree > 2*maxEdges/opts.Nodes {
		return nil, fmt.Errorf("a graph needs from 2 to %d nodes, a degree of 2 or more, and at most %d edges",
			maxNodes, maxEdges)
	}
	if opts.Connectivity < 0 || opts.Connectivity > maxEdges/opts.Nodes {
		return nil, fmt.Errorf("the connectivity must lie between 1 and %d", maxEdges/opts.Nodes)
	}
	return &maker{
		n:            opts.Nodes,
		degree:       degree,
		connectivity: int64(cmp.Or(opts.Connectivity, defaultConnectivity)),
		sizes:        sizes{edges: opts.Edges, crossing: opts.CrossingEdges, empty: opts.EmptyNodes},
		rng:          rand.New(rand.NewPCG(opts.Seed, 0)),
	}, nil
}

func (m *maker) add(u, v int, weight int64) {
	m.edges = append(m.edges, graph.Edge{U: graph.Node(u), V: graph.Node(v), Weight: weight})
}

// shuffleNodes gives the nodes of the edges so far random numbers, and returns each node's new number.
func (m *maker) shuffleNodes() (number []int) {
	number = m.rng.Perm(m.n)
	renumber(m.edges, number)
	return number
}

// renumber replaces each end v of the edges by number[v].
func renumber(edges []graph.Edge, number []int) {
	for i, e := range edges {
		edges[i].U = graph.Node(number[e.U])
		edges[i].V = graph.Node(number[e.V])
	}
}

// pick returns a random item.
func pick[T any](rng *rand.Rand, items []T) T { return items[rng.IntN(len(items))] }

// shuffle puts the items in a random order.
func shuffle[T any](rng *rand.Rand, items []T) {
	rng.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
}

// numbers returns the names "0" to "n-1".
func numbers(n int) []string {
	names := make([]string, n)
	for v := range names {
		names[v] = strconv.Itoa(v)
	}
	return names
}
