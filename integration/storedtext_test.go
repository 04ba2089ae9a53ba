package integration_test

import (
	"testing"

	"ghsync/job"
)

// textRows has dates and weights that only its last row settles.
const textRows = `source;target;weight;time
a;b;1.250;01/02/2017
b;c;2;03/04/2017 09:30
c;a;0,5;27/08/2017
`

// loadAsText stores textRows as LOAD CSV would, with every value a string.
func (db *database) loadAsText() {
	db.query(`CREATE (a:Person {name: 'a', size: '1,500'}), (b:Person {name: 'b'}), (c:Person {name: 'c'}),
		(a)-[:MAILED {weight: '1.250', time: '01/02/2017'}]->(b),
		(b)-[:MAILED {weight: ' 2', time: '03/04/2017 09:30'}]->(c),
		(c)-[:MAILED {weight: '0,5', time: '27/08/2017'}]->(a)`)
}

func TestTextInTheDatabaseIsReadAsInAFile(t *testing.T) {
	const query = "MATCH (source)-[r:MAILED]->(target) RETURN source, target, r.weight AS weight, r.time AS time"
	db := emptyDatabase(t)
	db.loadAsText()

	period := words("--window 1mo --since 2017-01-15 --dry-run")
	want := jsonOf[job.Summary](db, "--input", tempFile(t, "rows.csv", textRows), "--window", "1mo")
	byLabel := db.sync(append(words("--weight weight --time time"), period...)...)
	byQuery := jsonOf[job.Summary](db, append([]string{"--query", query, "--key", "name"}, period...)...)

	for _, got := range []job.Summary{byLabel, byQuery} {
		if got.Relationships != 3 || got.Windows != 3 || got.TreeWeight != want.TreeWeight || got.TreeWeight != "1253" {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}

func TestFlagsSettleTextInTheDatabase(t *testing.T) {
	db := emptyDatabase(t)
	db.loadAsText()
	db.query("MATCH ()-[r:MAILED {weight: '0,5'}]->() DELETE r")
	db.query("MATCH ()-[r:MAILED {weight: '1.250'}]->() SET r.weight = '1,250'")

	db.refuses(2, mail("--time", "time"), "MAILED relationship from node", "--date-order dmy")
	db.refuses(2, mail("--weight", "weight"), `from node "a" to node "b"`, "--decimal comma")
	db.refuses(2, mail("--time", "time", "--date-order", "ymd"), "dmy or mdy")
	db.expect(0, append([]string{"bottlenecks"}, mail("--node-weight", "size", "--decimal", "comma")...))

	// 01/02/2017 is in the period only if the day comes first.
	s := db.sync(words("--weight weight --decimal comma --time time --date-order dmy --since 2017-01-15")...)
	if s.Relationships != 2 || s.TreeWeight != "3.25" {
		t.Errorf("got %+v", s)
	}
	db.expect(0, words("verify"))

	crossing := db.queries()["crossing"]
	db.query(`MATCH (a {name: 'a'}), (b {name: 'b'})
		FOREACH (time IN ['20170116', '20170114', '14.1.2017 23:59', '15.1.2017 00:00'] |
			CREATE (a)-[:MAILED {weight: 0, time: time}]->(b))`)
	if rows := db.query(crossing, "a", "a", "b", "b"); len(rows) != 3 {
		t.Errorf("got %v, want three relationships from 15 January on", rows)
	}
}
