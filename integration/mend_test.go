package integration_test

import (
	"maps"
	"slices"
	"testing"

	"ghsync/cypher"
	"ghsync/internal/testgraphs"
)

// script returns a step that edits the result with a statement.
func script(text string) step {
	return step{editsResult: true, take: func(w *walk) { w.do(text) }}
}

// knownWalk is a walk that once left a job wrong or stuck. Each step is a round of its own.
type knownWalk struct {
	name   string
	steps  []step
	cleans bool
}

func knownWalks() []knownWalk {
	rename := step{take: (*walk).renameNode}
	cactus := step{take: (*walk).writeCactus}
	limitInAllFlags := step{take: func(w *walk) { w.flags["max-size"] = "3" }}
	noClusterInAllFlags := step{take: func(w *walk) { w.flags["no-cluster"] = "true" }}
	otherForm := step{take: toggle("tree-as", cypher.AsRelationships, cypher.AsProperties)}
	heavierEdge := script(`MATCH (n:Person {v: 20}) OPTIONAL MATCH (n)-[t:CUT_TREE]->()
		SET t.weight = t.weight + 1, n.cutTreeWeights = [w IN n.cutTreeWeights | w + 1]`)
	noPath := script("MATCH (n:Person {v: 3}) REMOVE n.cutClusterPath")
	noPlace := script("MATCH (n:Person {v: 10}) REMOVE n.cutTree")

	return []knownWalk{
		{name: "rename", steps: []step{cactus, rename}},
		{name: "other key", steps: []step{{take: toggle("key", "name", "code")}}},
		{name: "heavier edge", steps: []step{heavierEdge}},
		{name: "no signature", steps: []step{noPath, noPlace}},
		{name: "no signature, and clean", steps: []step{noPath, noPlace}, cleans: true},
		{name: "records", steps: []step{
			script("MATCH (c:GhsyncCluster) DELETE c"),
			script("MATCH (c:GhsyncCluster) SET c.minCut = 77"),
		}},
		{name: "level and steadiness", steps: []step{
			script("MATCH (n:Person {v: 3}) SET n.cutClusterFine = 77"),
			script("MATCH (n:Person {v: 3}) SET n.cutClusterSteadiness = 0.5"),
		}},
		{name: "swap", steps: []step{{editsResult: true, take: (*walk).swapClusters}}},
		{name: "treeEdges", steps: []step{script("MATCH (job:GhsyncJob) SET job.treeEdges = 3")}},
		{name: "options", steps: []step{limitInAllFlags, otherForm, noClusterInAllFlags, otherForm}},
	}
}

func TestWalksThatOnceBrokeARule(t *testing.T) {
	long(t)
	for _, form := range []string{cypher.AsRelationships, cypher.AsProperties} {
		for _, known := range knownWalks() {
			t.Run(form+"/"+known.name, func(t *testing.T) {
				w := newWalk(emptyDatabase(t).storing(form), testgraphs.Rand(1))
				w.startAfresh()
				for _, s := range known.steps {
					w.history = nil
					must(t, w.round([]step{s}, known.cleans))
					if s.editsResult && w.history == nil {
						t.Error("the step has changed nothing")
					}
				}
			})
		}
	}
}

// The random walk meets only some of the stored values. This walk edits one under each key.
func TestAnEditUnderEachKeyIsNoticedAndMended(t *testing.T) {
	long(t)
	inEachForm(t, func(t *testing.T, db *database) {
		w := newWalk(db, testgraphs.Rand(len(t.Name())))
		w.startAfresh()
		w.setFlag("source-where", "n.v = 9")
		must(t, w.round([]step{{take: (*walk).writeCactus}}, false))
		w.firstClusters = w.clusters()

		edits := []edit{nudged, removed, asText}
		for _, things := range []string{userNodes, treeEdges, records, jobRecord} {
			for i, key := range slices.Sorted(maps.Keys(w.storedValues(things))) {
				// Both forms store nearly the same records, so they share that work unless -soak is given.
				isShared := things == records || things == jobRecord
				if isShared && !*soak && (i%2 == 0) == db.asProperties {
					continue
				}
				change := edits[w.rng.IntN(len(edits))]
				editKey := step{editsResult: true, take: func(w *walk) { w.editKey(things, key, change) }}
				w.history = nil
				if err := w.round([]step{editKey}, false); err != nil {
					t.Fatalf("after %s: %v", w.history, err)
				}
			}
		}
	})
}

func TestAJobWhoseNodeIsDeletedIsSyncedOrCleaned(t *testing.T) {
	long(t)
	const deleteJob = "MATCH (job:GhsyncJob) DELETE job"
	inEachForm(t, func(t *testing.T, db *database) {
		db.load(twoTriangles)
		pristine := db.dump()
		db.sync("--source", "a")
		db.expect(0, words("cactus --write"))
		before := db.dump()

		db.query(deleteJob)
		db.expect(0, mail("--source", "a"), "takes that result over", " 0 changes")
		db.expect(0, words("verify"))
		if db.dump() != before {
			t.Error("the sync has stored another result")
		}

		db.query(deleteJob)
		db.refuses(0, words("clean --name misspelt"), "Nothing to remove")
		db.expect(0, words("clean"), "Removed job default")
		if db.dump() != pristine {
			t.Error("clean did not restore the database")
		}
	})
}

func TestAnEditedPartThatASyncLeavesOutFallsSilent(t *testing.T) {
	slow(t)
	db := emptyDatabase(t)
	db.load(twoTriangles)
	db.sync()
	q := db.queries()
	want := db.clusters()

	db.query("MATCH (n:Person {name: 'a'}) SET n.cutCluster = 99")
	db.expect(0, words("--no-cluster"), "the stored clustering is damaged")
	db.expect(0, words("verify"), "the stored clustering is damaged")
	if got := db.query(q["cluster"], "a", "a"); got != nil {
		t.Errorf("a damaged clustering says %v", got)
	}

	db.expect(0, words("--no-cluster=false"))
	db.expect(0, words("verify"))
	if got := db.clusters(); got != want {
		t.Errorf("the clusters are\n%s\nwant\n%s", got, want)
	}
}

// The job misses a node here, which must not make the user's property pass for the job's.
func TestAForeignValueStaysForeignAfterADeletion(t *testing.T) {
	slow(t)
	db := emptyDatabase(t)
	db.load(twoTriangles)
	db.sync()
	db.query("CREATE (:Person {name: 'new', cutCluster: 7})")
	db.query("MATCH (n:Person {name: 'a'}) DETACH DELETE n")

	db.refuses(2, mail(), "did not write it")
	db.expect(0, words("clean"))
	if db.count("(n) WHERE n.cutCluster IS NOT NULL") != 1 {
		t.Error("clean has not left just the user's property")
	}
}
