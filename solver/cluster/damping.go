package cluster

import (
	"math"

	"ghsync/solver/graph"
)

// damping turns a pair's total weight w into log(1+w), so that a few very busy pairs do
// not outweigh the many that show who belongs together. The least weight becomes 1.
type damping struct {
	// unit is what the whole-numbered weight 1 stands for.
	unit float64
	// small holds the results for the commonest weights.
	small [64]float32
}

func newDamping(scale graph.Scale) *damping {
	// Between these units, the logarithms neither vanish nor overflow.
	const (
		leastUnit    = 1e-100
		greatestUnit = 1e100
	)
	d := &damping{unit: min(max(scale.Float(1), leastUnit), greatestUnit)}
	for w := range d.small {
		d.small[w] = d.compute(int64(w))
	}
	return d
}

func (d *damping) compute(w int64) float32 {
	return float32(math.Log1p(float64(w)*d.unit) / math.Log1p(d.unit))
}

// of returns the damped value of a weight.
func (d *damping) of(w int64) float32 {
	if w < int64(len(d.small)) {
		return d.small[w]
	}
	return d.compute(w)
}
