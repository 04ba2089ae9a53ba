package integration_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"ghsync/internal/company"
	"ghsync/internal/testgraphs"
)

func TestAnUnchangedSyncSolvesNothingAndMissesNoEdit(t *testing.T) {
	inEachForm(t, func(t *testing.T, db *database) {
		db.load(company.Mail())
		db.query("MATCH ()-[r:MAILED]->() SET r.w = 0.25")
		const a = "MATCH (a:Person {name: 'legal-01'}) "
		edits := []string{
			a + "SET a.cutCluster = a.cutCluster + 1",
			a + "SET a.cutClusterPath = [7] + a.cutClusterPath",
			a + "SET a.cutClusterSteadiness = 0.999",
			a + "SET a.cutClusterDrift = 0",
			a + "SET a.cutClusterFine = 'text'",
			a + "SET a.cutTreeStrands = 1",
			a + "SET a.cutTree = a.cutTree + [0]",
			a + `MATCH (b:Person {name: 'sales-02'}) WITH a, b, a.cutCluster AS x, b.cutCluster AS y
				SET a.cutCluster = y, b.cutCluster = x`,
			"MATCH (c:GhsyncCluster) WITH c LIMIT 1 SET c.minCut = 1234",
			"MATCH (c:GhsyncCluster) WITH c LIMIT 1 DELETE c",
			a + "MATCH (a)-[t:CUT_TREE]->() SET t.weight = t.weight + 0.001",
		}
		if db.asProperties {
			edits[len(edits)-1] = a + "SET a.cutTreeWeights = [w IN a.cutTreeWeights | w + 0.001]"
		}
		for _, flags := range [][]string{words("--time time"), words("--time time --weight w")} {
			first := db.sync(flags...)
			again := db.sync(flags...)
			first.Clustering.Kept = again.Clustering.Kept
			skipped := again.Unchanged && again.Drift.Empty() && again.Flows == 0
			sameTree := first.TreeWeight == again.TreeWeight && *first.Worst == *again.Worst
			sameClusters := reflect.DeepEqual(first.Clustering, again.Clustering)
			if first.Unchanged || !skipped || first.Counts != again.Counts || !sameTree || !sameClusters {
				t.Fatalf("got\n%+v\nand then\n%+v", first, again)
			}
			// All edits but the last are the same in each form and on each server.
			isRepetition := db.asProperties || db.isArcadeDB()
			if testing.Short() || isRepetition && !testgraphs.Long {
				edits = edits[len(edits)-1:]
			}
			for _, edit := range edits {
				db.query(edit)
				s := db.sync(flags...)
				if s.Unchanged || s.Changes == 0 {
					t.Errorf("%s went unnoticed", edit)
				}
			}
			edits = edits[len(edits)-1:]
			for more, unchanged := range map[string]bool{
				"--no-tree":               true,
				"--no-cluster":            true,
				"--seed 1 --dry-run":      false,
				"--fresh --dry-run":       false,
				"--max-size 20 --dry-run": false,
			} {
				s := db.sync(append(words(more), flags...)...)
				if s.Unchanged != unchanged {
					t.Errorf("with %s: got %+v", more, s)
				}
			}
			db.expect(0, words("verify"))
		}
		db.query(a + "MATCH (a)-[r:MAILED]->() WITH r LIMIT 1 SET r.w = 0.5") // which no counter shows
		s := db.sync("--time", "time", "--weight", "w")
		if s.Unchanged || s.Changes == 0 {
			t.Errorf("a new weight gives %+v", s)
		}
	})
}

func TestDriftIsToldAndKept(t *testing.T) {
	db := emptyDatabase(t)
	db.load(company.Mail())
	s := db.sync()
	if s.Drift != nil || fmt.Sprint(*s.Worst) != "{5 9 1.8}" {
		t.Errorf("the first sync has %+v and %+v", s.Drift, s.Worst)
	}
	db.query("MATCH (:Person {name: 'branch-02'})-[r:MAILED]-(:Person {name: 'sales-01'}) DELETE r")
	db.query(`MATCH (a:Person {name: 'legal-03'})-[r:MAILED]-() DELETE r
		WITH DISTINCT a MATCH (b:Person) WHERE b.name STARTS WITH 'research' CREATE (a)-[:MAILED]->(b)`)
	told := []string{
		"bottleneck weakened: 9 nodes",
		"behind a cut of weight 3; before, 9 nodes behind weight 5",
		"1 node moved: legal-03",
	}
	db.expect(0, mail(), told...)
	db.expect(0, words("status"), told...)
	db.expect(0, words("status --json"), `"old_value":5`)
	db.expect(0, words("report --output -"), `"old_value":5`)
	db.expect(0, mail(), "Drift     none")
	db.expect(0, words("status"), "Drift      none")
	db.expect(0, words("--label Person --rel MAILED --seed 1"), "Drift     none") // other names are no change
}

func TestStoredLevelsAndDrifters(t *testing.T) {
	long(t)
	db := emptyDatabase(t)
	db.load(company.Mail())
	db.query(`MATCH (a:Person {name: 'legal-03'}), (b:Person {name: 'sales-01'})
		UNWIND range(1, 200) AS i
		CREATE (a)-[:MAILED {time: datetime('2025-01-07') + duration({days: 7 * (i % 2)})}]->(b)`)
	s := db.sync("--time", "time")
	q := db.queries()
	for level, want := range map[string]int{
		"coarse":  s.Clustering.Levels.Coarse,
		"default": s.Clusters,
		"fine":    s.Clustering.Levels.Fine,
		"other":   0,
	} {
		rows := db.query(q["level"], "level", level)
		for _, row := range rows {
			if members := db.query(q["members"], "cluster", row[0]); int64(len(members)) != row[1] {
				t.Errorf("the %s cluster %v has %d members", level, row, len(members))
			}
		}
		if len(rows) != want {
			t.Errorf("%s: got %v, want %d clusters", level, rows, want)
		}
	}
	cluster := func(name string) any { return db.query(q["cluster"], "a", name)[0][0] }
	got := fmt.Sprint(db.query(q["drifters"], "limit", 100))
	want := fmt.Sprint([]any{"legal-03", 0.8, cluster("legal-01"), cluster("sales-01")})
	if !strings.Contains(got, want) {
		t.Errorf("got %s, want %s among them", got, want)
	}
	db.expect(0, words("status"), "They are better than chance")
	db.erase().load(db.expect(0, words("generate random --nodes 300")).stdout)
	db.expect(0, mail(), "no better than chance")
	db.expect(0, words("status"), "no better than chance")
	if db.query(q["state"])[0][5] != false {
		t.Error("the job's record calls random clusters significant")
	}
}
