package integration_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
)

// reachedWithout marks the nodes that still reach a source after one node has failed.
// If failed is negative, no node fails.
func reachedWithout(g *graph.Graph, sources []graph.Node, failed graph.Node) []bool {
	reached := make([]bool, g.NumNodes())
	for _, source := range sources {
		reached[source] = source != failed
	}
	for grown := true; grown; {
		grown = false
		for e := range g.Edges() {
			carries := e.Weight > 0 && e.U != failed && e.V != failed
			if carries && reached[e.U] != reached[e.V] {
				reached[e.U] = true
				reached[e.V] = true
				grown = true
			}
		}
	}
	return reached
}

// lostIf returns the other nodes that the failure of a node cuts off from the sources.
func lostIf(g *graph.Graph, sources []graph.Node, failed graph.Node) (lost []graph.Node) {
	before := reachedWithout(g, sources, -1)
	after := reachedWithout(g, sources, failed)
	for v := range graph.Node(g.NumNodes()) {
		if v != failed && before[v] && !after[v] {
			lost = append(lost, v)
		}
	}
	return lost
}

// suppliesOf returns what the query supply should give for each node. It joins the sources to a new
// node, by edges that are too heavy to cut.
func suppliesOf(t *testing.T, g *graph.Graph, sources []graph.Node) []any {
	t.Helper()
	root := graph.Node(g.NumNodes())
	edges := slices.Collect(g.Edges())
	tooHeavy := testgraphs.Total(edges) + 1
	for _, source := range sources {
		edges = append(edges, graph.Edge{U: source, V: root, Weight: tooHeavy})
	}
	tree, err := cuttree.Build(t.Context(), newGraph(t, g.NumNodes()+1, edges), cuttree.Options{})
	must(t, err)

	supplies := make([]any, root)
	for v := range root {
		value, err := tree.Value(v, root)
		must(t, err)
		if !slices.Contains(sources, v) {
			supplies[v] = value
		}
	}
	return supplies
}

func TestSupplyQueriesMatchBruteForce(t *testing.T) {
	long(t)
	inEachForm(t, supplyQueriesMatchBruteForce)
}

func supplyQueriesMatchBruteForce(t *testing.T, db *database) {
	const n = 50
	rng := testgraphs.Rand(5)
	g := db.loadEdges(n, bandOfEdges(rng, n, 120))
	sources := []graph.Node{3, 20, 22}
	db.sync(words("--weight weight --no-cluster --source 3 --source 20 --source 22")...)
	supplies := suppliesOf(t, g, sources)
	forms := db.bothForms()

	var worst graph.Node
	for v := range graph.Node(n) {
		want := lostIf(g, sources, v)
		for _, q := range forms {
			db.wantRows(fmt.Sprintf("[[%v]]", supplies[v]), q["supply"], "a", g.Name(v))
			if got := nodesIn(column(db.query(q["lost-if"], "a", g.Name(v)), 0)); !slices.Equal(got, want) {
				t.Errorf("the failure of node %d cuts off %v, want %v", v, got, want)
			}
		}
		if len(want) > len(lostIf(g, sources, worst)) {
			worst = v
		}
	}

	lost := lostIf(g, sources, worst)
	if len(lost) < 2 {
		t.Fatalf("the worst failure cuts off only %v, so this graph shows too little", lost)
	}
	db.query("MATCH (n:Person {name: $name}) DETACH DELETE n", "name", g.Name(lost[0]))
	left := nodesIn(column(db.query(forms[0]["lost-if"], "a", g.Name(worst)), 0))
	if !slices.Equal(left, lost[1:]) {
		t.Errorf("after a deletion, the failure of node %d cuts off %v, want %v", worst, left, lost[1:])
	}
}

func TestRunAsksAboutTheSources(t *testing.T) {
	long(t)
	db := emptyDatabase(t)
	db.load(twoTriangles)
	db.sync("--source", "a")
	q := db.queries()
	db.expect(0, asking("supply a=b"), "value\n2\n")
	db.expect(0, asking("supply a=a --plain"), "value\nnull\n", "is a source")
	db.expect(0, asking("lost-if a=c"), "node\nd\ne\nf\n")
	db.expect(0, asking("lost-if a=b"), "cuts off no other node")
	db.expect(2, asking("lost-if a=z"), `no node "z"`)

	db.load("source,target\nb,e\n")
	db.sync("--source", "a", "--no-tree")
	db.expect(1, asking("lost-if a=c"), "supply is outdated", "--no-tree=false")
	db.wantRows("[]", q["lost-if"], "a", "c")
	db.expect(0, words("--no-tree=false"))
	db.expect(0, asking("supply a=f"), "value\n2\n")

	db.sync()
	db.wantRows("[]", q["supply"], "a", "f")
	db.expect(2, words("queries supply"), "needs sources")
}

// The worst node of each network, and what it cuts off, are known from other programs.
func TestSupplyQueriesOnAGridAndAWaterNetwork(t *testing.T) {
	long(t)
	changesSchema(t)
	for _, c := range []struct {
		links, nodes, isSource, load string
		worst                        string
		lostNodes                    int
		lostLoad                     float64
	}{
		{"grid-lines.csv", "grid-buses.csv", "n.generation_mw >= 1000", "load_mw", "46", 6, 1612},
		{"water-pipes.csv", "water-nodes.csv", "n.kind <> 'junction'", "demand", "J-408", 34, 50.17},
	} {
		links := testgraphs.DataFile(t, "models/"+c.links)
		nodes := testgraphs.DataFile(t, "models/"+c.nodes)
		inEachForm(t, func(t *testing.T, db *database) {
			db.expect(0, append(words("load --label Site --rel LINK --key node"), "--input", links, "--nodes", nodes))
			db.expect(0, append(words("--label Site --rel LINK --key node --no-cluster"), "--source-where", c.isSource))

			for _, q := range db.bothForms() {
				lost := column(db.query(q["lost-if"], "a", c.worst), 0)
				total := "MATCH (n:Site) WHERE n.node IN $lost RETURN sum(toFloat(n." + c.load + "))"
				load := db.query(total, "lost", lost)[0][0].(float64)
				if len(lost) != c.lostNodes || math.Abs(load-c.lostLoad) > 0.005 {
					t.Errorf("the failure of %s cuts off %v, with a load of %v", c.worst, lost, load)
				}
				// The worst single link cuts off the same nodes.
				for _, node := range lost {
					db.wantRows("[[1]]", q["supply"], "a", node)
				}
			}
		})
	}
}
