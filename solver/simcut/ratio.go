package simcut

import (
	"cmp"
	"math"
	"math/bits"
)

// Ratio is the fraction Weight/Minimum. Minimum is positive, and Weight not negative.
type Ratio struct{ Weight, Minimum int64 }

// Compare orders two ratios exactly.
func (r Ratio) Compare(other Ratio) int {
	aHigh, aLow := bits.Mul64(uint64(r.Weight), uint64(other.Minimum))
	bHigh, bLow := bits.Mul64(uint64(other.Weight), uint64(r.Minimum))
	return cmp.Or(cmp.Compare(aHigh, bHigh), cmp.Compare(aLow, bLow))
}

// Float returns the ratio, rounded.
func (r Ratio) Float() float64 { return float64(r.Weight) / float64(r.Minimum) }

func larger(a, b Ratio) Ratio {
	if b.Compare(a) > 0 {
		return b
	}
	return a
}

// heaviest returns the largest weight whose ratio to minimum is below r, or with
// ties at most r. It is capped well above any cut.
func (r Ratio) heaviest(minimum int64, ties bool) int64 {
	high, low := bits.Mul64(uint64(r.Weight), uint64(minimum))
	if high >= uint64(r.Minimum) {
		return math.MaxInt64 - 1
	}
	weight, remainder := bits.Div64(high, low, uint64(r.Minimum))
	capped := int64(min(weight, math.MaxInt64-1))
	if remainder == 0 && !ties {
		capped--
	}
	return capped
}
