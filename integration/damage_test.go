package integration_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"ghsync/cypher"
	"ghsync/internal/testgraphs"
	"ghsync/solver/graph"
)

// treeAnswers holds, by question, the answer's items: each a value, or a set of nodes.
type treeAnswers map[string][]answerItem

type answerItem struct {
	value any
	nodes []graph.Node
}

func (db *database) askTree(q map[string]string, pairs [][2]graph.Node) treeAnswers {
	all := treeAnswers{}
	for _, p := range pairs {
		pair := []any{"a", fmt.Sprint(p[0]), "b", fmt.Sprint(p[1])}
		about := fmt.Sprint(" ", p[0], " ", p[1], " ")
		all["value"+about] = nil
		all["side"+about] = nil
		for _, row := range db.query(q["value"], pair...) {
			all["value"+about] = []answerItem{{value: row[0]}}
		}
		if side := nodesIn(column(db.query(q["side"], pair...), 0)); side != nil {
			all["side"+about] = []answerItem{{nodes: side}}
		}
	}
	all["weakest"] = nil
	all["groups"] = nil
	for _, row := range db.query(q["weakest"], "limit", 1000) {
		all["weakest"] = append(all["weakest"], answerItem{row[2], nodesIn(row[:2])})
	}
	for _, row := range db.query(q["groups"], "k", 4) {
		all["groups"] = append(all["groups"], answerItem{nodes: nodesIn(row[1].([]any))})
	}
	return all
}

// without returns the answers as they should be once a node is deleted.
func (a treeAnswers) without(v graph.Node) treeAnswers {
	left := treeAnswers{}
	for question, items := range a {
		left[question] = nil
		for _, item := range items {
			item.nodes = slices.DeleteFunc(slices.Clone(item.nodes), func(u graph.Node) bool { return u == v })
			ofTree := !strings.Contains(question, " ")
			if !strings.Contains(question, fmt.Sprint(" ", v, " ")) && (!ofTree || len(item.nodes) > 1) {
				left[question] = append(left[question], item)
			}
		}
	}
	return left
}

func canonical(items []answerItem) string {
	var texts []string
	for _, item := range items {
		texts = append(texts, fmt.Sprint(item))
	}
	slices.Sort(texts)
	return strings.Join(texts, "")
}

func TestDeletionsNeverMakeAnAnswerWrong(t *testing.T) {
	long(t)
	inEachForm(t, func(t *testing.T, db *database) {
		const n = 40
		rng := testgraphs.Rand(len(t.Name()))
		var edges []graph.Edge
		var pairs [][2]graph.Node
		for range 70 {
			u := rng.Int32N(n - 6)
			if v := u + 1 + rng.Int32N(4); u >= 28 || v < 28 { // two components, and nodes alone
				edges = append(edges, graph.Edge{U: u, V: v, Weight: 1 + rng.Int64N(3)})
			}
		}
		for a := graph.Node(0); a < n; a += 3 {
			pairs = append(pairs, [2]graph.Node{a, (a + 1 + rng.Int32N(15)) % n})
		}
		q, tree := db.syncAndSolve(db.loadEdges(n, edges), "--no-cluster")
		children := make([]int, n)
		for _, e := range tree.Edges() {
			children[e.V]++
		}
		order := rng.Perm(n)
		slices.SortStableFunc(order, func(u, v int) int { return children[u] - children[v] })
		want := db.askTree(q, pairs)
		silent := 0
		for _, v := range slices.Concat(order[:6], order[n-6:]) { // leaves, and then the hubs
			db.query("MATCH (n:Person {name: $name}) DETACH DELETE n", "name", fmt.Sprint(v))
			want = want.without(graph.Node(v))
			for question, got := range db.askTree(q, pairs) {
				mayBeSilent := children[v] > 0 && (!db.asProperties || strings.HasPrefix(question, "side"))
				if canonical(got) == canonical(want[question]) {
					continue
				}
				silent++
				if got != nil || !mayBeSilent {
					t.Errorf("without node %d, %s gives %v, want %v", v, question, got, want[question])
				}
			}
		}
		db.query("CREATE (:Person {name: 'new'})")
		state := "damaged"
		if db.asProperties {
			state = "complete"
		}
		got := db.query(q["state"])[0]
		if got[0] != state || silent == 0 && !db.asProperties {
			t.Errorf("the state is %v after %d silences", got, silent)
		}
		if db.query(q["value"], "a", "new", "b", fmt.Sprint(order[7])) != nil {
			t.Error("a new node has an answer")
		}
		db.expect(0, words("status"), "default: "+state)
		db.expect(4, words("verify"))
		db.sync("--weight", "weight", "--no-cluster")
		db.expect(0, words("verify"))
	})
}

func TestHandEditsOfTheRelationshipsSilenceWhatTheyWouldFalsify(t *testing.T) {
	slow(t)
	for _, edit := range []string{
		"MATCH (:Person {name: 'a'})-[t:CUT_TREE]->() DELETE t",
		"MATCH (a {name: 'a'}), (f {name: 'f'}) CREATE (a)-[:CUT_TREE {weight: 9, ghsyncJob: 'default'}]->(f)",
	} {
		db := emptyDatabase(t)
		db.load(twoTriangles)
		db.sync()
		db.query(edit)
		q := db.queries()
		for _, name := range []string{"value", "side", "smaller-side", "crossing", "weakest", "groups", "bottlenecks"} {
			got := db.query(q[name], append(everyParameter(0), "a", "a", "b", "f")...)
			if got != nil || db.query(q["state"])[0][0] != "damaged" {
				t.Errorf("after %s, %s gives %v", edit, name, got)
			}
		}
	}
}

