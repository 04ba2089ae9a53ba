package integration_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ghsync/cypher"
	"ghsync/integration/internal/server"
	"ghsync/internal/company"
	"ghsync/job"
	"ghsync/writeback"
)

const twoTriangles = "source,target\na,b\nb,c\nc,a\nc,d\nd,e\ne,f\nf,d\n"

func TestSyncRerunAndClean(t *testing.T) {
	changesSchema(t)
	inEachForm(t, func(_ *testing.T, db *database) {
		if !db.asProperties {
			db.dropConstraints() // so that the sync makes its own, and clean removes it
		}
		syncRerunAndClean(db)
	})
}

func TestMainPathOnTheNewestRelease(t *testing.T) {
	long(t)
	db := ownDatabase(t, server.Options{Release: server.Newest})
	syncRerunAndClean(db)
	db.load("source,target,time\n" + strings.Repeat("legal-01,sales-01,2025-06-02\n", 3)) // a window of drift
	for _, selection := range [][]string{mail(), words("--label Person --rel MAILED --tree-as properties")} {
		db.expect(0, append(selection, "--time", "time", "--window", "1w", "--since", "2025-01-08"))
		db.expect(0, words("cactus --write"))
		q := db.queries()
		cluster := db.query(q["cluster"], "a", "legal-01")[0][0]
		for name, text := range q {
			if len(db.query(text, append(everyParameter(cluster), "a", "legal-01", "b", "branch-01")...)) == 0 {
				t.Errorf("%s gives no answer", name)
			}
		}
	}
	const query = "CYPHER 25 MATCH (source:Person)-[m:MAILED]->(target:Person) RETURN source, target, m.time AS time"
	db.expect(0, []string{"--name", "keyless", "--query", query}, "130 edges")

	for _, form := range []string{cypher.AsRelationships, cypher.AsProperties} {
		queriesMatchTheSolver(t, db.erase().storing(form))
		supplyQueriesMatchBruteForce(t, db.erase().storing(form))
	}
}

func syncRerunAndClean(db *database) {
	t := db.T
	db.load(company.Mail())
	db.query(`CREATE (n:Person {name: 'silent'})-[:MAILED]->(:List {name: 'all'}),
		(m:Person {name: 'diarist'})-[:MAILED]->(m)`)
	pristine := db.dump()
	db.refuses(0, mail("--dry-run"), "a sync would make")

	s := db.sync()
	rightGraph := s.Nodes == 133 && s.Components == 3 && s.SelfLoops == 1
	rightWrite := s.TreeEdges == 130 && s.Transactions == 1 && s.Changes >= 130+133
	if !rightGraph || !rightWrite {
		t.Errorf("got %+v", s)
	}
	wantEdges := 130
	form := "CUT_TREE"
	if db.asProperties {
		wantEdges = 0
		form = "properties"
	}
	edges := db.count("(:Person)-[:CUT_TREE]->(:Person)")
	labelled := db.count("(n) WHERE n.cutCluster = last(n.cutClusterPath)")
	if edges != wantEdges || labelled != 133 {
		t.Errorf("stored %d tree edges and %d labels", edges, labelled)
	}
	db.refuses(0, mail(), "0 changes")
	db.refuses(0, mail("--workers", "1", "--no-cluster"), "0 changes")
	db.refuses(0, words("verify"), "Correct")
	db.refuses(0, words("status"), "default: complete", "130 edges as "+form)
	db.refuses(0, words("cut branch-03 research-01"), "Minimum cut: 5", "9 nodes", "branch-01 - sales-01 (3)")

	db.expect(0, words("clean"), fmt.Sprint(s.Changes, " changes"))
	if db.dump() != pristine {
		t.Error("clean did not restore the database")
	}
	db.refuses(0, words("clean"), "Nothing to remove")
	db.refuses(2, words("verify"), "no stored job")
}

func TestResyncWritesOnlyTheDifference(t *testing.T) {
	onEachServer(t, func(t *testing.T, db *database) {
		db.load(company.Mail())
		db.sync()
		ids := func() string { return fmt.Sprint(db.query("MATCH ()-[t:CUT_TREE]->() RETURN id(t) ORDER BY id(t)")) }
		before := ids()
		db.load("source,target\nauditor-01,finance-01\n")
		db.refuses(4, words("verify"), `"auditor-01"`, "weighs 2, but its cut weighs 3")
		s := db.sync()
		if s.ChangesByPart.Tree < 1 || s.ChangesByPart.Tree > 4 || ids() != before {
			t.Errorf("got %+v, or relationships were replaced", s.ChangesByPart)
		}
		db.expect(0, words("verify"))
	})
}

