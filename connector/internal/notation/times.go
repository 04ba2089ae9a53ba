package notation

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"ghsync/connector/internal/literal"
)

// These are the values of --date-order.
const (
	dayFirst   = "dmy"
	monthFirst = "mdy"
)

const (
	monthsInYear = 12
	yearDigits   = 4
)

var (
	// numericDate matches "2024-3-1" and "1.3.2024 09:30".
	numericDate = regexp.MustCompile(`^(\d{1,4})([-/.])(\d{1,2})[-/.](\d{1,4})(?:[,T ]+(.+))?$`)
	// wordDate matches "Fri, 1 Mar 2024 09:30" and "March 1, 2024".
	wordDate = regexp.MustCompile(`^(?:[A-Za-z]+,? )?` + // the weekday
		`(?:(\d{1,2})\.?[- ]([A-Za-z]{3})[a-z]*\.?|([A-Za-z]{3})[a-z]*\.? (\d{1,2}),?)` + // day and month
		`[- ](\d{4})(?:,? +(.+))?$`) // the year and the time of day
	// timeOfDay matches "9:30", "1:05:07 PM" and "16:39:00 -0700 (PDT)".
	timeOfDay = regexp.MustCompile(`^(\d{1,2})(:\d\d)(:\d\d(?:[.,]\d+)?)?[ \x{202f}]*([AaPp][Mm])? *` +
		`([A-Z]{1,4}|[+-]\d\d(?::?\d\d)?)?(?: *\(.*\)|\[.*\])?$`) // the zone and a remark
	// serialDate matches a spreadsheet's count of days for the years from 1954 to 2064.
	serialDate = regexp.MustCompile(`^[2-5]\d{4}([.,]\d+)?$`)
	// epochWithComma matches an epoch number with a decimal comma.
	epochWithComma = regexp.MustCompile(`^\d{5,},\d+$`)
)

// zoneOffsets holds the zones that a mail header may name (RFC 5322).
var zoneOffsets = map[string]string{
	"Z": "Z", "UT": "Z", "UTC": "Z", "GMT": "Z",
	"EST": "-05", "EDT": "-04",
	"CST": "-06", "CDT": "-05",
	"MST": "-07", "MDT": "-06",
	"PST": "-08", "PDT": "-07",
}

// IsDate reports whether a cell has the form of a date.
func IsDate(cell string) bool {
	return numericDate.MatchString(cell) || wordDate.MatchString(cell)
}

// RewriteTime rewrites as ISO 8601 a date that stands alone, with no other rows to settle it.
// It returns what is no date as it is.
func RewriteTime(text string) (string, error) {
	alone := timeNotation{sawNonSerial: true}
	return alone.rewrite(text)
}

// timeNotation is what is known so far of how a file writes its times.
type timeNotation struct {
	order           string // dayFirst or monthFirst, once known
	sawEpoch        bool   // some time is a number that is no date
	sawSerial       bool   // all times so far, and at least one, could be a spreadsheet's counts of days
	sawNonSerial    bool   // some time is not a spreadsheet's count of days
	compactAreDates bool   // times such as 20240301 are known to be dates
}

// rewrite returns a date as ISO 8601, and a missing time as nothing.
// It leaves what is no date for the caller to judge.
func (t *timeNotation) rewrite(cell string) (string, error) {
	if cell == "" || literal.IsMissing(cell) {
		return "", nil
	}
	if !t.sawNonSerial {
		t.sawSerial = serialDate.MatchString(cell)
		t.sawNonSerial = !t.sawSerial
	}

	switch {
	case isUsualISO(cell):
		return cell, nil
	case !t.sawEpoch && isCompactDate(cell):
		if !t.compactAreDates {
			return "", errUnsettled
		}
		return cell[:4] + "-" + cell[4:6] + "-" + cell[6:], nil
	case literal.AllDigits(cell) || epochWithComma.MatchString(cell):
		t.sawEpoch = true
		return strings.Replace(cell, ",", ".", 1), nil
	}

	if match := wordDate.FindStringSubmatch(cell); match != nil {
		return rewriteWordDate(match)
	}
	if match := numericDate.FindStringSubmatch(cell); match != nil {
		return t.rewriteNumericDate(match)
	}
	return cell, nil
}

