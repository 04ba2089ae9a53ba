package integration_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ghsync/internal/company"
	"ghsync/internal/testgraphs"
	"ghsync/job"
)

const throughMessages = "MATCH (source:Person)-[:SENT]->(m:Email)-[:TO]->(target:Person) " +
	"RETURN source, target, m.sent AS time"

func byQuery(query string, more ...string) []string {
	return append([]string{"--query", query}, more...)
}

// loadMessages stores mail with a node per message.
func (db *database) loadMessages(csv string) {
	db.load(csv)
	db.query("MATCH (a)-[r:MAILED]->(b) CREATE (a)-[:SENT]->(:Email {sent: r.time})-[:TO]->(b) DELETE r")
}

func sameFile(t *testing.T, name string, dirs ...string) {
	t.Helper()
	texts := map[string]bool{}
	for _, dir := range dirs {
		text, err := os.ReadFile(filepath.Join(dir, name))
		must(t, err)
		texts[string(text)] = true
	}
	if len(texts) != 1 {
		t.Errorf("%s differs", name)
	}
}

func TestMailThroughMessageNodes(t *testing.T) {
	long(t)
	inEachForm(t, func(t *testing.T, db *database) {
		db.loadMessages(company.Mail())
		db.query("CREATE (:Person {name: 'silent'})")
		pristine := db.dump()
		fromQuery := t.TempDir()
		fromFile := t.TempDir()
		s := jsonOf[job.Summary](db, byQuery(throughMessages, "--key", "name", "--output", fromQuery)...)
		want := jsonOf[job.Summary](db, "--input", tempFile(t, "mail.csv", company.Mail()), "--output", fromFile)
		if s.Counts != want.Counts || s.Windows != 10 || db.count("(n) WHERE n.cutCluster IS NOT NULL") != 131 {
			t.Errorf("got %+v, want %+v", s.Counts, want.Counts)
		}
		sameFile(t, "tree.csv", fromQuery, fromFile)
		sameFile(t, "clusters.csv", fromQuery, fromFile)

		file := tempFile(t, "mail.cypher", "\ufeff// Who wrote to whom.\r\n"+throughMessages+";\r\n")
		db.refuses(0, []string{"--config", tempFile(t, "jobs.yaml", "query-file: "+file+"\n")}, "0 changes")
		db.refuses(0, words("verify"), "Correct")
		db.refuses(0, words("cut branch-03 research-01"), "Minimum cut: 5", "branch-01 - sales-01 (3)")
		db.refuses(0, words("report --output -"), "Person · SENT · Email · TO", "branch-03")
		q := db.queries()
		db.wantRows("[[5]]", q["value"], "a", "branch-03", "b", "research-01")
		if advice := db.sortedRows(q["crossing"]); !strings.Contains(advice, "ghsync cut A B") {
			t.Errorf("crossing gives %s", advice)
		}
		db.expect(0, byQuery(throughMessages, "--label", "Person"), "132 nodes", "2 components")
		db.expect(0, words("clean"))
		if db.dump() != pristine {
			t.Error("clean did not restore the database")
		}
	})
}

func TestABadQueryNamesItsCauseAndErasesNothing(t *testing.T) {
	long(t)
	onEachServer(t, func(_ *testing.T, db *database) {
		db.load(twoTriangles)
		const links = "MATCH (source:Person)-[r:MAILED]->(target:Person) "
		db.expect(0, byQuery(links+"RETURN source, target, 2 AS count"), "returns count, which is not used")
		for _, c := range []struct{ query, phrase string }{
			{links + "RETURN source", "no column target"},
			{links + "RETURN source.name AS source, target", "source of --query holds the value"},
			{links + "RETURN source, id(target) AS target", "which is no node"},
			{links + "RETURN source, r AS target", "target of --query holds a relationship"},
			{links + "UNWIND [target, r] AS x RETURN source, x AS target", "holds a relationship"},
			{"MATCH (source:Person) OPTIONAL MATCH (source)-[:NO]->(target) RETURN source, target", "holds null"},
			{links + "RETRUN source, target", "syntax error"},
			{links + "WHRE true RETURN source, target", "syntax error"},
			{links + "WHERE false RETURN source, target", "returns no rows"},
			{links + "RETURN source, source AS target", "two different nodes"},
			{links + "RETURN source, target, -1 AS weight", "is negative"},
			{links + "RETURN source, target, r.none AS weight", "--default-weight"},
			{links + "RETURN source, target, 'noon' AS time", "ISO 8601"},
			{links + "RETURN source, target, $w AS weight", "w"},
			{links + "SET source.touched = true RETURN source, target", "only reads"},
			{links + "CREATE (:Intruder) RETURN source, target", "only reads"},
			{"MATCH (n:Person) DETACH DELETE n", "only reads, but it has DELETE"},
			{"MATCH (n) DETACH DELETE n", "only reads, but it has DELETE"},
			// Only the server can tell this SET from the variable of the same name.
			{links + "WITH source, target, 1 AS SET SET source.touched = true RETURN source, target", "only reads"},
			{links + "RETURN source, target; MATCH (n) DETACH DELETE n", "several statements"},
			{"MATCH (source:Person), (target:GhsyncJob) RETURN source, target", "never input"},
			{"MATCH (source:Person)-->(target:Person) RETURN source, target", "without a type"},
			{"MATCH (source:Person)-[:MAILED|CUT_TREE]->(target:Person) RETURN source, target", "admits CUT_TREE"},
		} {
			db.refuses(2, byQuery(c.query), c.phrase)
		}
		db.refuses(2, byQuery(links+"RETURN source, target", "--window", "type"), "no column type")
		db.refuses(2, byQuery(links+"RETURN source, target", "--rel", "MAILED"), "by itself")
		db.refuses(2, byQuery("MATCH (source)--(target) RETURN *", "mincut"), "never input")
	})
}

