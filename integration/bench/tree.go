package main

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"ghsync/connector"
	"ghsync/integration/internal/program"
	"ghsync/internal/atomicfile"
	"ghsync/job"
)

func init() {
	suites["tree"] = (*bench).tree
	suites["families"] = (*bench).families
	suites["akiba"] = (*bench).besideAkiba
}

//go:embed peers/lemon.cc
var lemonSource string

// tree compares seconds.tree with LEMON's time on the public graphs.
func (b *bench) tree(ctx context.Context) error {
	return b.besideLemon(ctx, []string{
		"email-Eu-core", "CollegeMsg", "workplace2013", "workplace2015", "cond-mat-2005",
		"facebook_combined", "4elt", "ca-CondMat", "email-Enron",
	}, func(name string) (string, error) { return b.dataFile(name), nil })
}

// families does the same on the generated families.
func (b *bench) families(ctx context.Context) error {
	return b.besideLemon(ctx, familyNames(), func(name string) (string, error) { return b.generate(ctx, name, 5000) })
}

func (b *bench) besideLemon(ctx context.Context, names []string, file func(name string) (string, error)) error {
	lemon := filepath.Join(b.dir, "lemon")
	compile := exec.CommandContext(ctx, "g++", "-O3", "-DNDEBUG", "-w", "-x", "c++", "-", "-o", lemon, "-llemon")
	compile.Stdin = strings.NewReader(lemonSource)
	if out, err := compile.CombinedOutput(); err != nil {
		return fmt.Errorf("the peer needs g++ and LEMON (Debian's liblemon-dev): %w\n%s", err, out)
	}
	header("Graph", "Edges", "ghsync", "LEMON", "Ratio")
	return b.each(names, func(name string) error {
		path, err := file(name)
		if err != nil {
			return err
		}
		return b.compareTrees(ctx, name, path, func(g *connector.Graph) (func() (float64, int64, error), error) {
			input := filepath.Join(b.dir, "lemon.txt")
			return func() (seconds float64, total int64, err error) {
				out, err := b.runPeer(ctx, lemon, input)
				if err == nil {
					_, err = fmt.Sscan(out, &seconds, &total)
				}
				return seconds, total, err
			}, writeNumbered(input, g, true)
		})
	})
}

var akibaTime = regexp.MustCompile(`test_time\D+([0-9.e-]+)`)

// besideAkiba compares with the code of Akiba et al. on the unweighted public graphs.
func (b *bench) besideAkiba(ctx context.Context) error {
	if b.akiba == "" {
		return errors.New("give the peer's path with -akiba")
	}
	header("Graph", "Edges", "ghsync", "Akiba et al.", "Ratio")
	input, output := filepath.Join(b.dir, "edges.tsv"), filepath.Join(b.dir, "tree.tsv")
	peer := func() (seconds float64, total int64, err error) {
		out, err := b.runPeer(ctx, "sh", "-c", `ulimit -s unlimited; USER=bench exec "$@"`, "sh",
			b.akiba, "-graph", input, "-cut_tree_output_path", output)
		if err != nil {
			return 0, 0, err
		}
		if seconds, err = findFigure(akibaTime, out); err != nil {
			return 0, 0, err
		}
		tree, err := os.ReadFile(output)
		for line := range strings.Lines(string(tree)) {
			var u, v, weight int64
			_, _ = fmt.Sscan(line, &u, &v, &weight) // a bad line shows in the total
			total += weight
		}
		return seconds, total, err
	}
	return b.each([]string{
		"football", "power", "ca-GrQc", "facebook_combined", "ca-CondMat", "p2p-Gnutella31", "email-Enron", "soc-Slashdot0902", "4elt", "road-NY",
	}, func(name string) error {
		return b.compareTrees(ctx, name, b.dataFile(name), func(g *connector.Graph) (func() (float64, int64, error), error) {
			return peer, writeNumbered(input, g, false)
		})
	})
}

func findFigure(pattern *regexp.Regexp, out string) (float64, error) {
	match := pattern.FindStringSubmatch(out)
	if match == nil {
		return 0, fmt.Errorf("no %s in %q", pattern, out)
	}
	return strconv.ParseFloat(match[1], 64)
}

// timeTree returns the median of seconds.tree, and the last run's summary.
func (b *bench) timeTree(ctx context.Context, path string, flags ...string) (seconds float64, s job.Summary, err error) {
	seconds, err = b.median(func() (float64, error) {
		s, err = program.JSON[job.Summary](ctx, b.ghsync, append([]string{"--no-cluster", "--input", path}, flags...)...)
		return s.Seconds.Tree, err
	})
	return seconds, s, err
}

// compareTrees prints a row with both times, and fails if the trees' totals differ.
// The function that prepare returns runs the peer once.
func (b *bench) compareTrees(ctx context.Context, name, path string,
	prepare func(*connector.Graph) (func() (seconds float64, total int64, err error), error),
) error {
	g, err := readGraph(ctx, path)
	if err != nil {
		return err
	}
	peer, err := prepare(g)
	if err != nil {
		return err
	}
	ours, s, err := b.timeTree(ctx, path)
	if err != nil {
		return err
	}
	theirs, err := b.median(func() (float64, error) {
		seconds, total, err := peer()
		if err == nil && g.Scale.Format(total) != string(s.TreeWeight) {
			err = fmt.Errorf("the peer's tree weighs %s, and ours %s", g.Scale.Format(total), s.TreeWeight)
		}
		return seconds, err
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

// writeNumbered writes "u v" for each edge, or if weighted "nodes edges" and then
// "u v weight" for each.
func writeNumbered(path string, g *connector.Graph, weighted bool) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		if weighted {
			fmt.Fprintln(w, g.Sum.NumNodes(), g.Sum.NumEdges())
		}
		for e := range g.Sum.Edges() {
			if weighted {
				fmt.Fprintln(w, e.U, e.V, e.Weight)
			} else {
				fmt.Fprintln(w, e.U, e.V)
			}
		}
		return nil
	})
}
