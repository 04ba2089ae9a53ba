package connector

import (
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"time"

	"ghsync/connector/internal/timestamp"
	"ghsync/internal/fault"
)

const (
	// day is the length of a day on the wall clock, in seconds.
	day = 24 * 60 * 60
	// epochYear is the year at whose start the epoch seconds are 0.
	epochYear = 1970
	// firstMonday is 5 January 1970, in epoch seconds.
	firstMonday = 4 * day
)

// length is the length of a window, on the wall clock. Windows are counted from the start of
// 1970, and weeks from the Monday after. So new data never moves the border of a window.
type length struct {
	// A length is either a number of seconds or a number of months. The other field is zero.
	seconds, months int64
	// origin is the second from which the windows are counted.
	origin int64
	// text is the length as a user writes it, such as "3mo".
	text string
}

var lengthSyntax = regexp.MustCompile(`^([1-9][0-9]{0,8})(s|min|h|d|w|mo|y)$`)

var lengthUnits = map[string]length{
	"s":   {seconds: 1},
	"min": {seconds: 60},
	"h":   {seconds: 60 * 60},
	"d":   {seconds: day},
	"w":   {seconds: 7 * day, origin: firstMonday},
	"mo":  {months: 1},
	"y":   {months: 12},
}

func parseLength(text string) (length, error) {
	match := lengthSyntax.FindStringSubmatch(text)
	if match == nil {
		return length{}, fault.Inputf(
			"--window %q is unknown: use type, or a number with s, min, h, d, w, mo or y, as in 1d", text)
	}
	count, err := strconv.ParseInt(match[1], 10, 64)
	if err != nil {
		return length{}, err
	}
	unit := lengthUnits[match[2]]
	return length{
		seconds: count * unit.seconds,
		months:  count * unit.months,
		origin:  unit.origin,
		text:    text,
	}, nil
}

func (l length) isZero() bool { return l == length{} }

// isWholeDays reports whether each window starts at midnight. That holds for months too.
func (l length) isWholeDays() bool { return l.seconds%day == 0 }

// before returns the epoch second that lies this length before t. Months and whole days
// are counted on the calendar of the zone of t.
func (l length) before(t time.Time) int64 {
	days := int(l.seconds / day)
	rest := l.seconds % day
	return t.AddDate(0, -int(l.months), -days).Unix() - rest
}

// start returns the first second of the window that holds a second on the wall clock.
func (l length) start(second int64) int64 {
	if l.months == 0 {
		return l.origin + roundDown(second-l.origin, l.seconds)
	}
	year, month, _ := time.Unix(second, 0).UTC().Date()
	monthsSinceEpoch := int64(year-epochYear)*12 + int64(month-time.January)
	firstMonth := time.January + time.Month(roundDown(monthsSinceEpoch, l.months))
	return time.Date(epochYear, firstMonth, 1, 0, 0, 0, 0, time.UTC).Unix()
}

// roundDown returns the greatest multiple of step that is at most x.
func roundDown(x, step int64) int64 { return timestamp.FloorDiv(x, step) * step }

// cachedStart returns a function like [length.start] that remembers its answer for the last day.
// That saves time because most input comes in order of time.
func (l length) cachedStart() func(second int64) int64 {
	if !l.isWholeDays() {
		return l.start
	}
	var dayStart, dayEnd, windowStart int64
	return func(second int64) int64 {
		if second < dayStart || second >= dayEnd {
			dayStart = roundDown(second, day)
			dayEnd = dayStart + day
			windowStart = l.start(second)
		}
		return windowStart
	}
}

// starts returns, in no order, the starts of the windows that hold any of the seconds.
func (l length) starts(seconds []int64) []int64 {
	seen := map[int64]struct{}{}
	startOf := l.cachedStart()
	var previous int64
	for i, second := range seconds {
		start := startOf(second)
		if i == 0 || start != previous {
			seen[start] = struct{}{}
			previous = start
		}
	}
	return slices.Collect(maps.Keys(seen))
}

// wantedWindows is the number of windows that a chosen length aims at. So many are enough to
// show a change over time, and few enough to read.
const wantedWindows = 10

// usualLengths are the lengths to choose from, the longest first.
var usualLengths = []string{
	"100y", "10y", "5y", "1y", "90d", "1mo", "1w", "1d", "6h", "1h", "10min", "1min", "10s", "1s",
}

// chooseLength returns the usual length whose number of windows is nearest to wantedWindows, as a
// ratio. It counts only the windows that hold a time, so a stray time far from the rest does no harm.
func chooseLength(seconds []int64) length {
	days := length{seconds: day}.starts(seconds)

	var best length
	bestMiss := math.Inf(1)
	for _, text := range usualLengths {
		l, _ := parseLength(text) // the usual lengths are all valid
		times := seconds
		if l.isWholeDays() {
			times = days // these fall into the same windows, and are far fewer
		}
		count := len(l.starts(times))

		// Of equally good lengths, take the one nearest to a day.
		miss := math.Abs(math.Log(float64(count) / wantedWindows))
		if miss < bestMiss || (miss == bestMiss && l.isWholeDays()) {
			best = l
			bestMiss = miss
		}
		if count >= wantedWindows {
			break
		}
	}
	return best
}
