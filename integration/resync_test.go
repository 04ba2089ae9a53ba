package integration_test

import (
	"cmp"
	"encoding/json"
	"slices"
	"testing"

	"ghsync/connector"
	"ghsync/internal/bolt"
	"ghsync/internal/statement"
	"ghsync/job"
	"ghsync/writeback"
)

func TestATreeIsReadAlikeInOnePartInSeveralAndByChild(t *testing.T) {
	long(t)
	onEachServer(t, func(t *testing.T, db *database) {
		db.load(star(3000))
		db.sync("--no-cluster")
		db.query("MATCH (a:Person {name: '7'}), (b:Person {name: '8'}) CREATE (a)-[:CUT_TREE]->(b)")

		conn := db.connect()
		jobs, err := writeback.Jobs(t.Context(), conn)
		must(t, err)
		target := writeback.Target{TreeRel: job.DefaultTreeRel}
		stored, err := writeback.ReadStored(t.Context(), conn, jobs[0], target, mailSelection.Labels)
		must(t, err)
		if want := db.count("()-[:CUT_TREE]->()"); len(stored.Tree) != want {
			t.Errorf("%d relationships were read, want %d", len(stored.Tree), want)
		}

		tree := statement.Tree{Job: job.DefaultName, Type: job.DefaultTreeRel}
		for _, count := range []int64{1, 4, 7} {
			var parts []statement.Statement
			for _, shard := range statement.Shards(count) {
				parts = append(parts, tree.All(shard))
			}
			if !slices.Equal(db.readEdges(conn, parts...), stored.Tree) {
				t.Errorf("%d shards hold other relationships", count)
			}
		}

		var children []int64
		for _, e := range stored.Tree {
			children = append(children, e.Child)
		}
		if !slices.Equal(db.readEdges(conn, tree.Fetch(slices.Compact(children))), stored.Tree) {
			t.Error("the children have other relationships")
		}
	})
}

// readEdges returns the tree edges that the statements list, in the order of a stored tree.
func (db *database) readEdges(conn *connector.Database, parts ...statement.Statement) (edges []writeback.StoredEdge) {
	db.Helper()
	for _, part := range parts {
		lists, err := bolt.Read(db.Context(), conn, part, edgesIn)
		must(db.T, err)
		edges = append(edges, slices.Concat(lists...)...)
	}
	slices.SortFunc(edges, func(a, b writeback.StoredEdge) int {
		return cmp.Or(cmp.Compare(a.Child, b.Child), cmp.Compare(a.ID, b.ID))
	})
	return edges
}

func edgesIn(r bolt.Record) (edges []writeback.StoredEdge, err error) {
	for i := range r.List(statement.EdgeIDs) {
		e := writeback.StoredEdge{
			ID:     bolt.As[int64](r.Item(statement.EdgeIDs, i)),
			Child:  bolt.As[int64](r.Item(statement.EdgeChildren, i)),
			Parent: bolt.As[int64](r.Item(statement.EdgeParents, i)),
			Own:    bolt.As[bool](r.Item(statement.EdgeOwn, i)),
		}
		if weight := r.Item(statement.EdgeWeights, i); !bolt.IsMissing(weight) {
			e.Weight = weight
		}
		edges = append(edges, e)
	}
	return edges, nil
}

func TestASmallChangeToALargeGraphSkipsTheSearchForClusters(t *testing.T) {
	long(t)
	db := emptyDatabase(t)
	db.query(`UNWIND range(0, 1999) AS team
		CALL { WITH team UNWIND range(0, 24) AS v CREATE (n:Person {name: team * 25 + v}) RETURN collect(n) AS members }
		UNWIND range(0, 24) AS v UNWIND range(1, 7) AS step
		WITH members[v] AS a, members[(v + step) % 25] AS b CREATE (a)-[:MAILED]->(b)`)
	basis := func() string {
		var memo struct{ Basis string }
		must(t, json.Unmarshal([]byte(db.query("MATCH (job:GhsyncJob) RETURN job.memo")[0][0].(string)), &memo))
		return memo.Basis
	}
	db.sync("--no-tree")
	first := basis()
	db.query(`MATCH (:Person {name: 0})-[r]-() DELETE r WITH count(*) AS gone
		MATCH (a:Person {name: 0}), (b:Person) WHERE b.name / 25 = 1 CREATE (a)-[:MAILED]->(b)`)
	s := db.sync("--no-tree")
	joined := db.count("(a {name: 0}), (b {name: 25}) WHERE a.cutCluster = b.cutCluster") == 1
	if first == "" || basis() != first || s.Clusters != 2000 || !joined {
		t.Errorf("the clusters were searched again, or do not follow the change: %+v", s.Drift)
	}
	db.expect(0, words("verify"))
	db.sync("--no-tree", "--seed", "1")
	if basis() == first {
		t.Error("other options go by the old search")
	}
}
