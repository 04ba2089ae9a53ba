package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"ghsync/cmd/ghsync/internal/schedule"
	"ghsync/internal/fault"
	"ghsync/job"
)

// syncAll runs the one job of the command line, or the jobs of a file. It runs each job once,
// unless there are schedules.
func (a *app) syncAll(cmd *cobra.Command) error {
	apps, err := a.jobs(cmd.Flags())
	if err != nil {
		return err
	}
	a.started = true

	jobs, listen, err := toSchedule(apps)
	if err != nil {
		return err
	}

	isScheduled := slices.ContainsFunc(jobs, func(j schedule.Job) bool { return j.When != "" })
	switch {
	case isScheduled:
		return schedule.Run(cmd.Context(), jobs, listen, apps[0].logger())
	case listen != "":
		return fault.Inputf("--listen needs --schedule")
	case len(apps) == 1:
		a.logFormat = apps[0].logFormat
		_, err := apps[0].sync(cmd.Context())
		return err
	}
	return runEachOnce(cmd.Context(), jobs)
}

// toSchedule refuses all jobs if the flags of one cannot work. It returns the jobs, and the
// address at which to listen.
func toSchedule(apps []*app) (jobs []schedule.Job, listen string, err error) {
	for _, each := range apps {
		f := &each.syncFlags
		if _, err := f.check(); err != nil {
			return nil, "", err
		}
		if f.schedule != "" && f.Input == "-" {
			return nil, "", fault.Inputf("--schedule cannot read standard input again and again: name a file")
		}

		jobs = append(jobs, schedule.Job{Name: f.graph.name, When: f.schedule, Run: each.syncAndLog})
		listen = cmp.Or(listen, f.listen)
	}
	return jobs, listen, nil
}

// runEachOnce goes on after a job has failed, and returns the first failure.
func runEachOnce(ctx context.Context, jobs []schedule.Job) (first error) {
	for _, j := range jobs {
		_, err := j.Run(ctx)
		if err != nil && first == nil {
			first = fmt.Errorf("not all jobs were done; the first to fail was %q: %w", j.Name, err)
		}
	}
	return first
}

func (a *app) syncAndLog(ctx context.Context) (*job.Summary, error) {
	summary, err := a.sync(ctx)
	if err != nil && !errors.Is(err, errStopped) {
		a.logError(err)
	}
	return summary, err
}

// jobs returns an app for each job to run, with all its flags filled in.
func (a *app) jobs(given *pflag.FlagSet) (apps []*app, err error) {
	if err := applyEnvironment(given); err != nil {
		return nil, err
	}
	config, err := readConfig(a.config)
	if err != nil {
		return nil, err
	}

	// Without a file, or with one that names no jobs, there is one job with an empty name.
	names := slices.Sorted(maps.Keys(config))
	if given.Changed("name") && names[0] != "" {
		chosen := a.syncFlags.graph.name
		if config[chosen] == nil {
			return nil, noSuchJob(chosen, config)
		}
		names = []string{chosen}
	}

	for _, name := range names {
		each, err := a.appForJob(name, given)
		if err != nil {
			return nil, err
		}
		if err := config[name].apply(each.syncFlags.set); err != nil {
			return nil, err
		}
		if err := each.checkCommon(); err != nil {
			return nil, err
		}
		each.syncFlags.graph.name = cmp.Or(name, each.syncFlags.graph.name)
		apps = append(apps, each)
	}
	return apps, nil
}

// appForJob returns a new app that has the given flags.
func (a *app) appForJob(name string, given *pflag.FlagSet) (*app, error) {
	each := &app{stdin: a.stdin, stdout: a.stdout, stderr: a.stderr, jobName: name}
	root := each.rootCommand()
	flags := root.Flags()
	flags.AddFlagSet(root.PersistentFlags())
	each.syncFlags.set = flags

	for _, flag := range flagsIn(given) {
		if !flag.Changed {
			continue
		}
		if err := copyFlag(flag, flags); err != nil {
			return nil, err
		}
	}
	return each, nil
}

// copyFlag gives the flag of the same name in another set the value, or each of the values.
func copyFlag(from *pflag.Flag, to *pflag.FlagSet) error {
	values := []string{from.Value.String()}
	if list, isList := from.Value.(pflag.SliceValue); isList {
		values = list.GetSlice()
	}

	for _, value := range values {
		if err := to.Set(from.Name, value); err != nil {
			return err
		}
	}
	return nil
}
