package connector

import "time"

// plainShape is the longest form that plainTime reads. A 0 stands for any digit.
const plainShape = "0000-00-00T00:00:00Z"

// The numbers in a time, in the order in which they are written.
const (
	yearField = iota
	monthField
	dayField
	hourField
	minuteField
	secondField
	timeFields
)

// plainTime reads the usual forms of ISO 8601, and returns epoch seconds. It is several times
// faster than trying layouts. The forms are 2024-03-01, 2024-03-01T12:00:00 and
// 2024-03-01T12:00:00Z, and a space may stand for the T.
func plainTime(text string, zone *time.Location) (second int64, ok bool) {
	switch len(text) {
	case len(time.DateOnly), len(time.DateTime):
	case len(plainShape):
		zone = time.UTC
	default:
		return 0, false
	}

	var numbers [timeFields]int
	field := yearField
	for i := range len(text) {
		got := text[i]
		want := plainShape[i]
		switch {
		case want == '0' && isDigit(got):
			numbers[field] = 10*numbers[field] + int(got-'0')
		case got == want, got == ' ' && want == 'T':
			field++
		default:
			return 0, false
		}
	}

	year := numbers[yearField]
	month := time.Month(numbers[monthField])
	if !isDate(year, month, numbers[dayField]) {
		return 0, false
	}
	if numbers[hourField] > 23 || numbers[minuteField] > 59 || numbers[secondField] > 59 {
		return 0, false
	}
	t := time.Date(year, month, numbers[dayField],
		numbers[hourField], numbers[minuteField], numbers[secondField], 0, zone)
	return t.Unix(), true
}

// isDate reports whether the calendar has such a day.
func isDate(year int, month time.Month, dayOfMonth int) bool {
	const daysOfEveryMonth = 28
	if month < time.January || month > time.December || dayOfMonth < 1 {
		return false
	}
	if dayOfMonth <= daysOfEveryMonth {
		return true
	}
	lastOfMonth := time.Date(year, month+1, 0, 0, 0, 0, 0, time.UTC) // day 0 of the next month
	return dayOfMonth <= lastOfMonth.Day()
}
