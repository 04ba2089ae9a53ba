// Package schedule runs jobs again and again, and reports on them over HTTP.
package schedule

import (
	"context"
	"slices"
	"time"

	"github.com/robfig/cron/v3"
	"github.com/rs/zerolog"

	"ghsync/internal/fault"
	"ghsync/job"
)

// Job is a sync and its times.
type Job struct {
	Name string
	// When is a cron line or a descriptor such as @every 15m. If it is empty, the job
	// runs once at the start.
	When string
	// Run reports its own failures.
	Run func(context.Context) (*job.Summary, error)
}

type entry struct {
	Job
	schedule cron.Schedule
	due      time.Time
}

// Run runs the jobs until ctx ends, one at a time, so that none overlaps itself or
// competes for memory. Times that pass during a job's own run are skipped. A job with
// @every also runs at the start. If listen is not empty, it is served too.
func Run(ctx context.Context, jobs []Job, listen string, log zerolog.Logger) error {
	entries, err := plan(jobs, time.Now())
	if err != nil {
		return err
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
			log.Info().Msgf("the next run is that of job %q, at %s", next.Name, next.due.Format(time.RFC3339))
		}
		if !sleepUntil(ctx, next.due) {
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

func plan(jobs []Job, now time.Time) (entries []*entry, err error) {
	for _, j := range jobs {
		e := &entry{Job: j, due: now}
		if entries = append(entries, e); j.When == "" {
			continue
		}
		if e.schedule, err = parse(j.When); err != nil {
			return nil, fault.Inputf("--schedule %q is no cron line such as \"0 3 * * *\" or \"@every 15m\": %w", j.When, err)
		}
		if _, interval := e.schedule.(cron.ConstantDelaySchedule); !interval {
			e.due = e.schedule.Next(now)
		}
		if e.due.IsZero() {
			return nil, fault.Inputf("--schedule %q names a day that never comes", j.When)
		}
	}
	return entries, nil
}

// sleepUntil looks at the clock each minute, since a timer stands still while the
// machine is suspended.
func sleepUntil(ctx context.Context, due time.Time) bool {
	for time.Now().Before(due) && ctx.Err() == nil {
		select {
		case <-ctx.Done():
		case <-time.After(min(time.Until(due), time.Minute)):
		}
	}
	return ctx.Err() == nil
}
