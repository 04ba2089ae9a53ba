package integration_test

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"ghsync/connector"
	"ghsync/cypher"
	"ghsync/internal/bolt"
	"ghsync/internal/statement"
	"ghsync/job"
	"ghsync/solver/cluster"
	"ghsync/solver/cuttree"
	"ghsync/writeback"
)

var mailSelection = cypher.Selection{Labels: []string{"Person"}, Rels: []string{"MAILED"}, Key: "name"}

func (db *database) connect() *connector.Database {
	db.Helper()
	config := connector.Config{URI: db.uri, User: db.server.User, Password: db.server.Password}
	conn, err := connector.Open(db.Context(), config)
	must(db.T, err)
	db.Cleanup(func() { must(db.T, conn.Close(context.Background())) })
	return conn
}

// pendingWrite is a sync that has done all but write.
type pendingWrite struct {
	*writeback.Writer
	plan *writeback.Plan
}

// planFirstSync goes through the library as a Go program would.
func (db *database) planFirstSync() pendingWrite {
	db.Helper()
	ctx := db.Context()
	conn := db.connect()
	g, err := conn.Read(ctx, mailSelection, connector.ReadOptions{})
	must(db.T, err)
	r := &writeback.Result{Selection: mailSelection, Family: g.Family, IDs: g.IDs}
	r.Description, err = json.Marshal(mailSelection)
	must(db.T, err)
	r.Tree, err = cuttree.Build(ctx, g.Sum, cuttree.Options{})
	must(db.T, err)
	r.Clusters, err = cluster.Build(ctx, g.Family, cluster.Options{})
	must(db.T, err)
	target := writeback.Target{TreeRel: job.DefaultTreeRel, ClusterProperty: job.DefaultClusterProperty}
	w, err := writeback.Claim(ctx, conn, job.DefaultName, target, writeback.Limits{})
	must(db.T, err)
	stored, err := writeback.ReadStored(ctx, conn, w.Job(), target, mailSelection.Labels)
	must(db.T, err)
	return pendingWrite{w, stored.Plan(r)}
}

func TestNoResultLandsOnAnotherNode(t *testing.T) {
	for _, change := range []string{"DETACH DELETE n", "SET n.name = 'someone else'", "REMOVE n:Person"} {
		db := emptyDatabase(t)
		db.load(twoTriangles)
		w := db.planFirstSync()
		db.query("MATCH (n {name: 'a'}) " + change)
		_, err := w.Apply(t.Context(), w.plan, nil)
		must(t, errors.Join(err, w.Release(t.Context())))
		written := db.count("(n:Person) WHERE n.cutCluster IS NOT NULL")
		misplaced := db.count(`(n) WHERE n.name IN ['a', 'someone else']
			AND (size(keys(n)) > 1 OR EXISTS { (n)-[:CUT_TREE]-() })`)
		if w.plan.Vanished() != 1 || written != 5 || misplaced != 0 {
			t.Errorf("%s: %d vanished, or the wrong nodes were written", change, w.plan.Vanished())
		}
	}
}

// operators lists those of a profiled plan. The driver garbles an explained one.
func operators(plan neo4j.ProfiledPlan) []string {
	names := []string{plan.Operator()}
	for _, child := range plan.Children() {
		names = append(names, operators(child)...)
	}
	return names
}

func TestWritesAndPagesSeekByID(t *testing.T) {
	long(t)
	changesSchema(t)
	db := emptyDatabase(t)
	db.load(star(2000))
	db.query("CALL db.awaitIndexes()") // the key's, a temptation for the planner
	db.sync()
	db.query("CALL db.clearQueryCaches()")
	row := db.query("MATCH (n {name: '1'})-[t:CUT_TREE]->() RETURN id(n), id(t), n.cutClusterPath")[0]
	nodes := cypher.NodeRefs{IDs: []int64{row[0].(int64)}, Keys: []string{"1"}, Neighbours: []int64{0}}
	edges := []int64{row[1].(int64)}
	paths := [][]int64{bolt.ListOf[int64](row[2])}
	weights := []any{int64(1)}
	names := cypher.Names{
		Job:             job.DefaultName,
		TreeRel:         job.DefaultTreeRel,
		ClusterProperty: job.DefaultClusterProperty,
	}
	keyless := cypher.Selection{Labels: mailSelection.Labels, Rels: mailSelection.Rels}
	tree := statement.Tree{Job: names.Job, Type: names.TreeRel}
	captioned := statement.Refs{IDs: nodes.IDs, Neighbours: nodes.Neighbours, Captions: nodes.Keys}
	for _, s := range []cypher.Statement{
		names.CreateTreeEdges(mailSelection, nodes, nodes, weights),
		names.CreateTreeEdges(keyless, nodes, nodes, weights),
		names.Clusters().Set(keyless, nodes, paths),
		names.ReweighTreeEdges(edges, weights),
		names.DeleteTreeEdges(edges),
		names.Clusters().Set(mailSelection, nodes, paths),
		names.Clusters().Remove(nodes.IDs, paths),
		names.ClusterRecords().Replace(nodes.IDs, []any{map[string]any{}}),
		names.ClusterRecords().Delete(nodes.IDs),
		mailSelection.Relationships(nodes.IDs, cypher.Shard{}, true),
		cypher.Statement(tree.Create(statement.Subgraph(keyless), captioned, captioned, weights)),
		cypher.Statement(tree.Reweigh(nodes.IDs, edges, weights)),
		cypher.Statement(tree.Delete(nodes.IDs, edges)),
		cypher.Statement(tree.Fetch(nodes.IDs)),
		cypher.Statement(statement.Subgraph(mailSelection).FetchNodes(nodes.IDs)),
		cypher.Statement(statement.ClusterMarks("cutCluster").Fetch(nodes.IDs)),
	} {
		ctx := t.Context()
		session := db.server.Driver.NewSession(ctx, neo4j.SessionConfig{})
		tx, err := session.BeginTransaction(ctx)
		must(t, err)
		result, err := tx.Run(ctx, "PROFILE "+s.Text, s.Params)
		must(t, err)
		summary, err := result.Consume(ctx)
		must(t, err)
		must(t, session.Close(ctx)) // rolls back
		plan := operators(summary.Profile())
		has := func(part string) bool {
			return slices.ContainsFunc(plan, func(op string) bool { return strings.Contains(op, part) })
		}
		expands := has("Expand(All)") && strings.Contains(s.Text, "Neighbour")
		if !has("ByIdSeek") || has("Scan") || has("Index") || expands {
			t.Errorf("%s\nruns as %v", s.Text, plan)
		}
	}
}
