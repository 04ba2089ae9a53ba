// Package notation rewrites weights and times from the notation of a file into one form:
// "1.234,5" becomes "1234.5", and "13/02/2024" becomes "2024-02-13".
//
// Some values can be read in two ways, such as "1,234" and "01/02/2024". A later row of the
// same file often shows which is meant, so the rows with such values wait until the end.
package notation

import (
	"errors"
	"fmt"
	"slices"

	"ghsync/connector/internal/format"
	"ghsync/connector/internal/literal"
)

// errUnsettled is about a value whose meaning a later row may settle.
var errUnsettled = errors.New("can be read in two ways")

// SerialDates is the note on times such as 45365.
const SerialDates = "the times are read as epoch numbers, which puts them in 1970, " +
	"but they look like a spreadsheet's serial dates, which count days: if they are, format the column as dates " +
	"and save it again"

// NoDelimiter stands for the delimiter of a file that is no table. Such a file has a decimal
// point, unless --decimal says otherwise.
const NoDelimiter = 0

// Rewriter rewrites the rows of one file.
type Rewriter struct {
	req       *format.Request
	delimiter byte
	timed     bool

	weights weightNotation
	times   timeNotation
	waiting []format.Row
}

// NewRewriter returns a rewriter for a file whose cells the delimiter separates.
// The last argument says whether the rows have times.
func NewRewriter(req *format.Request, delimiter byte, timed bool) *Rewriter {
	decimal := req.Decimal
	if decimal == "" && delimiter == NoDelimiter {
		decimal = point
	}
	return &Rewriter{
		req:       req,
		delimiter: delimiter,
		timed:     timed,
		weights:   weightNotation{decimal: decimal},
		times:     timeNotation{order: req.DateOrder},
	}
}

// IsPlain reports whether a row is right in any notation, as most are.
func IsPlain(row *format.Row) bool {
	return row.Time == "" && literal.AllDigits(row.Weight)
}

// Pass rewrites a row and yields it. A row that cannot be read yet waits for [Rewriter.Finish].
func (r *Rewriter) Pass(row format.Row, yield format.Yield) error {
	if IsPlain(&row) {
		return yield(row)
	}

	err := r.rewrite(&row)
	if err == nil {
		return yield(row)
	}
	if !errors.Is(err, errUnsettled) {
		return err
	}
	r.waiting = append(r.waiting, row)
	return r.req.CheckSize(0, len(r.waiting))
}

// PassNow is Pass for a row that cannot wait, because the file has ended.
func (r *Rewriter) PassNow(row format.Row, yield format.Yield) error {
	if err := r.rewrite(&row); err != nil {
		return err
	}
	return yield(row)
}

// Finish settles what the whole file shows, and yields the rows that have waited.
func (r *Rewriter) Finish(yield format.Yield) error {
	r.settleWeights()
	r.settleTimes()

	for _, row := range r.waiting {
		if err := r.PassNow(row, yield); err != nil {
			return err
		}
	}
	return nil
}

// settleWeights takes the point in "1.234" as a decimal point. It leaves the matter open
// where semicolons between the cells, or a comma in a weight, hint at a decimal comma.
func (r *Rewriter) settleWeights() {
	if r.weights.decimal != "" || r.delimiter == ';' {
		return
	}
	if !slices.ContainsFunc(r.waiting, func(row format.Row) bool { return hasComma(row.Weight) }) {
		r.weights.decimal = point
	}
}

// settleTimes takes 20240301 as a date, unless the file has other whole numbers for times.
func (r *Rewriter) settleTimes() {
	r.times.compactAreDates = !r.times.sawEpoch

	isCompact := func(row format.Row) bool { return isCompactDate(row.Time) }
	if r.times.compactAreDates && slices.ContainsFunc(r.waiting, isCompact) {
		r.req.Note("all times look like 20240301, so they are read as dates")
	}
	if r.timed && r.times.sawSerial {
		r.req.Note(SerialDates)
	}
}

// rewrite changes the row only if both its weight and its time can be read.
func (r *Rewriter) rewrite(row *format.Row) error {
	weight, weightErr := r.weights.rewrite(row.Weight)
	time, timeErr := r.times.rewrite(row.Time)

	// A weight that could wait must not hide a time that is wrong.
	if timeErr != nil && (weightErr == nil || errors.Is(weightErr, errUnsettled)) {
		return fmt.Errorf("line %d: the time %.40q %w", row.Line, row.Time, timeErr)
	}
	if weightErr != nil {
		return fmt.Errorf("line %d: the weight %.40q %w: %s", row.Line, row.Weight, weightErr, askForDecimal)
	}

	row.Weight = weight
	row.Time = time
	return nil
}
