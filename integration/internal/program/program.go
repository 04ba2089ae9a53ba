// Package program builds the ghsync command, so that tests, benchmarks and the
// demo run what users run.
package program

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
)

// Program is a built ghsync, with what to add to its environment.
type Program struct {
	Path string
	Env  []string
}

// Build compiles ghsync into a folder. The working directory must be in the module.
func Build(ctx context.Context, dir string, flags ...string) (Program, error) {
	path := filepath.Join(dir, "ghsync")
	if runtime.GOOS == "windows" {
		path += ".exe"
	}
	args := slices.Concat([]string{"build", "-o", path}, flags, []string{"ghsync/cmd/ghsync"})
	if out, err := exec.CommandContext(ctx, "go", args...).CombinedOutput(); err != nil {
		return Program{}, fmt.Errorf("building ghsync: %w\n%s", err, out)
	}
	return Program{Path: path}, nil
}

// Command prepares a run.
func (p Program) Command(ctx context.Context, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, p.Path, args...)
	cmd.Env = append(os.Environ(), p.Env...)
	return cmd
}

// JSON runs ghsync with --json, and decodes what it prints.
func JSON[T any](ctx context.Context, p Program, args ...string) (T, error) {
	result, _, err := Measure[T](ctx, p, args...)
	return result, err
}

// Run runs ghsync for its effect. If the run fails, the error holds what it has logged.
func (p Program) Run(ctx context.Context, args ...string) error {
	_, err := JSON[struct{}](ctx, p, args...)
	return err
}

// Measure is [JSON], and also returns the state of the ended process.
func Measure[T any](ctx context.Context, p Program, args ...string) (T, *os.ProcessState, error) {
	cmd := p.Command(ctx, slices.Concat(args, []string{"--json"})...)
	var log bytes.Buffer
	cmd.Stderr = &log

	var result T
	out, err := cmd.Output()
	if err != nil {
		return result, nil, fmt.Errorf("ghsync %q: %w\n%s", args, err, log.Bytes())
	}
	err = json.Unmarshal(out, &result)
	return result, cmd.ProcessState, err
}
