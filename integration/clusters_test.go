package integration_test

import (
	"fmt"
	"testing"

	"ghsync/integration/internal/agreement"
	"ghsync/internal/company"
	"ghsync/internal/testgraphs"
	"ghsync/solver/cluster"
)

// The floors are the first release's scores, less 0.02.
func TestDefaultClustersMatchTheKnownGroups(t *testing.T) {
	floors := map[string]float64{
		"email-Eu-core": 0.689,
		"workplace2013": 0.852,
		"workplace2015": 0.872,
		"football":      0.879,
	}
	for name, floor := range floors {
		g := readData(t, name+".csv.gz")
		groups, err := agreement.ReadGroups(testgraphs.DataFile(t, name+".groups.csv"), g.Sum)
		must(t, err)
		c, err := cluster.Build(t.Context(), g.Family, cluster.Options{})
		must(t, err)
		if got := groups.AdjustedMutualInformation(c.Of); got < floor || got > 1 || !c.Significant {
			t.Errorf("%s: got %.3f, want %.3f or more; significant: %t", name, got, floor, c.Significant)
		}
	}
}

func TestSmallestFinishesOnRealMail(t *testing.T) {
	long(t)
	t.Parallel()
	family := readData(t, "email-Eu-core.csv.gz").Family
	c, err := cluster.Build(t.Context(), family, cluster.Options{Objective: cluster.Smallest})
	must(t, err)
	for _, each := range c.Clusters {
		if each.Size > 30 || each.Size > 1 && each.MinCut == 0 || c.Proven == 0 || c.Proven > c.Splits {
			t.Fatalf("got %+v after %d splits, %d of them proven", each, c.Splits, c.Proven)
		}
	}
}

func TestStoredClustersHaveMeasuresAndKeepTheirNumbers(t *testing.T) {
	long(t)
	db := emptyDatabase(t)
	db.load(company.Mail())
	s := db.sync("--time", "time")
	q := db.queries()
	for _, want := range s.Clustering.Clusters {
		got := db.query(q["quality"], "cluster", want.ID)[0]
		window := got[2].([]any)[3].(string)
		conductance := got[3].([]any)[3]
		if fmt.Sprint(got[:2]) != fmt.Sprint([]any{want.Size, want.MinCut}) || conductance != want.Conductance[window] {
			t.Errorf("got %v, want %+v", got, want)
		}
	}
	top := db.query(q["level"], "level", 0)
	bottom := db.query(q["level"], "level", 99)
	if len(top) != 1 || top[0][1] != int64(s.Nodes) || len(bottom) != s.Clusters {
		t.Errorf("got the levels %v and %v", top, bottom)
	}

	labels := func() string {
		return fmt.Sprint(db.query("MATCH (n:Person) WHERE n.name > 'b' RETURN n.cutCluster ORDER BY n.name"))
	}
	before := labels()
	used := db.query("MATCH (n:Person) UNWIND n.cutClusterPath AS id RETURN max(id)")[0][0].(int64)
	db.query("MATCH (n:Person) WHERE n.name STARTS WITH 'auditor' DETACH DELETE n")
	db.sync("--time", "time")
	db.load("source,target,time\naide-1,aide-2,2025-01-07\n")
	s = db.sync("--time", "time", "--fresh")
	id := db.query(q["cluster"], "a", "aide-1")[0][0].(int64)
	if id <= used || labels() != before || db.count("(:GhsyncCluster)") != s.Clusters {
		t.Errorf("the new cluster is %d after %d, or old ones were renumbered or left behind", id, used)
	}
}

func TestCactusIsStoredLikeTheTree(t *testing.T) {
	slow(t)
	db := emptyDatabase(t)
	db.load("source,target,time\na,b,0\nb,c,0\nc,a,0\nc,d,0\na,b,86400\nc,d,86400\nc,d,86400\n")
	pristine := db.dump()
	db.sync("--time", "time")
	db.refuses(2, append(mail(), "cactus", "--write"), "give the same flags")
	db.refuses(2, words("cactus --write --cactus-property cutCluster"), "in use")
	type cactusAnswer struct {
		Changes int
		Cuts    *int64
	}
	a := jsonOf[cactusAnswer](db, "cactus", "--write")
	if a.Changes != 4+db.count("(:GhsyncCactusCycle)") || *a.Cuts != 1 {
		t.Errorf("got %+v", a)
	}
	db.refuses(0, words("cactus --write"), "0 changes")
	db.refuses(0, words("verify"))
	critical := db.queries()["critical"]
	for pair, want := range map[string]string{
		"ab": "[[all false] [1970-01-01 false] [1970-01-02 true]]",
		"bc": "[[all true] [1970-01-01 false] [1970-01-02 false]]",
		"cd": "[[all false] [1970-01-01 true] [1970-01-02 true]]",
	} {
		if got := fmt.Sprint(db.query(critical, "a", pair[:1], "b", pair[1:])); got != want {
			t.Errorf("%s: got %s, want %s", pair, got, want)
		}
	}
	db.query("MATCH (c:GhsyncCactusCycle) WITH c LIMIT 1 SET c.value = 9")
	db.expect(4, words("verify"), "stored cactus")
	db.expect(0, words("cactus --write"), "1 change")
	db.expect(0, words("clean"))
	if db.dump() != pristine {
		t.Error("clean did not restore the database")
	}
}
