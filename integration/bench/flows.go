package main

import (
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"ghsync/internal/atomicfile"
	"ghsync/solver/graph"
	"ghsync/solver/stcut"
)

func init() { suites["flows"] = (*bench).flows }

//go:embed peers/flows.py
var flowsSource string

// flowTask is a kind of question, with some instances. As JSON it is the peer's input.
type flowTask struct {
	name        string
	setSize     int
	paths       bool
	Nodes       int             `json:"nodes"`
	Edges       [][2]graph.Node `json:"edges"`
	Directed    bool            `json:"directed"`
	RemoveNodes bool            `json:"remove_nodes"`
	Questions   []terminals     `json:"questions"`
}

type terminals struct {
	From []graph.Node `json:"from"`
	To   []graph.Node `json:"to"`
}

// flows compares the questions of ghsync cut with igraph's flows, in seconds per question.
// Ours include building the network, and reading the cut and the paths from it.
func (b *bench) flows(ctx context.Context) error {
	header("Graph", "Question", "Mean value", "ghsync", "igraph", "Ratio", "Lowest ratio")
	return b.each([]string{"road-NY", "soc-Slashdot0902"}, func(name string) error {
		g, err := readGraph(ctx, b.dataFile(name))
		if err != nil {
			return err
		}
		for _, task := range []flowTask{
			{name: "two nodes", setSize: 1},
			{name: "two sets of 1,000", setSize: 1000},
			{name: "`--remove nodes`", setSize: 1, RemoveNodes: true},
			{name: "`--directed`", setSize: 1, Directed: true},
			{name: "`--paths`", setSize: 1, paths: true},
			{name: "all four", setSize: 1000, RemoveNodes: true, Directed: true, paths: true},
		} {
			if err := b.compareFlows(ctx, name, g.Sum, task); err != nil {
				return fmt.Errorf("%s: %w", task.name, err)
			}
		}
		return nil
	})
}

func (b *bench) compareFlows(ctx context.Context, name string, g *graph.Graph, task flowTask) error {
	rng, edges := rand.New(rand.NewPCG(1, 1)), slices.Collect(g.Edges())
	if task.Directed {
		edges = mostlyTwoWay(rng, edges)
	}
	task.Nodes = g.NumNodes()
	for _, e := range edges {
		task.Edges = append(task.Edges, [2]graph.Node{e.U, e.V})
	}
	for i := range b.runs {
		task.Questions = append(task.Questions, drawTerminals(rng, g, task.setSize, i%2 == 1))
	}
	input := filepath.Join(b.dir, "flows.json")
	if err := atomicfile.Write(input, func(w io.Writer) error { return json.NewEncoder(w).Encode(task) }); err != nil {
		return err
	}
	out, err := b.runPeer(ctx, *python, "-c", flowsSource, input)
	if err != nil {
		return err
	}
	var ours, theirs, values float64
	var ratios []float64
	lines := strings.NewReader(out)
	for _, each := range task.Questions {
		var cut stcut.Cut
		q, start := stcut.Question{From: each.From, To: each.To, RemoveNodes: task.RemoveNodes, Paths: task.paths}, time.Now()
		if task.Directed {
			cut, err = stcut.Directed(ctx, task.Nodes, edges, q)
		} else {
			cut, err = stcut.Undirected(ctx, g, q)
		}
		if err != nil {
			return err
		}
		own, peer, value := time.Since(start).Seconds(), 0.0, int64(0)
		if _, err := fmt.Fscanln(lines, &peer, &value); err != nil || value != cut.Value {
			return fmt.Errorf("our cut is %d, and the peer printed %.300q", cut.Value, out)
		}
		ours, theirs, values, ratios = ours+own, theirs+peer, values+float64(value), append(ratios, peer/own)
	}
	runs := float64(b.runs)
	row(name, task.name, figure(values/runs), figure(ours/runs), figure(theirs/runs), figure(theirs/ours), figure(slices.Min(ratios)))
	return nil
}

// mostlyTwoWay gives directions to a graph that has none: a tenth of the edges lead only one
// way, a tenth only the other, and the rest both.
func mostlyTwoWay(rng *rand.Rand, edges []graph.Edge) (arcs []graph.Edge) {
	for _, e := range edges {
		lot := rng.IntN(10)
		if lot != 0 {
			arcs = append(arcs, e)
		}
		if lot != 1 {
			arcs = append(arcs, graph.Edge{U: e.V, V: e.U, Weight: e.Weight})
		}
	}
	return arcs
}

// drawTerminals returns two sets that no edge joins. A set is a region, or else scattered.
// Nodes are drawn in proportion to their degrees, so that most are no leaves.
func drawTerminals(rng *rand.Rand, g *graph.Graph, size int, scattered bool) terminals {
	edges, barred := slices.Collect(g.Edges()), make([]bool, g.NumNodes())
	draw := func() (set []graph.Node) {
		var queue []graph.Node
		for len(set) < size {
			if len(queue) == 0 {
				e := edges[rng.IntN(len(edges))]
				queue = append(queue, []graph.Node{e.U, e.V}[rng.IntN(2)])
			}
			v := queue[0]
			if queue = queue[1:]; barred[v] {
				continue
			}
			if set, barred[v] = append(set, v), true; !scattered {
				heads, _ := g.Neighbors(v)
				queue = append(queue, heads...)
			}
		}
		return set
	}
	from := draw()
	for _, u := range from {
		heads, _ := g.Neighbors(u)
		for _, v := range heads {
			barred[v] = true
		}
	}
	return terminals{from, draw()}
}
