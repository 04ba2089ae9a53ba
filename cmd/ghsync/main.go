// Ghsync computes the cut tree and the clusters of a graph in Neo4j or in a file,
// and writes them back. Run ghsync --help, or see docs/.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"syscall"

	"ghsync/internal/fault"
)

// tuneCollector leaves the collector to a user who has set it. The ballast that it returns is
// never touched, so it takes no memory. It counts as live heap, which spares a small graph the
// many collections of a heap that starts at 4 MiB.
func tuneCollector() (ballast []byte) {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(50) // the heap is a few large arrays without pointers, quick to collect
	}
	if os.Getenv("GOGC")+os.Getenv("GOMEMLIMIT") != "" {
		return nil
	}
	return make([]byte, 128<<20)
}

func main() {
	ballast := tuneCollector()
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		signal.Stop(signals) // a second one ends the process at once
		cancel(errStopped)
	}()
	code := run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
	runtime.KeepAlive(ballast)
	os.Exit(code)
}

var errStopped = errors.New("stopped by a signal")

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) (code int) {
	a := &app{stdin: stdin, stdout: stdout, stderr: stderr}
	defer func() {
		if problem := recover(); problem != nil { // the runtime would exit with 2, which blames the user
			a.logError(fmt.Errorf("this is a bug in ghsync: %v\n%s", problem, debug.Stack()))
			code = 1
		}
	}()
	root := a.rootCommand()
	root.SetArgs(args)
	cmd, err := root.ExecuteContextC(ctx)
	if err != nil && !a.started {
		err = fault.Inputf("%w (see %s --help)", err, cmd.CommandPath())
	}
	if err != nil {
		a.logError(err)
	}
	return exitCode(err)
}

func exitCode(err error) int {
	switch {
	case err == nil:
		return 0
	case errors.Is(err, fault.ErrInput):
		return 2
	case errors.Is(err, fault.ErrBusy):
		return 3
	case errors.Is(err, fault.ErrDiffers):
		return 4
	}
	return 1
}
