package integration_test

import (
	"slices"
	"strconv"
	"testing"

	"ghsync/integration/internal/agreement"
	"ghsync/internal/testgraphs"
	"ghsync/solver/cluster"
	"ghsync/solver/graph"
)

func TestLevelsMatchTheLabelledGroups(t *testing.T) {
	slow(t)
	names, err := agreement.LabelledIn(testgraphs.DataFile(t, "labelled"))
	must(t, err)
	count := float64(len(names))

	var byDefault, byBest float64
	for _, name := range names {
		g := readData(t, "labelled/"+name+".csv.gz")
		groups, err := agreement.ReadGroups(testgraphs.DataFile(t, "labelled/"+name+".groups.csv"), g.Sum)
		must(t, err)
		c, err := cluster.Build(t.Context(), g.Family, cluster.Options{})
		must(t, err)
		coarse, middle, fine := groups.Levels(c)
		if name == "usps-knn" && middle < 0.8 {
			t.Errorf("the ten digits of usps-knn score %.3f, in %d clusters", middle, len(c.Clusters))
		}
		byDefault += middle / count
		byBest += max(coarse, middle, fine) / count
	}
	if byDefault < 0.53 || byBest < 0.57 {
		t.Errorf("the default level has a mean of %.3f, and the best of the three %.3f", byDefault, byBest)
	}
}

func TestAFewNewEdgesRewriteFewClusters(t *testing.T) {
	long(t)
	g := readData(t, "email-Enron.csv.gz").Sum
	changed, err := agreement.Rewritten(t.Context(), g, g.NumEdges()/1000)
	must(t, err)
	if changed == 0 || 100*changed > g.NumNodes() {
		t.Errorf("%d nodes of %d change", changed, g.NumNodes())
	}
}

func TestTheLastFifthOfTheMailMovesFew(t *testing.T) {
	after := readData(t, "email-Eu-core.csv.gz").Family
	var windows [][]graph.Edge
	for _, w := range after.Windows[:len(after.Windows)-2] {
		windows = append(windows, w.Edges)
	}
	before := newFamily(t, after.Sum.NumNodes(), windows...)
	old, err := cluster.Build(t.Context(), before, cluster.Options{})
	must(t, err)
	paths := make([][]int64, len(old.Of))
	for v, i := range old.Of {
		if before.Sum.Degree(graph.Node(v)) > 0 {
			paths[v] = old.Clusters[i].Path
		}
	}
	now, err := cluster.Build(t.Context(), after, cluster.Options{Previous: paths, NextID: old.NextID})
	must(t, err)
	moved := 0
	for v, path := range paths {
		if path != nil && !slices.Equal(path, now.Clusters[now.Of[v]].Path) {
			moved++
		}
	}
	if moved > len(paths)/100 {
		t.Errorf("%d nodes of %d move", moved, len(paths))
	}
}

// newFamily builds a family on n nodes with the given windows.
func newFamily(t testing.TB, n int, edgesOfWindows ...[]graph.Edge) graph.Family {
	t.Helper()
	var windows []graph.Window
	for i, edges := range edgesOfWindows {
		windows = append(windows, graph.Window{Label: strconv.Itoa(i), Edges: edges})
	}
	family, err := graph.NewFamily(testgraphs.Names(n), windows)
	if err != nil {
		t.Fatal(err)
	}
	return family
}
