package edgefile

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	clock "time"
)

var (
	numericDate = regexp.MustCompile(`^(\d{1,4})([-/.])(\d{1,2})[-/.](\d{1,4})(?:[,T ]+(.+))?$`)
	wordDate    = regexp.MustCompile(`^(?:[A-Za-z]+,? )?(?:(\d{1,2})\.?[- ]([A-Za-z]{3})[a-z]*\.?|([A-Za-z]{3})[a-z]*\.? (\d{1,2}),?)[- ](\d{4})(?:,? +(.+))?$`)
	timeOfDay   = regexp.MustCompile(`^(\d{1,2})(:\d\d)(:\d\d(?:[.,]\d+)?)?[ \x{202f}]*([AaPp][Mm])? *([A-Z]{1,4}|[+-]\d\d(?::?\d\d)?)?(?: *\(.*\)|\[.*\])?$`)
	serialDate  = regexp.MustCompile(`^[2-5]\d{4}([.,]\d+)?$`)
	epochComma  = regexp.MustCompile(`^\d{5,},\d+$`)

	// zones are those that mail headers may name (RFC 5322).
	zones = map[string]string{
		"Z": "Z", "UT": "Z", "UTC": "Z", "GMT": "Z",
		"EST": "-05", "EDT": "-04", "CST": "-06", "CDT": "-05", "MST": "-07", "MDT": "-06", "PST": "-08", "PDT": "-07",
	}
)

func isDate(cell string) bool { return numericDate.MatchString(cell) || wordDate.MatchString(cell) }

func isCompactDate(cell string) bool {
	if len(cell) != 8 || cell < "1900" || cell > "2100" {
		return false
	}
	_, err := clock.Parse("20060102", cell)
	return err == nil
}

// hasShape reports whether a cell is the shape with any digit for each 0.
func hasShape(cell, shape string) bool {
	if len(cell) != len(shape) {
		return false
	}
	for i := range len(shape) {
		if cell[i] != shape[i] && (shape[i] != '0' || cell[i]-'0' > 9) {
			return false
		}
	}
	return true
}

// moment rewrites a date as ISO 8601, and leaves what is none for the caller.
func (v *values) moment(cell string) (string, error) {
	if cell == "" || isMissing(cell) {
		return "", nil
	}
	v.notSerial = v.notSerial || !serialDate.MatchString(cell)
	switch {
	case hasShape(cell, "0000-00-00") || hasShape(cell, "0000-00-00T00:00:00Z") || hasShape(cell, "0000-00-00 00:00:00") || hasShape(cell, "0000-00-00T00:00:00"):
		return cell, nil
	case !v.epochs && isCompactDate(cell) && !v.compact:
		return "", errUnsettled
	case !v.epochs && isCompactDate(cell):
		return cell[:4] + "-" + cell[4:6] + "-" + cell[6:], nil
	case allDigits(cell) || epochComma.MatchString(cell):
		v.epochs = true
		return strings.Replace(cell, ",", ".", 1), nil
	}
	if m := wordDate.FindStringSubmatch(cell); m != nil {
		month, err := clock.Parse("Jan", m[2]+m[3])
		if err != nil {
			return "", errors.New("names no English month")
		}
		return join(m[5], strconv.Itoa(int(month.Month())), m[1]+m[4], m[6])
	}
	m := numericDate.FindStringSubmatch(cell)
	switch {
	case m == nil:
		return cell, nil
	case len(m[1]) == 4:
		return join(m[1], m[3], m[4], m[5])
	case len(m[4]) != 4:
		return "", errors.New("has no year of four digits")
	}
	return v.dayAndMonth(m[1], m[3], m[4], m[5], m[2] == ".")
}

// dayAndMonth settles their order by the first date that has a day above 12. Dates with
// points have the day first wherever they are used.
func (v *values) dayAndMonth(first, second, year, rest string, points bool) (string, error) {
	a, _ := strconv.Atoi(first)
	b, _ := strconv.Atoi(second)
	switch {
	case v.dateOrder != "":
	case b > 12:
		v.dateOrder = "mdy"
	case a > 12 || points:
		v.dateOrder = "dmy"
	case a != b:
		return "", fmt.Errorf("%w: give --date-order dmy or --date-order mdy", errUnsettled)
	}
	if v.dateOrder == "mdy" {
		a, b = b, a
	}
	if b > 12 {
		return "", fmt.Errorf("does not fit the order %s of the file or of --date-order", v.dateOrder)
	}
	return join(year, strconv.Itoa(b), strconv.Itoa(a), rest)
}

func join(year, month, day, rest string) (string, error) {
	date := fmt.Sprintf("%s-%02s-%02s", year, month, day)
	if rest == "" {
		return date, nil
	}
	m := timeOfDay.FindStringSubmatch(rest)
	if m == nil {
		return "", errors.New("has no readable time of day")
	}
	hour, _ := strconv.Atoi(m[1])
	if half := strings.ToUpper(m[4]); half != "" {
		hour = hour%12 + 12*strings.Count(half, "P")
	}
	zone, named := zones[m[5]]
	if !named && m[5] != "" && m[5][0] >= 'A' {
		return "", errors.New("names its zone by an abbreviation, which is not unique: use an offset such as +01:00")
	} else if !named {
		zone = m[5]
	}
	return fmt.Sprintf("%sT%02d%s%s%s", date, hour, m[2], cmp.Or(m[3], ":00"), zone), nil
}
