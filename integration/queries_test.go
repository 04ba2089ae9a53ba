package integration_test

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"ghsync/cypher"
	"ghsync/internal/testgraphs"
	"ghsync/job"
	"ghsync/solver/cluster"
	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
)

// loadEdges stores a graph whose nodes are named by their numbers.
func (db *database) loadEdges(n int, edges []graph.Edge) *graph.Graph {
	db.Helper()
	db.query("UNWIND range(0, $n - 1) AS v CREATE (:Person {name: toString(v)})", "n", n)
	var csv strings.Builder
	csv.WriteString("source,target,weight\n")
	for _, e := range edges {
		fmt.Fprintf(&csv, "%d,%d,%d\n", e.U, e.V, e.Weight)
	}
	db.load(csv.String())
	return newGraph(db, n, edges)
}

func nodesIn(names []any) (nodes []graph.Node) {
	for _, name := range names {
		v, _ := strconv.Atoi(name.(string))
		nodes = append(nodes, graph.Node(v))
	}
	slices.Sort(nodes)
	return nodes
}

func column(rows [][]any, i int) (values []any) {
	for _, row := range rows {
		values = append(values, row[i])
	}
	return values
}

// checkPair compares the queries about two nodes with the solver.
func (db *database) checkPair(q map[string]string, g *graph.Graph, tree *cuttree.Tree, a, b graph.Node) {
	db.Helper()
	want, err := tree.Value(a, b)
	must(db.T, err)
	pair := []any{"a", g.Name(a), "b", g.Name(b)}
	if got := db.query(q["value"], pair...); len(got) != 1 || got[0][0] != want {
		db.Fatalf("%d-%d: value %v, want %d", a, b, got, want)
	}
	component, _ := g.Components()
	whole := len(slices.DeleteFunc(slices.Clone(component), func(c int32) bool { return c != component[a] && c != component[b] }))
	var leaving []graph.Edge
	for _, name := range []string{"smaller-side", "side"} {
		side := nodesIn(column(db.query(q[name], pair...), 0))
		inSide := func(v graph.Node) bool {
			_, found := slices.BinarySearch(side, v)
			return found
		}
		leaving = slices.DeleteFunc(slices.Collect(g.Edges()), func(e graph.Edge) bool { return inSide(e.U) == inSide(e.V) || e.Weight == 0 })
		if testgraphs.Total(leaving) != want || inSide(a) == inSide(b) || name == "smaller-side" && 2*len(side) > whole {
			db.Fatalf("%d-%d: %s has %d of %d nodes and weighs %d, want %d", a, b, name, len(side), whole, testgraphs.Total(leaving), want)
		}
	}
	var got []graph.Edge
	for _, row := range db.query(q["crossing"], pair...) {
		if weight := row[2].(neo4j.Relationship).Props["weight"].(int64); weight > 0 {
			got = append(got, graph.Edge{U: nodesIn(row[:1])[0], V: nodesIn(row[1:2])[0], Weight: weight})
		}
	}
	got = graph.Merge(g.NumNodes(), got, graph.Sum)
	if !slices.Equal(got, leaving) {
		db.Fatalf("%d-%d: crossing %v, want %v", a, b, got, leaving)
	}
}

// checkRisks compares the queries bottlenecks and critical-nodes with the command.
func (db *database) checkRisks(q map[string]string) {
	db.Helper()
	const limit = 12
	type answer struct {
		Links []struct {
			Value json.Number
			Size  int
		}
		Nodes []struct{ Strands int }
	}
	want := jsonOf[answer](db, "bottlenecks", "--limit", fmt.Sprint(limit))
	links := db.query(q["bottlenecks"], "limit", limit)
	nodes := db.query(q["critical-nodes"], "limit", limit)
	if len(links) != len(want.Links) || len(nodes) != len(want.Nodes) || len(nodes) == 0 {
		db.Fatalf("got %v and %v, want %+v", links, nodes, want)
	}
	for i, l := range links {
		side := column(db.query(q["smaller-side"], "a", l[0], "b", l[1]), 0)
		if fmt.Sprint(l[2], " ", l[3]) != fmt.Sprint(want.Links[i].Value, " ", want.Links[i].Size) || len(side) != want.Links[i].Size || !slices.Contains(side, l[0]) {
			db.Errorf("bottleneck %d is %v with the side %v, want %+v", i, l, side, want.Links[i])
		}
	}
	for i, n := range nodes {
		if fmt.Sprint(n[1]) != fmt.Sprint(want.Nodes[i].Strands) {
			db.Errorf("critical node %d is %v, want %+v", i, n, want.Nodes[i])
		}
	}
}

