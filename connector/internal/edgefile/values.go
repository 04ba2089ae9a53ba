package edgefile

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// errUnsettled is about a value whose meaning a later row may settle.
var errUnsettled = errors.New("can be read in two ways")

// values rewrites weights and times in one form. Rows that it cannot read yet wait
// until the end of the file.
type values struct {
	file      *File
	separator byte
	decimal   string // point or comma, once known
	dateOrder string
	epochs    bool // some time is a number that is no date
	compact   bool // times such as 20240301 are dates
	notSerial bool // some time is not what a spreadsheet makes of a date
	waiting   []Row
}

func newValues(f *File, separator byte) values {
	return values{file: f, separator: separator, decimal: f.opts.Decimal, dateOrder: f.opts.DateOrder}
}

func (v *values) pass(row Row, yield func(Row) error) error {
	if row.Time == "" && allDigits(row.Weight) {
		return yield(row)
	}
	clean, err := v.rewrite(row)
	switch {
	case err == nil:
		return yield(clean)
	case !errors.Is(err, errUnsettled):
		return err
	}
	v.waiting = append(v.waiting, row)
	return v.file.fits(0, len(v.waiting))
}

func (v *values) finish(yield func(Row) error) error {
	// Only where semicolons point to a decimal comma can a point be something else.
	if v.decimal == "" && v.separator != ';' && !slices.ContainsFunc(v.waiting, func(r Row) bool { return strings.Contains(r.Weight, ",") }) {
		v.decimal = "point"
	}
	if v.compact = !v.epochs; v.compact && slices.ContainsFunc(v.waiting, func(r Row) bool { return isCompactDate(r.Time) }) {
		v.file.note("all times look like 20240301, so they are read as dates")
	}
	if v.file.Timed && !v.notSerial {
		v.file.note("the times are read as epoch numbers, but look like a spreadsheet's counts of days; if they are, save them as dates")
	}
	for _, row := range v.waiting {
		clean, err := v.rewrite(row)
		if err == nil {
			err = yield(clean)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (v *values) rewrite(row Row) (Row, error) {
	number, badNumber := v.number(row.Weight)
	moment, badMoment := v.moment(row.Time)
	switch {
	case badNumber != nil && (badMoment == nil || !errors.Is(badNumber, errUnsettled)):
		return row, fmt.Errorf("line %d: the weight %.40q %w: say which mark is the decimal one with --decimal point or --decimal comma", row.Line, row.Weight, badNumber)
	case badMoment != nil:
		return row, fmt.Errorf("line %d: the time %.40q %w", row.Line, row.Time, badMoment)
	}
	row.Weight, row.Time = number, moment
	return row, nil
}

var (
	withPoint = regexp.MustCompile(`^[+-]?(\d*|[1-9]\d{0,2}([, '\x{a0}\x{202f}]\d{3})+)(\.\d*)?([eE][+-]?\d+)?$`)
	withComma = regexp.MustCompile(`^[+-]?(\d*|[1-9]\d{0,2}([. '\x{a0}\x{202f}]\d{3})+)(,\d*)?([eE][+-]?\d+)?$`)

	fromPoint = strings.NewReplacer(",", "", " ", "", "'", "", "\u00a0", "", "\u202f", "")
	fromComma = strings.NewReplacer(",", ".", ".", "", " ", "", "'", "", "\u00a0", "", "\u202f", "")
)

func allDigits(text string) bool {
	for i := range len(text) {
		if text[i]-'0' > 9 {
			return false
		}
	}
	return true
}

// number leaves what is no number in either style for the caller to refuse.
func (v *values) number(cell string) (string, error) {
	if whole, fraction, _ := strings.Cut(cell, "."); allDigits(cell) || v.decimal == "point" && allDigits(whole) && allDigits(fraction) {
		return cell, nil
	}
	if isMissing(cell) {
		return "", nil
	}
	if strings.HasPrefix(cell, "0x") { // as graph-tool writes it, with an exponent
		if x, err := strconv.ParseFloat(cell, 64); err == nil {
			return strconv.FormatFloat(x, 'g', -1, 64), nil
		}
	}
	point, comma := withPoint.MatchString(cell), withComma.MatchString(cell)
	switch {
	case !point && !comma:
		return cell, nil
	case !strings.ContainsAny(cell, ".,"):
		return fromPoint.Replace(cell), nil
	case v.decimal == "" && point && comma:
		return "", errUnsettled
	case v.decimal == "" && point:
		v.decimal = "point"
	case v.decimal == "":
		v.decimal = "comma"
	}
	if v.decimal == "point" && point {
		return fromPoint.Replace(cell), nil
	} else if v.decimal == "comma" && comma {
		return fromComma.Replace(cell), nil
	}
	return "", fmt.Errorf("does not fit the decimal %s of the file", v.decimal)
}
