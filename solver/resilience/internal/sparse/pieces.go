package sparse

import (
	"slices"

	"ghsync/internal/team"
	"ghsync/solver/internal/sets"
)

// cutsOf turns splits of the finest level into cuts of the graph, each with two connected sides.
// A smaller side that falls apart gives a cut for each piece. One of the pieces is at least as
// sparse as the whole.
func (s *Search) cutsOf(pool []*split) []Cut {
	cuts := make([][]Cut, len(pool))
	team.Each(s.workers, len(pool), func(i int) {
		cut := pool[i]
		cut.connectLargerSide()

		taken := make([]bool, s.finest.nodes())
		for _, v := range cut.boundary {
			if cut.inside[v] != cut.largerIsInside() && !taken[v] {
				cuts[i] = append(cuts[i], s.pieceAt(v, cut.inside, taken))
			}
		}
	})
	return slices.Concat(cuts...)
}

// pieceAt returns the cut around the nodes that a start can reach on its own side, and marks those as taken.
func (s *Search) pieceAt(start int32, inside, taken []bool) (piece Cut) {
	taken[start] = true
	queue := []int32{start}
	for i := 0; i < len(queue); i++ {
		heads, weights := s.finest.neighbours(queue[i])
		for j, v := range heads {
			switch {
			case inside[v] != inside[start]:
				piece.Weight += weights[j]
			case !taken[v]:
				taken[v] = true
				queue = append(queue, v)
			}
		}
	}
	for _, v := range queue {
		piece.Side = append(piece.Side, s.original[v])
		piece.Size += s.finest.size[v]
	}
	return piece
}

func (s *split) largerIsInside() bool { return s.insideSize > s.level.total-s.insideSize }

// connectLargerSide gives all but one piece of the larger side to the other side. That side may
// then be the larger one, so the step repeats.
func (s *split) connectLargerSide() {
	for strays := s.strays(); len(strays) > 0; strays = s.strays() {
		s.move(strays)
	}
}

// strays returns the nodes of the larger side that are not in its largest piece.
//
// Each piece has a node on the boundary. So searches start from all those nodes at once, and merge
// when they meet. If the side is in one piece, they mostly have merged long before they cover it.
func (s *split) strays() []int32 {
	side := s.largerIsInside()
	queue := slices.DeleteFunc(slices.Clone(s.boundary), func(v int32) bool { return s.inside[v] != side })
	searchOf := make([]int32, s.level.nodes()) // counted from 1
	for i, v := range queue {
		searchOf[v] = int32(i + 1)
	}
	merged := sets.New(len(queue) + 1)

	pieces := len(queue)
	for i := 0; i < len(queue) && pieces > 1; i++ {
		u := queue[i]
		heads, _ := s.level.neighbours(u)
		for _, v := range heads {
			switch {
			case s.inside[v] != side:
			case searchOf[v] == 0:
				searchOf[v] = searchOf[u]
				queue = append(queue, v)
			case merged.Join(searchOf[u], searchOf[v]):
				pieces--
			}
		}
	}
	if pieces <= 1 {
		return nil
	}

	sizes := make([]int64, len(merged))
	for _, v := range queue {
		sizes[merged.Find(searchOf[v])] += s.level.size[v]
	}
	largest := int32(slices.Index(sizes, slices.Max(sizes)))
	return slices.DeleteFunc(queue, func(v int32) bool { return merged.Find(searchOf[v]) == largest })
}
