package integration_test

import (
	"fmt"
	"strings"
	"testing"

	"ghsync/internal/statement"
)

// asking returns the arguments that run a query, as in asking("value a=ann b=bob --plain").
func asking(line string) []string {
	args := []string{"queries", "--run"}
	for _, word := range words(line) {
		if strings.Contains(word, "=") {
			args = append(args, "--param")
		}
		args = append(args, word)
	}
	return args
}

func TestRunPrintsTheRows(t *testing.T) {
	slow(t)
	inEachForm(t, func(_ *testing.T, db *database) {
		db.load(twoTriangles + "x,y\n")
		db.sync()
		db.expect(0, words("cactus --write"))
		cluster := fmt.Sprint(db.query("MATCH (n:Person {name: 'a'}) RETURN n.cutCluster")[0][0])
		for line, phrase := range map[string]string{
			"state":                      "complete",
			"value a=a b=f":              "value\n1\n",
			"value a=a b=x --plain":      "value\n0\n",
			"value a=a b=b --json":       `"columns":["value"],"rows":[{"value":2}]`,
			"smaller-side a=a b=y":       "x\n",
			"crossing a=a b=f":           "[:MAILED]",
			"crossing a=a b=x":           "No relationship crosses",
			"groups k=1.5":               "3  ",
			"groups k=9 --json":          `"rows":[],"note":"Any two nodes`,
			"members cluster=" + cluster: "node\na\nb\nc\n",
			"level level=0":              "  6\n",
			"critical a=c b=d":           "true",
			"drifters limit=3":           "No node drifts",
		} {
			db.expect(0, asking(line), phrase)
		}
	})
}

func TestRunBlamesAWrongParameter(t *testing.T) {
	slow(t)
	db := emptyDatabase(t)
	db.load(twoTriangles + "f,gilbert\n")
	db.sync()
	db.query("CREATE (:Person {name: 'new'})")
	for line, phrase := range map[string]string{
		"value a=a b=gilbret":       `no node "gilbret"; the nearest that exist: "gilbert"`,
		"cluster a=gilbret --plain": `no node "gilbret"`,
		"value a=new b=a":           "newer than the last sync",
		"side a=a b=a":              "same node",
		"value a=a":                 "needs --param b=",
		"value a=a b=b c=c":         `no parameter "c": it takes a and b`,
		"value a=a a=b":             "given twice",
		"weakest limit=all":         "a whole number",
		"level level=corse":         "coarse, default, fine",
		"members cluster=999":       "no cluster 999",
		"quality cluster=999":       "no cluster 999 at the default level",
		"lost-if a=a":               "needs sources",
		"vaule a=a b=b":             `no query "vaule"`,
		"value side a=a b=b":        "one query",
		"state --name other":        `no stored job "other"`,
	} {
		db.expect(2, asking(line), phrase)
	}
	db.expect(2, words("queries value --param a=a"), "add --run")
}

func TestRunSaysWhyAJobCannotAnswer(t *testing.T) {
	slow(t)
	inEachForm(t, func(_ *testing.T, db *database) {
		db.load(twoTriangles)
		db.sync()
		db.expect(1, asking("critical a=a b=f"), "stored no cactus", "cactus --write")

		// The ends of the bridge are inner nodes of the tree, and one of them is the bridge's child.
		db.query("MATCH (n:Person) WHERE n.name IN ['c', 'd'] DETACH DELETE n")
		for _, line := range []string{"side a=a b=f", "crossing a=a b=f", "side a=a b=f --plain"} {
			db.expect(1, asking(line), "cannot answer", "deleted", "Sync the job again")
		}
		db.expect(0, asking("cluster a=a"))

		db.sync("--no-cluster")
		db.expect(0, asking("value a=a b=f"), "value\n0\n")
		db.expect(1, asking("cluster a=a"), "clustering is outdated", "--no-cluster=false")
		db.expect(0, words("--no-cluster=false"))
		db.expect(0, asking("cluster a=a"))

		db.query("MATCH (job:GhsyncJob) SET job.treeState = 'other'")
		db.expect(1, asking("weakest limit=1"), "edited its GhsyncJob node")
	})
}

func TestRunFindsANodeByKeyOrCaption(t *testing.T) {
	slow(t)
	onEachServer(t, func(_ *testing.T, db *database) {
		db.query(`CREATE (:Person {id: 1, name: 'Ann'})-[:KNOWS]->(:Person {id: '02', name: 'Bo'})
			-[:KNOWS]->(:Person {id: 3, name: 'Bo'})`)
		db.expect(0, words("--label Person --rel KNOWS --key id --display name"))
		db.expect(0, asking("value a=1 b=02"), "value\n1\n")
		db.expect(0, append(asking("value a=Ann"), "--param", "b=Bo (3)"), "value\n1\n")
		db.expect(2, asking("value a=Ann b=Bo"), "ambiguous", `"Bo (02)", "Bo (3)"`)
		db.expect(2, asking("value a=Ann b=1"), "same node")
		db.expect(2, asking("value a=Ann b=2"), `no node "2"`)
	})
}

func TestTheStoredBottlenecksSayTheirLimits(t *testing.T) {
	slow(t)
	db := emptyDatabase(t)
	db.load(star(statement.StoredBottlenecks + 50))
	db.sync("--no-cluster")
	db.expect(0, words("queries bottlenecks"), "at most 200 rows", "keeps to the tree's cuts")
	o := db.expect(0, asking("bottlenecks limit=1000"), "Only the 200 worst")
	if rows := strings.Count(o.stdout, "\n") - 1; rows != statement.StoredBottlenecks {
		t.Errorf("there are %d rows", rows)
	}
}
