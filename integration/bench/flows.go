package main

import (
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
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

// flowKind is a kind of question for ghsync cut.
type flowKind struct {
	name        string
	setSize     int
	directed    bool
	removeNodes bool
	paths       bool
}

var flowKinds = []flowKind{
	{name: "two nodes", setSize: 1},
	{name: "two sets of 1,000", setSize: 1000},
	{name: "`--remove nodes`", setSize: 1, removeNodes: true},
	{name: "`--directed`", setSize: 1, directed: true},
	{name: "`--paths`", setSize: 1, paths: true},
	{name: "all four", setSize: 1000, removeNodes: true, directed: true, paths: true},
}

// flowTask holds some questions of one kind about a graph.
type flowTask struct {
	flowKind
	graph     *graph.Graph
	edges     []graph.Edge // the graph's edges, or its arcs if the kind is directed
	questions []terminals
}

// terminals are the two sets of nodes that a question is about.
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
		for _, kind := range flowKinds {
			task := drawTask(g.Sum, kind, b.runs)
			if err := b.compareFlows(ctx, name, task); err != nil {
				return fmt.Errorf("%s: %w", kind.name, err)
			}
		}
		return nil
	})
}

func drawTask(g *graph.Graph, kind flowKind, questions int) flowTask {
	rng := rand.New(rand.NewPCG(1, 1))
	task := flowTask{flowKind: kind, graph: g, edges: slices.Collect(g.Edges())}
	if kind.directed {
		task.edges = mostlyTwoWay(rng, task.edges)
	}
	for i := range questions {
		scattered := i%2 == 1
		task.questions = append(task.questions, drawTerminals(rng, g, kind.setSize, scattered))
	}
	return task
}

// writeJSON writes the task as peers/flows.py reads it.
func (task flowTask) writeJSON(w io.Writer) error {
	var pairs [][2]graph.Node
	for _, e := range task.edges {
		pairs = append(pairs, [2]graph.Node{e.U, e.V})
	}
	return json.NewEncoder(w).Encode(struct {
		Nodes       int             `json:"nodes"`
		Edges       [][2]graph.Node `json:"edges"`
		Directed    bool            `json:"directed"`
		RemoveNodes bool            `json:"remove_nodes"`
		Questions   []terminals     `json:"questions"`
	}{
		Nodes:       task.graph.NumNodes(),
		Edges:       pairs,
		Directed:    task.directed,
		RemoveNodes: task.removeNodes,
		Questions:   task.questions,
	})
}

func (task flowTask) answer(ctx context.Context, sets terminals) (stcut.Cut, error) {
	q := stcut.Question{From: sets.From, To: sets.To, RemoveNodes: task.removeNodes, Paths: task.paths}
	if task.directed {
		return stcut.Directed(ctx, task.graph.NumNodes(), task.edges, q)
	}
	return stcut.Undirected(ctx, task.graph, q)
}

// compareFlows prints a row with both mean times, and fails if any value differs.
func (b *bench) compareFlows(ctx context.Context, name string, task flowTask) error {
	input := b.scratchFile("flows.json")
	if err := atomicfile.Write(input, task.writeJSON); err != nil {
		return err
	}
	out, err := b.runPython(ctx, flowsSource, input)
	if err != nil {
		return err
	}
	peerLines := strings.NewReader(out)

	var ours, theirs, values, ratios samples
	for _, sets := range task.questions {
		start := time.Now()
		cut, err := task.answer(ctx, sets)
		if err != nil {
			return err
		}
		seconds := secondsSince(start)

		var peerSeconds float64
		var peerValue int64
		_, err = fmt.Fscanln(peerLines, &peerSeconds, &peerValue)
		if err != nil || peerValue != cut.Value {
			return fmt.Errorf("our cut is %d, and the peer printed %.300q", cut.Value, out)
		}
		ours.add(seconds)
		theirs.add(peerSeconds)
		values.add(float64(cut.Value))
		ratios.add(peerSeconds / seconds)
	}
	row(name, task.name, figure(values.mean()), figure(ours.mean()), figure(theirs.mean()),
		figure(theirs.mean()/ours.mean()), figure(slices.Min(ratios)))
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
	edges := slices.Collect(g.Edges())
	randomEnd := func() graph.Node {
		e := edges[rng.IntN(len(edges))]
		if rng.IntN(2) == 0 {
			return e.U
		}
		return e.V
	}

	barred := make([]bool, g.NumNodes())
	drawSet := func() (set []graph.Node) {
		var queue []graph.Node
		for len(set) < size {
			if len(queue) == 0 {
				queue = append(queue, randomEnd())
			}
			v := queue[0]
			queue = queue[1:]
			if barred[v] {
				continue
			}
			barred[v] = true
			set = append(set, v)
			if !scattered {
				heads, _ := g.Neighbors(v)
				queue = append(queue, heads...)
			}
		}
		return set
	}

	from := drawSet()
	for _, u := range from {
		heads, _ := g.Neighbors(u)
		for _, v := range heads {
			barred[v] = true
		}
	}
	return terminals{From: from, To: drawSet()}
}
