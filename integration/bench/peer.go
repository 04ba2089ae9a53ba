package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"regexp"
	"strconv"

	"ghsync/internal/atomicfile"
	"ghsync/solver/graph"
)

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
	}
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", path, err, out)
	}
	return string(out), nil
}

// runPython is runPeer for the source of a Python script.
func (b *bench) runPython(ctx context.Context, source string, args ...string) (string, error) {
	return b.runPeer(ctx, b.python, append([]string{"-c", source}, args...)...)
}

// findFigure returns the number that the pattern's first group matches in a peer's output.
func findFigure(pattern *regexp.Regexp, out string) (float64, error) {
	match := pattern.FindStringSubmatch(out)
	if match == nil {
		return 0, fmt.Errorf("no %s in %q", pattern, out)
	}
	return strconv.ParseFloat(match[1], 64)
}

// writePairs writes a line "u v" for each edge.
func writePairs(path string, g *graph.Graph) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		for e := range g.Edges() {
			fmt.Fprintln(w, e.U, e.V)
		}
		return nil
	})
}

// writeWeighted writes a line "nodes edges", and then a line "u v weight" for each edge.
func writeWeighted(path string, g *graph.Graph) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		fmt.Fprintln(w, g.NumNodes(), g.NumEdges())
		for e := range g.Edges() {
			fmt.Fprintln(w, e.U, e.V, e.Weight)
		}
		return nil
	})
}

// writeWeightedCSV writes a table that ghsync reads.
func writeWeightedCSV(path string, g *graph.Graph) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		fmt.Fprintln(w, "source,target,weight")
		for e := range g.Edges() {
			fmt.Fprintf(w, "%s,%s,%d\n", g.Name(e.U), g.Name(e.V), e.Weight)
		}
		return nil
	})
}

// writeMETIS writes a line for each node, with its neighbours counted from 1, and their weights.
func writeMETIS(path string, g *graph.Graph) error {
	const withEdgeWeights = 1
	return atomicfile.Write(path, func(w io.Writer) error {
		fmt.Fprintln(w, g.NumNodes(), g.NumEdges(), withEdgeWeights)
		for u := range graph.Node(g.NumNodes()) {
			heads, weights := g.Neighbors(u)
			for i, v := range heads {
				fmt.Fprint(w, v+1, " ", weights[i], " ")
			}
			fmt.Fprintln(w)
		}
		return nil
	})
}
