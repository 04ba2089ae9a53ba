package notation

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"ghsync/connector/internal/literal"
)

// These are the values of --decimal.
const (
	point = "point"
	comma = "comma"
)

const askForDecimal = "say which mark is the decimal one with --decimal point or --decimal comma"

var (
	// withPoint and withComma match a number with that decimal mark. The other mark, a space
	// or an apostrophe may stand between its thousands.
	withPoint = regexp.MustCompile(`^[+-]?(\d*|[1-9]\d{0,2}([, '\x{a0}\x{202f}]\d{3})+)(\.\d*)?([eE][+-]?\d+)?$`)
	withComma = regexp.MustCompile(`^[+-]?(\d*|[1-9]\d{0,2}([. '\x{a0}\x{202f}]\d{3})+)(,\d*)?([eE][+-]?\d+)?$`)

	// fromPoint and fromComma rewrite such a number with a point and without separators.
	fromPoint = strings.NewReplacer(",", "", " ", "", "'", "", "\u00a0", "", "\u202f", "")
	fromComma = strings.NewReplacer(",", ".", ".", "", " ", "", "'", "", "\u00a0", "", "\u202f", "")
)

// weightNotation is what is known so far of how a file writes its weights.
type weightNotation struct {
	decimal string // point or comma, once known
}

// rewrite returns a weight with a decimal point, and a missing one as nothing.
// It leaves what is no number in either notation for the caller to refuse.
func (w *weightNotation) rewrite(cell string) (string, error) {
	if w.isPlain(cell) {
		return cell, nil
	}
	if literal.IsMissing(cell) {
		return "", nil
	}
	if strings.HasPrefix(cell, "0x") { // graph-tool writes 4.5 as 0x1.2p+2
		if value, err := strconv.ParseFloat(cell, 64); err == nil {
			return strconv.FormatFloat(value, 'g', -1, 64), nil
		}
	}

	fitsPoint := withPoint.MatchString(cell)
	fitsComma := withComma.MatchString(cell)
	if !fitsPoint && !fitsComma {
		return cell, nil
	}
	if !strings.ContainsAny(cell, ".,") {
		return fromPoint.Replace(cell), nil
	}

	if w.decimal == "" {
		switch {
		case fitsPoint && fitsComma:
			return "", errUnsettled
		case fitsPoint:
			w.decimal = point
		default:
			w.decimal = comma
		}
	}

	switch {
	case w.decimal == point && fitsPoint:
		return fromPoint.Replace(cell), nil
	case w.decimal == comma && fitsComma:
		return fromComma.Replace(cell), nil
	}
	return "", fmt.Errorf("does not fit the decimal %s of the other numbers", w.decimal)
}

// isPlain reports whether a weight is right as it is, which spares it the patterns.
func (w *weightNotation) isPlain(cell string) bool {
	if w.decimal != point {
		return literal.AllDigits(cell)
	}
	whole, fraction, _ := strings.Cut(cell, ".")
	return literal.AllDigits(whole) && literal.AllDigits(fraction)
}

func hasComma(cell string) bool {
	return strings.Contains(cell, ",")
}
