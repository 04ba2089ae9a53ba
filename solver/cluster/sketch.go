package cluster

import (
	"ghsync/internal/stablehash"
	"ghsync/solver/graph"
	"ghsync/solver/internal/tie"
)

// smallChange is the largest change between two graphs that are near each other. It is a
// share of the squares of the damped weights, so about 1% of the edges may differ.
const smallChange = 0.01

// sketch is a short summary of a graph. It adds each edge's damped weight, with a random sign,
// to a random one of its sums. The squared distance of two sketches then estimates that of
// their graphs to about an eighth (Alon, Matias and Szegedy, 1996). An edge's sign and sum
// depend only on its ends' names and its window's label.
type sketch struct {
	Sums [128]float32
	// Squares is the sum of the squares of the damped weights.
	Squares float64
}

func newSketch(f graph.Family, d *damping) *sketch {
	s := new(sketch)
	var sums [len(s.Sums)]float64
	names := tie.Hashes(f.Sum, 0)
	add := func(e graph.Edge, window uint64) {
		hash := tie.Mix(names[e.U]+names[e.V], window)
		weight := float64(d.of(e.Weight))
		sums[hash%uint64(len(sums))] += weight * signOf(hash)
		s.Squares += weight * weight
	}

	if len(f.Windows) < 2 {
		for e := range f.Sum.Edges() {
			add(e, 0)
		}
	} else {
		for _, w := range f.Windows {
			window := stablehash.String(w.Label)
			for _, e := range w.Edges {
				add(e, window)
			}
		}
	}

	for i, sum := range sums {
		s.Sums[i] = float32(sum)
	}
	return s
}

// signOf returns -1 if a hash's highest bit is set, and 1 otherwise. It has no branch,
// because the processor could never predict one.
func signOf(hash uint64) float64 {
	highestBit := int64(hash >> 63)
	return float64(1 - 2*highestBit)
}

// isNear reports whether two graphs differ by less than a small change.
func (s *sketch) isNear(other *sketch) bool {
	var distance float64
	for i := range s.Sums {
		difference := float64(s.Sums[i] - other.Sums[i])
		distance += difference * difference
	}
	return distance < smallChange*min(s.Squares, other.Squares)
}
