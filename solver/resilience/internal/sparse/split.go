package sparse

import (
	"cmp"
	"slices"
)

// measure is what a cut is judged by.
type measure struct {
	weight int64
	// smaller is the size of the smaller side.
	smaller int64
}

func measureOf(weight, sideSize, total int64) measure {
	return measure{weight: weight, smaller: min(sideSize, total-sideSize)}
}

// sparsity is the size of the smaller side for each unit of weight. The search maximises it.
func (m measure) sparsity() float64 {
	if m.smaller == 0 {
		return 0
	}
	return float64(m.smaller) / float64(m.weight)
}

// goal says which of two cuts is the better one.
type goal struct {
	// minSize makes any cut with a smaller side worse than all others.
	minSize int64
	// maxWeight, if positive, replaces sparsity by size: the best cut is the largest within this weight.
	maxWeight int64
}

// score is higher for a better cut.
func (g goal) score(m measure) float64 {
	switch {
	case m.smaller == 0 || m.smaller < g.minSize:
		return 0
	case g.maxWeight == 0:
		return m.sparsity()
	case m.weight > g.maxWeight:
		return 0
	}
	// The fraction is below 1, so the weight decides only between equal sizes.
	return float64(m.smaller) + 1/float64(m.weight+1)
}

// weightToBeat returns a weight above which no cut of a graph can score more than a given cut.
func (g goal) weightToBeat(m measure, total int64) int64 {
	if g.maxWeight > 0 {
		return g.maxWeight
	}
	return heaviestWith(g.score(m), total)
}

// heaviestWith returns the highest weight at which a cut can have a sparsity.
func heaviestWith(sparsity float64, total int64) int64 {
	const unlimited = 1 << 62
	weight := float64(total/2) / sparsity
	if weight >= unlimited {
		return unlimited
	}
	return int64(weight) + 1 // The division may have rounded down.
}

// split is a cut of one level.
type split struct {
	level *level
	goal  goal

	inside     []bool
	insideSize int64
	weight     int64
	// boundary lists the nodes of both sides that have an edge across, in rising order.
	boundary []int32
}

// newSplit returns the cut around some nodes.
func newSplit(l *level, side []int32, g goal) *split {
	s := &split{level: l, goal: g, inside: make([]bool, l.nodes())}
	s.move(side)
	return s
}

func (s *split) measure() measure { return measureOf(s.weight, s.insideSize, s.level.total) }

func (s *split) score() float64 { return s.goal.score(s.measure()) }

// flip puts a node on the other side. It leaves the weight and the boundary out of date.
func (s *split) flip(v int32) {
	if s.inside[v] {
		s.insideSize -= s.level.size[v]
	} else {
		s.insideSize += s.level.size[v]
	}
	s.inside[v] = !s.inside[v]
}

// move puts each of the nodes on the other side.
func (s *split) move(nodes []int32) {
	for _, v := range nodes {
		s.flip(v)
	}
	s.updateAfterFlips(nodes)
}

// updateAfterFlips brings the weight and the boundary up to date.
func (s *split) updateAfterFlips(flipped []int32) {
	suspects := s.boundary
	for _, u := range flipped {
		heads, _ := s.level.neighbours(u)
		for _, v := range heads {
			if s.inside[u] != s.inside[v] {
				suspects = append(suspects, u, v)
			}
		}
	}
	slices.Sort(suspects)
	s.findBoundary(slices.Compact(suspects))
}

// findBoundary sets the weight and the boundary, given sorted nodes that include the whole boundary.
func (s *split) findBoundary(suspects []int32) {
	s.weight = 0
	s.boundary = suspects[:0]
	for _, v := range suspects {
		across, _ := s.weightsAt(v)
		if across == 0 {
			continue
		}
		s.boundary = append(s.boundary, v)
		if s.inside[v] {
			s.weight += across
		}
	}
}

// weightsAt returns the weight of a node's edges to the other side, and to its own.
func (s *split) weightsAt(u int32) (across, within int64) {
	heads, weights := s.level.neighbours(u)
	for i, v := range heads {
		if s.inside[u] == s.inside[v] {
			within += weights[i]
		} else {
			across += weights[i]
		}
	}
	return across, within
}

// project turns the split into the same cut of the next finer level.
func (s *split) project() {
	coarse := s.level
	onBoundary := make([]bool, coarse.nodes())
	for _, group := range s.boundary {
		onBoundary[group] = true
	}

	inside := make([]bool, coarse.finer.nodes())
	var suspects []int32
	for v, group := range coarse.groupOf {
		inside[v] = s.inside[group]
		if onBoundary[group] {
			suspects = append(suspects, int32(v))
		}
	}
	s.level = coarse.finer
	s.inside = inside
	s.findBoundary(suspects)
}

// resembles reports whether two cuts of a level are so alike that refining both would be a waste:
// they differ by less than a tenth of the smaller side.
func (s *split) resembles(other *split) bool {
	const parts = 10
	a := s.measure().smaller
	b := other.measure().smaller
	tolerance := max(a, b) / parts
	if max(a, b)-min(a, b) > tolerance {
		return false
	}

	var differing int64
	for v, inside := range s.inside {
		if inside != other.inside[v] {
			differing += s.level.size[v]
		}
	}
	// If nearly all nodes differ, the two are the same cut with the sides swapped.
	return min(differing, s.level.total-differing) <= tolerance
}

// byFallingScore orders splits that have the same goal.
func byFallingScore(a, b *split) int { return cmp.Compare(b.score(), a.score()) }