func TestNodesThatLeaveLoseTheirLabels(t *testing.T) {
	long(t)
	inEachForm(t, func(t *testing.T, db *database) {
		db.load(twoTriangles + "f,g\ng,h\nh,i\n")
		db.sync()
		db.query("MATCH (n {name: 'i'}) REMOVE n:Person")
		db.query("MATCH (n {name: 'h'}) DETACH DELETE n")
		db.refuses(4, words("verify"), "has a cluster, but is not selected")
		db.sync("--node-where", "n.name <> 'g'")
		got := fmt.Sprint(db.query("MATCH (n) WHERE n.name IN ['g', 'i'] RETURN keys(n), COUNT { (n)-[:CUT_TREE]-() }"))
		if got != "[[[name] 0] [[name] 0]]" {
			t.Errorf("got %s", got)
		}
		db.expect(0, words("verify"))
	})
}

func TestWeightsAreStoredAsTheirKind(t *testing.T) {
	long(t)
	db := emptyDatabase(t)
	db.load("source,target,weight\na,b,2\nb,c,3.0\n")
	weights := func() string {
		return fmt.Sprintf("%#v", db.query("MATCH ()-[t:CUT_TREE]->() RETURN collect(toString(t.weight))")[0][0])
	}
	check := func(want ...string) {
		t.Helper()
		for _, weight := range want {
			if got := weights(); !strings.Contains(got, `"`+weight+`"`) {
				t.Errorf("got %s, want %s among them", got, weight)
			}
		}
		db.refuses(0, mail("--weight", "weight"), "0 changes")
		db.expect(0, words("verify"))
	}
	db.sync("--weight", "weight")
	check("2", "3")
	db.load("source,target,weight\nc,d,0.1\nd,c,0.2\n")
	db.sync("--weight", "weight")
	check("2.0", "3.0", "0.3")
	db.query("MATCH (a {name: 'a'}) CREATE (a)-[:MAILED {weight: 1.0 / 3}]->(:Person {name: 'e'})")
	db.expect(0, mail("--weight", "weight"), "1 weight rounded to 9 decimal places")
	check("0.333333333")
}

func TestWhatIsNotOursIsRefusedAndKept(t *testing.T) {
	slow(t)
	onEachServer(t, func(t *testing.T, db *database) {
		db.load(twoTriangles)
		db.query("CREATE (:Other {cutClusterPath: [1]})-[:CUT_TREE {weight: 1}]->(:Other)")
		db.refuses(2, mail(), "CUT_TREE is in use", "--tree-rel")
		db.refuses(2, mail("--tree-rel", "T"), "cutClusterPath is in use", "--cluster-property")
		db.refuses(2, mail("--tree-rel", "MAILED"), "never input")
		db.refuses(2, mail("--tree-rel", "T", "--cluster-property", "name"), "in use")
		db.sync("--tree-rel", "T", "--cluster-property", "c")
		db.refuses(0, mail(), "0 changes") // the job keeps its names
		db.refuses(2, mail("--tree-rel", "U"), "run clean first")
		db.refuses(2, mail("--rel", "T"), "never input")
		db.refuses(2, words("cut a b --label Person --rel T"), "not input")
		db.refuses(2, mail("--name", "second", "--tree-rel", "T"), `in use by job "default"`)
		db.refuses(2, mail("--name", "second", "--no-tree", "--cluster-property", "cPath"), `in use by job "default"`)

		db.query("CREATE (:Other {c: 'kept'})")
		db.refuses(0, mail(), "0 changes")
		db.query("CREATE (:Person {name: 'new', c: 7})")
		db.refuses(2, mail(), "did not write it")
		db.query("MATCH (a {name: 'a'}), (f {name: 'f'}) CREATE (a)-[:T {weight: 9}]->(f)")
		db.refuses(2, mail("--no-cluster"), "did not write the one")
		db.expect(0, words("clean"))
		nodes := db.count("(n) WHERE n.c IS NOT NULL")
		rels := db.count("()-[:T|CUT_TREE]->()")
		if nodes != 2 || rels != 2 {
			t.Errorf("clean left %d of our 2 properties and %d of our 2 relationships", nodes, rels)
		}
	})
}

