package cluster

import (
	"cmp"
	"context"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
	"ghsync/solver/simcut"
)

// The defaults of [Smallest]. The budget is per split, and there may be one per node.
const (
	smallestMaxSize = 30
	smallestBudget  = 1_000_000
)

// smallest divides parts by their smallest simultaneous cuts. Unlike the published
// method it also parts what a cut has left unconnected, so that no cluster joins
// nodes that have nothing to do with each other.
type smallest struct {
	*hierarchy
	connector
	opts           simcut.Options
	maxSize        int
	splits, proven int
}

func divideSmallest(ctx context.Context, f graph.Family, opts Options) (*smallest, error) {
	s := &smallest{
		hierarchy: newHierarchy(f.Sum.NumNodes()), connector: newConnector(f, opts),
		opts:    simcut.Options{Balanced: true, Budget: cmp.Or(opts.Budget, smallestBudget)},
		maxSize: cmp.Or(opts.MaxSize, smallestMaxSize),
	}
	for _, component := range connectedPieces(f.Whole(), nil) {
		if err := s.divide(ctx, component, s.add(none)); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// divide splits a part until its pieces are small. A split that only takes small pieces off adds
// no level above the rest, or taking off one node after another would make paths as long as the graph.
func (s *smallest) divide(ctx context.Context, f graph.Subfamily, part int32) error {
	for len(f.Nodes) > s.maxSize {
		cut, err := simcut.Smallest(ctx, f.Family, s.opts)
		if err != nil {
			return err
		}
		if s.splits++; cut.Exact {
			s.proven++
		}
		pieces := connectedPieces(f, cut.Side)
		slices.SortStableFunc(pieces, func(a, b graph.Subfamily) int { return len(b.Nodes) - len(a.Nodes) })
		for _, piece := range pieces[1:] {
			if err := s.divide(ctx, piece, s.add(part)); err != nil {
				return err
			}
		}
		if f = pieces[0]; len(f.Nodes) <= s.maxSize || len(pieces[1].Nodes) > s.maxSize {
			part = s.add(part)
		}
	}
	s.fill(part, s.wellConnected(ctx, f.Nodes))
	return nil
}

// connectedPieces returns the connected parts of both sides of a cut.
func connectedPieces(f graph.Subfamily, side []graph.Node) []graph.Subfamily {
	inside, joined := make([]bool, len(f.Nodes)), sets.New(len(f.Nodes))
	for _, v := range side {
		inside[v] = true
	}
	for e := range f.Sum.Edges() {
		if e.Weight > 0 && inside[e.U] == inside[e.V] {
			joined.Join(e.U, e.V)
		}
	}
	return f.Divide(joined.Number())
}
