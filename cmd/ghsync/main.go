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

var errStopped = errors.New("stopped by a signal")

func main() {
	ballast := tuneCollector()
	code := run(stopOnSignal(), os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
	runtime.KeepAlive(ballast)
	os.Exit(code)
}

// tuneCollector tunes the garbage collector, unless the user has done so.
//
// The ballast that it returns is never touched, so the ballast takes no memory. It still counts as
// live heap. That spares a small graph the many collections of a heap that starts at 4 MiB.
func tuneCollector() (ballast []byte) {
	if os.Getenv("GOGC") != "" {
		return nil
	}
	debug.SetGCPercent(50) // the heap is a few large arrays without pointers, which are quick to collect
	if os.Getenv("GOMEMLIMIT") != "" {
		return nil
	}
	return make([]byte, 128<<20)
}

// stopOnSignal returns a context that the first signal cancels. A second signal ends the process at once.
func stopOnSignal() context.Context {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		signal.Stop(signals)
		cancel(errStopped)
	}()
	return ctx
}

// run runs one command line, and returns its exit code.
func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) (code int) {
	a := &app{stdin: stdin, stdout: stdout, stderr: stderr}
	defer func() {
		// After a panic the runtime would exit with code 2, which blames the user.
		problem := recover()
		if problem != nil {
			a.logError(fmt.Errorf("this is a bug in ghsync: %v\n%s", problem, debug.Stack()))
			code = 1
		}
	}()

	root := a.rootCommand()
	root.SetArgs(args)
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return 0
	}
	if !a.started {
		err = fault.Inputf("%w (see %s --help)", err, cmd.CommandPath())
	}
	a.logError(err)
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
	case errors.Is(err, fault.ErrExceeds):
		return 5
	}
	return 1
}
