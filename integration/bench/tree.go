package main

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strings"

	"ghsync/solver/graph"
)

func init() {
	suites["tree"] = (*bench).tree
	suites["families"] = (*bench).families
	suites["akiba"] = (*bench).besideAkiba
}

// tree compares seconds.tree with LEMON's time on the public graphs.
func (b *bench) tree(ctx context.Context) error {
	return b.besideLemon(ctx, []string{
		"email-Eu-core", "CollegeMsg", "workplace2013", "workplace2015", "cond-mat-2005",
		"facebook_combined", "4elt", "ca-CondMat", "email-Enron",
	})
}

// families does the same on the generated families.
func (b *bench) families(ctx context.Context) error { return b.besideLemon(ctx, familyNames()) }

// treePeer is another program that builds a cut tree.
type treePeer interface {
	// prepare writes a graph in the peer's format.
	prepare(g *graph.Graph) error
	// run builds the tree of that graph, and returns the tree's total weight.
	run(ctx context.Context) (seconds float64, total int64, err error)
}

// compareTrees prints a row with both times, and fails if the trees' totals differ.
func (b *bench) compareTrees(ctx context.Context, name, path string, peer treePeer) error {
	g, err := readGraph(ctx, path)
	if err != nil {
		return err
	}
	if err := peer.prepare(g.Sum); err != nil {
		return err
	}
	ours, err := b.measureTree(ctx, path)
	if err != nil {
		return err
	}

	theirs, err := b.median(func() (float64, error) {
		seconds, total, err := peer.run(ctx)
		if err != nil {
			return 0, err
		}
		if weight := g.Scale.Format(total); weight != string(ours.summary.TreeWeight) {
			return 0, fmt.Errorf("the peer's tree weighs %s, and ours %s", weight, ours.summary.TreeWeight)
		}
		return seconds, nil
	})
	over := ""
	if errors.Is(err, errTooSlow) {
		over = "over "
		theirs = b.limit.Seconds()
	} else if err != nil {
		return err
	}
	row(name, fmt.Sprint(ours.summary.Edges), figure(ours.seconds),
		over+figure(theirs), over+figure(theirs/ours.seconds))
	return nil
}

//go:embed peers/lemon.cc
var lemonSource string

func (b *bench) besideLemon(ctx context.Context, names []string) error {
	peer := lemonPeer{bench: b, program: b.scratchFile("lemon"), input: b.scratchFile("lemon.txt")}
	if err := peer.compile(ctx); err != nil {
		return err
	}
	header("Graph", "Edges", "ghsync", "LEMON", "Ratio")
	return b.each(names, func(name string) error {
		path, err := b.publicOrGenerated(ctx, name, 5000)
		if err != nil {
			return err
		}
		return b.compareTrees(ctx, name, path, peer)
	})
}

// lemonPeer is the GomoryHu of the LEMON library.
type lemonPeer struct {
	bench          *bench
	program, input string
}

func (p lemonPeer) compile(ctx context.Context) error {
	compiler := exec.CommandContext(ctx, "g++", "-O3", "-DNDEBUG", "-w", "-x", "c++", "-", "-o", p.program, "-llemon")
	compiler.Stdin = strings.NewReader(lemonSource)
	if out, err := compiler.CombinedOutput(); err != nil {
		return fmt.Errorf("the peer needs g++ and LEMON (Debian's liblemon-dev): %w\n%s", err, out)
	}
	return nil
}

func (p lemonPeer) prepare(g *graph.Graph) error { return writeWeighted(p.input, g) }

func (p lemonPeer) run(ctx context.Context) (seconds float64, total int64, err error) {
	out, err := p.bench.runPeer(ctx, p.program, p.input)
	if err != nil {
		return 0, 0, err
	}
	_, err = fmt.Sscan(out, &seconds, &total)
	return seconds, total, err
}

// besideAkiba compares with the code of Akiba et al. on the unweighted public graphs.
func (b *bench) besideAkiba(ctx context.Context) error {
	if b.akiba == "" {
		return errors.New("give the peer's path with -akiba")
	}
	peer := akibaPeer{bench: b, input: b.scratchFile("edges.tsv"), output: b.scratchFile("tree.tsv")}
	names := []string{
		"football", "power", "ca-GrQc", "facebook_combined", "ca-CondMat",
		"p2p-Gnutella31", "email-Enron", "soc-Slashdot0902", "4elt", "road-NY",
	}
	header("Graph", "Edges", "ghsync", "Akiba et al.", "Ratio")
	return b.each(names, func(name string) error {
		return b.compareTrees(ctx, name, b.dataFile(name), peer)
	})
}

// akibaPeer is the program that -akiba names.
type akibaPeer struct {
	bench         *bench
	input, output string
}

var akibaTime = regexp.MustCompile(`test_time\D+([0-9.e-]+)`)

func (p akibaPeer) prepare(g *graph.Graph) error { return writePairs(p.input, g) }

func (p akibaPeer) run(ctx context.Context) (seconds float64, total int64, err error) {
	// The program needs a large stack, and a value for USER.
	const wrapper = `ulimit -s unlimited; USER=bench exec "$@"`
	out, err := p.bench.runPeer(ctx, "sh", "-c", wrapper, "sh",
		p.bench.akiba, "-graph", p.input, "-cut_tree_output_path", p.output)
	if err != nil {
		return 0, 0, err
	}
	seconds, err = findFigure(akibaTime, out)
	if err != nil {
		return 0, 0, err
	}

	tree, err := os.ReadFile(p.output)
	if err != nil {
		return 0, 0, err
	}
	for line := range strings.Lines(string(tree)) {
		var u, v, weight int64
		_, _ = fmt.Sscan(line, &u, &v, &weight) // A bad line shows in the total.
		total += weight
	}
	return seconds, total, nil
}
