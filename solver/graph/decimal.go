package graph

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// Decimal is a weight as it was given: a finite number, zero or more. The zero
// value is 0. [Quantize] turns decimals into a graph's integer weights.
type Decimal struct {
	// The value is digits × 10^-places. Where places > 0, digits does not end in 0.
	digits int64
	places int32
	// noisy marks a fraction with more digits than a float64 keeps faithfully,
	// such as 0.1+0.2 or 1/3: its last digits are an artefact.
	noisy bool
}

const (
	maxDigits      = 18  // any number of this many digits fits an int64
	faithfulDigits = 15  // any number of this many digits survives a float64
	maxPlaces      = 400 // beyond the smallest float64
)

// Each message completes a sentence that starts with the offending value.
var (
	errNotNumber = errors.New("is not a number")
	errNaN       = errors.New("is NaN, not a number")
	errInfinite  = errors.New("is infinite")
	errNegative  = errors.New("is negative")
	errTooLarge  = errors.New("overflows: weights may add up to 2^62-1 at most")
)

// IntDecimal returns x as a weight. It fails if x is negative or above
// [MaxTotalWeight].
func IntDecimal(x int64) (Decimal, error) {
	switch {
	case x < 0:
		return Decimal{}, errNegative
	case x > MaxTotalWeight:
		return Decimal{}, errTooLarge
	}
	return Decimal{digits: x}, nil
}

// FloatDecimal returns the shortest decimal that reads back as x, so 0.1 is
// exactly one tenth. It fails like [IntDecimal], and on NaN and infinities.
func FloatDecimal(x float64) (Decimal, error) {
	return ParseDecimal(strconv.FormatFloat(x, 'e', -1, 64))
}

// ParseDecimal reads a number such as 12, 0.25 or 1e-3. It fails like
// [FloatDecimal], and on any other text.
func ParseDecimal(text string) (Decimal, error) {
	if d, ok := parsePlain(text); ok {
		return d, nil
	}
	return parseAny(text)
}

// parsePlain reads the usual weight: digits, few enough to be faithful, and perhaps a point among them.
func parsePlain(text string) (d Decimal, ok bool) {
	if text == "" || len(text) > faithfulDigits || text == "." {
		return d, false
	}
	point := false
	for i := range len(text) {
		switch digit := text[i] - '0'; {
		case digit <= 9:
			d.digits = 10*d.digits + int64(digit)
		case text[i] == '.' && !point:
			point = true
			d.places = int32(len(text) - 1 - i)
		default:
			return d, false
		}
	}
	return d.trimmed(), true
}

// trimmed drops the zeros at the end of a fraction.
func (d Decimal) trimmed() Decimal {
	for d.places > 0 && d.digits%10 == 0 {
		d.digits /= 10
		d.places--
	}
	return d
}

func parseAny(text string) (Decimal, error) {
	if x, err := strconv.ParseInt(text, 10, 64); err == nil {
		return IntDecimal(x)
	}
	x, err := strconv.ParseFloat(text, 64)
	switch {
	case errors.Is(err, strconv.ErrSyntax) || strings.ContainsAny(text, "xX_"):
		return Decimal{}, errNotNumber
	case math.IsNaN(x):
		return Decimal{}, errNaN
	case err == nil && math.IsInf(x, 0):
		return Decimal{}, errInfinite
	case x < 0:
		return Decimal{}, errNegative
	case x > MaxTotalWeight:
		return Decimal{}, errTooLarge
	}
	digits, places := significand(text)
	switch {
	case digits == "":
		return Decimal{}, nil
	case text[0] == '-': // too small for a float64 to show its sign
		return Decimal{}, errNegative
	case places <= 0:
		return parseAny(digits + strings.Repeat("0", -places))
	}
	d := Decimal{noisy: len(digits) > faithfulDigits}
	if extra := min(len(digits)-maxDigits, places); extra > 0 {
		digits = digits[:len(digits)-extra]
		places -= extra
	}
	d.places = int32(min(places, maxPlaces))
	d.digits, err = strconv.ParseInt(digits, 10, 64)
	return d.trimmed(), err
}

// significand returns the digits of a well-formed number without the zeros at
// either end, and how many places the point stands left of the last one.
func significand(text string) (digits string, places int) {
	unsigned := strings.TrimLeft(text, "+-")
	mantissa, exponent, _ := strings.Cut(strings.ToLower(unsigned), "e")
	whole, fraction, _ := strings.Cut(mantissa, ".")
	shift, _ := strconv.ParseInt(exponent, 10, 32) // 0 if absent, clamped if huge
	all := whole + fraction
	digits = strings.TrimRight(all, "0")
	trailingZeros := len(all) - len(digits)
	places = len(fraction) - int(shift) - trailingZeros
	return strings.TrimLeft(digits, "0"), places
}

// units returns d × 10^places, rounded half up but never down to zero, so that
// rounding disconnects nothing. It returns false above MaxTotalWeight.
func (d Decimal) units(places int) (int64, bool) {
	x := d.digits
	shift := places - int(d.places)
	if x == 0 {
		return 0, true
	}
	for ; shift > 0; shift-- {
		if x > MaxTotalWeight/10 {
			return 0, false
		}
		x *= 10
	}
	if shift < 0 {
		for ; shift < -1 && x > 0; shift++ {
			x /= 10
		}
		x = max(1, (x+5)/10)
	}
	return x, true
}
