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
	"ghsync/solver/graph"
)

const day = 86400

// length is the length of a window, on the wall clock. Windows are counted from
// the start of 1970, and weeks from the Monday after, so new data moves no border.
type length struct {
	seconds, months int64 // one of them is zero
	origin          int64
	text            string
}

var lengthSyntax = regexp.MustCompile(`^([1-9][0-9]{0,8})(s|min|h|d|w|mo|y)$`)

func parseLength(text string) (length, error) {
	match := lengthSyntax.FindStringSubmatch(text)
	if match == nil {
		return length{}, fault.Inputf("--window %q is unknown: use type, or a number with s, min, h, d, w, mo or y, as in 1d", text)
	}
	count, err := strconv.ParseInt(match[1], 10, 64)
	unit := map[string]length{
		"s": {seconds: 1}, "min": {seconds: 60}, "h": {seconds: 3600}, "d": {seconds: day},
		"w": {seconds: 7 * day, origin: 4 * day}, "mo": {months: 1}, "y": {months: 12},
	}[match[2]]
	return length{count * unit.seconds, count * unit.months, unit.origin, text}, err
}

// start returns the first second of the window that holds a wall-clock second.
func (l length) start(second int64) int64 {
	if l.months == 0 {
		return timestamp.FloorDiv(second-l.origin, l.seconds)*l.seconds + l.origin
	}
	year, month, _ := time.Unix(second, 0).UTC().Date()
	first := timestamp.FloorDiv(int64(year-1970)*12+int64(month-1), l.months) * l.months
	return time.Date(1970, time.Month(first+1), 1, 0, 0, 0, 0, time.UTC).Unix()
}

// starter returns start with a memory of the last day, since most input comes in order of time.
func (l length) starter() func(second int64) int64 {
	if l.seconds%day != 0 {
		return l.start
	}
	var from, until, first int64
	return func(second int64) int64 {
		if second < from || second >= until {
			from = timestamp.FloorDiv(second, day) * day
			until, first = from+day, l.start(second)
		}
		return first
	}
}

func (l length) before(t time.Time) time.Time {
	return time.Unix(t.AddDate(0, -int(l.months), -int(l.seconds/day)).Unix()-l.seconds%day, 0)
}

// starts returns the starts of the windows that hold any of the seconds.
func (l length) starts(seconds []int64) []int64 {
	seen := map[int64]struct{}{}
	start := l.starter()
	for i, last := 0, int64(0); i < len(seconds); i++ {
		if first := start(seconds[i]); i == 0 || first != last {
			seen[first], last = struct{}{}, first
		}
	}
	return slices.Collect(maps.Keys(seen))
}

// chooseLength returns the usual length that gives the number of non-empty windows
// nearest to ten, as a ratio. Unlike the span, that number shrugs off a stray time.
func chooseLength(seconds []int64) (best length) {
	const wanted = 10
	days := length{seconds: day}.starts(seconds)
	bestMiss := math.Inf(1)
	for _, text := range []string{"100y", "10y", "5y", "1y", "90d", "1mo", "1w", "1d", "6h", "1h", "10min", "1min", "10s", "1s"} {
		l, _ := parseLength(text)
		sample := seconds
		if l.seconds%day == 0 {
			sample = days
		}
		count := len(l.starts(sample))
		// Of equally good lengths, take the one nearest to a day.
		if miss := math.Abs(math.Log(float64(count) / wanted)); miss < bestMiss || miss == bestMiss && l.seconds%day == 0 {
			best, bestMiss = l, miss
		}
		if count >= wanted {
			break
		}
	}
	return best
}

// splitByTime returns the windows in order of time, and their length.
func (r *rules) splitByTime(all rows) (string, []graph.Window) {
	if r.clock.Zone != time.UTC {
		for i, second := range all.slots {
			_, offset := time.Unix(second, 0).In(r.clock.Zone).Zone()
			all.slots[i] += int64(offset)
		}
	}
	l := r.length
	if l == (length{}) {
		l = chooseLength(all.slots)
	}
	inShares(r.workers, len(all.slots), func(from, to int) {
		start := l.starter()
		for i := from; i < to; i++ {
			all.slots[i] = start(all.slots[i])
		}
	})
	layout := "2006-01-02T15:04:05"
	if l.seconds%day == 0 {
		layout = time.DateOnly
	}
	return l.text, splitIntoWindows(all, func(start int64) string { return time.Unix(start, 0).UTC().Format(layout) })
}

// splitIntoWindows copies the edges into a window per slot, in rising order of slots.
func splitIntoWindows(all rows, label func(slot int64) string) []graph.Window {
	number := map[int64]int64{} // as first seen
	var counts []int
	var last, n int64
	for i, slot := range all.slots {
		if known := false; i == 0 || slot != last {
			if n, known = number[slot]; !known {
				n = int64(len(counts))
				number[slot], counts = n, append(counts, 0)
			}
			last = slot
		}
		all.slots[i] = n
		counts[n]++
	}
	edges := make([][]graph.Edge, len(counts))
	for n, count := range counts {
		edges[n] = make([]graph.Edge, 0, count)
	}
	for i, n := range all.slots {
		edges[n] = append(edges[n], all.edges[i])
	}
	var windows []graph.Window
	for _, slot := range slices.Sorted(maps.Keys(number)) {
		windows = append(windows, graph.Window{Label: label(slot), Edges: edges[number[slot]]})
	}
	return windows
}
