package integration_test

import (
	"fmt"
	"slices"
	"strconv"

	"ghsync/connector"
	"ghsync/internal/treecheck"
	"ghsync/solver/graph"
	"ghsync/writeback"
)

// checkAnswers asks the stored queries, and compares them with independent flows and counts.
// A part that the sync has left out may say nothing, but nothing wrong.
func (w *walk) checkAnswers() error {
	selection := mailSelection
	selection.Key = w.flags["key"]
	selection.Weight = w.flags["weight"]
	g, err := w.connect().Read(w.Context(), selection, connector.ReadOptions{})
	if err != nil {
		return err
	}

	q := w.queries()
	if err := w.checkTreeAnswers(g, q); err != nil {
		return err
	}
	return w.checkClusterAnswers(g, q)
}

func (w *walk) checkTreeAnswers(g *connector.Graph, q map[string]string) error {
	weakest := w.query(q["weakest"], "limit", g.Sum.NumNodes())
	if weakest == nil && w.flags["no-tree"] == "true" {
		return nil
	}
	_, components := g.Sum.Components()
	if len(weakest) != g.Sum.NumNodes()-components {
		return fmt.Errorf("weakest gives %d edges", len(weakest))
	}

	network := treecheck.NewNetwork(g.Sum.NumNodes(), plainEdges(g.Sum))
	nodeOf := nodesByName(g.Sum)
	flow := func(a, b any) any {
		return writeback.Weight(g.Scale, network.MaxFlow(nodeOf[a.(string)], nodeOf[b.(string)]))
	}
	for _, row := range weakest {
		if want := flow(row[0], row[1]); row[2] != want {
			return fmt.Errorf("weakest gives %v, want %v", row, want)
		}
	}
	for range 3 {
		pair := w.rng.Perm(g.Sum.NumNodes())
		a := g.Sum.Name(graph.Node(pair[0]))
		b := g.Sum.Name(graph.Node(pair[1]))
		got := fmt.Sprint(w.query(q["value"], "a", a, "b", b))
		if want := fmt.Sprint([][]any{{flow(a, b)}}); got != want {
			return fmt.Errorf("the value of %s and %s is %s, want %s", a, b, got, want)
		}
	}
	return nil
}

func nodesByName(g *graph.Graph) map[string]graph.Node {
	nodeOf := map[string]graph.Node{}
	for v := range graph.Node(g.NumNodes()) {
		nodeOf[g.Name(v)] = v
	}
	return nodeOf
}

func (w *walk) checkClusterAnswers(g *connector.Graph, q map[string]string) error {
	sizes := w.query(q["level"], "level", "default")
	if w.flags["no-cluster"] == "true" && sizes == nil {
		return nil
	}

	total := 0
	for _, row := range sizes {
		total += int(row[1].(int64))
	}
	if total != g.Sum.NumNodes() {
		return fmt.Errorf("%d nodes of %d have a cluster", total, g.Sum.NumNodes())
	}

	limit, _ := strconv.ParseInt(w.flags["max-size"], 10, 64)
	if limit > 0 && w.flags["no-cluster"] != "true" && sizes[0][1].(int64) > limit {
		return fmt.Errorf("the largest cluster is %v", sizes[0])
	}

	recorded := w.query("MATCH (c:GhsyncCluster) RETURN c.id, c.size ORDER BY c.size DESC, c.id")
	if !slices.EqualFunc(sizes, recorded, slices.Equal) {
		return fmt.Errorf("the clusters have the sizes %v, and their records say %v", sizes, recorded)
	}
	return nil
}