func TestEmptyOrMisspeltSelectionErasesNothing(t *testing.T) {
	onEachServer(t, func(_ *testing.T, db *database) {
		db.load(twoTriangles)
		db.query("CREATE (:Team) WITH 1 AS one MATCH ()-[r:MAILED]->() SET r.weight = one")
		db.sync()
		db.refuses(2, words("--label Persn --rel MAILED"), `"Persn"; the nearest that exist: "Person"`)
		db.refuses(2, words("--label Person --rel mailed"), `the nearest that exist: "MAILED"`)
		db.refuses(2, words("--label Person --rel MAILED --key nmae"), `"name"`)
		db.refuses(2, mail("--weight", "wieght", "--default-weight", "1"), `"weight"`)
		db.refuses(2, words("--label Team --rel MAILED"), "selection is empty")
		db.refuses(2, mail("--node-where", "n.name = 'nobody'"), "selection is empty")
		db.refuses(2, mail("--rel-where", "false"), "selection is empty")
		db.refuses(2, mail("--node-where", "x.name = ("), "--node-where must be")
		db.refuses(2, words("--label GhsyncJob --rel MAILED"), "cannot be selected")
	})
}

func TestBadValuesNameTheRelationship(t *testing.T) {
	db := emptyDatabase(t)
	db.load("source,target,weight,time\na,b,1,1\nb,c,1,1\nb,c,1,2\n")
	const bad = "MATCH ()-[r:MAILED {time: 2}]->() "
	id := db.query(bad + "RETURN elementId(r)")[0][0].(string)
	for value, phrase := range map[string]string{
		"'x'": "not a number", "-1": "is negative", "-0.5": "is negative",
		"0.0 / 0.0": "NaN", "1.0 / 0.0": "is infinite",
		"null": "--default-weight", "true": "not a number", "[]": "not a number", "1e300": "overflows",
	} {
		db.query(bad + "SET r.weight = " + value)
		db.refuses(2, mail("--weight", "weight"), `MAILED relationship from node "b" to node "c"`, id, phrase)
	}
	db.query(bad + "SET r.weight = 4611686018427387903")
	db.refuses(2, mail("--weight", "weight"), "overflow", "larger unit")
	db.query(bad + "SET r.time = 'noon'")
	db.refuses(2, mail("--time", "time"), id, "ISO 8601")
	db.query("CREATE (:Person {name: 'a'})")
	db.refuses(2, mail(), "uniquely")
	db.query("CREATE (:Person)")
	db.refuses(2, mail(), "no text or integer under --key")
}

func TestConnectionErrorsNameTheCure(t *testing.T) {
	db := emptyDatabase(t)
	closed, err := server.FreeAddress()
	must(t, err)
	db.expect(1, mail("--uri", "neo4j://"+closed), "cannot reach the server", closed)
	db.expect(1, mail("--database", "nowhere"), "no such database")
	db.expect(2, mail("--ca-file", "ca.pem"), "neo4j+s://")
	for _, o := range []outcome{
		db.with("NEO4J_PASSWORD=a-wrong-secret").expect(1, mail(), "password is wrong", "NEO4J_PASSWORD"),
		db.expect(2, mail("--uri", "neo4j://neo4j:a-wrong-secret@"+closed), "must not hold credentials"),
		db.expect(2, mail("--env-file", tempFile(t, "env", "NEO4J_PASSWORD=\"a-wrong-secret\n")), "NAME=value"),
	} {
		if strings.Contains(o.stderr, "a-wrong-secret") {
			t.Errorf("the password is in %q", o.stderr)
		}
	}
	db.with("NEO4J_PASSWORD=").expect(1, mail(), "password, and it is unset", "NEO4J_PASSWORD")
	passwordFile := tempFile(t, "password", db.server.Password+"\n")
	db.with("NEO4J_PASSWORD=overruled").expect(0, []string{"status", "--password-file", passwordFile})
	envFile := tempFile(t, "env", "NEO4J_PASSWORD="+db.server.Password)
	db.with("NEO4J_PASSWORD=").expect(0, []string{"status", "--env-file", envFile})
}

func TestHandEditsAreFoundAndMended(t *testing.T) {
	long(t)
	onEachServer(t, func(t *testing.T, db *database) {
		db.load(twoTriangles)
		db.sync()
		const edge = "MATCH (a {name: 'a'})-[t:CUT_TREE]->(p) "
		named := fmt.Sprintf(`from "a" to %q`, db.query(edge + "RETURN p.name")[0][0])
		for edit, phrase := range map[string]string{
			edge + "SET t.weight = 9": named + ` weighs 9`,
			edge + "REMOVE t.weight":  named + ` weighs`,
			edge + "DELETE t":         named + ` is missing`,
			edge + "CREATE (a)-[u:CUT_TREE]->(p) SET u = properties(t)": "another parent",
			"MATCH (a {name: 'a'}) SET a.cutCluster = 99":               `node "a" has no cluster`,
		} {
			db.query(edit)
			db.refuses(4, words("verify"), phrase)
			s := db.sync()
			if s.Changes != 1 {
				t.Errorf("%s: mended with %d changes", edit, s.Changes)
			}
			db.expect(0, words("verify"))
		}
	})
}

