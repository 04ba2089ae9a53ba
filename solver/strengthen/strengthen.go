// Package strengthen proposes the links to add to a network.
//
// Take a chain of five sites. The failure of any link parts it. [AgainstLinks] with K = 2 proposes
// one new link, between the two ends, after which it takes two failures. [AgainstNodes] does the
// same for failures of nodes. [LowerExposure] is for a budget: it gives the N links that help most.
//
// Without candidates, any two nodes may be linked, also again. The plans are then exact, and among
// equally good plans they prefer short links. With candidates the problems are NP-hard. A plan then
// comes with a lower bound, and is called optimal only if it meets that bound.
//
// Every plan is checked before it is returned, on the network with its links added.
// The same input always gives the same plan.
package strengthen

import (
	"errors"
	"fmt"

	"ghsync/solver/graph"
	"ghsync/solver/resilience"
	"ghsync/solver/strengthen/internal/nearby"
)

// Options tune a plan. The zero value is a good default.
type Options struct {
	// Candidates, unless it is nil, holds the only links that may be added, each of them once.
	// Of each, only U, V and Cost are read.
	Candidates []Link
	// Positions, unless it is nil, makes short links those of a short straight line.
	// Otherwise they are those between nodes that are few links apart.
	Positions *Positions
	// MaxMemory, if positive, refuses a plan that would take more bytes, with [ErrTooLarge].
	MaxMemory uint64
	// Workers limits the goroutines that compute at once; 0 means one per CPU. It changes no plan.
	Workers int
}

// Positions places the nodes in a plane, or on the globe.
type Positions struct {
	// X and Y hold the coordinates of each node. Both are NaN for a node that has no position.
	X, Y []float64
	// Geographic says that X is a longitude and Y a latitude, in degrees.
	Geographic bool
}

// Distance returns how far apart two nodes are, in kilometres if the positions are geographic.
// It is NaN if one of the nodes has no position.
func (p *Positions) Distance(u, v graph.Node) float64 {
	return nearby.Length(p.X[u], p.Y[u], p.X[v], p.Y[v], p.Geographic)
}

// Link is a link to add.
type Link struct {
	U, V graph.Node
	// Cost is that of the candidate. Without candidates it is 1.
	Cost int64
	// Protects is set by [LowerExposure]. It says by how much the link lowers the exposure,
	// once the links before it in the plan are there.
	Protects int64
}

// Plan is a set of links to add.
type Plan struct {
	Links []Link
	// Cost is the sum of the links' costs.
	Cost int64
	// LowerBound is a cost that no plan with the same result can undercut.
	// For [LowerExposure] it is an exposure that no plan of as many links can undercut.
	LowerBound int64
	// Optimal says that the plan meets its lower bound.
	Optimal bool

	// ExposureBefore and ExposureAfter are set by [LowerExposure]. The exposure is the load that
	// is cut off, summed over the failure of each single link.
	ExposureBefore, ExposureAfter int64

	// Unmet counts the weak places that no choice of the candidates can mend.
	// Remaining holds up to 100 of them, the weakest first.
	Unmet     int
	Remaining []Weakness
}

// mostRemaining limits [Plan.Remaining], since each weakness lists its side.
const mostRemaining = 100

// Weakness is a place at which the network falls short of the aim, even with the plan's links.
type Weakness struct {
	// Side holds the nodes that can be cut off, in rising order.
	Side []graph.Node
	// Links is the number of links whose failure does that. It is 0 if the side is apart already,
	// or if the failure of a node does it.
	Links int64
	// Critical holds the node whose failure cuts off the side, if there is one.
	Critical []graph.Node
}

// ErrTooLarge reports a plan that would not fit in [Options.MaxMemory].
var ErrTooLarge = errors.New("the plan would not fit in memory")

// errFailedCheck reports a fault in this package.
var errFailedCheck = errors.New("the plan has failed its own check")

// none stands for no node, no class and no team.
const none = -1

// task is the input of one plan.
type task struct {
	graph.Network
	Options
}

func newTask(network graph.Network, opts Options) (task, error) {
	t := task{Network: network, Options: opts}
	if _, err := resilience.NewSupply(network); err != nil {
		return t, err
	}
	n := network.Links.NumNodes()
	if p := opts.Positions; p != nil && (len(p.X) != n || len(p.Y) != n) {
		return t, errors.New("there must be one position per node")
	}

	var total int64
	for i, c := range opts.Candidates {
		switch {
		case min(c.U, c.V) < 0 || int(max(c.U, c.V)) >= n || c.U == c.V:
			return t, fmt.Errorf("candidate %d does not join two nodes of the network", i)
		case c.Cost < 0:
			return t, fmt.Errorf("candidate %d has a negative cost", i)
		case c.Cost > graph.MaxTotalWeight-total:
			return t, graph.ErrOverflow
		}
		total += c.Cost
	}
	return t, nil
}

func (t task) nodes() int { return t.Links.NumNodes() }

func (t task) space() (*nearby.Space, error) {
	if p := t.Positions; p != nil {
		return nearby.ByPositions(t.Links, p.X, p.Y, p.Geographic)
	}
	return nearby.BySteps(t.Links)
}

// checkMemory refuses so many items of so many bytes each, if they would not fit.
func (t task) checkMemory(items, bytesEach int64, what string) error {
	if t.MaxMemory > 0 && uint64(items) > t.MaxMemory/uint64(bytesEach) {
		return fmt.Errorf("%w: it takes at least %d %s", ErrTooLarge, items, what)
	}
	return nil
}

// with returns the network with more links.
func (t task) with(links []Link) (graph.Network, error) {
	edges := make([]graph.Edge, 0, t.Links.NumEdges()+len(links))
	for e := range t.Links.Edges() {
		edges = append(edges, e)
	}
	for _, l := range links {
		edges = append(edges, graph.Edge{U: l.U, V: l.V, Weight: 1})
	}

	strengthened := t.Network
	var err error
	strengthened.Links, err = graph.New(make([]string, t.nodes()), edges)
	return strengthened, err
}

// newPlan adds up the costs of the links.
func newPlan(links []Link, lowerBound int64) *Plan {
	plan := &Plan{Links: links, LowerBound: lowerBound}
	for _, l := range links {
		plan.Cost += l.Cost
	}
	plan.Optimal = plan.Cost == lowerBound
	return plan
}

// newLink returns a link that is no candidate.
func newLink(u, v graph.Node) Link { return Link{U: min(u, v), V: max(u, v), Cost: 1} }
