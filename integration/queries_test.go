package integration_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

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

func (db *database) syncAndSolve(g *graph.Graph, more ...string) (map[string]string, *cuttree.Tree) {
	db.Helper()
	db.sync(append(more, "--weight", "weight")...)
	tree, err := cuttree.Build(db.Context(), g, cuttree.Options{})
	must(db.T, err)
	return db.queries(), tree
}

// bandOfEdges links nodes whose numbers are close. The graph has loops, parallel links, links of
// weight 0 and several components.
func bandOfEdges(rng *rand.Rand, n graph.Node, count int) (edges []graph.Edge) {
	for range count {
		u := rng.Int32N(n - 5)
		edges = append(edges, graph.Edge{U: u, V: u + rng.Int32N(5), Weight: rng.Int64N(4)})
	}
	return edges
}

func TestQueriesMatchTheSolver(t *testing.T) {
	long(t)
	inEachForm(t, queriesMatchTheSolver)
}

func queriesMatchTheSolver(t *testing.T, db *database) {
	const n = 60
	rng := testgraphs.Rand(3)
	g := db.loadEdges(n, bandOfEdges(rng, n, 110))
	guarded, tree := db.syncAndSolve(g)
	plain := db.plainQueries()
	clusters, err := cluster.Build(t.Context(), graph.Family{Sum: g}, cluster.Options{})
	must(t, err)

	for a := range graph.Node(n) {
		b := (a + 1 + rng.Int32N(12)) % n
		db.checkPair(guarded, g, tree, a, b)
		db.checkCluster(guarded, g, clusters, a)
		db.checkPair(plain, g, tree, a, b)
		db.checkCluster(plain, g, clusters, a)

		// Of several equal cuts, both forms choose the same.
		pair := []any{"a", g.Name(a), "b", g.Name(b)}
		db.wantRows(db.sortedRows(guarded["side"], pair...), plain["side"], pair...)
	}

	for _, q := range []map[string]string{guarded, plain} {
		db.checkWholeTree(q, tree, 0, 1, 2, 3, 5, 1000)
		db.checkBottlenecks(q, g, tree)
		db.checkCriticalNodes(q, g)
		db.wantRows("[[<nil>]]", q["value"], "a", "1", "b", "1")
		db.wantRows("[]", q["side"], "a", "1", "b", "1")
		db.wantRows("[]", q["value"], "a", "1", "b", "unknown")
	}
	db.checkValuesToAll(plain["value"], g, tree)
}

// checkValuesToAll changes the plain query value as the cookbook says, to get a row for each node.
func (db *database) checkValuesToAll(value string, g *graph.Graph, tree *cuttree.Tree) {
	db.Helper()
	const a = 7
	rows := db.query(strings.Replace(value, " {name: $b}", "", 1)+", b.name", "a", g.Name(a))
	if len(rows) != g.NumNodes() {
		db.Fatalf("there are values to %d of %d nodes", len(rows), g.NumNodes())
	}
	for _, row := range rows {
		b := nodesIn(row[1:])[0]
		if b == a {
			continue
		}
		want, err := tree.Value(a, b)
		must(db.T, err)
		if row[0] != want {
			db.Errorf("the value to node %d is %v, want %d", b, row[0], want)
		}
	}
}

// sortedRows returns the rows of a query as text, in sorted order.
func (db *database) sortedRows(text string, params ...any) string {
	db.Helper()
	var rows []string
	for _, row := range db.query(text, params...) {
		rows = append(rows, fmt.Sprint(row))
	}
	slices.Sort(rows)
	return fmt.Sprint(rows)
}

// wantRows compares the sorted rows of a query with a text such as "[[a 1] [b 2]]".
func (db *database) wantRows(want, text string, params ...any) {
	db.Helper()
	if got := db.sortedRows(text, params...); got != want {
		db.Errorf("%s\nwith %v gives %s, want %s", text, params, got, want)
	}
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
				guarded, tree := db.storing(form).syncAndSolve(g, "--no-cluster")
				for _, pair := range [][2]graph.Node{{0, n - 1}, {n - 2, 3}, {15_000, 10_000}, {n - 2, n}} {
					db.checkPair(guarded, g, tree, pair[0], pair[1])
				}
				db.checkPair(db.plainQueries(), g, tree, 15_000, 10_000)
				db.checkWholeTree(guarded, tree, 1, 3)
			}
		})
	}
}

func TestQueriesKeepToTheSelection(t *testing.T) {
	db := emptyDatabase(t)
	// Each form of time, once just inside the range and once just outside it.
	db.query(`CREATE (a:Person {id: 1}), (b:Person {id: 2}), (c:Person {id: 3})
		CREATE (a)-[:MAILED {t: 1709247600000}]->(c)
		CREATE (a)-[:MAILED {t: 1709247600000, spam: true}]->(b)
		FOREACH (t IN [
			1709247600000, 1709247599999,
			1709247600000.0, 1709247599999.5,
			'1709247600000', '1709247599000',
			datetime('2024-02-29T23:00Z'), datetime('2024-02-29T23:59[Europe/Berlin]'),
			date('2024-03-01'), date('2024-02-29'),
			localdatetime('2024-03-01T00:00'), localdatetime('2024-02-29T23:59'),
			'2024-03-01', '2024-03-02',
			'2024-03-01 23:59:59', '2024-03-02 00:00:00',
			'2024-03-01T22:59:00Z', '2024-03-01T22:00:00-01:00'
		] | CREATE (a)-[:MAILED {t: t}]->(b))`)
	args := slices.Concat(
		words("--label Person --rel MAILED --key id"),
		[]string{"--node-where", "n.id < 3", "--rel-where", "r.spam IS NULL"},
		words("--time t --time-unit ms --time-zone Europe/Berlin --since 2024-03-01 --until 2024-03-02"),
	)
	s := jsonOf[job.Summary](db.with("TZ=America/Chicago"), args...)

	for _, q := range db.bothForms() {
		crossing := db.query(q["crossing"], "a", 1, "b", 2)
		if s.Relationships != 9 || len(crossing) != 9 {
			t.Errorf("read %d relationships, and %d cross; want 9", s.Relationships, len(crossing))
		}
		db.wantRows("[]", q["value"], "a", 1, "b", 3)
	}
	db.expect(0, words("queries crossing --run --param a=1 --param b=2 --json"),
		`"t":"2024-03-01"`, `"t":"2024-02-29T23:00:00Z"`, `"type":"MAILED"`)
}

// The printed queries leave out backticks where they can, even around a keyword of Cypher.
func TestQueriesTakeAnyName(t *testing.T) {
	long(t)
	onEachServer(t, func(_ *testing.T, db *database) {
		for _, name := range []string{"Count", "Index", "null", "End", "a b"} {
			quoted := cypher.Quote(name)
			create := "CREATE (:X {X: 'a'})-[:Y]->(:X {X: 'b'})"
			rel := strings.ToUpper(name) + "S"
			db.erase().query(strings.NewReplacer("X", quoted, "Y", cypher.Quote(rel)).Replace(create))
			db.expect(0, []string{"--label", name, "--rel", rel, "--key", name, "--no-cluster"})
			for _, q := range db.bothForms() {
				if rows := db.query(q["crossing"], "a", "a", "b", "b"); len(rows) != 1 {
					db.Errorf("%s\ngives %v", q["crossing"], rows)
				}
			}
		}
	})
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
	db.expect(1, asking("value a=1 b=2 --plain"), "cut tree is unfinished")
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
