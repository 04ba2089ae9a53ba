package main

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"strings"

	"ghsync/connector"
	"ghsync/integration/internal/program"
	"ghsync/internal/atomicfile"
	"ghsync/internal/job"
)

//go:embed peers/lemon.cc
var lemonSource string

// tree compares seconds.tree with LEMON's time, and the two trees' total weights.
func (b *bench) tree(ctx context.Context) error {
	lemon := filepath.Join(b.dir, "lemon")
	compile := exec.CommandContext(ctx, "g++", "-O3", "-DNDEBUG", "-w", "-x", "c++", "-", "-o", lemon, "-llemon")
	compile.Stdin = strings.NewReader(lemonSource)
	if out, err := compile.CombinedOutput(); err != nil {
		return fmt.Errorf("the peer needs g++ and LEMON (Debian's liblemon-dev): %w\n%s", err, out)
	}
	header("Graph", "Edges", "ghsync", "LEMON", "Ratio")
	for _, name := range []string{"email-Eu-core", "facebook_combined", "4elt", "ca-CondMat", "email-Enron"} {
		if b.skips(name) {
			continue
		}
		if err := b.besideLemon(ctx, lemon, name, b.dataFile(name)); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}

// timeTree returns the median of seconds.tree, and the last run's summary.
func (b *bench) timeTree(ctx context.Context, path string, flags ...string) (seconds float64, s job.Summary, err error) {
	seconds, err = b.median(func() (float64, error) {
		s, err = program.JSON[job.Summary](ctx, b.ghsync, append([]string{"--no-cluster", "--input", path}, flags...)...)
		return s.Seconds.Tree, err
	})
	return seconds, s, err
}

func (b *bench) besideLemon(ctx context.Context, lemon, name, path string) error {
	ours, s, err := b.timeTree(ctx, path)
	if err != nil {
		return err
	}
	g, err := readGraph(ctx, path)
	if err != nil {
		return err
	}
	input := filepath.Join(b.dir, "lemon.txt")
	if err := writeNumbered(input, g); err != nil {
		return err
	}
	theirs, err := b.median(func() (seconds float64, err error) {
		out, err := b.runPeer(ctx, lemon, input)
		if err != nil {
			return 0, err
		}
		var total int64
		if _, err := fmt.Sscan(out, &seconds, &total); err != nil || g.Scale.Format(total) != string(s.TreeWeight) {
			return 0, fmt.Errorf("LEMON printed %q, but our tree weighs %s", out, s.TreeWeight)
		}
		return seconds, nil
	})
	over := ""
	if errors.Is(err, errTooSlow) {
		over, theirs, err = "over ", b.limit.Seconds(), nil
	}
	if err == nil {
		row(name, fmt.Sprint(s.Edges), figure(ours), over+figure(theirs), over+figure(theirs/ours))
	}
	return err
}

var errTooSlow = errors.New("the peer passed the time limit")

// runPeer returns what a program prints, or errTooSlow.
func (b *bench) runPeer(ctx context.Context, path string, args ...string) (string, error) {
	ctx, cancel := context.WithTimeoutCause(ctx, b.limit, errTooSlow)
	defer cancel()
	cmd := exec.CommandContext(ctx, path, args...)
	cmd.Dir = b.dir
	out, err := cmd.CombinedOutput()
	if ctx.Err() != nil {
		return "", context.Cause(ctx)
	} else if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", path, err, out)
	}
	return string(out), nil
}

// writeNumbered writes "nodes edges", and then "u v weight" for each edge.
func writeNumbered(path string, g *connector.Graph) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		fmt.Fprintln(w, g.Sum.NumNodes(), g.Sum.NumEdges())
		for e := range g.Sum.Edges() {
			fmt.Fprintln(w, e.U, e.V, e.Weight)
		}
		return nil
	})
}
