package connector

import (
	"maps"
	"slices"
	"time"

	"ghsync/solver/graph"
)

// splitByTime returns the length of the windows, and the windows in order of time.
// It overwrites the slots of the rows.
func (r *rules) splitByTime(all rows) (lengthText string, windows []graph.Window) {
	shiftToWallClock(all.slots, r.clock.Zone)
	l := r.length
	if l.isZero() {
		l = chooseLength(all.slots)
	}

	// Replace each time by the start of its window.
	inShares(r.workers, len(all.slots), func(from, to int) {
		startOf := l.cachedStart()
		for i := from; i < to; i++ {
			all.slots[i] = startOf(all.slots[i])
		}
	})

	layout := "2006-01-02T15:04:05"
	if l.isWholeDays() {
		layout = time.DateOnly
	}
	label := func(start int64) string { return time.Unix(start, 0).UTC().Format(layout) }
	return l.text, splitIntoWindows(all, label)
}

// shiftToWallClock adds the zone's offset to each epoch second. Read as a time in UTC, the
// result is what the clocks in the zone showed.
func shiftToWallClock(seconds []int64, zone *time.Location) {
	if zone == time.UTC {
		return
	}
	for i, second := range seconds {
		_, offset := time.Unix(second, 0).In(zone).Zone()
		seconds[i] += int64(offset)
	}
}

// splitIntoWindows copies the edges into a window per slot, in rising order of slots.
// It overwrites the slots of the rows.
func splitIntoWindows(all rows, label func(slot int64) string) []graph.Window {
	numberOf, counts := numberSlots(all.slots)

	edges := make([][]graph.Edge, len(counts))
	for number, count := range counts {
		edges[number] = make([]graph.Edge, 0, count)
	}
	for i, number := range all.slots {
		edges[number] = append(edges[number], all.edges[i])
	}

	var windows []graph.Window
	for _, slot := range slices.Sorted(maps.Keys(numberOf)) {
		windows = append(windows, graph.Window{Label: label(slot), Edges: edges[numberOf[slot]]})
	}
	return windows
}

// numberSlots numbers the different slots as they first come, and replaces each slot by its
// number. It returns the number of each slot, and how often each number occurs.
func numberSlots(slots []int64) (numberOf map[int64]int64, counts []int) {
	numberOf = map[int64]int64{}
	var previous, number int64
	for i, slot := range slots {
		if i == 0 || slot != previous { // a run of equal slots needs only one look-up
			var known bool
			number, known = numberOf[slot]
			if !known {
				number = int64(len(counts))
				numberOf[slot] = number
				counts = append(counts, 0)
			}
			previous = slot
		}
		slots[i] = number
		counts[number]++
	}
	return numberOf, counts
}
