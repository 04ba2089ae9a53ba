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

// zeroRatio and unitRatio are the ratios 0 and 1.
var (
	zeroRatio = Ratio{Weight: 0, Minimum: 1}
	unitRatio = Ratio{Weight: 1, Minimum: 1}
)

// below reports whether r is less than other.
func (r Ratio) below(other Ratio) bool { return r.Compare(other) < 0 }

func larger(a, b Ratio) Ratio {
	if a.below(b) {
		return b
	}
	return a
}

// heaviest returns the largest weight whose ratio to minimum is below r. With ties,
// the ratio may also equal r. The result is capped well above any cut.
func (r Ratio) heaviest(minimum int64, ties bool) int64 {
	const highest = math.MaxInt64 - 1 // A caller may still add 1.

	high, low := bits.Mul64(uint64(r.Weight), uint64(minimum))
	if high >= uint64(r.Minimum) {
		return highest // The quotient does not fit in 64 bits.
	}

	weight, remainder := bits.Div64(high, low, uint64(r.Minimum))
	capped := int64(min(weight, highest))
	if remainder == 0 && !ties {
		capped--
	}
	return capped
}
