package integration_test

import (
	"bytes"
	"fmt"
	"testing"

	"ghsync/cypher"
)

// at returns the database with a change made just before ghsync sends a text for the nth time.
func (db *database) at(nth int, text, change string) *database {
	db.Cleanup(func() {
		if nth > 0 {
			db.Errorf("%q was not sent often enough", text)
		}
	})
	return db.through(func(sent []byte) verdict {
		if nth > 0 && bytes.Contains(sent, []byte(text)) {
			nth--
			if nth == 0 {
				db.query(change)
			}
		}
		return pass
	})
}

// What is deleted during a read can come back without its properties. Each case has that look
// at the first read, and is gone at the second.
func TestWhatIsGoneAtASecondLookIsNoBadInput(t *testing.T) {
	long(t)
	const query = "MATCH (source:Person)-[r:MAILED]->(target:Person) RETURN source, target, r.weight AS weight"
	const link = "MATCH (a {name: 'a'}), (f {name: 'f'}) CREATE (a)-[:%s {ghost: true}]->(f)"
	const ghostNode = "MATCH (n {ghost: true}) DETACH DELETE n"
	const ghostLink = "MATCH ()-[r {ghost: true}]->() DELETE r"
	for _, c := range []struct {
		ghost  string
		args   []string
		nth    int
		before string
		gone   string
	}{
		{"CREATE (:Person {ghost: true})", mail(), 2, "AS degrees", ghostNode},
		{"CREATE (:Person {ghost: true, name: 'a'})", mail(), 2, "AS degrees", ghostNode},
		{fmt.Sprintf(link, "MAILED"), mail("--weight", "weight"), 1, "elementId(r)", ghostLink},
		{fmt.Sprintf(link, "MAILED"), byQuery(query), 2, "AS more", ghostLink},
		{fmt.Sprintf(link, "CUT_TREE"), mail("--seed", "1"), 2, "AS own", ghostLink},
		{"CREATE (:Person {ghost: true, name: 'g', cutCluster: 1})", mail("--no-tree"), 2, "AS values0", ghostNode},
	} {
		db := emptyDatabase(t)
		db.load(twoTriangles)
		db.query("MATCH ()-[r]->() SET r.weight = 1")
		db.sync()
		db.query(c.ghost)
		db.expect(2, c.args)
		db.at(c.nth, c.before, c.gone).expect(0, c.args)
	}
}

// Between the plan and the write, an id may pass to something of the user's.
func TestARemovalSparesWhatIsNoLongerTheJobs(t *testing.T) {
	slow(t)
	db := emptyDatabase(t)
	db.load(twoTriangles)
	db.sync()
	const takeOver = `MATCH (a:Person {name: 'a'})-[t:CUT_TREE]->(), (c:GhsyncCluster)
		WITH a, t, collect(c) AS records
		WITH a, t, records[0] AS one, records[1] AS other
		SET t.ghsyncJob = 'another', a.cutClusterPath = [77], a.cutCluster = 'mine', one.job = 'another', other:Mine
		REMOVE other:GhsyncCluster`
	db.at(1, "max(job.written)", takeOver).expect(0, words("clean"))
	for _, theirs := range []string{
		"()-[:CUT_TREE]->()",
		"({cutCluster: 'mine'})",
		"(c:GhsyncCluster) WHERE c.size = 3",
		"(c:Mine) WHERE c.size = 3",
	} {
		if db.count(theirs) != 1 {
			t.Errorf("%s is gone", theirs)
		}
	}
}

func TestANodeThatFailsTheGuardKeepsNoOldAnswer(t *testing.T) {
	slow(t)
	db := emptyDatabase(t).storing(cypher.AsProperties)
	db.load(twoTriangles)
	db.sync()
	db.load("source,target\na,b\na,c\n")
	s := db.at(1, "max(job.written)", "MATCH (a {name: 'a'}) SET a.name = 'renamed'").sync()
	if got := db.query(db.queries()["value"], "a", "renamed", "b", "b"); got != nil || s.Vanished != 1 {
		t.Errorf("got %v, and %d vanished", got, s.Vanished)
	}
}

func TestRivalsAtTheMomentOfTheClaim(t *testing.T) {
	const rival = `CREATE (:GhsyncJob {name: '%s', format: 2, state: 'absent',
		treeState: 'absent', clusterState: 'absent', cactusState: 'absent',
		treeRel: 'CUT_TREE', leaseOwner: 'rival', leaseUntil: datetime() + duration('PT1M')})`
	db := emptyDatabase(t)
	db.load(twoTriangles)
	db.at(1, claiming, fmt.Sprintf(rival, "default")).expect(3, mail(), "another run holds")
	db.erase().load(twoTriangles)
	db.at(1, claiming, fmt.Sprintf(rival, "other")).expect(2, mail("--tree-rel", "CUT_TREE"), `in use by job "other"`)
	db.erase().load(twoTriangles)
	db.at(1, claiming, fmt.Sprintf(rival, "other")).expect(0, mail(), "CUT_TREE_DEFAULT")
}