func TestHandEditsOfThePropertiesAreFoundAndMended(t *testing.T) {
	long(t)
	db := emptyDatabase(t).storing(cypher.AsProperties)
	db.load(twoTriangles)
	db.sync()
	for _, edit := range []string{
		"SET n.cutTreeWeights = [9] + n.cutTreeWeights[1..]",
		"REMOVE n.cutTreeUp",
		"SET n.cutTreeUp = n.cutTreeUp[..2]",
		"SET n.cutTreeStrands = 4",
		"SET n.cutTreeBottleneck = [5, 1]",
	} {
		db.query("MATCH (n {name: 'a'}) " + edit)
		db.refuses(4, words("verify"), `"a"`)
		s := db.sync()
		if s.Changes != 1 {
			t.Errorf("%s: mended with %d changes", edit, s.Changes)
		}
	}
	db.expect(0, words("verify --algorithm gusfield --seed 5"))
	db.load("source,target,weight\nf,g,0.5\n")
	for range 2 { // the second finds that whole numbers have become floats
		db.sync("--weight", "weight", "--default-weight", "1")
	}
	db.refuses(0, mail("--weight", "weight", "--default-weight", "1"), "0 changes")
}

func TestAJobSwitchesForms(t *testing.T) {
	slow(t)
	onEachServer(t, func(t *testing.T, db *database) {
		db.load(twoTriangles)
		db.sync()
		asRelationships := db.queries()["value"]
		before := fmt.Sprint(db.query("MATCH (n:Person) RETURN size(keys(n)) ORDER BY n.name"))
		db.expect(0, words("--tree-as properties --batch-size 4"))
		asProperties := db.queries()["value"]
		answers := func() string {
			return fmt.Sprint(db.query(asRelationships, "a", "a", "b", "f"), db.query(asProperties, "a", "a", "b", "f"))
		}
		db.refuses(0, mail(), "0 changes")
		db.expect(0, words("verify"))
		if answers() != "[] [[1]]" || db.count("()-[:CUT_TREE]->()") != 0 {
			t.Errorf("as properties: %s", answers())
		}
		db.query("CREATE (:Other)-[:CUT_TREE]->(:Other)") // the type is free again
		db.refuses(2, mail("--tree-as", "relationships"), "CUT_TREE is in use")
		db.refuses(0, mail(), "0 changes")
		db.query("MATCH (n:Other) DETACH DELETE n")
		db.sync("--tree-as", "relationships")
		db.expect(0, words("verify"))
		after := fmt.Sprint(db.query("MATCH (n:Person) RETURN size(keys(n)) ORDER BY n.name"))
		if answers() != "[[1]] []" || after != before {
			t.Errorf("as relationships again: %s", answers())
		}
	})
}

func TestPartsOfAnOlderGraphAreOutdated(t *testing.T) {
	slow(t)
	db := emptyDatabase(t)
	db.load(twoTriangles)
	db.sync()
	db.expect(0, words("cactus --write"))
	q := db.queries()
	check := func(want string) {
		t.Helper()
		state := db.query(q["state"])[0]
		for i, name := range []string{"value", "cluster", "critical"} {
			answers := db.query(q[name], "a", "a", "b", "f") != nil
			if answers != (state[2+i] == "complete") || fmt.Sprint(state[2:5]) != want {
				t.Errorf("the parts are %v, want %s; %s answers: %v", state[2:5], want, name, answers)
			}
		}
	}
	db.expect(0, words("--label Person --rel MAILED --key name --no-cluster --seed 3"))
	check("[complete complete complete]")
	db.query("MATCH (a {name: 'a'}), (f {name: 'f'}) CREATE (a)-[:MAILED {late: true}]->(f)")
	db.expect(0, words("cactus --write"))
	check("[complete complete complete]")
	db.query("MATCH ()-[r {late: true}]->() DELETE r")
	db.expect(0, mail(), "cactus is outdated")
	check("[complete complete outdated]")
	db.load("source,target\nb,e\n")
	db.sync("--no-cluster")
	check("[complete outdated outdated]")
	db.expect(0, words("status"), "in cutCluster, outdated", "in cutCactus, outdated")
	db.load("source,target\nb,e\n")
	db.sync("--no-tree")
	db.expect(0, words("cactus --write"))
	check("[outdated complete complete]")
}

func TestASyncFinishesAnInterruptedCactus(t *testing.T) {
	db := emptyDatabase(t)
	db.load(twoTriangles + "f,g\n")
	db.sync()
	ctx, kill := context.WithCancel(t.Context())
	defer kill()
	doomed := db.through(once("SET n = map", func() verdict {
		kill()
		return cut
	}))
	finish(t, doomed.ghsync.Command(ctx, words("cactus --write --core 2 --batch-size 2")...))
	db.endLease()
	q := db.queries()
	answers := func() string {
		value := db.query(q["value"], "a", "c", "b", "d")
		cluster := db.query(q["cluster"], "a", "a")
		critical := db.query(q["critical"], "a", "f", "b", "g")
		return fmt.Sprint(value, len(cluster), critical)
	}
	if got := answers(); got != "[[1]] 1 []" || db.query(q["state"])[0][0] != "unfinished" {
		t.Errorf("with the cactus unfinished: %s", got)
	}
	db.sync()
	db.expect(0, words("verify"))
	if answers() != "[[1]] 1 [[all false]]" {
		t.Errorf("after a sync: %s", answers())
	}
}
