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

// syncAll runs the one job of the command line, or the jobs of a file: once each, or
// on their schedules.
func (a *app) syncAll(cmd *cobra.Command) error {
	apps, err := a.jobs(cmd.Flags())
	if err != nil {
		return err
	}
	a.started = true
	var jobs []schedule.Job
	var listen string
	for _, each := range apps {
		f := &each.syncFlags
		if _, err := f.check(); err != nil {
			return err
		}
		jobs, listen = append(jobs, schedule.Job{Name: f.graph.name, When: f.schedule, Run: each.syncAndLog}), cmp.Or(listen, f.listen)
		if f.schedule != "" && f.Input == "-" {
			return fault.Inputf("--schedule cannot read standard input again and again: name a file")
		}
	}
	switch {
	case slices.ContainsFunc(jobs, func(j schedule.Job) bool { return j.When != "" }):
		return schedule.Run(cmd.Context(), jobs, listen, apps[0].logger())
	case listen != "":
		return fault.Inputf("--listen needs --schedule")
	case len(apps) == 1:
		a.logFormat = apps[0].logFormat
		_, err := apps[0].sync(cmd.Context())
		return err
	}
	for _, j := range jobs {
		if _, failure := j.Run(cmd.Context()); failure != nil && err == nil {
			err = fmt.Errorf("not all jobs were done; the first to fail was %q: %w", j.Name, failure)
		}
	}
	return err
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
	jobs, err := readConfig(a.config)
	if err != nil {
		return nil, err
	}
	names := slices.Sorted(maps.Keys(jobs))
	if name := a.syncFlags.graph.name; given.Changed("name") && names[0] != "" {
		if names = []string{name}; jobs[name] == nil {
			return nil, noSuchJob(name, jobs)
		}
	}
	for _, name := range names {
		each := &app{stdin: a.stdin, stdout: a.stdout, stderr: a.stderr, jobName: name}
		root := each.rootCommand()
		flags := root.Flags()
		flags.AddFlagSet(root.PersistentFlags())
		given.Visit(func(f *pflag.Flag) { err = cmp.Or(err, copyFlag(f, flags)) })
		if err = cmp.Or(err, jobs[name].apply(flags), each.checkCommon()); err != nil {
			return nil, err
		}
		each.syncFlags.graph.name = cmp.Or(name, each.syncFlags.graph.name)
		apps = append(apps, each)
	}
	return apps, nil
}

func copyFlag(from *pflag.Flag, to *pflag.FlagSet) (err error) {
	given := []string{from.Value.String()}
	if list, ok := from.Value.(pflag.SliceValue); ok {
		given = list.GetSlice()
	}
	for _, value := range given {
		err = cmp.Or(err, to.Set(from.Name, value))
	}
	return err
}
