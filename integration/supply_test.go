package integration_test

import (
	"fmt"
	"testing"

	"ghsync/job"
)

// A ring from the source s, with a tail at b and a pair that nothing supplies.
const ringWithTail = "source,target\ns,a\na,b\nb,c\nc,s\nb,d\nd,e\nx,y\n"

// storedSupply lists each node with its minimum cut to the sources, and with all that its failure cuts off.
func (db *database) storedSupply() string {
	return fmt.Sprint(db.query(`MATCH (a:Person), (n:Person)
		WITH a, n, size([c IN coalesce(a.cutTreeSupplyCutsOff, []) WHERE c IN n.cutTreeSupplyPlace]) AS shared
		ORDER BY n.name
		WITH a, collect(CASE WHEN n <> a AND shared % 2 = 1 THEN n.name END) AS lost
		RETURN a.name, a.cutTreeSupply, lost ORDER BY a.name`))
}

func TestAJobRemembersItsSourcesAndStoresTheSupply(t *testing.T) {
	long(t)
	inEachForm(t, func(t *testing.T, db *database) {
		db.load(ringWithTail)
		db.sync()

		s := jsonOf[job.Summary](db, "--source", "s")
		if *s.Supply != (job.SupplySummary{Sources: 1, TwoRoutes: 3, OneRoute: 2, Unsupplied: 2}) || s.Changes != 8 {
			t.Errorf("got %+v and %d changes", s.Supply, s.Changes)
		}
		const want = "[[a 2 []] [b 2 [d e]] [c 2 []] [d 1 [e]] [e 1 []] [s <nil> [a b c d e]] [x 0 []] [y 0 []]]"
		if got := db.storedSupply(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
		db.refuses(0, words("--key name"), "unchanged", "3 other nodes have a second route")
		db.expect(0, words("verify"))

		// Other sources are a change, though the graph is the same.
		db.expect(0, words("--source s --source e"), "2 nodes gained a second route: d, e")
		db.query("MATCH (:Person {name: 'a'})-[r:MAILED]-(:Person {name: 'b'}) DELETE r")
		db.expect(4, words("verify"), "stored supply")
		db.expect(0, words("--key name"), "1 node lost a second route: a")
		db.expect(0, words("status"), "lost a second route: a", "in cutTreeSupply, complete", "--source e")

		db.query("MATCH (n:Person {name: 'a'}) SET n.cutTreeSupply = 5")
		db.expect(4, words("verify"), "stored supply")
		db.expect(0, words("--key name"), "1 change")
		db.expect(0, words("verify"))

		db.expect(0, []string{"--source", ""}, "had sources")
		if db.count("(n:Person) WHERE any(key IN keys(n) WHERE key STARTS WITH 'cutTreeSupply')") > 0 {
			t.Error("a job without sources keeps some of its supply")
		}
	})
}

func TestChangingOneOptionKeepsTheOthers(t *testing.T) {
	slow(t)
	db := emptyDatabase(t)
	db.load(twoTriangles)
	db.refuses(2, words("--max-size 2"), "no stored job")

	db.sync("--max-size", "2", "--seed", "4", "--algorithm", "flow-component", "--orderings", "--aggregate", "single")
	const options = "--algorithm flow-component --max-size 2 --orderings --seed 4"
	for _, change := range []string{"--tree-as properties", "--display name", "--workers 1", "--fresh"} {
		db.expect(0, words(change))
		db.expect(0, words("status"), options, "--key name", "--aggregate single")
	}

	db.expect(0, []string{"--node-where", "n.name <> 'a'", "--max-size", "0", "--algorithm", "auto"}, "5 nodes")
	db.expect(0, words("status"), "Options    --seed 4\n", "as properties")
	db.expect(0, []string{"--node-where", ""}, "6 nodes")
}
