package schedule

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/robfig/cron/v3"
)

// cronFields is the number of fields in a cron line. The last gives the days of the week.
const cronFields = 5

// parse reads a cron line, or a descriptor such as "@every 15m". The library differs from the cron
// daemons in a few places, and there parse follows the daemons.
func parse(line string) (cron.Schedule, error) {
	fields := strings.Fields(line)
	if err := checkInterval(fields); err != nil {
		return nil, err
	}
	if len(fields) >= cronFields {
		last := len(fields) - 1
		fields[last] = sundayAsZero(fields[last])
	}

	line = strings.Join(fields, " ")
	if len(fields) == 1 && strings.Contains(line, "TZ=") {
		line += " " // the library panics on a time zone that no space follows
	}
	parsed, err := cron.ParseStandard(line)
	if spec, ok := parsed.(*cron.SpecSchedule); ok {
		return wallClock{spec: spec}, nil
	}
	return parsed, err
}

// checkInterval refuses "@every 0s" and "@every -5m", which the library would run every second.
func checkInterval(fields []string) error {
	every := slices.Index(fields, "@every")
	if every < 0 || every == len(fields)-1 {
		return nil
	}
	interval, err := time.ParseDuration(fields[every+1])
	if err == nil && interval <= 0 {
		return errors.New("the interval must be positive")
	}
	return nil // the library reports an interval that cannot be read
}

// sundayAsZero rewrites a list of days of the week. The daemons take both 0 and 7 for Sunday, but
// the library takes only 0. For example, "5-7" becomes "5-6,0".
func sundayAsZero(days string) string {
	items := strings.Split(days, ",")
	for i, item := range items {
		items[i] = withoutSeven(item)
	}
	return strings.Join(items, ",")
}

// upToSeven matches "7", "5-7" and "mon-7/2". Its groups are the first day and the step.
var upToSeven = regexp.MustCompile(`^(?:(\w+)-)?7(?:/([1-9]\d*))?$`)

// withoutSeven rewrites one day, or one range of days.
func withoutSeven(item string) string {
	const sunday = 7
	match := upToSeven.FindStringSubmatch(item)
	if match == nil {
		return item
	}
	firstText := match[1]
	stepText := match[2]
	first := dayNumber(firstText)
	if firstText == "" || first == sunday {
		return "0"
	}

	step, err := strconv.Atoi(stepText)
	if err != nil {
		step = 1
	}
	upToSaturday := strings.Replace(item, "-7", "-6", 1)
	if (sunday-first)%step == 0 {
		return upToSaturday + ",0"
	}
	return upToSaturday
}

// dayNumber reads a day such as "1" or "mon". It returns -1 for other text, which the library refuses.
func dayNumber(day string) int {
	if number, err := strconv.Atoi(day); err == nil {
		return number
	}
	names := []string{"sun", "mon", "tue", "wed", "thu", "fri", "sat"}
	return slices.Index(names, strings.ToLower(day))
}

// wallClock is a schedule that loses no run when the clocks go forward. If they jump from 02:00 to
// 03:00, a run that is due at 02:30 comes at the moment of the jump. The library would drop that run.
type wallClock struct {
	spec *cron.SpecSchedule
}

// Next returns the time of the first run after now, or the zero time if there is none.
func (w wallClock) Next(now time.Time) time.Time {
	next := w.spec.Next(now)
	if next.IsZero() {
		return next
	}
	zone := w.spec.Location
	if zone == time.Local { // to the library, this means the zone of now
		zone = now.Location()
	}

	// Look at each change of the clocks between now and the library's answer.
	before := now.In(zone)
	for {
		_, change := before.ZoneBounds()
		if change.IsZero() || !change.Before(next) {
			return next
		}
		if w.skipsARun(before, change) {
			return change
		}
		before = change
	}
}

// skipsARun reports whether a run is due in the time that a change of the clocks skips.
func (w wallClock) skipsARun(before, change time.Time) bool {
	_, oldOffset := before.Zone()
	_, newOffset := change.Zone()
	skipped := time.Duration(newOffset-oldOffset) * time.Second

	unchanged := *w.spec
	unchanged.Location = time.FixedZone("", oldOffset)
	due := unchanged.Next(change.Add(-time.Second))
	return due.Before(change.Add(skipped))
}
