package graph

import (
	"strconv"
	"strings"
)

// Scale relates a graph's integer weights to the decimals they came from. The
// zero value is the scale of whole numbers.
type Scale struct {
	// Decimals is the number of decimal places: one unit is 10^-Decimals.
	Decimals int
	// Rounded counts the weights that did not fit those places exactly.
	Rounded int
}

// Quantize returns the weights as multiples of one power of ten.
//
// Whole numbers, and fractions of up to 15 significant digits, are held exactly.
// A longer fraction, such as 0.1+0.2 or 1/3 in floating point, asks for 9
// decimal places, or 12, 15 and so on until it keeps 6 significant digits. If
// the total would then pass [MaxTotalWeight], places are given up until it fits;
// with none left the error is [ErrOverflow]. No positive weight becomes zero.
func Quantize(weights []Decimal) ([]int64, Scale, error) {
	places := 0
	for _, d := range weights {
		places = max(places, d.wantedPlaces())
	}
	units := make([]int64, len(weights))
	for ; places >= 0; places-- {
		if rounded, fits := quantizeTo(units, weights, places); fits {
			return units, Scale{Decimals: places, Rounded: rounded}, nil
		}
	}
	return nil, Scale{}, ErrOverflow
}

func (d Decimal) wantedPlaces() int {
	if !d.noisy {
		return int(d.places)
	}
	leadingZeros := int(d.places) - len(strconv.FormatInt(d.digits, 10))
	return max(9, (leadingZeros+6+2)/3*3)
}

func quantizeTo(units []int64, weights []Decimal, places int) (rounded int, fits bool) {
	var total int64
	for i, d := range weights {
		x, ok := d.units(places)
		if !ok || x > MaxTotalWeight-total {
			return 0, false
		}
		units[i] = x
		total += x
		if int(d.places) > places || d.noisy && d.digits != x {
			rounded++
		}
	}
	return rounded, true
}

// Format writes a weight of zero or more units as an exact decimal number.
func (s Scale) Format(units int64) string {
	text := strconv.FormatInt(units, 10)
	if s.Decimals == 0 {
		return text
	}
	text = strings.Repeat("0", max(0, s.Decimals+1-len(text))) + text
	point := len(text) - s.Decimals
	return strings.TrimSuffix(text[:point]+"."+strings.TrimRight(text[point:], "0"), ".")
}

// Float returns the float64 nearest to a weight of zero or more units.
func (s Scale) Float(units int64) float64 {
	if s.Decimals == 0 {
		return float64(units)
	}
	x, _ := strconv.ParseFloat(s.Format(units), 64) // always well-formed and in range
	return x
}
