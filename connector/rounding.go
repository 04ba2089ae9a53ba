package connector

import (
	"math"
	"slices"

	"ghsync/internal/fault"
	"ghsync/solver/graph"
)

// All weights are held as whole numbers of one unit, and their total must fit 62 bits. Very large
// weights therefore force a coarse unit on the small ones. This file refuses such a range.

// roundingTolerance is by how much of itself rounding may change an answer.
const roundingTolerance = 1e-4

// distorted returns the positions of the numbers that rounding has changed by more than the tolerance.
func distorted(given []graph.Decimal, units []int64, scale graph.Scale) []int {
	if scale.Rounded == 0 {
		return nil
	}
	var positions []int
	for i, rounded := range units {
		if float64(rounded)*roundingTolerance >= 1 { // rounding moves a number by less than a unit
			continue
		}
		exact := valueOf(given[i])
		if math.Abs(scale.Float(rounded)-exact) > roundingTolerance*exact {
			positions = append(positions, i)
		}
	}
	return positions
}

// valueOf returns a decimal to at least six digits.
func valueOf(d graph.Decimal) float64 {
	units, scale, _ := graph.Quantize([]graph.Decimal{d}) // one number alone always fits
	return scale.Float(units[0])
}

// checkRounding refuses the rounded weights of the rows if some cut could change by more than the tolerance.
func (r *rules) checkRounding(names []string, all rows, units []int64, scale graph.Scale) error {
	positions := distorted(all.weights, units, scale)
	if positions == nil {
		return nil
	}
	// A window or a direction may lack the heavy edges that make a light one harmless.
	isOneGraph := !r.timed && !r.byType && !r.directed
	if isOneGraph {
		positions = decisive(names, all.edges, positions)
	}
	if len(positions) == 0 {
		return nil
	}
	return tooWideRange("weight", all.weights[positions[0]], units[positions[0]], slices.Max(units), scale)
}

// decisive leaves out the distorted edges whose ends a path of heavy edges joins. Each cut through
// such an edge also crosses the path, and beside a heavy edge all the errors together do not count.
func decisive(names []string, edges []graph.Edge, positions []int) []int {
	heavyFrom := int64(float64(len(positions)) / roundingTolerance)
	isLight := func(e graph.Edge) bool { return e.Weight < heavyFrom }
	heavy, err := graph.New(names, slices.DeleteFunc(slices.Clone(edges), isLight))
	if err != nil {
		return positions
	}

	component, _ := heavy.Components()
	return slices.DeleteFunc(positions, func(i int) bool {
		return component[edges[i].U] == component[edges[i].V]
	})
}

// tooWideRange returns the error for a weight or a load that is too small beside the largest.
func tooWideRange(noun string, small graph.Decimal, rounded, largest int64, scale graph.Scale) error {
	return fault.Inputf("the %ss span too wide a range: beside %g, the %[1]s %[3]g would be rounded to %g, "+
		"which would change the answers. If the largest stand for \"unlimited\", lower them to just above "+
		"the total of the others; if the smallest do not matter, set them to 0",
		noun, scale.Float(largest), valueOf(small), scale.Float(rounded))
}
