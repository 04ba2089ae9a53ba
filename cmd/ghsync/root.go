package main

import (
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"time"

	"github.com/spf13/cobra"

	"ghsync/internal/caption"
)

// version may be set at build time, with -ldflags "-X main.version=1.2.3".
var version string

// app holds the streams, and the flags that all commands share.
type app struct {
	stdin  io.Reader
	stdout io.Writer
	stderr io.Writer

	json      bool
	quiet     bool
	logFormat string
	timeout   time.Duration
	maxMemory string
	config    string

	syncFlags syncFlags
	jobName   string // names the job in a log that several jobs share

	captions *caption.Table // of the graph that was read last
	started  bool           // until a command has started, every error is an error of usage
}

const aboutGhsync = `ghsync tells how strongly any two nodes of a graph are connected, where the graph
would break, and which groups hold together over time. Without a command it runs sync.

Exit codes: 0 done, 1 failed, 2 wrong usage or bad input, 3 another run holds the
job, 4 verify found a difference, 5 impact found a loss of more than --allow.`

func (a *app) rootCommand() *cobra.Command {
	root := a.syncCommand()
	root.Use = "ghsync"
	root.Short = "Cut trees and clusters for graphs in Neo4j"
	root.Long = aboutGhsync
	root.Version = buildVersion()
	root.Args = nil // so that cobra suggests commands for a misspelt one
	root.SilenceErrors = true
	root.SilenceUsage = true
	root.SetIn(a.stdin)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)

	a.registerCommon(root)
	a.addCommands(root)
	groupFlagsInHelp(root)
	return root
}

// addCommands lists the commands in the order of the help. What a newcomer needs comes first.
func (a *app) addCommands(root *cobra.Command) {
	addGroup(root, "Start here:",
		a.syncCommand(),
		a.bottlenecksCommand(),
		a.impactCommand(),
		a.strengthenCommand(),
		a.cutCommand(),
		a.reportCommand(),
		a.queriesCommand(),
	)
	addGroup(root, "Further questions:",
		a.mincutCommand(),
		a.cactusCommand(),
		a.stableCutCommand(),
	)
	addGroup(root, "Looking after a job:",
		a.statusCommand(),
		a.verifyCommand(),
		a.cleanCommand(),
	)
	addGroup(root, "Getting data:",
		a.loadCommand(),
		a.generateCommand(),
	)
}

func addGroup(root *cobra.Command, title string, commands ...*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: title, Title: title})
	for _, cmd := range commands {
		cmd.GroupID = title
		root.AddCommand(cmd)
	}
}

func (a *app) registerCommon(root *cobra.Command) {
	flags := root.PersistentFlags()
	flags.BoolVar(&a.json, "json", false, "print the result as one JSON object")
	flags.BoolVarP(&a.quiet, "quiet", "q", false, "print only errors, and the answer to a question")
	flags.StringVar(&a.logFormat, "log-format", "text", "`format` of the log on standard error: text or json")
	flags.DurationVar(&a.timeout, "timeout", 0, "give up after this long, as in 10m (default: no limit)")
	flags.StringVar(&a.maxMemory, "max-memory", "",
		"refuse a graph that would take more than this `size`, as in 4GiB "+
			"(default: what the machine or its cgroup has)")
	flags.StringVar(&a.config, "config", "", "YAML `file` of jobs and their flags")
	offer(root, "log-format", "text", "json")
}

func (a *app) checkCommon() error {
	if a.logFormat != "text" && a.logFormat != "json" {
		return fmt.Errorf("--log-format %q is unknown: use text or json", a.logFormat)
	}
	if a.timeout < 0 {
		return errors.New("--timeout cannot be negative")
	}
	_, err := a.memoryLimit()
	return err
}

func buildVersion() string {
	if version != "" {
		return version
	}
	info, ok := debug.ReadBuildInfo()
	if !ok || info.Main.Version == "" || info.Main.Version == "(devel)" {
		return "devel"
	}
	return info.Main.Version
}

// offer lists a flag's values for shell completion.
func offer(cmd *cobra.Command, flag string, values ...string) {
	complete := cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, complete))
}

// runFunc is the body of a command.
type runFunc = func(cmd *cobra.Command, args []string) error

// action returns a body that completes and checks the flags, and then calls run.
func (a *app) action(run runFunc) runFunc {
	return func(cmd *cobra.Command, args []string) error {
		if err := a.completeFlags(cmd); err != nil {
			return err
		}
		if err := a.checkCommon(); err != nil {
			return err
		}
		a.started = true
		return run(cmd, args)
	}
}