func (db *database) checkWholeTree(q map[string]string, tree *cuttree.Tree, ks ...int64) {
	db.Helper()
	var weights []int64
	for _, e := range tree.Edges() {
		weights = append(weights, e.Weight)
	}
	slices.Sort(weights)
	if got := column(db.query(q["weakest"], "limit", 5), 2); fmt.Sprint(got) != fmt.Sprint(weights[:5]) {
		db.Errorf("weakest: got %v, want %v", got, weights[:5])
	}
	for _, k := range ks {
		var got [][]graph.Node
		for _, members := range column(db.query(q["groups"], "k", k), 1) {
			got = append(got, nodesIn(members.([]any)))
		}
		slices.SortFunc(got, slices.Compare)
		want := slices.DeleteFunc(tree.Components(k), func(c []graph.Node) bool { return len(c) == 1 })
		if !slices.EqualFunc(got, want, slices.Equal) {
			db.Errorf("groups at %d: got %d, want %d, or other members", k, len(got), len(want))
		}
	}
}

func (db *database) syncAndSolve(g *graph.Graph, more ...string) (map[string]string, *cuttree.Tree) {
	db.Helper()
	db.sync(append(more, "--weight", "weight")...)
	tree, err := cuttree.Build(db.Context(), g, cuttree.Options{})
	must(db.T, err)
	return db.queries(), tree
}

func TestQueriesMatchTheSolver(t *testing.T) {
	slow(t)
	inEachForm(t, func(t *testing.T, db *database) {
		const n = 60
		rng := testgraphs.Rand(3)
		var edges []graph.Edge
		for range 110 {
			u := rng.Int32N(n - 5)
			edges = append(edges, graph.Edge{U: u, V: u + rng.Int32N(5), Weight: rng.Int64N(4)})
		}
		g := db.loadEdges(n, edges)
		q, tree := db.syncAndSolve(g)
		for a := range graph.Node(n) {
			db.checkPair(q, g, tree, a, (a+1+rng.Int32N(12))%n)
		}
		db.checkWholeTree(q, tree, 0, 1, 2, 3, 5, 1000)
		db.checkRisks(q)
		got := fmt.Sprint(db.query(q["value"], "a", "1", "b", "1"), db.query(q["side"], "a", "1", "b", "1"), db.query(q["value"], "a", "1", "b", "?"))
		if got != "[[<nil>]] [] []" {
			t.Errorf("a node and itself, or an unknown one: got %s", got)
		}

		want, err := cluster.Build(t.Context(), graph.Family{Sum: g}, cluster.Options{})
		must(t, err)
		for v := range graph.Node(n) {
			own := want.Clusters[want.Of[v]]
			id := db.query(q["cluster"], "a", g.Name(v))[0][0]
			members := nodesIn(column(db.query(q["members"], "cluster", id), 0))
			got := db.query(q["cluster"], "a", g.Name(v))[0]
			if got[2] != want.Coarse[v] || got[3] != want.Fine[v] || got[4] != want.Steadiness[v] {
				t.Fatalf("node %d has %v", v, got)
			}
			if id != own.ID || len(members) != own.Size || slices.ContainsFunc(members, func(u graph.Node) bool { return want.Of[u] != want.Of[v] }) {
				t.Fatalf("node %d is in cluster %v with %v, want %+v", v, id, members, own)
			}
		}
	})
}

func TestQueriesOnAStarAndADeepTree(t *testing.T) {
	long(t)
	const n = 20_001
	for name, parent := range map[string]func(v graph.Node) graph.Node{
		"star":  func(graph.Node) graph.Node { return 0 },
		"chain": func(v graph.Node) graph.Node { return v - 1 },
	} {
		t.Run(name, func(t *testing.T) {
			db := emptyDatabase(t)
			var edges []graph.Edge
			for v := graph.Node(1); v < n; v++ {
				edges = append(edges, graph.Edge{U: v, V: parent(v), Weight: 5})
			}
			edges[0].Weight = 100
			edges[100].Weight = 2
			edges[n-2].Weight = 1 // the root is at one end
			edges = append(edges, graph.Edge{U: n, V: n + 1, Weight: 1})
			g := db.loadEdges(n+2, edges)
			for _, form := range []string{cypher.AsProperties, cypher.AsRelationships} {
				q, tree := db.storing(form).syncAndSolve(g, "--no-cluster")
				for _, pair := range [][2]graph.Node{{0, n - 1}, {n - 2, 3}, {15_000, 10_000}, {n - 2, n}} {
					db.checkPair(q, g, tree, pair[0], pair[1])
				}
				db.checkWholeTree(q, tree, 1, 3)
			}
		})
	}
}

