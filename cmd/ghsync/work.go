package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/dustin/go-humanize"

	"ghsync/internal/caption"
	"ghsync/internal/fault"
	"ghsync/job"
)

// work calls do within --timeout. The runner is connected to a database, unless login is nil.
func (a *app) work(ctx context.Context, login *connectionFlags, do func(context.Context, job.Runner) error) error {
	ctx, cancel := a.withTimeout(ctx)
	defer cancel()
	bar := a.newProgressBar()
	defer bar.clear()
	memory, err := a.memoryLimit()
	if err != nil {
		return err
	}

	a.captions = new(caption.Table)
	runner := job.Runner{Stdin: a.stdin, Log: a.logger(), Progress: bar.update, MaxMemory: memory}
	if login != nil {
		runner.DB, err = login.open(runner.Log.WithContext(ctx))
		if err != nil {
			return err
		}
		defer runner.DB.Close(context.WithoutCancel(ctx))
	}
	return explainStop(ctx, do(ctx, runner))
}

func (a *app) withTimeout(ctx context.Context) (context.Context, context.CancelFunc) {
	if a.timeout == 0 {
		return ctx, func() {}
	}
	cause := fmt.Errorf("gave up after --timeout %s", a.timeout)
	return context.WithTimeoutCause(ctx, a.timeout, cause)
}

// explainStop replaces a bare "context canceled" by its cause: the timeout, or a signal.
func explainStop(ctx context.Context, err error) error {
	stopped := ctx.Err() != nil && errors.Is(err, ctx.Err())
	if stopped && !errors.Is(err, fault.ErrInput) {
		return context.Cause(ctx)
	}
	return err
}

// memoryLimit returns --max-memory in bytes. Zero means that there is no limit.
func (a *app) memoryLimit() (uint64, error) {
	if a.maxMemory == "" {
		return availableMemory(), nil
	}
	limit, err := humanize.ParseBytes(a.maxMemory)
	if err != nil {
		return 0, fmt.Errorf("--max-memory %q is not a size such as 4GiB", a.maxMemory)
	}
	return limit, nil
}

// availableMemory returns the smaller of the machine's memory and the cgroup's, or zero if both are unknown.
func availableMemory() uint64 {
	machine, _ := memlimit.FromSystem() // zero where it is unknown
	group, err := memlimit.FromCgroup()
	if err != nil || group == 0 {
		return machine
	}
	if machine == 0 {
		return group
	}
	return min(machine, group)
}
