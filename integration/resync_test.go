package integration_test

import (
	"encoding/json"
	"slices"
	"testing"

	"ghsync/integration/internal/server"
	"ghsync/internal/bolt"
	"ghsync/job"
	"ghsync/writeback"
)

func TestATreeIsReadAlikeInOnePartInSeveralAndByChild(t *testing.T) {
	slow(t)
	usual := bolt.MostRows
	t.Cleanup(func() { bolt.MostRows = usual })
	for _, release := range []server.Release{server.LongTerm, server.ArcadeDB} { // in turn, as the limit is global
		db := emptyOf(t, release)
		db.load(star(3000))
		db.sync("--no-cluster")
		db.query("MATCH (a:Person {name: '7'}), (b:Person {name: '8'}) CREATE (a)-[:CUT_TREE]->(b)")
		conn := db.connect()
		jobs, err := writeback.Jobs(t.Context(), conn)
		must(t, err)
		var first []writeback.StoredEdge
		for _, bolt.MostRows = range []int64{usual, 4000, 1} {
			stored, err := writeback.ReadStored(t.Context(), conn, jobs[0], writeback.Target{TreeRel: job.DefaultTreeRel}, mailSelection.Labels)
			must(t, err)
			if first == nil {
				first = stored.Tree
			}
			if len(stored.Tree) != db.count("()-[:CUT_TREE]->()") || !slices.Equal(stored.Tree, first) {
				t.Errorf("with at most %d rows, %d relationships were read, or others", bolt.MostRows, len(stored.Tree))
			}
		}
	}
}

func TestASmallChangeToALargeGraphSkipsTheSearchForClusters(t *testing.T) {
	long(t)
	db := emptyDatabase(t)
	db.query(`UNWIND range(0, 1999) AS team
		CALL { WITH team UNWIND range(0, 24) AS v CREATE (n:Person {name: team * 25 + v}) RETURN collect(n) AS members }
		UNWIND range(0, 24) AS v UNWIND range(1, 7) AS step WITH members[v] AS a, members[(v + step) % 25] AS b CREATE (a)-[:MAILED]->(b)`)
	basis := func() string {
		var memo struct{ Basis string }
		must(t, json.Unmarshal([]byte(db.query("MATCH (job:GhsyncJob) RETURN job.memo")[0][0].(string)), &memo))
		return memo.Basis
	}
	db.sync("--no-tree")
	first := basis()
	db.query("MATCH (:Person {name: 0})-[r]-() DELETE r WITH count(*) AS gone MATCH (a:Person {name: 0}), (b:Person) WHERE b.name / 25 = 1 CREATE (a)-[:MAILED]->(b)")
	if s := db.sync("--no-tree"); first == "" || basis() != first || s.Clusters != 2000 || db.count("(a {name: 0}), (b {name: 25}) WHERE a.cutCluster = b.cutCluster") != 1 {
		t.Errorf("the clusters were searched again, or do not follow the change: %+v", s.Drift)
	}
	db.expect(0, words("verify"))
	if db.sync("--no-tree", "--seed", "1"); basis() == first {
		t.Error("other options go by the old search")
	}
}
