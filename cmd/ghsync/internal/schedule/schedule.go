// Package schedule runs jobs again and again, and reports on them over HTTP.
package schedule

import (
	"context"
	"slices"
	"time"
	"unicode/utf8"

	"github.com/robfig/cron/v3"
	"github.com/rs/zerolog"

	"ghsync/internal/fault"
	"ghsync/job"
)

// Job is a sync and the times at which it runs.
type Job struct {
	Name string
	// When is a cron line, or a descriptor such as "@every 15m". If it is empty, the job runs
	// once, at the start.
	When string
	// Run does one sync, and logs its own failure.
	Run func(context.Context) (*job.Summary, error)
}

// entry is a job that waits for its next run.
type entry struct {
	Job
	schedule cron.Schedule // nil for a job that runs once
	due      time.Time
}

// Run runs the jobs until ctx ends. At least one of them must have a schedule. If listen is not
// empty, Run serves /healthz and /metrics at that address.
//
// The jobs run one at a time, so they do not compete for memory. A job skips the times that pass
// during its own run. A job with "@every" also runs at the start.
func Run(ctx context.Context, jobs []Job, listen string, log zerolog.Logger) error {
	var entries []*entry
	start := time.Now()
	for _, j := range jobs {
		// The metrics carry the name, and Prometheus takes only UTF-8.
		if !utf8.ValidString(j.Name) {
			return fault.Inputf("--name %q is not UTF-8: choose another name", j.Name)
		}
		e, err := firstRun(j, start)
		if err != nil {
			return err
		}
		entries = append(entries, e)
	}

	m := newMonitor(jobs)
	if listen != "" {
		stop, err := m.serve(ctx, listen, log)
		if err != nil {
			return err
		}
		defer stop()
	}

	for ctx.Err() == nil {
		next := slices.MinFunc(entries, func(a, b *entry) int { return a.due.Compare(b.due) })
		if time.Until(next.due) > time.Minute {
			log.Info().Msgf("job %q runs next, at %s", next.Name, next.due.Format(time.RFC3339))
		}
		sleepUntil(ctx, next.due)
		if ctx.Err() != nil {
			break
		}

		summary, err := next.Run(ctx)
		m.record(next.Name, summary, err)
		if next.schedule == nil {
			entries = slices.DeleteFunc(entries, func(e *entry) bool { return e == next })
		} else {
			next.due = next.schedule.Next(time.Now())
		}
	}
	log.Info().Msg("stopped")
	return nil
}

// firstRun reads the schedule of a job, and finds when the job is first due.
func firstRun(j Job, now time.Time) (*entry, error) {
	if j.When == "" {
		return &entry{Job: j, due: now}, nil
	}
	times, err := parse(j.When)
	if err != nil {
		return nil, fault.Inputf(`--schedule %q is no cron line such as "0 3 * * *" or "@every 15m": %w`, j.When, err)
	}
	if _, isInterval := times.(cron.ConstantDelaySchedule); isInterval {
		return &entry{Job: j, schedule: times, due: now}, nil
	}

	due := times.Next(now)
	if due.IsZero() {
		return nil, fault.Inputf("--schedule %q names a day that never comes", j.When)
	}
	return &entry{Job: j, schedule: times, due: due}, nil
}

// sleepUntil returns at the due time, or when ctx ends. It looks at the clock each minute, since a
// timer stands still while the machine is suspended.
func sleepUntil(ctx context.Context, due time.Time) {
	for time.Now().Before(due) {
		nap := min(time.Until(due), time.Minute)
		select {
		case <-ctx.Done():
			return
		case <-time.After(nap):
		}
	}
}