// isUsualISO knows the commonest forms of ISO 8601, which spares them the patterns.
func isUsualISO(cell string) bool {
	return hasShape(cell, "0000-00-00") ||
		hasShape(cell, "0000-00-00T00:00:00Z") ||
		hasShape(cell, "0000-00-00 00:00:00") ||
		hasShape(cell, "0000-00-00T00:00:00")
}

// hasShape reports whether a cell is the shape with any digit for each 0.
func hasShape(cell, shape string) bool {
	if len(cell) != len(shape) {
		return false
	}
	for i := range len(shape) {
		fits := cell[i] == shape[i] || shape[i] == '0' && literal.IsDigit(cell[i])
		if !fits {
			return false
		}
	}
	return true
}

// isCompactDate reports whether a cell is like 20240301, in the years from 1900 to 2099.
func isCompactDate(cell string) bool {
	const layout = "20060102"
	if len(cell) != len(layout) || cell < "1900" || cell > "2100" {
		return false
	}
	_, err := time.Parse(layout, cell)
	return err == nil
}

// rewriteWordDate takes a match of wordDate. That pattern has two places each for the day
// and the month, of which one is empty.
func rewriteWordDate(match []string) (string, error) {
	monthName := match[2] + match[3]
	parsed, err := time.Parse("Jan", monthName)
	if err != nil {
		return "", errors.New("names no English month")
	}
	return date{
		year:  match[5],
		month: strconv.Itoa(int(parsed.Month())),
		day:   match[1] + match[4],
		clock: match[6],
	}.iso()
}

// rewriteNumericDate takes a match of numericDate.
func (t *timeNotation) rewriteNumericDate(match []string) (string, error) {
	first := match[1]
	separator := match[2]
	second := match[3]
	third := match[4]
	clock := match[5]

	if len(first) == yearDigits {
		return date{year: first, month: second, day: third, clock: clock}.iso()
	}
	if len(third) != yearDigits {
		return "", errors.New("has no year of four digits")
	}

	day, month, err := t.dayAndMonth(first, second, separator)
	if err != nil {
		return "", err
	}
	return date{year: third, month: strconv.Itoa(month), day: strconv.Itoa(day), clock: clock}.iso()
}

// dayAndMonth tells which of two numbers is the day. The first date with a number above 12
// settles that for the file. So does a date with points, which has the day first wherever
// that form is used.
func (t *timeNotation) dayAndMonth(firstText, secondText, separator string) (day, month int, err error) {
	first, _ := strconv.Atoi(firstText) // the pattern lets only digits pass
	second, _ := strconv.Atoi(secondText)

	if t.order == "" {
		switch {
		case second > monthsInYear:
			t.order = monthFirst
		case first > monthsInYear || separator == ".":
			t.order = dayFirst
		case first != second:
			return 0, 0, fmt.Errorf("%w: give --date-order dmy or --date-order mdy", errUnsettled)
		}
	}

	day = first
	month = second
	if t.order == monthFirst {
		day, month = month, day
	}
	if month > monthsInYear {
		return 0, 0, fmt.Errorf("does not fit the order %s of the other dates or of --date-order", t.order)
	}
	return day, month, nil
}

// date holds the parts of a date in digits, and the time of day as the file has it.
type date struct {
	year, month, day string
	clock            string
}

func (d date) iso() (string, error) {
	day := fmt.Sprintf("%s-%02s-%02s", d.year, d.month, d.day)
	if d.clock == "" {
		return day, nil
	}
	clock, err := rewriteClock(d.clock)
	if err != nil {
		return "", err
	}
	return day + "T" + clock, nil
}

// rewriteClock makes "13:05:00-05" of "1:05 PM EST".
func rewriteClock(clock string) (string, error) {
	match := timeOfDay.FindStringSubmatch(clock)
	if match == nil {
		return "", errors.New("has no readable time of day")
	}
	hour, _ := strconv.Atoi(match[1]) // the pattern lets only digits pass
	minutes := match[2]
	seconds := cmp.Or(match[3], ":00")
	halfOfDay := strings.ToUpper(match[4])
	zone := match[5]

	switch halfOfDay {
	case "AM":
		hour %= 12
	case "PM":
		hour = hour%12 + 12
	}

	if offset, known := zoneOffsets[zone]; known {
		zone = offset
	} else if zone != "" && zone[0] != '+' && zone[0] != '-' {
		return "", errors.New("names its zone by an abbreviation, which is not unique: use an offset such as +01:00")
	}
	return fmt.Sprintf("%02d%s%s%s", hour, minutes, seconds, zone), nil
}