func TestAQueryNeverMeetsTheTree(t *testing.T) {
	long(t)
	db := emptyDatabase(t)
	db.load(twoTriangles)
	const untyped = "MATCH (source:Person)-->(target:Person) RETURN source, target"
	db.refuses(2, byQuery(untyped), "-[:!CUT_TREE]-", "--tree-as properties")
	for _, advised := range [][]string{
		byQuery(strings.Replace(untyped, "-->", "-[:!CUT_TREE]->", 1)),
		byQuery(untyped, "--tree-as", "properties"),
	} {
		db.expect(0, advised, "total weight 9")
		db.refuses(0, advised, "total weight 9", "0 changes")
		db.expect(0, words("clean"))
	}
}

func TestQueryColumnsActAsAFilesDo(t *testing.T) {
	db := emptyDatabase(t)
	db.query(`CREATE (a:A {title: 'a'})-[:X {w: 2}]->(b:B {title: 'b'})-[:Y {w: 0.5}]->(c {title: 'c'})-[:X]->(a)`)
	const query = "MATCH (source)-[r:X|Y]->(target) RETURN source, target, r.w AS calls, type(r) AS type"
	flags := words("--weight calls --default-weight 4 --window type --tree-as properties")
	s := jsonOf[job.Summary](db, byQuery(query, flags...)...)
	got := db.query(db.queries()["value"], "a", "a", "b", "c")
	if s.Windows != 2 || s.TreeWeight != "7" || fmt.Sprint(got) != "[[4.5]]" {
		t.Errorf("got %+v and %v", s, got)
	}
	db.expect(0, words("verify"))
}

func TestALongQueryStreamsAndStopsAtTheMemoryLimit(t *testing.T) {
	long(t)
	db := emptyDatabase(t)
	db.load("source,target\na,b\nb,c\n")
	rows := func(count int) string {
		repeat := fmt.Sprintf("UNWIND range(1, %d) AS i", count/2)
		return "MATCH (source:Person)-[:MAILED]->(target) " + repeat + " RETURN source, target, i % 2 AS weight"
	}
	s := jsonOf[job.Summary](db, byQuery(rows(500_004))...)
	if s.Relationships != 500_004 || s.TreeWeight != "250002" {
		t.Errorf("got %+v", s)
	}
	db.refuses(2, byQuery(rows(4_000_000_000), "--max-memory", "110MiB"), "--max-memory is 110 MiB")
}

func TestTheMoviesGraph(t *testing.T) {
	long(t)
	script, err := os.ReadFile(testgraphs.DataFile(t, "models/movies.cypher"))
	must(t, err)
	db := emptyDatabase(t)
	for statement := range strings.SplitSeq(string(script), ";\n") {
		isSchema := strings.Contains(statement, "CREATE CONSTRAINT") || strings.Contains(statement, "CREATE INDEX")
		if !isSchema && strings.TrimSpace(statement) != "" {
			db.query(statement)
		}
	}
	bacon := func() any {
		return db.query("MATCH (:Person {name:'Kevin Bacon'})-[*1..4]-(h) RETURN count(DISTINCT h)")[0][0]
	}
	const coActors = "MATCH (source:Person)-[:ACTED_IN]->(:Movie)<-[:ACTED_IN]-(target:Person) RETURN source, target"
	db.expect(0, byQuery(coActors, "--reciprocal", "max", "--tree-as", "properties"), "102 nodes, 362 edges")
	db.expect(0, []string{"cut", "Kevin Bacon", "Meg Ryan"}, "Minimum cut: 17")
	value := db.query(db.queries()["value"], "a", "Kevin Bacon", "b", "Meg Ryan")
	if fmt.Sprint(value) != "[[17]]" {
		t.Errorf("got %v", value)
	}
	films := words("--name films --label Person --label Movie --rel ACTED_IN --tree-as")
	db.expect(0, append(films, "properties"))
	if bacon() != int64(135) {
		t.Errorf("with properties the count is %v", bacon())
	}
	db.expect(0, []string{"cut", "--name", "films", "Kevin Bacon", "The Matrix"}, "Kevin Bacon - Apollo 13")
	db.expect(0, append(films, "relationships"), "untyped patterns")
	if bacon() == int64(135) {
		t.Error("relationships left the count as it was, so it shows nothing")
	}
}

func TestRoutesBothWaysCountOnce(t *testing.T) {
	long(t)
	db := emptyDatabase(t)
	db.loadFile(testgraphs.DataFile(t, "models/routes.csv.gz"))
	db.expect(0, mail("--dry-run", "--no-cluster"), "--reciprocal max")
	o := db.expect(0, mail("--reciprocal", "max", "--no-cluster"), "3,303 nodes, 24,748 edges")
	if strings.Contains(o.stderr, "both ways") {
		t.Errorf("the hint stays: %s", o.stderr)
	}
	worst := db.query(db.queries()["critical-nodes"], "limit", 1000)
	bridges := db.count("()-[t:CUT_TREE]->() WHERE t.weight = 1")
	if bridges != 904 || len(worst) != 318 || fmt.Sprint(worst[:3]) != "[[ANC 90] [PPT 27] [BOG 25]]" {
		t.Errorf("got %d bridges and %d critical nodes, led by %v", bridges, len(worst), worst[:3])
	}
}