func TestQueriesKeepToTheSelection(t *testing.T) {
	db := emptyDatabase(t)
	// Each form of time, once just inside the range and once just outside it.
	db.query(`CREATE (a:Person {id: 1}), (b:Person {id: 2}), (c:Person {id: 3}), (a)-[:MAILED {t: 1709247600000}]->(c)
		CREATE (a)-[:MAILED {t: 1709247600000, spam: true}]->(b)
		FOREACH (t IN [1709247600000, 1709247599999, 1709247600000.0, 1709247599999.5, '1709247600000', '1709247599000',
			datetime('2024-02-29T23:00Z'), datetime('2024-02-29T23:59[Europe/Berlin]'), date('2024-03-01'), date('2024-02-29'),
			localdatetime('2024-03-01T00:00'), localdatetime('2024-02-29T23:59'), '2024-03-01', '2024-03-02',
			'2024-03-01 23:59:59', '2024-03-02 00:00:00', '2024-03-01T22:59:00Z', '2024-03-01T22:00:00-01:00'] |
			CREATE (a)-[:MAILED {t: t}]->(b))`)
	s := jsonOf[job.Summary](db.with("TZ=America/Chicago"), "--label", "Person", "--rel", "MAILED", "--key", "id", "--node-where", "n.id < 3", "--rel-where", "r.spam IS NULL",
		"--time", "t", "--time-unit", "ms", "--time-zone", "Europe/Berlin", "--since", "2024-03-01", "--until", "2024-03-02")
	q := db.queries()
	if crossing := db.query(q["crossing"], "a", 1, "b", 2); s.Relationships != 9 || len(crossing) != 9 {
		t.Errorf("read %d relationships, and %d cross; want 9", s.Relationships, len(crossing))
	}
	if got := db.query(q["value"], "a", 1, "b", 3); got != nil {
		t.Errorf("a node outside the selection got the answer %v", got)
	}
}

// everyParameter holds arguments for all queries, about the nodes 1 and 2.
func everyParameter(cluster any) []any {
	return []any{"a", "1", "b", "2", "limit", 1, "k", 1, "cluster", cluster, "level", 0}
}

func TestAnUnfinishedJobGivesNoAnswer(t *testing.T) {
	long(t)
	db := emptyDatabase(t)
	db.load(star(15_000))
	w := db.planFirstSync()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	transactions, err := w.Apply(ctx, w.plan, func(int, int) { cancel() })
	if transactions != 1 || err == nil {
		t.Fatalf("got %d transactions and error %v", transactions, err)
	}
	must(t, w.Release(ctx))
	answered := func() (names []string) {
		cluster := db.query("MATCH (n {name: '1'}) RETURN n.cutCluster")[0][0]
		for name, text := range db.queries() {
			if name != "state" && len(db.query(text, everyParameter(cluster)...)) > 0 {
				names = append(names, name)
			}
		}
		return names
	}
	if db.count("()-[:CUT_TREE]->()") == 0 || answered() != nil {
		t.Errorf("nothing was written, or %v answered", answered())
	}
	db.expect(0, words("status"), "default: unfinished")
	db.expect(4, words("verify"), "did not finish")
	db.expect(0, mail("--no-cluster"), "clustering is unfinished")
	got := fmt.Sprint(slices.Sorted(slices.Values(answered())))
	if got != "[bottlenecks critical-nodes crossing groups side smaller-side value weakest]" {
		t.Errorf("with just the clusters unfinished, %v answered", got)
	}
	db.sync()
	db.expect(0, words("cactus --write"))
	if len(answered()) != len(db.queries())-2 { // nobody drifts
		t.Errorf("after the repair only %v answered", answered())
	}
	db.expect(0, words("verify"))
}

// newGraph builds a graph whose nodes are named by their numbers.
func newGraph(t testing.TB, n int, edges []graph.Edge) *graph.Graph {
	t.Helper()
	g, err := graph.New(testgraphs.Names(n), edges)
	if err != nil {
		t.Fatal(err)
	}
	return g
}
