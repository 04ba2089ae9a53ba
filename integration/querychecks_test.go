package integration_test

import (
	"fmt"
	"slices"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"ghsync/cypher"
	"ghsync/internal/testgraphs"
	"ghsync/solver/cluster"
	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
	"ghsync/solver/resilience"
)

// This file compares the printed queries with the solver. Each check gets the queries by name,
// and a graph whose nodes are named by their numbers.

// plainQueries returns the Cypher that queries --plain prints, by name.
func (db *database) plainQueries() map[string]string {
	db.Helper()
	byName := map[string]string{}
	for _, q := range jsonOf[struct{ Queries []cypher.Query }](db, "queries", "--plain").Queries {
		byName[q.Name] = q.Cypher
	}
	return byName
}

// bothForms returns the guarded queries, and then the plain ones.
func (db *database) bothForms() []map[string]string {
	db.Helper()
	return []map[string]string{db.queries(), db.plainQueries()}
}

// checkPair checks the queries about two nodes.
func (db *database) checkPair(q map[string]string, g *graph.Graph, tree *cuttree.Tree, a, b graph.Node) {
	db.Helper()
	want, err := tree.Value(a, b)
	must(db.T, err)
	pair := []any{"a", g.Name(a), "b", g.Name(b)}
	if got := db.query(q["value"], pair...); len(got) != 1 || got[0][0] != want {
		db.Fatalf("%d-%d: the value is %v, want %d", a, b, got, want)
	}

	side := nodesIn(column(db.query(q["side"], pair...), 0))
	smallerSide := nodesIn(column(db.query(q["smaller-side"], pair...), 0))
	for _, each := range [][]graph.Node{side, smallerSide} {
		weight := testgraphs.Total(edgesLeaving(g, each))
		if weight != want || slices.Contains(each, a) == slices.Contains(each, b) {
			db.Fatalf("%d-%d: a side of %d nodes weighs %d, want a cut of %d", a, b, len(each), weight, want)
		}
	}
	if whole := nodesAround(g, a, b); 2*len(smallerSide) > whole {
		db.Fatalf("%d-%d: the smaller side has %d of %d nodes", a, b, len(smallerSide), whole)
	}

	crossing := crossingEdges(g, db.query(q["crossing"], pair...))
	if leaving := edgesLeaving(g, side); !slices.Equal(crossing, leaving) {
		db.Fatalf("%d-%d: %v cross, want %v", a, b, crossing, leaving)
	}
}

// edgesLeaving returns the edges of positive weight that have one end in a sorted set of nodes.
func edgesLeaving(g *graph.Graph, side []graph.Node) (leaving []graph.Edge) {
	for e := range g.Edges() {
		_, hasU := slices.BinarySearch(side, e.U)
		_, hasV := slices.BinarySearch(side, e.V)
		if hasU != hasV && e.Weight > 0 {
			leaving = append(leaving, e)
		}
	}
	return leaving
}

// nodesAround counts the nodes in the components of a and b.
func nodesAround(g *graph.Graph, a, b graph.Node) (count int) {
	componentOf, _ := g.Components()
	for _, component := range componentOf {
		if component == componentOf[a] || component == componentOf[b] {
			count++
		}
	}
	return count
}

// crossingEdges adds up the rows of the query crossing that have a positive weight.
func crossingEdges(g *graph.Graph, rows [][]any) []graph.Edge {
	var edges []graph.Edge
	for _, row := range rows {
		ends := nodesIn(row[:2])
		weight := row[2].(neo4j.Relationship).Props["weight"].(int64)
		if weight > 0 {
			edges = append(edges, graph.Edge{U: ends[0], V: ends[1], Weight: weight})
		}
	}
	return graph.Merge(g.NumNodes(), edges, graph.Sum)
}

// checkBottlenecks compares the query bottlenecks with the worst cuts of the tree.
func (db *database) checkBottlenecks(q map[string]string, g *graph.Graph, tree *cuttree.Tree) {
	db.Helper()
	const limit = 12
	want := resilience.Rank(g, tree).Links[:limit]
	rows := db.query(q["bottlenecks"], "limit", limit)
	if len(rows) != limit {
		db.Fatalf("the bottlenecks are %v, want %+v", rows, want)
	}
	for i, row := range rows {
		side := column(db.query(q["smaller-side"], "a", row[0], "b", row[1]), 0)
		hasRightFigures := row[2] == want[i].Value && row[3] == int64(want[i].Size)
		hasRightSide := len(side) == want[i].Size && slices.Contains(side, row[0])
		if !hasRightFigures || !hasRightSide {
			db.Errorf("bottleneck %d is %v with the side %v, want %+v", i, row, side, want[i])
		}
	}
}

func (db *database) checkCriticalNodes(q map[string]string, g *graph.Graph) {
	db.Helper()
	strands := resilience.Strands(g)
	want := resilience.Critical(strands)
	rows := db.query(q["critical-nodes"], "limit", g.NumNodes())
	if len(rows) != len(want) || len(rows) == 0 {
		db.Fatalf("the critical nodes are %v, want %v", rows, want)
	}
	for i, row := range rows {
		node := nodesIn(row[:1])[0]
		if row[1] != int64(strands[node]) || strands[node] != strands[want[i]] {
			db.Errorf("critical node %d is %v, want one that cuts off %d", i, row, strands[want[i]])
		}
	}
}

// checkWholeTree checks the query weakest, and the query groups for each k.
func (db *database) checkWholeTree(q map[string]string, tree *cuttree.Tree, ks ...int64) {
	db.Helper()
	const limit = 5
	var weights []int64
	for _, e := range tree.Edges() {
		weights = append(weights, e.Weight)
	}
	slices.Sort(weights)
	weakest := column(db.query(q["weakest"], "limit", limit), 2)
	if fmt.Sprint(weakest) != fmt.Sprint(weights[:limit]) {
		db.Errorf("the weakest cuts weigh %v, want %v", weakest, weights[:limit])
	}

	for _, k := range ks {
		var got [][]graph.Node
		for _, members := range column(db.query(q["groups"], "k", k), 1) {
			got = append(got, nodesIn(members.([]any)))
		}
		slices.SortFunc(got, slices.Compare)
		want := slices.DeleteFunc(tree.Components(k), func(group []graph.Node) bool { return len(group) == 1 })
		if !slices.EqualFunc(got, want, slices.Equal) {
			db.Errorf("groups at %d: got %d, want %d, or other members", k, len(got), len(want))
		}
	}
}

// checkCluster checks the queries cluster and members for one node.
func (db *database) checkCluster(q map[string]string, g *graph.Graph, want *cluster.Clustering, v graph.Node) {
	db.Helper()
	own := want.Clusters[want.Of[v]]
	row := db.query(q["cluster"], "a", g.Name(v))[0]
	got := []any{row[0], row[2], row[3], row[4]}
	if !slices.Equal(got, []any{own.ID, want.Coarse[v], want.Fine[v], want.Steadiness[v]}) {
		db.Fatalf("node %d has %v", v, row)
	}

	members := nodesIn(column(db.query(q["members"], "cluster", own.ID), 0))
	isStranger := func(u graph.Node) bool { return want.Of[u] != want.Of[v] }
	if len(members) != own.Size || slices.ContainsFunc(members, isStranger) {
		db.Fatalf("the cluster of node %d has %v, want %+v", v, members, own)
	}
}
