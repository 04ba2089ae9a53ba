package integration_test

import (
	"fmt"
	"strings"
	"testing"
)

func TestCaptions(t *testing.T) {
	long(t)
	onEachServer(t, func(t *testing.T, db *database) {
		db.query(`CREATE (:Cast {name: 'red-fox', code: 'R'})-[:IN]->(film:Film {title: 'The Hunt', code: 'H'}),
			(film)<-[:IN]-(:Cast {name: 'owl', code: 'O1'}),
			(film)<-[:IN]-(:Cast {name: 'owl', code: 'O2'}),
			(film)<-[:IN]-(:Cast {code: 'N'}),
			(film)<-[:IN]-(:Cast {name: 'rex', code: 'X'})`)
		selection := words("--label Cast --label Film --rel IN")
		db.expect(0, selection)
		id := func(code string) string {
			return fmt.Sprint(db.query("MATCH (n {code: $code}) RETURN id(n)", "code", code)[0][0])
		}
		db.expect(0, []string{"cut", "red-fox", "The Hunt"}, "red-fox - The Hunt (1)")
		db.expect(0, []string{"cut", id("N"), "The Hunt"}, id("N")+" - The Hunt (1)")
		db.expect(0, []string{"cut", "red-fox", id("H"), "--json"}, `"side":["`+id("R")+`"]`, `"`+id("R")+`":"red-fox"`)
		db.expect(2, words("cut owl red-fox"), "ambiguous", "owl ("+id("O1")+")", "owl ("+id("O2")+")")
		db.expect(0, []string{"cut", "owl (" + id("O2") + ")", "The Hunt"}, "owl ("+id("O2")+") - The Hunt")
		db.expect(2, words("cut red rex"), `exist: "red-fox"`)
		db.expect(0, words("cut --key code R H"), "R - H (1)")
		db.expect(0, words("cut --display title --display code R H --key code"), "R - The Hunt (1)")
		db.expect(2, words("cut --display nmae R H"), `"name"`)
		for _, command := range []string{
			"cactus",
			"cactus --format dot",
			"mincut --all",
			"bottlenecks",
			"report --output -",
			"report --output - --format graphml",
			"report --output - --format dot",
		} {
			db.expect(0, words(command), "red-fox")
		}
		q := db.queries()
		for got, want := range map[string]string{
			fmt.Sprint(db.query(q["side"], "a", "red-fox", "b", "The Hunt")): "[[" + id("R") + " red-fox]]",
			fmt.Sprint(db.query(q["value"], "a", "owl", "b", "The Hunt")):    "[]",
		} {
			if got != want {
				t.Errorf("got %s, want %s", got, want)
			}
		}
		o := db.expect(0, words("--key code --display name"), "0 changes")
		if strings.Contains(o.stderr, "another selection") {
			t.Errorf("naming counts as selecting: %s", o.stderr)
		}
		if got := fmt.Sprint(db.query(db.queries()["side"], "a", "rex", "b", "H")); got != "[[X rex]]" {
			t.Errorf("got %s", got)
		}
	})
}

func TestANewJobDerivesItsNames(t *testing.T) {
	long(t)
	onEachServer(t, func(t *testing.T, db *database) {
		db.load(twoTriangles)
		db.query("CREATE (:Other {cutTree: 'theirs', cutClusterLastYear: 'theirs'})")
		pristine := db.dump()
		db.expect(0, mail(), "untyped patterns")
		db.expect(0, mail("--name", "last year"))
		db.expect(0, mail("--name", "path", "--tree-as", "properties"))
		db.expect(0, words("status"),
			"as CUT_TREE,", "as CUT_TREE_LAST_YEAR,", "in cutClusterLastYear2,",
			"in cutTreePath,", "in cutClusterPath2,")
		db.expect(0, mail("--node-where", "n.name <> 'a'"),
			"its result for --label Person --rel MAILED --key name (6 nodes, 7 edges) is replaced",
			`--node-where 'n.name <>`)
		for _, name := range []string{"default", "last year", "path"} {
			db.expect(0, []string{"verify", "--name", name})
			db.expect(0, []string{"clean", "--name", name})
		}
		if db.dump() != pristine {
			t.Error("clean did not restore the database")
		}
	})
}

func TestNamesOfGhsyncsOwnRecordsAreFree(t *testing.T) {
	slow(t)
	db := emptyDatabase(t)
	db.load(twoTriangles)
	pristine := db.dump()
	db.sync("--cluster-property", "clusters", "--tree-property", "size")
	db.expect(0, words("cactus --write --cactus-property places"))
	db.query("MATCH (n {name: 'a'}) REMOVE n:Person") // so that everything is searched
	db.sync()
	db.expect(0, words("cactus --write"))
	db.expect(0, words("verify"))
	db.query("MATCH (n {name: 'a'}) SET n:Person")
	db.expect(0, words("clean"))
	if db.dump() != pristine {
		t.Error("clean did not restore the database")
	}
}

func TestAnnotationsAreKept(t *testing.T) {
	slow(t)
	onEachServer(t, func(t *testing.T, db *database) {
		db.load(twoTriangles + "x,y\n")
		db.sync()
		record := func(name string) string {
			return "MATCH (n:Person {name: '" + name + "'}) MATCH (c:GhsyncCluster {id: n.cutCluster}) "
		}
		db.query(record("a") + "SET c.note = 'sales'")
		db.query(record("x") + "CREATE (:Team)-[:IS]->(c)")
		db.query("MATCH (job:GhsyncJob) CREATE (:Team)-[:RUNS]->(job)")
		db.refuses(0, mail(), "0 changes")
		db.load("source,target\na,b\n")
		db.query("MATCH (n:Person) WHERE n.name IN ['x', 'y'] DETACH DELETE n")
		db.expect(0, mail(), "of yours", "formerJob")
		db.refuses(0, mail(), "0 changes")
		db.expect(0, words("verify"))
		got := db.query(record("a") + "RETURN c.note, c.size")
		if fmt.Sprint(got) != "[[sales 3]]" || db.count("(:GhsyncCluster {job: 'default'})") != 2 {
			t.Errorf("got %v", got)
		}
		db.expect(0, words("clean"), "DETACH DELETE")
		notes := db.count("(:GhsyncCluster {note: 'sales'})")
		links := db.count("(:Team)-->({formerJob: 'default'})")
		remains := db.count("(n) WHERE n.size IS NOT NULL OR n.state IS NOT NULL")
		if notes != 1 || links != 2 || remains != 0 {
			t.Errorf("clean left\n%s", db.dump())
		}
		db.sync()
		db.expect(0, words("verify"))
	})
}
