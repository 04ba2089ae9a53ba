// Bench measures ghsync beside its peers, in one run on one machine, and prints
// the tables of docs/performance.md. Run it while nothing else runs.
//
// A suite is one such measurement. A peer is another program that does the same work.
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

	"ghsync/integration/internal/program"
)

// bench holds what all suites share.
type bench struct {
	ghsync program.Program
	dir    string // for scratch files

	// The rest comes from the command line.
	data     string
	labelled string
	only     []string // the graphs to measure; none means all
	runs     int
	limit    time.Duration
	python   string
	akiba    string
	viecut   string
}

// suite prints one or more tables.
type suite func(*bench, context.Context) error

// suites holds the suites by name. Each file adds its own.
var suites = map[string]suite{}

func main() {
	var b bench
	flag.StringVar(&b.data, "data", filepath.Join("..", "shared", "data"), "folder of the public graphs")
	flag.StringVar(&b.labelled, "labelled", "", "for quality, a folder of files NAME.csv.gz and NAME.groups.csv")
	flag.IntVar(&b.runs, "runs", 7, "how many runs a median is taken from")
	flag.DurationVar(&b.limit, "limit", 10*time.Minute, "stop a peer after this long, and report a bound")
	flag.StringVar(&b.python, "python", "python3", "a Python that has igraph and networkit")
	flag.StringVar(&b.akiba, "akiba", "", "path of the program gomory_hu of github.com/math314/cut-tree")
	flag.StringVar(&b.viecut, "viecut", "", "path of the sequential program mincut of github.com/VieCut/VieCut")
	flag.Usage = usage
	flag.Parse()

	chosen := suites[flag.Arg(0)]
	if chosen == nil || b.runs < 1 {
		usage()
		os.Exit(2)
	}
	b.only = flag.Args()[1:]
	if err := b.run(chosen); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func usage() {
	names := slices.Sorted(maps.Keys(suites))
	fmt.Fprintf(os.Stderr, "usage: bench [flags] %s [GRAPH ...]\n", strings.Join(names, "|"))
	flag.PrintDefaults()
}

func (b *bench) run(chosen suite) (err error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()

	b.dir, err = os.MkdirTemp("", "ghsync-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(b.dir)

	b.ghsync, err = program.Build(ctx, b.dir)
	if err != nil {
		return err
	}
	return chosen(b, ctx)
}

// each measures the named graphs, except those that the command line leaves out.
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

// skips reports whether the command line names other graphs, but not this one.
func (b *bench) skips(name string) bool { return len(b.only) > 0 && !slices.Contains(b.only, name) }
