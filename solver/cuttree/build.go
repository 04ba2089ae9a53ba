// Package cuttree computes the cut tree of a graph (Gomory and Hu, 1961), and
// answers questions about minimum cuts from it.
//
// A cut tree has the graph's nodes. The lightest edge on its path between two nodes weighs as
// much as a minimum cut between them. [Build] computes a [Tree], whose methods give the cuts.
package cuttree

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"

	"ghsync/internal/team"
	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
	"ghsync/solver/internal/tie"
)

// Options tune [Build]. The zero value is a good default.
type Options struct {
	// Algorithm is [Auto] if it is empty.
	Algorithm Algorithm
	// Orderings lets [FlowComponent] try a maximum adjacency ordering before a flow.
	Orderings bool
	// Workers limits the goroutines that compute at once; 0 means one per CPU.
	// It has no effect on the tree.
	Workers int
	// Seed varies the choice among equally light cuts.
	Seed uint64
	// Progress, if set, hears how many of the tree's edges have been found. Calls
	// do not overlap, done never falls, and the last call has done == total.
	Progress func(done, total int)
}

// Build returns a cut tree of g, which does not depend on the number of workers.
// It fails on an unknown algorithm, with [ErrUnsuitable], and when ctx ends.
//
// The default method splits g into its 2-connected blocks, and runs the Gomory-Hu
// method on each with flows that stay near their cut. That is close to linear time
// on most graphs.
func Build(ctx context.Context, g *graph.Graph, opts Options) (*Tree, error) {
	opts.Workers = team.Workers(opts.Workers)
	ctx, seats, err := team.Enter(ctx, opts.Workers)
	if err != nil {
		return nil, err
	}
	defer seats.Leave()

	b := newBuilder(g, opts)
	b.idle.Seats = seats
	switch opts.Algorithm {
	case "", Auto:
		b.auto(ctx)
	case GomoryHu:
		b.gomoryHu(ctx)
	case Gusfield:
		b.gusfield(ctx)
	case FlowComponent:
		b.flowComponent(ctx, b.components(), opts.Orderings)
	case TreePacking:
		if err := b.treePacking(ctx); err != nil {
			return nil, err
		}
	default:
		return nil, fmt.Errorf("there is no algorithm %q", opts.Algorithm)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}

	b.report(0)
	tree := newTree(g, b.links, b.degrees, b.hashes)
	tree.stats = b.stats()
	return tree, nil
}

// builder is the state that all supernodes share. The type [supernode] explains the terms.
type builder struct {
	graph *graph.Graph
	seed  uint64
	// Per node of the graph:
	hashes  []uint64
	degrees []int64

	// Each worker has a solver. The first is the caller's.
	workers int
	first   *flow.Solver
	idle    team.Pool[*flow.Solver]

	// links are the tree's edges. A link gets its weight when its cut is found. It gets
	// each end when the supernode at that end is down to one terminal.
	links     []link
	usedLinks atomic.Int32

	progress     func(done, total int)
	progressLock sync.Mutex
	done, total  int

	// These are the counters behind [Stats].
	flows, flowNodes, orderings, trees atomic.Int64
	// totalWork counts the arcs that flows and foldings have scanned.
	totalWork atomic.Int64
}

// link is an edge of the tree.
type link struct {
	ends   [2]graph.Node
	weight int64
}

func newLink(u, v graph.Node, weight int64) link {
	return link{ends: [2]graph.Node{u, v}, weight: weight}
}

// linkEnd is one end of a link. The value e stands for links[e/2].ends[e%2].
type linkEnd uint32

func newBuilder(g *graph.Graph, opts Options) *builder {
	b := &builder{
		graph:    g,
		seed:     opts.Seed,
		progress: opts.Progress,
		workers:  max(1, min(opts.Workers, g.NumNodes())),
		first:    new(flow.Solver),
	}
	for range b.workers - 1 {
		b.idle.Put(new(flow.Solver))
	}
	return b
}

// rankNodes finds each node's degree, by which nodes are ordered, and its hash, which breaks ties.
func (b *builder) rankNodes() {
	b.hashes = tie.Hashes(b.graph, b.seed)
	b.degrees = make([]int64, b.graph.NumNodes())
	for v := range b.degrees {
		b.degrees[v] = b.graph.Degree(graph.Node(v))
	}
}

// takeLinks returns the first of count consecutive unused links.
func (b *builder) takeLinks(count int) int {
	return int(b.usedLinks.Add(int32(count))) - count
}

// attach makes v the node at an end of a link.
func (b *builder) attach(end linkEnd, v graph.Node) { b.links[end/2].ends[end%2] = v }

// report tells [Options.Progress] that more links have been found.
func (b *builder) report(newLinks int) {
	if b.progress == nil {
		return
	}
	b.progressLock.Lock()
	defer b.progressLock.Unlock()
	b.done += newLinks
	b.progress(b.done, b.total)
}
