package mincut

import (
	"context"
	"fmt"
	"math/big"
	"math/bits"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
	"ghsync/solver/internal/shrink"
)

// A leaf must have more than twice as many nodes as the factor of a listing, and all its
// cuts are tried. So the factor has a limit, unless the whole graph fits in a leaf.
const (
	maxRandomFactor = 8
	largestLeaf     = 2*maxRandomFactor + 2
)

func kargerStein(ctx context.Context, g *shrink.Graph, opts Options) (Cut, float64, error) {
	component, count := g.Components()
	if count > 1 {
		return Cut{Side: sets.Members(component, count)[0]}, 0, nil
	}

	cuts, failure, err := listAtRandom(ctx, g, big.NewRat(1, 1), 1, opts)
	if err != nil {
		return Cut{}, 0, err
	}
	return cuts[0], failure, nil
}

// listAtRandom returns the lightest cuts that the leaves of recursive contraction show in a
// connected graph, up to count of them and up to a factor α times the lightest.
//
// A graph of n nodes weighs at least n/2 minimum cuts, so contracting one edge destroys a
// wanted cut with a chance of at most 2α/n.
func listAtRandom(
	ctx context.Context, g *shrink.Graph, factor *big.Rat, count int, opts Options,
) (cuts []Cut, failure float64, err error) {
	const (
		smallestLeaf = 8 // Trying all cuts of so few nodes is quicker than contracting them.
		sidesPerStep = 8 // Weighing so many sides of a leaf costs about as much as one edge.
	)
	alpha, _ := factor.Float64()
	if alpha > maxRandomFactor && g.NumNodes() > largestLeaf {
		return nil, 0, fmt.Errorf("%w: it lists cuts of at most %d times the minimum", ErrUnsuitable, maxRandomFactor)
	}

	leafForFactor := int(2*min(alpha, maxRandomFactor)) + 2
	leafSize := min(g.NumNodes(), max(smallestLeaf, leafForFactor))
	sides := 1 << (leafSize - 1)
	r := recursion{
		survives:  func(n float64) float64 { return 1 - 2*alpha/n },
		exponent:  2 * alpha,
		leafSize:  leafSize,
		leafSteps: int64(sides / sidesPerStep),
	}
	// A plain contraction shows each wanted cut among so many sides, which bounds their number.
	mostCuts := float64(sides) / r.survival(g.NumNodes(), leafSize)
	r.wanted = min(float64(count), mostCuts)

	found := newCollection(factor, count, opts.memory())
	r.newVisitor = func() func(*trial) error {
		l := leafCuts{
			collection: found,
			knownBar:   found.bar,
			weights:    make([]int64, sides),
			attachment: make([]int64, sides),
			between:    make([]int64, leafSize*leafSize),
		}
		return l.visit
	}
	failure, err = r.run(ctx, g, opts)
	return found.sorted(), failure, err
}

// leafCuts weighs every cut of a leaf. A side leaves out node 0. It is a set of bits,
// in which bit i stands for node i+1.
type leafCuts struct {
	*collection
	knownBar   rank    // the collection's bar when this goroutine last saw it
	weights    []int64 // per side, the weight of its cut
	attachment []int64 // per side, the weight of its edges to the node that is being added
	between    []int64 // per pair of nodes
}

// lowestNode returns the lowest node of a side that is not empty.
func lowestNode(side int) int { return 1 + bits.TrailingZeros(uint(side)) }

func withoutLowestNode(side int) int { return side & (side - 1) }

// visit adds each node to each side of lower nodes. So each cut is weighed in constant time.
func (l *leafCuts) visit(t *trial) error {
	n := t.leafSize
	clear(l.between)
	for _, e := range t.leaf().edges {
		u := int(e.U)
		v := int(e.V)
		l.between[u*n+v] = e.Weight
		l.between[v*n+u] = e.Weight
	}

	for v := 1; v < n; v++ {
		row := l.between[v*n : (v+1)*n]
		var degree int64
		for _, weight := range row {
			degree += weight
		}

		bit := 1 << (v - 1)
		for lower := range bit {
			if lower > 0 {
				l.attachment[lower] = l.attachment[withoutLowestNode(lower)] + row[lowestNode(lower)]
			}
			side := bit | lower
			weight := l.weights[lower] + degree - 2*l.attachment[lower]
			l.weights[side] = weight
			if weight > l.knownBar.weight {
				continue
			}
			if err := l.offer(t, side); err != nil {
				return err
			}
		}
	}
	return nil
}

// offer passes a cut of the leaf on to the collection, unless it is known to rank too high.
func (l *leafCuts) offer(t *trial, side int) (err error) {
	r := rank{weight: l.weights[side]}
	for rest := side; rest > 0; rest = withoutLowestNode(rest) {
		r.key = r.key.with(t.leaf().keys[lowestNode(rest)])
	}
	if r.compare(l.knownBar) >= 0 {
		return nil
	}
	l.knownBar, err = l.add(r, func() []graph.Node { return t.expandSide(side) })
	return err
}

// expandSide returns the smaller side in the whole graph of a cut of the leaf.
func (t *trial) expandSide(side int) []graph.Node {
	label := make([]int32, t.leafSize)
	for rest := side; rest > 0; rest = withoutLowestNode(rest) {
		label[lowestNode(rest)] = 1
	}
	label = t.expand(label)
	inside := sets.Members(label, 2)[1]
	return sets.Smaller(inside, len(label))
}
