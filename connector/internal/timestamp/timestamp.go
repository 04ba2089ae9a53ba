// Package timestamp reads times as files, flags and the database give them.
package timestamp

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"time"
	_ "time/tzdata" // named zones must work on a machine that has none

	"github.com/neo4j/neo4j-go-driver/v5/neo4j/dbtype"

	"ghsync/internal/fault"
)

// The first second of the year 1 and the last second of the year 9999, in epoch seconds.
const (
	earliest = -62135596800
	latest   = 253402300799
)

// unitsPerSecond holds the values of --time-unit.
var unitsPerSecond = map[string]int64{"": 1, "s": 1, "ms": 1e3, "us": 1e6, "ns": 1e9}

// Each message completes a sentence that starts with the offending value.
var (
	errNotTime = errors.New("is not a time: use an epoch number, or ISO 8601 as in 2024-03-01T12:00:00Z")
	errNoDate  = errors.New("has no date, so no window can hold it")
	errRange   = errors.New("lies outside the years 1 to 9999: if it does not count seconds, give --time-unit")
)

// Reader turns values into whole epoch seconds, rounded down.
type Reader struct {
	// Zone is the zone of times that name none.
	Zone *time.Location
	// PerSecond is how many units of an epoch number make a second.
	PerSecond int64
}

// NewReader returns the reader for a zone such as Europe/Berlin and a unit of s,
// ms, us or ns. Empty names stand for UTC and s.
func NewReader(zone, unit string) (Reader, error) {
	location, err := time.LoadLocation(zone)
	if err != nil || zone == "Local" {
		return Reader{}, fault.Inputf("--time-zone %q is unknown: use a name such as UTC or Europe/Berlin", zone)
	}
	perSecond, ok := unitsPerSecond[unit]
	if !ok {
		return Reader{}, fault.Inputf("--time-unit %q is unknown: use s, ms, us or ns", unit)
	}
	return Reader{Zone: location, PerSecond: perSecond}, nil
}

// Value reads a property as the driver delivers it.
func (r Reader) Value(value any) (int64, error) {
	switch x := value.(type) {
	case int64:
		return r.integer(x)
	case float64:
		return r.float(x)
	case string:
		return r.Text(x)
	case time.Time:
		return inRange(x.Unix())
	case dbtype.LocalDateTime:
		return r.wallClock(x.Time())
	case dbtype.Date:
		return r.wallClock(x.Time())
	case dbtype.Time, dbtype.LocalTime, dbtype.Duration:
		return 0, errNoDate
	}
	return 0, errNotTime
}

// MayBeShifted reports whether a value is a LOCAL DATETIME that the driver may have changed.
// The driver builds such a value in the machine's zone, which moves a time that the clocks there
// skip. So a time is in doubt if those clocks go forward near it.
func MayBeShifted(value any) bool {
	local, ok := value.(dbtype.LocalDateTime)
	if !ok {
		return false
	}
	const longestSkip = 25 * time.Hour // some zones have skipped a whole day
	_, offsetBefore := local.Time().Add(-longestSkip).Zone()
	_, offsetAfter := local.Time().Add(longestSkip).Zone()
	return offsetAfter > offsetBefore
}

// Text reads an epoch number or an ISO 8601 date or time.
func (r Reader) Text(text string) (int64, error) {
	if x, err := strconv.ParseInt(text, 10, 64); err == nil {
		return r.integer(x)
	}
	if x, err := strconv.ParseFloat(text, 64); err == nil {
		return r.float(x)
	}
	t, err := r.ISO(text)
	return t.Unix(), err
}

// layouts are the forms of ISO 8601 that are read, the usual ones first.
var layouts = []string{
	time.RFC3339,
	"2006-01-02T15:04:05",
	time.DateOnly,
	"2006-01-02T15:04",
	"2006-01-02T15:04Z07:00",
	"2006-01-02T15:04:05Z0700",
	"2006-01-02T15:04:05Z07",
}

// ISO reads an ISO 8601 date or time, in which a space may stand for the T.
func (r Reader) ISO(text string) (time.Time, error) {
	text = strings.Replace(text, " ", "T", 1)
	text, _, _ = strings.Cut(text, "[") // Cypher may add the zone's name, as in [Europe/Berlin]
	for _, layout := range layouts {
		if t, err := time.ParseInLocation(layout, text, r.Zone); err == nil {
			return t.In(r.Zone), nil
		}
	}
	return time.Time{}, errNotTime
}

func (r Reader) integer(x int64) (int64, error) { return inRange(FloorDiv(x, r.PerSecond)) }

func (r Reader) float(x float64) (int64, error) {
	if math.IsNaN(x) {
		return 0, errNotTime
	}
	seconds := math.Floor(x / float64(r.PerSecond))
	if seconds < earliest || seconds > latest {
		return 0, errRange
	}
	return int64(seconds), nil
}

// wallClock reads the date and time of t in the reader's zone. It ignores the zone of t, which
// the driver makes up.
func (r Reader) wallClock(t time.Time) (int64, error) {
	inZone := time.Date(t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), t.Second(), 0, r.Zone)
	return inRange(inZone.Unix())
}

func inRange(seconds int64) (int64, error) {
	if seconds < earliest || seconds > latest {
		return 0, errRange
	}
	return seconds, nil
}

// FloorDiv divides by a positive number and rounds down, also before 1970.
func FloorDiv(x, by int64) int64 {
	if x%by < 0 {
		return x/by - 1
	}
	return x / by
}
