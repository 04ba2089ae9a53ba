// Bench measures ghsync beside its peers, in one run on one machine, and prints
// the tables of docs/performance.md. Run it while nothing else runs.
package main

import (
	"context"
	"flag"
	"fmt"
	"maps"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"ghsync/connector"
	"ghsync/integration/internal/program"
)

// bench holds what all suites share.
type bench struct {
	ghsync        program.Program
	dir           string // for scratch files
	data          string
	only          []string
	runs          int
	limit         time.Duration
	akiba, viecut string // the paths of peers that the user has built
}

// suites holds the suites by name. Each file adds its own.
var suites = map[string]func(*bench, context.Context) error{}

func main() {
	var b bench
	flag.StringVar(&b.data, "data", filepath.Join("..", "shared", "data"), "folder of the public graphs")
	flag.IntVar(&b.runs, "runs", 7, "how many runs a median is taken from")
	flag.DurationVar(&b.limit, "limit", 10*time.Minute, "stop a peer after this long, and report a bound")
	flag.StringVar(&b.akiba, "akiba", "", "path of the program gomory_hu of github.com/math314/cut-tree")
	flag.StringVar(&b.viecut, "viecut", "", "path of the sequential program mincut of github.com/VieCut/VieCut")
	flag.Usage = func() {
		fmt.Fprintf(os.Stderr, "usage: bench [flags] %s [GRAPH ...]\n", strings.Join(slices.Sorted(maps.Keys(suites)), "|"))
		flag.PrintDefaults()
	}
	flag.Parse()
	suite := suites[flag.Arg(0)]
	if suite == nil || b.runs < 1 {
		flag.Usage()
		os.Exit(2)
	}
	b.only = flag.Args()[1:]
	if err := b.run(suite); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (b *bench) run(suite func(*bench, context.Context) error) (err error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if b.dir, err = os.MkdirTemp("", "ghsync-bench-"); err != nil {
		return err
	}
	defer os.RemoveAll(b.dir)
	if b.ghsync, err = program.Build(ctx, b.dir); err != nil {
		return err
	}
	return suite(b, ctx)
}

// each measures the graphs, or those of them that the command line names.
func (b *bench) each(names []string, measure func(name string) error) error {
	for _, name := range names {
		if b.skips(name) {
			continue
		}
		if err := measure(name); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}

func (b *bench) skips(name string) bool { return len(b.only) > 0 && !slices.Contains(b.only, name) }

func (b *bench) dataFile(name string) string { return filepath.Join(b.data, name+".csv.gz") }

func readGraph(ctx context.Context, path string) (*connector.Graph, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return connector.ReadFile(ctx, file, connector.FileOptions{})
}

// median repeats a measurement, but starts no new run after three seconds.
func (b *bench) median(measure func() (float64, error)) (float64, error) {
	var values []float64
	for start := time.Now(); len(values) == 0 || len(values) < b.runs && time.Since(start) < 3*time.Second; {
		value, err := measure()
		if err != nil {
			return 0, err
		}
		values = append(values, value)
	}
	return middle(values), nil
}

func middle(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

func header(columns ...string) {
	fmt.Println()
	row(columns...)
	fmt.Println(strings.Repeat("|---", len(columns)) + "|")
}

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

// figure writes a measurement with about three digits.
func figure(x float64) string {
	if x >= 100 {
		return fmt.Sprintf("%.0f", x)
	}
	return fmt.Sprintf("%.3g", x)
}
