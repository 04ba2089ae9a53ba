package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"time"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"ghsync/internal/caption"
	"ghsync/internal/fault"
	"ghsync/job"
)

// version may be set at build time, with -ldflags "-X main.version=1.2.3".
var version string

// app holds the streams, and the flags that all commands share.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer

	json, quiet       bool
	logFormat         string
	timeout           time.Duration
	maxMemory, config string

	syncFlags syncFlags
	jobName   string // for the log, where several jobs share it

	captions *caption.Table // of the graph that was read last
	started  bool           // errors before that are errors of usage
}

func (a *app) rootCommand() *cobra.Command {
	root := a.syncCommand()
	root.Use = "ghsync"
	root.Short = "Cut trees and clusters for graphs in Neo4j"
	root.Long = `ghsync tells how strongly any two nodes of a graph are connected, where the graph
would break, and which groups hold together over time. Without a command it runs sync.

Exit codes: 0 done, 1 failed, 2 wrong usage or bad input, 3 another run holds the
job, 4 verify found a difference.`
	root.Version = buildVersion()
	root.Args = nil // so that cobra suggests commands for a misspelt one
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetIn(a.stdin)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)

	flags := root.PersistentFlags()
	flags.BoolVar(&a.json, "json", false, "print the result as one JSON object")
	flags.BoolVarP(&a.quiet, "quiet", "q", false, "print only errors, and the answer to a question")
	flags.StringVar(&a.logFormat, "log-format", "text", "`format` of the log on standard error: text or json")
	flags.DurationVar(&a.timeout, "timeout", 0, "give up after this long, as in 10m (default: no limit)")
	flags.StringVar(&a.maxMemory, "max-memory", "", "refuse a graph that would take more than this `size`, as in 4GiB (default: what the machine or its cgroup has)")
	flags.StringVar(&a.config, "config", "", "YAML `file` of jobs and their flags")
	offer(root, "log-format", "text", "json")

	a.addCommands(root)
	return root
}

func buildVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}

// offer lists a flag's values for shell completion.
func offer(cmd *cobra.Command, flag string, values ...string) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)))
}

// action turns a run function into a cobra one, which first fills in and checks the flags.
func (a *app) action(run func(cmd *cobra.Command, args []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		if err := cmp.Or(a.completeFlags(cmd), a.checkCommon()); err != nil {
			return err
		}
		a.started = true
		return run(cmd, args)
	}
}

func (a *app) checkCommon() error {
	_, err := a.memoryLimit()
	switch {
	case a.logFormat != "text" && a.logFormat != "json":
		return fmt.Errorf("--log-format %q is unknown: use text or json", a.logFormat)
	case a.timeout < 0:
		return errors.New("--timeout cannot be negative")
	}
	return err
}

func (a *app) memoryLimit() (uint64, error) {
	if a.maxMemory == "" {
		limit, _ := memlimit.FromSystem() // 0, for no limit, where it is unknown
		if group, err := memlimit.FromCgroup(); err == nil && group > 0 {
			limit = min(cmp.Or(limit, group), group)
		}
		return limit, nil
	}
	limit, err := humanize.ParseBytes(a.maxMemory)
	if err != nil {
		return 0, fmt.Errorf("--max-memory %q is not a size such as 4GiB", a.maxMemory)
	}
	return limit, nil
}

// work calls do within --timeout, connected to a database unless login is nil.
func (a *app) work(ctx context.Context, login *connectionFlags, do func(context.Context, job.Runner) error) error {
	if a.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, a.timeout, fmt.Errorf("gave up after --timeout %s", a.timeout))
		defer cancel()
	}
	bar := a.newProgressBar()
	defer bar.clear()
	a.captions = new(caption.Table)
	env := job.Runner{Stdin: a.stdin, Log: a.logger(), Progress: bar.update}
	env.MaxMemory, _ = a.memoryLimit() // checkCommon has seen to the error
	if login != nil {
		db, err := login.open(ctx)
		if err != nil {
			return err
		}
		defer db.Close(context.WithoutCancel(ctx))
		env.DB = db
	}
	err := do(ctx, env)
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) && !errors.Is(err, fault.ErrInput) {
		return context.Cause(ctx)
	}
	return err
}