func TestDatabaseAndFileAgree(t *testing.T) {
	db := emptyDatabase(t)
	db.load(company.Mail())
	fromDatabase := t.TempDir()
	fromFile := t.TempDir()
	rules := words("--window 2w --since 2025-01-15 --time-zone Asia/Tokyo --aggregate max")
	db.sync(append(rules, "--time", "time", "--output", fromDatabase)...)
	file := tempFile(t, "mail.csv", company.Mail())
	s := jsonOf[job.Summary](db, append(rules, "--input", file, "--output", fromFile)...)
	for _, name := range []string{"tree.csv", "clusters.csv"} {
		a, err := os.ReadFile(filepath.Join(fromDatabase, name))
		must(t, err)
		b, err := os.ReadFile(filepath.Join(fromFile, name))
		must(t, err)
		if string(a) != string(b) || s.Windows != 5 {
			t.Errorf("%s differs, with %d windows", name, s.Windows)
		}
	}
}

func TestSeveralLabelsAndTypes(t *testing.T) {
	onEachServer(t, func(t *testing.T, db *database) {
		db.query(`CREATE (a:A)-[:X {w: 2}]->(b:B)-[:Y {w: 3}]->(c:A:B)-[:X]->(a), (a)-[:Y {w: 4}]->(b), (a)-[:Z]->(c),
		(c)-[:X {w: 'text'}]->(:C), (b)-[:X {w: 50}]->(c)`)
		s := jsonOf[job.Summary](db, "--label", "A", "--label", "B", "--rel", "X", "--rel", "Y", "--window", "type",
			"--weight", "w", "--default-weight", "1", "--rel-where", "coalesce(r.w, 0) - 10 < 0 // no bulk mail")
		want := (writeback.Counts{Nodes: 3, Edges: 3, Windows: 2, Components: 1, TreeEdges: 2, Clusters: 1})
		if s.Counts != want || s.TreeWeight != "11" {
			t.Errorf("got %+v", s)
		}
	})
}

func TestBatchesShrinkWhenMemoryIsShort(t *testing.T) {
	long(t)
	db := ownDatabase(t, server.Options{Settings: map[string]string{"db.memory.transaction.max": "6m"}})
	const leaves = 12_000 // fits one transaction on a server with memory to spare
	db.load(star(leaves))
	s := db.sync()
	if s.Transactions < 2 || db.count("()-[:CUT_TREE]->()") != leaves {
		t.Errorf("got %+v", s)
	}
	db.expect(0, words("verify"))
}

func TestLoadRefusesWhatWouldDoHarm(t *testing.T) {
	changesSchema(t)
	db := emptyDatabase(t)
	load := func(csv string) []string {
		return append(words("load --label Person --rel MAILED --input"), tempFile(t, "edges.csv", csv))
	}
	db.refuses(2, load("source,target,weight\na,b,1\nb,c,heavy\n"), "line 3", "not a number")
	db.query("CREATE (:Person {name: 7})")
	db.expect(0, load("source,target,weight,time\n7,007,0.5,2024-03-01\n007,7,,12\n"),
		"2 relationships between 2 nodes, 1 of them new")
	got := fmt.Sprint(db.query(`MATCH (a)-[r]->(b)
		RETURN a.name, b.name, r.weight, toString(r.time) ORDER BY r.weight`))
	want := "[[7 007 0.5 2024-03-01T00:00:00Z] [007 7 <nil> 12]]"
	if strings.Replace(got, "[UTC]", "", 1) != want {
		t.Errorf("got %s, want %s", got, want)
	}
	db.refuses(2, load(twoTriangles), "--append")
	db.expect(0, append(load(twoTriangles), "--label", "Indexed", "--key", "code", "--append"))
	indexes := db.query(`SHOW INDEXES YIELD labelsOrTypes, properties
		WHERE labelsOrTypes = ['Indexed'] AND properties = ['code']`)
	if len(indexes) != 1 {
		t.Error("the key has no index")
	}
}
