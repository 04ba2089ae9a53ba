package integration_test

import (
	"fmt"
	"testing"

	"ghsync/cypher"
)

// loadStaff stores two triangles of people, who are joined by the link from c to d. They all work at
// one company. The person x has no employer, and has a link to a and to f.
func (db *database) loadStaff() {
	db.Helper()
	db.load(twoTriangles + "x,a\nx,f\n")
	db.query("CREATE (:Company {name: 'Acme', id: 0})")
	db.query("MATCH (p:Person), (c:Company) WHERE p.name <> 'x' CREATE (p)-[:AT]->(c) SET p.employer = 0")
}

func TestCypherThatCouldSeeAResultIsRefused(t *testing.T) {
	slow(t)
	db := emptyDatabase(t)
	db.loadStaff()
	cases := []struct{ flag, text, phrase string }{
		{"--node-where", "COUNT { (n)--() } <= 5", "without a type"},
		{"--node-where", "NOT (n)-[:!AT]->()", "admits CUT_TREE"},
		{"--rel-where", "COUNT { (a)-->() WHERE a = startNode(r) } < 3", "without a type"},
		{"--source-where", "COUNT { (n)--() } = 2", "without a type"},
		{"--count-where", "COUNT { (n)--() } = 2", "without a type"},
		{"--node-where", "n.cutTreeStrands IS NULL", "reads the property cutTreeStrands"},
		{"--rel-where", "startNode(r).cutCluster = endNode(r).cutCluster", "reads the property cutCluster"},
		{"--node-where", "properties(n) <> {name: 'x'}", "all properties"},
		{"--node-where", "COUNT { (c {id: n.employer}) } = 1", "without a label"},
		{"--node-where", "COUNT { (:GhsyncCluster) } = 0", "admits GhsyncCluster"},
	}
	for _, stored := range []bool{false, true} {
		if stored {
			db.sync()
		}
		for _, c := range cases {
			db.refuses(2, mail(c.flag, c.text), c.flag, c.phrase)
		}
	}
	db.refuses(2, mail("mincut", cases[0].flag, cases[0].text), `job "default"`)
}

func TestTheAdviceOfARefusalGivesASteadySelection(t *testing.T) {
	long(t)
	onEachServer(t, func(_ *testing.T, db *database) {
		db.loadStaff()
		db.sync("--name", "first")
		db.refuses(2, mail("--node-where", "COUNT { (n)--() } > 2"), "-[:!CUT_TREE&!CUT_TREE_DEFAULT]-")

		// Each predicate leaves out x, and would select other nodes if it saw a result.
		for _, predicate := range []string{
			"COUNT { (n)-[:!CUT_TREE&!CUT_TREE_DEFAULT]-() } > 2",
			"COUNT { MATCH (c:!GhsyncJob&!GhsyncCluster&!GhsyncCactusCycle) WHERE c.id = n.employer } = 1",
			"size(keys(n)) = 2",
		} {
			db.expect(0, mail("--node-where", predicate), "6 nodes, 7 edges")
			db.refuses(0, mail("--node-where", predicate), "0 changes")
			db.expect(0, words("verify"))
			db.expect(0, words("clean"))
		}
	})
}

func TestAJobMaySelectByTheResultOfAnother(t *testing.T) {
	slow(t)
	db := emptyDatabase(t)
	db.load(twoTriangles)
	db.sync()
	cluster := db.query("MATCH (n:Person {name: 'a'}) RETURN n.cutCluster")[0][0]
	predicate := fmt.Sprint("n.cutCluster = ", cluster,
		" AND 'cutCluster' IN keys(n) AND EXISTS { (:GhsyncCluster {job: 'default', id: n.cutCluster}) }")
	db.expect(0, mail("--name", "inner", "--node-where", predicate), "3 nodes, 3 edges")
	db.expect(0, words("verify --name inner"))
}

func TestAPredicateCapturesNoVariable(t *testing.T) {
	long(t)
	// Each selection leaves out x or its links, so one link joins a and f.
	selections := [][]string{
		{"--node-where", "EXISTS { (n)-[r:AT]->(a:Company) }"},
		{"--rel-where", "EXISTS { MATCH (inside:Person)-[side:AT]->(outside:Company) WHERE inside = startNode(r) }"},
		{"--rel-where", "EXISTS { MATCH (m:Person)-[start:AT]->(n:Company) WHERE m = startNode(r) }"},
		{"--rel-where", "EXISTS { MATCH (b:Person)-[path:AT]->(a:Company) WHERE b = startNode(r) }"},
		{"--node-where", "EXISTS { (n)-[b:AT]->(job:Company) }"},
		{"--rel-where", "n.employer = m.employer"},
	}
	inEachForm(t, func(_ *testing.T, db *database) {
		db.loadStaff()
		for _, selection := range selections {
			db.expect(0, mail(append(selection, "--no-cluster")...), "7 edges")
			for _, q := range db.bothForms() {
				db.wantRows("[[1]]", q["value"], "a", "a", "b", "f")
				if rows := db.query(q["crossing"], "a", "a", "b", "f"); len(rows) != 1 {
					db.Errorf("%s\ngives %v", q["crossing"], rows)
				}
			}
		}
	})
}

// In format 1 the nodes have no mark of the tree, so the queries must hold the predicate.
func TestAPredicateCapturesNoVariableInFormat1(t *testing.T) {
	long(t)
	db := emptyDatabase(t)
	db.loadStaff()
	db.query("CREATE (:Person {name: 'a'})")
	for _, key := range [][]string{nil, {"--key", "name"}} {
		selection := append(words("--label Person --rel MAILED"), key...)
		db.released(wroteFormat1).expect(0, append(selection, "--node-where", "EXISTS { (n)-[a:AT]->(job:Company) }"))
		for _, q := range db.bothForms() {
			db.wantRows("[[1]]", q["value"], "a", "a", "b", "f")
			db.wantRows("[]", q["value"], "a", "a", "b", "x")
			if rows := db.query(q["crossing"], "a", "a", "b", "f"); len(rows) != 1 {
				t.Errorf("%s\ngives %v", q["crossing"], rows)
			}
		}
	}
}

func TestAnUnselectedNamesakeChangesNoAnswer(t *testing.T) {
	long(t)
	const links = "MATCH (source:Person)-[:MAILED]->(target:Person) RETURN source, target"
	selections := [][]string{
		byQuery(links),
		byQuery(links, "--key", "name"),
		{"--label", "Person", "--rel", "MAILED", "--node-where", "n.twin IS NULL"},
	}
	inEachForm(t, func(_ *testing.T, db *database) {
		db.load(twoTriangles)
		db.query("CREATE (:Person {name: 'a', twin: true}), (:Person {name: 'f', twin: true})")
		for _, selection := range selections {
			db.expect(0, append(selection, "--name", "twins"))
			for _, form := range []string{"--plain=false", "--plain"} {
				args := words("queries value cluster --name twins " + form)
				printed := jsonOf[struct{ Queries []cypher.Query }](db, args...)
				db.wantRows("[[1]]", printed.Queries[0].Cypher, "a", "a", "b", "f")
				if rows := db.query(printed.Queries[1].Cypher, "a", "a"); len(rows) != 1 {
					db.Errorf("under %q, cluster gives %v", selection, rows)
				}
			}
			db.expect(0, words("queries value --run --param a=a --param b=f --name twins"), "value\n1\n")
			db.expect(0, words("clean --name twins"))
		}
	})
}
