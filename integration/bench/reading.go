package main

import (
	"bytes"
	"context"
	_ "embed"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"time"
)

func init() {
	suites["files"] = (*bench).files
}

//go:embed peers/duck.py
var duckSource string

// csvStyle is a way to write edges as CSV.
type csvStyle struct {
	name   string
	header string
	// line writes the ith edge, which joins u and v. Without it, the generated file is used as it is.
	line func(i, u, v int, rng *rand.Rand) string
}

var csvStyles = []csvStyle{
	{name: "generated"},
	{name: "numbers", header: "source,target", line: numbersLine},
	{name: "names", header: "source,target,weight", line: namesLine},
	{name: "mail", header: "source,target,time", line: mailLine},
}

func numbersLine(_, u, v int, _ *rand.Rand) string { return fmt.Sprintf("%d,%d", u, v) }

func namesLine(_, u, v int, rng *rand.Rand) string {
	return fmt.Sprintf("Person %d,Person %d,%.2f", u, v, 10*rng.Float64())
}

// mailLine writes a mail every 30 seconds.
func mailLine(i, u, v int, _ *rand.Rand) string {
	first := time.Date(2024, time.January, 1, 0, 0, 0, 0, time.UTC)
	sent := first.Add(time.Duration(i) * 30 * time.Second)
	return fmt.Sprintf("user%d@example.org,user%d@example.org,%s", u, v, sent.Format(time.DateTime))
}

// files times the reading of a million edges, in turns with DuckDB. DuckDB only reads the edges and
// numbers their ends; ghsync also sorts the names, merges the pairs and builds the graph. Each is
// timed in a new process, and in one that has just done the same.
func (b *bench) files(ctx context.Context) error {
	const nodes = 200_000
	generated, err := b.generate(ctx, "power-law", nodes)
	if err != nil {
		return err
	}
	header("CSV", "MB", "New process: ghsync, seconds", "DuckDB", "DuckDB / ghsync",
		"Second run: ghsync", "DuckDB", "DuckDB / ghsync")
	for _, style := range csvStyles {
		if b.skips(style.name) {
			continue
		}
		path := generated
		if style.line != nil {
			path = b.scratchFile(style.name + ".csv")
			if err := style.rewrite(ctx, generated, path); err != nil {
				return err
			}
		}
		if err := b.raceDuckDB(ctx, style.name, path); err != nil {
			return fmt.Errorf("%s: %w", style.name, err)
		}
	}
	return nil
}

// raceTimes holds the seconds of ghsync and of the peer.
type raceTimes struct{ ours, theirs samples }

func (t raceTimes) cells() []string {
	ours := t.ours.median()
	theirs := t.theirs.median()
	return []string{figure(ours), figure(theirs), figure(theirs / ours)}
}

func (b *bench) raceDuckDB(ctx context.Context, name, path string) error {
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	var first, second raceTimes
	for range b.runs {
		s, err := b.sync(ctx, "--no-cluster", "--input", path)
		if err != nil {
			return err
		}
		duck, err := b.runDuckDB(ctx, path)
		if err != nil {
			return err
		}
		if duck.nodes != s.Nodes || duck.rows != s.Edges {
			return fmt.Errorf("DuckDB has %d nodes and %d edges, and ghsync %d and %d",
				duck.nodes, duck.rows, s.Nodes, s.Edges)
		}
		again, err := readTwice(ctx, path)
		if err != nil {
			return err
		}

		first.ours.add(s.Seconds.Read)
		first.theirs.add(duck.firstSeconds)
		second.ours.add(again)
		second.theirs.add(duck.secondSeconds)
	}
	megabytes := float64(info.Size()) / 1e6
	row(slices.Concat([]string{name, figure(megabytes)}, first.cells(), second.cells())...)
	return nil
}

// duckRun is what peers/duck.py prints.
type duckRun struct {
	firstSeconds, secondSeconds float64
	nodes, rows                 int
}

func (b *bench) runDuckDB(ctx context.Context, path string) (run duckRun, err error) {
	threads := fmt.Sprint(runtime.GOMAXPROCS(0))
	out, err := exec.CommandContext(ctx, b.python, "-c", duckSource, path, threads).Output()
	if err != nil {
		return run, fmt.Errorf("-python must name one that has duckdb: %w", err)
	}
	if _, err := fmt.Sscan(string(out), &run.firstSeconds, &run.nodes, &run.rows, &run.secondSeconds); err != nil {
		return run, fmt.Errorf("DuckDB printed %q", out)
	}
	return run, nil
}

// readTwice returns the seconds of the second reading.
func readTwice(ctx context.Context, path string) (seconds float64, err error) {
	for range 2 {
		runtime.GC()
		start := time.Now()
		if _, err := readGraph(ctx, path); err != nil {
			return 0, err
		}
		seconds = secondsSince(start)
	}
	return seconds, nil
}

// rewrite writes the edges of a file in this style and in random order, with the nodes' numbers permuted.
func (style csvStyle) rewrite(ctx context.Context, from, to string) error {
	g, err := readGraph(ctx, from)
	if err != nil {
		return err
	}
	edges := g.AllWindows()[0].Edges
	rng := rand.New(rand.NewPCG(1, 1))
	number := rng.Perm(g.Sum.NumNodes())

	var text bytes.Buffer
	fmt.Fprintln(&text, style.header)
	for i, at := range rng.Perm(len(edges)) {
		e := edges[at]
		fmt.Fprintln(&text, style.line(i, number[e.U], number[e.V], rng))
	}
	return os.WriteFile(to, text.Bytes(), 0o600)
}
