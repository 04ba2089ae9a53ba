package schedule

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/robfig/cron/v3"
)

// parse reads a cron line or a descriptor as the cron daemons do, where the library differs.
func parse(line string) (cron.Schedule, error) {
	fields := strings.Fields(line)
	for i, field := range fields {
		if field != "@every" || i+1 == len(fields) {
			continue
		}
		if interval, err := time.ParseDuration(fields[i+1]); err == nil && interval <= 0 {
			return nil, errors.New("the interval must be positive")
		}
	}
	if last := len(fields) - 1; last >= 4 {
		fields[last] = sundayAsZero(fields[last])
	}
	if line = strings.Join(fields, " "); len(fields) == 1 && strings.Contains(line, "TZ=") {
		line += " " // the parser panics on a zone that no space follows
	}
	parsed, err := cron.ParseStandard(line)
	if spec, ok := parsed.(*cron.SpecSchedule); ok {
		return wallClock{spec}, nil
	}
	return parsed, err
}

var upToSeven = regexp.MustCompile(`^(?:(\w+)-)?7(?:/([1-9]\d*))?$`)

// sundayAsZero rewrites the days of the week that end in 7.
func sundayAsZero(days string) string {
	items := strings.Split(days, ",")
	for i, item := range items {
		match := upToSeven.FindStringSubmatch(item)
		if match == nil {
			continue
		}
		first, err := strconv.Atoi(match[1])
		if err != nil {
			first = strings.Index("sun mon tue wed thu fri sat", strings.ToLower(match[1])) / 4
		}
		step, _ := strconv.Atoi(match[2])
		if match[1] == "" || first == 7 {
			items[i] = "0"
		} else if items[i] = strings.Replace(item, "-7", "-6", 1); (7-first)%max(step, 1) == 0 {
			items[i] += ",0"
		}
	}
	return strings.Join(items, ",")
}

// wallClock is a schedule whose times that the clocks skip come at the moment of the skip.
type wallClock struct{ *cron.SpecSchedule }

func (w wallClock) Next(now time.Time) time.Time {
	next, zone := w.SpecSchedule.Next(now), w.Location
	if zone == time.Local { // which to the library means the zone of now
		zone = now.Location()
	}
	for t := now.In(zone); !next.IsZero(); {
		_, before := t.Zone()
		if _, t = t.ZoneBounds(); t.IsZero() || !t.Before(next) {
			break
		}
		_, after := t.Zone()
		unmoved := *w.SpecSchedule
		unmoved.Location = time.FixedZone("", before)
		if unmoved.Next(t.Add(-time.Second)).Before(t.Add(time.Duration(after-before) * time.Second)) {
			return t
		}
	}
	return next
}
