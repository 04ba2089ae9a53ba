package integration_test

import (
	"fmt"
	"strings"
	"testing"

	"ghsync/cypher"
	"ghsync/internal/company"
)

func TestTwoJobsLeaveEachOtherAlone(t *testing.T) {
	long(t)
	onEachServer(t, func(t *testing.T, db *database) {
		db.load(company.Mail())
		pristine := db.dump()
		second := mail("--name", "late", "--tree-rel", "LATE", "--cluster-property", "late",
			"--node-where", "n.name > 'g'", "--batch-size", "30")
		_, wait := db.start(second...)
		db.sync("--batch-size", "30")
		o := wait()
		if o.code != 0 {
			t.Fatal(o.stderr)
		}
		db.refuses(0, mail(), "0 changes")
		db.expect(0, words("clean"))
		db.refuses(0, second, "0 changes")
		db.expect(0, words("verify --name late"))
		db.expect(0, words("clean --name late"))
		if db.dump() != pristine {
			t.Error("clean did not restore the database")
		}
	})
}

func TestANewerFormatIsRefusedUntouched(t *testing.T) {
	db := emptyDatabase(t)
	db.load(twoTriangles)
	db.sync()
	db.query("MATCH (job:GhsyncJob) SET job.format = 4")
	record := func() string { return fmt.Sprint(db.query("MATCH (job:GhsyncJob) RETURN properties(job)")) }
	before := record()
	for _, args := range [][]string{
		mail(), words("clean"), words("verify"), words("queries"), words("cactus --write"),
	} {
		db.refuses(1, args, "upgrade ghsync")
	}
	db.expect(0, words("status"), "format 4")
	if record() != before {
		t.Error("the job's record changed")
	}
}

func TestOddNamesStayNames(t *testing.T) {
	long(t)
	for i, odd := range []string{
		"two words",
		"back`tick",
		`it's "quoted"`,
		`\u0060) DETACH DELETE n //`,
		`\u0027}) DETACH DELETE n //\`,
		"$ids",
		"人物 Ω",
	} {
		db := emptyDatabase(t)
		db.query("CREATE (:Canary)")
		selection := []string{"--label", odd, "--rel", odd, "--key", odd, "--weight", "w" + odd, "--time", "t" + odd}
		file := tempFile(t, "g.csv", "source,target,weight,time\n1,2,3,4\n2,3,1,5\n")
		db.expect(0, append([]string{"load", "--input", file}, selection...))
		pristine := db.dump()
		form := []string{cypher.AsRelationships, cypher.AsProperties}[i%2]
		db.expect(0, append(selection, "--name", odd, "--tree-rel", "T"+odd, "--cluster-property", "c"+odd,
			"--since", "0", "--tree-property", "r"+odd, "--display", odd, "--tree-as", form))
		db.expect(0, []string{"verify", "--name", odd})
		db.expect(0, []string{"cactus", "--write", "--name", odd, "--cactus-property", "p" + odd})
		const labelAndCluster = "MATCH (n) WHERE n[$key] = '1' RETURN labels(n)[0], n[$property]"
		row := db.query(labelAndCluster, "key", odd, "property", "c"+odd)[0]
		for _, q := range jsonOf[struct{ Queries []cypher.Query }](db, "queries", "--name", odd).Queries {
			if len(db.query(q.Cypher, everyParameter(row[1])...)) == 0 && q.Name != "drifters" {
				t.Errorf("%s: %s gives no answer", odd, q.Name)
			}
		}
		db.expect(0, []string{"clean", "--name", odd})
		if row[0] != odd || db.dump() != pristine || db.count("(:Canary)") != 1 {
			t.Errorf("%s: the label is %q, or the database changed", odd, row[0])
		}
	}
	emptyDatabase(t).refuses(2, []string{"--label", "new\nline", "--rel", "R"}, "control character")
}

func TestPredicatesCannotWrite(t *testing.T) {
	long(t)
	onEachServer(t, func(_ *testing.T, db *database) {
		db.load(twoTriangles)
		db.refuses(2, mail("--node-where", "true) SET n.marked = true WITH n WHERE (true"), "only reads")
		db.refuses(2, mail("--rel-where", "true) END DELETE r WITH * WHERE CASE WHEN true THEN (true"), "only reads")
	})
}

func TestThePasswordIsNowhere(t *testing.T) {
	db := emptyDatabase(t)
	db.load(twoTriangles)
	var all strings.Builder
	for _, args := range [][]string{
		mail("--json", "--log-format", "json"), words("status --json"), words("queries"), words("--help"),
	} {
		fmt.Fprint(&all, db.expect(0, args))
	}
	fmt.Fprint(&all, db.query("MATCH (n) RETURN properties(n)"))
	if strings.Contains(all.String(), db.server.Password) {
		t.Error("the password was printed or stored")
	}
}

func TestAGraphPastTheMemoryLimitIsRefusedUnread(t *testing.T) {
	db := emptyDatabase(t)
	db.load(star(5000))
	read := false
	watched := db.through(once("AS degrees", func() verdict {
		read = true
		return pass
	}))
	watched.refuses(2, mail("--max-memory", "101MiB"), "5,001 nodes and 5,000 relationships would take about 104 MiB")
	if read {
		t.Error("the nodes were read first")
	}
}

func TestAHubIsReadInShards(t *testing.T) {
	long(t)
	db := emptyDatabase(t)
	db.load(star(4))
	for range 7 {
		db.query(`MATCH (hub {name: '0'})-->(leaf) WITH DISTINCT hub, leaf
			UNWIND range(1, 7500) AS i CREATE (hub)-[:MAILED]->(leaf)`)
	}
	s := db.sync()
	if s.Relationships != 210_004 || s.TreeWeight != "210004" {
		t.Errorf("got %+v", s)
	}
}

func TestASlidingRangeStaysVerifiable(t *testing.T) {
	long(t)
	db := emptyDatabase(t)
	db.query(`CREATE (a:Person {name: 'a'}), (b:Person {name: 'b'})
		FOREACH (days IN [1, 89, 91] | CREATE (a)-[:MAILED {t: datetime() - duration({days: days})}]->(b))`)
	db.sync("--time", "t", "--since", "90d")
	db.query("MATCH (job:GhsyncJob) SET job.selection = replace(job.selection, '\"as_of\":', '\"as_of\":1,\"was\":')")
	o := db.expect(0, mail("--time", "t", "--since", "90d"), "0 changes")
	if strings.Contains(o.stderr, "another selection") {
		t.Errorf("a later run counts as another selection: %s", o.stderr)
	}
	if crossing := db.query(db.queries()["crossing"], "a", "a", "b", "b"); len(crossing) != 2 {
		t.Errorf("got %v", crossing)
	}
	db.expect(0, words("verify"))
}
