package integration_test

import (
	"os"
	"slices"
	"testing"

	"ghsync/connector"
	"ghsync/internal/testgraphs"
	"ghsync/internal/treecheck"
	"ghsync/job"
	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
)

func readData(t *testing.T, name string) *connector.Graph {
	t.Helper()
	file, err := os.Open(testgraphs.DataFile(t, name))
	must(t, err)
	defer file.Close()
	g, err := connector.ReadFile(t.Context(), file, connector.FileOptions{})
	must(t, err)
	return g
}

func plainEdges(g *graph.Graph) []treecheck.Edge { return testgraphs.Plain(slices.Collect(g.Edges())) }

// A tree whose edges weigh what their cuts do is a cut tree if it has the known total.
func TestPublicGraphsGiveTheKnownTrees(t *testing.T) {
	long(t)
	t.Parallel()
	for _, c := range []struct {
		name         string
		nodes, edges int
		total        string
	}{
		{"email-Eu-core", 986, 16064, "632181"},
		{"CollegeMsg", 1899, 13838, "116411"},
		{"workplace2013", 92, 755, "17033"},
		{"workplace2015", 217, 4274, "150177"},
		{"football", 115, 613, "1214"},
		{"email-Enron", 36692, 183831, "349968"},
		{"ca-GrQc", 5241, 14484, "26252"},
		{"ca-CondMat", 23133, 93439, "180203"},
		{"cond-mat-2005", 39577, 175691, "161889.2440785"},
		{"facebook_combined", 4039, 88234, "172965"},
		{"p2p-Gnutella31", 62586, 147892, "266934"},
		{"soc-Slashdot0902", 82168, 504230, "975118"},
		{"power", 4941, 6594, "11093"},
		{"4elt", 15606, 45878, "91746"},
		{"road-NY", 264346, 365050, "671026"},
	} {
		t.Run(c.name, func(t *testing.T) {
			g := readData(t, c.name+".csv.gz")
			tree, err := cuttree.Build(t.Context(), g.Sum, cuttree.Options{Workers: 2})
			must(t, err)
			must(t, treecheck.CheckCuts(g.Sum.NumNodes(), plainEdges(g.Sum), testgraphs.Plain(tree.Edges())))
			total := g.Scale.Format(testgraphs.Total(tree.Edges()))
			if g.Sum.NumNodes() != c.nodes || g.Sum.NumEdges() != c.edges || total != c.total {
				t.Errorf("got %d nodes, %d edges and the total %s", g.Sum.NumNodes(), g.Sum.NumEdges(), total)
			}
			alone, err := cuttree.Build(t.Context(), g.Sum, cuttree.Options{Workers: 1})
			if err != nil || !slices.Equal(alone.Edges(), tree.Edges()) {
				t.Errorf("one worker gives another tree, or %v", err)
			}
		})
	}
}

func TestRealMailAnswersMatchIndependentFlows(t *testing.T) {
	long(t)
	g := readData(t, "email-Eu-core.csv.gz").Sum
	db := emptyDatabase(t)
	db.loadFile(testgraphs.DataFile(t, "email-Eu-core.csv.gz"))
	s := db.sync("--time", "time")
	if s.Relationships != 332_334 || s.Edges != 16_064 || s.TreeWeight != "632181" || s.Window != "90d" {
		t.Errorf("got %+v", s)
	}
	value := db.queries()["value"]
	network := treecheck.NewNetwork(g.NumNodes(), plainEdges(g))
	rng := testgraphs.Rand(1)
	for range 100 {
		pair := rng.Perm(g.NumNodes())
		a := graph.Node(pair[0])
		b := graph.Node(pair[1])
		got := db.query(value, "a", g.Name(a), "b", g.Name(b))[0][0]
		want := network.MaxFlow(a, b)
		if got != want {
			t.Errorf("%s-%s: got %v, want %d", g.Name(a), g.Name(b), got, want)
		}
	}
}

func TestFilesAsPublished(t *testing.T) {
	offline := &database{T: t, ghsync: ghsync}
	file := func(name string) string { return testgraphs.DataFile(t, "as-published/"+name) }
	type size struct {
		nodes, edges, rows int
		timed              bool
	}
	for name, want := range map[string]size{
		"ca-HepTh.txt.gz":                     {9877, 25973, 51971, false},
		"CollegeMsg.txt.gz":                   {1899, 13838, 59835, true},
		"email-Eu-core-temporal-Dept3.txt.gz": {89, 973, 12216, true},
		"power.metis.gz":                      {4941, 6594, 6594, false},
	} {
		s := jsonOf[job.Summary](offline, "--no-cluster", "--input", file(name))
		if got := (size{s.Nodes, s.Edges, s.Relationships + s.SelfLoops, s.Window != ""}); got != want {
			t.Errorf("%s: got %+v, want %+v", name, got, want)
		}
	}
	offline.expect(0, []string{"--input", file("power.metis.gz")}, "total weight 11093")
	offline.expect(0, []string{"--input", file("CollegeMsg.txt.gz")},
		"total weight 116411", "took column 3 as the time")
	ratings := []string{"--no-cluster", "--input", file("soc-sign-bitcoinotc.csv.gz")}
	offline.expect(2, ratings, "line 597", "is negative", "--aggregate single")
	offline.expect(0, append(ratings, "--aggregate", "single"), "5,881 nodes, 21,492 edges")
}
