package main

import (
	"bytes"
	"context"
	_ "embed"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"time"

	"ghsync/integration/internal/program"
	"ghsync/job"
)

func init() {
	suites["files"] = (*bench).files
}

//go:embed peers/duck.py
var duckSource string

// tables are ways to write the same edges. Each but the first has them in random order.
var tables = []struct {
	name, header string
	row          func(i, u, v int, rng *rand.Rand) string
}{
	{"generated", "", nil},
	{"numbers", "source,target", func(_, u, v int, _ *rand.Rand) string { return fmt.Sprintf("%d,%d", u, v) }},
	{"names", "source,target,weight", func(_, u, v int, rng *rand.Rand) string {
		return fmt.Sprintf("Person %d,Person %d,%.2f", u, v, 10*rng.Float64())
	}},
	{"mail", "source,target,time", func(i, u, v int, _ *rand.Rand) string {
		return fmt.Sprintf("user%d@example.org,user%d@example.org,%s", u, v, time.Unix(1_704_067_200+30*int64(i), 0).UTC().Format(time.DateTime))
	}},
}

// files times the reading of a million edges, in turns with DuckDB, which only reads and
// numbers them: ghsync also sorts the names, merges the pairs and builds the graph. Each is
// timed in a new process, and in one that has just done the same.
func (b *bench) files(ctx context.Context) error {
	const nodes = 200_000
	generated, err := b.generate(ctx, "power-law", nodes)
	if err != nil {
		return err
	}
	header("CSV", "MB", "New process: ghsync, seconds", "DuckDB", "DuckDB / ghsync", "Second run: ghsync", "DuckDB", "DuckDB / ghsync")
	for _, table := range tables {
		if b.skips(table.name) {
			continue
		}
		path := generated
		if table.row != nil {
			path = filepath.Join(b.dir, table.name+".csv")
			if err := rewrite(ctx, generated, path, table.header, table.row); err != nil {
				return err
			}
		}
		if err := b.raceDuckDB(ctx, table.name, path); err != nil {
			return fmt.Errorf("%s: %w", table.name, err)
		}
	}
	return nil
}

func (b *bench) raceDuckDB(ctx context.Context, name, path string) error {
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	var ours, theirs [2][]float64
	for range b.runs {
		s, err := program.JSON[job.Summary](ctx, b.ghsync, "--no-cluster", "--input", path)
		if err != nil {
			return err
		}
		out, err := exec.CommandContext(ctx, *python, "-c", duckSource, path, fmt.Sprint(runtime.GOMAXPROCS(0))).Output()
		if err != nil {
			return fmt.Errorf("-python must name one that has duckdb: %w", err)
		}
		var first, second float64
		var nodes, rows int
		if _, err := fmt.Sscan(string(out), &first, &nodes, &rows, &second); err != nil || nodes != s.Nodes || rows != s.Edges {
			return fmt.Errorf("DuckDB printed %q, and ghsync has %d nodes and %d edges", out, s.Nodes, s.Edges)
		}
		again, err := readTwice(ctx, path)
		if err != nil {
			return err
		}
		ours[0], theirs[0] = append(ours[0], s.Seconds.Read), append(theirs[0], first)
		ours[1], theirs[1] = append(ours[1], again), append(theirs[1], second)
	}
	cells := []string{name, figure(float64(info.Size()) / 1e6)}
	for i := range ours {
		cells = append(cells, figure(middle(ours[i])), figure(middle(theirs[i])), figure(middle(theirs[i])/middle(ours[i])))
	}
	row(cells...)
	return nil
}

// readTwice returns the seconds of the second reading.
func readTwice(ctx context.Context, path string) (seconds float64, err error) {
	for i := 0; i < 2 && err == nil; i++ {
		runtime.GC()
		start := time.Now()
		_, err = readGraph(ctx, path)
		seconds = time.Since(start).Seconds()
	}
	return seconds, err
}

// rewrite writes the edges of a file in random order, with the nodes' numbers permuted.
func rewrite(ctx context.Context, from, to, header string, row func(i, u, v int, rng *rand.Rand) string) error {
	g, err := readGraph(ctx, from)
	if err != nil {
		return err
	}
	rng := rand.New(rand.NewPCG(1, 1))
	edges, number := g.AllWindows()[0].Edges, rng.Perm(g.Sum.NumNodes())
	var text bytes.Buffer
	fmt.Fprintln(&text, header)
	for i, at := range rng.Perm(len(edges)) {
		fmt.Fprintln(&text, row(i, number[edges[at].U], number[edges[at].V], rng))
	}
	return os.WriteFile(to, text.Bytes(), 0o600)
}
