package cluster

import (
	"cmp"
	"context"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
	"ghsync/solver/simcut"
)

// The defaults of [Smallest]. The budget is per split, and there may be one split per node.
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
	opts    simcut.Options
	maxSize int
	splits  int // the cuts made so far
	proven  int // those of the cuts that are known to be smallest
}

// divideSmallest returns the default level of [Smallest], with its paths.
func divideSmallest(ctx context.Context, f graph.Family, opts Options) (*Clustering, error) {
	s := &smallest{
		hierarchy: newHierarchy(f.Sum.NumNodes()),
		connector: newConnector(f, opts),
		opts:      simcut.Options{Balanced: true, Budget: cmp.Or(opts.Budget, smallestBudget)},
		maxSize:   cmp.Or(opts.MaxSize, smallestMaxSize),
	}
	for _, component := range connectedPieces(f.Whole(), nil) {
		part := s.add(none)
		if err := s.divide(ctx, component, part); err != nil {
			return nil, err
		}
	}

	c := s.number(opts.Previous, opts.firstFreeID())
	c.Splits = s.splits
	c.Proven = s.proven
	return c, nil
}

// divide splits a part until its pieces are small. The loop goes on with the largest piece.
func (s *smallest) divide(ctx context.Context, f graph.Subfamily, part int32) error {
	for len(f.Nodes) > s.maxSize {
		pieces, err := s.split(ctx, f)
		if err != nil {
			return err
		}
		for _, piece := range pieces[1:] {
			child := s.add(part)
			if err := s.divide(ctx, piece, child); err != nil {
				return err
			}
		}

		// A split that only takes small pieces off adds no level above the rest. Otherwise,
		// taking off one node after another would make paths as long as the graph.
		f = pieces[0]
		onlySheds := len(f.Nodes) > s.maxSize && len(pieces[1].Nodes) <= s.maxSize
		if !onlySheds {
			part = s.add(part)
		}
	}

	s.fill(part, s.wellConnected(ctx, f.Nodes))
	return nil
}

// split makes one cut, and returns the connected pieces with the largest first.
func (s *smallest) split(ctx context.Context, f graph.Subfamily) ([]graph.Subfamily, error) {
	cut, err := simcut.Smallest(ctx, f.Family, s.opts)
	if err != nil {
		return nil, err
	}
	s.splits++
	if cut.Exact {
		s.proven++
	}

	pieces := connectedPieces(f, cut.Side)
	slices.SortStableFunc(pieces, func(a, b graph.Subfamily) int { return len(b.Nodes) - len(a.Nodes) })
	return pieces, nil
}

// connectedPieces returns the connected parts of both sides of a cut.
func connectedPieces(f graph.Subfamily, side []graph.Node) []graph.Subfamily {
	inside := make([]bool, len(f.Nodes))
	for _, v := range side {
		inside[v] = true
	}

	joined := sets.New(len(f.Nodes))
	for e := range f.Sum.Edges() {
		if e.Weight > 0 && inside[e.U] == inside[e.V] {
			joined.Join(e.U, e.V)
		}
	}
	return f.Divide(joined.Number())
}
