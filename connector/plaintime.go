package connector

import "time"

// plainTime reads the usual forms of ISO 8601, which are 2024-03-01 and 2024-03-01T12:00:00
// with a T or a space and perhaps a Z, several times faster than trying layouts does.
func plainTime(text string, zone *time.Location) (second int64, is bool) {
	const shape = "0000-00-00T00:00:00Z"
	if len(text) != len(time.DateOnly) && len(text) != len(time.DateTime) && len(text) != len(shape) {
		return 0, false
	}
	var x [7]int // from the year to the second
	field := 0
	for i := range len(text) {
		switch c := text[i]; {
		case shape[i] == '0' && c-'0' <= 9:
			x[field] = 10*x[field] + int(c-'0')
		case shape[i] == c || shape[i] == 'T' && c == ' ':
			field++
		default:
			return 0, false
		}
	}
	if len(text) == len(shape) {
		zone = time.UTC
	}
	year, month, day := x[0], time.Month(x[1]), x[2]
	if month < 1 || month > 12 || day < 1 || day > 28 && day > time.Date(year, month+1, 0, 0, 0, 0, 0, time.UTC).Day() || x[3] > 23 || x[4] > 59 || x[5] > 59 {
		return 0, false
	}
	return time.Date(year, month, day, x[3], x[4], x[5], 0, zone).Unix(), true
}
