package report_test

import (
	"bytes"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/dustin/go-humanize"

	"ghsync/cmd/ghsync/internal/browsertest"
	"ghsync/cmd/ghsync/internal/report"
	"ghsync/connector"
	"ghsync/internal/testgraphs"
	"ghsync/job/drift"
	"ghsync/solver/cluster"
	"ghsync/solver/cuttree"
	"ghsync/solver/generate"
	"ghsync/solver/graph"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// solve returns the result on a graph whose edges are one link each.
func solve(t *testing.T, f graph.Family) report.Result {
	t.Helper()
	tree, err := cuttree.Build(t.Context(), f.Sum, cuttree.Options{})
	must(t, err)
	clusters, err := cluster.Build(t.Context(), f, cluster.Options{})
	must(t, err)

	links := slices.Collect(f.Sum.Edges())
	for i := range links {
		links[i].Weight = min(1, links[i].Weight)
	}
	return report.Result{
		Title:    "<b>title</b>",
		Family:   f,
		Network:  graph.Network{Links: newGraph(t, f.Sum.NumNodes(), links)},
		Flags:    "--input g",
		Tree:     tree,
		Clusters: clusters,
	}
}

func comma(n int) string { return humanize.Comma(int64(n)) }

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return comma(n) + " " + noun
}

func TestThePageAgreesWithTheSolverOnALargeGraph(t *testing.T) {
	if testing.Short() {
		t.Skip("too large for -short")
	}
	n := graph.Node(4_000)
	if testgraphs.Long {
		n = 40_000
	}
	g, err := generate.Graph("tree-seeded", generate.Options{Nodes: int(n - 1)}) // so the last node is alone
	must(t, err)
	edges := slices.Collect(g.Edges())
	rng := testgraphs.Rand(1)
	for i := range edges {
		edges[i].Weight += rng.Int64N(200) // more ranks than one byte holds
	}
	r := solve(t, graph.Family{Sum: newGraph(t, int(n), edges)})

	var s script
	for i := range graph.Node(8) {
		s.addPair(t, r, rng.Int32N(n-1), n-1-i)
	}
	s.addWeakestStrengths(r, 5)
	s.run(t, r, browsertest.Desktop)
}

// addPair searches for two nodes, and expects the solver's minimum cut between them.
func (s *script) addPair(t *testing.T, r report.Result, a, b graph.Node) {
	t.Helper()
	cut, err := r.Tree.MinCut(a, b)
	must(t, err)
	nodes := counted(len(cut.Side), "node")
	links := counted(len(cut.Crossing), "link")

	want := []string{"node " + r.Sum.Name(a), "node " + r.Sum.Name(b)}
	switch {
	case cut.Value == 0:
	case len(cut.Crossing) == 1:
		want = append(want, fmt.Sprintf("%s of weight %d", links, cut.Value))
	default:
		want = append(want, fmt.Sprintf("%s of total weight %d", links, cut.Value))
	}
	want = append(want, fmt.Sprintf("List the %s and the %s", nodes, links))
	s.add(search(r.Sum.Name(a), r.Sum.Name(b), "#caption b, #details summary"), want...)
}

// addWeakestStrengths moves the slider over its first steps, and expects the solver's groups at each.
func (s *script) addWeakestStrengths(r report.Result, steps int) {
	var strengths []int64
	for _, e := range r.Tree.Edges() {
		strengths = append(strengths, e.Weight)
	}
	slices.Sort(strengths)
	strengths = slices.Compact(strengths)

	isAlone := func(group []graph.Node) bool { return len(group) == 1 }
	for i, strength := range strengths[:steps] {
		groups := slices.DeleteFunc(r.Tree.Components(strength), isAlone)
		slide := fill("#level", fmt.Sprint(i), "#required, #at-level b")
		s.add(slide, fmt.Sprint(strength), counted(len(groups), "group"))
	}
}

func TestTheAirRoutesLeadWithAnchorage(t *testing.T) {
	file, err := os.Open(testgraphs.DataFile(t, "models/routes.csv.gz"))
	must(t, err)
	defer file.Close()
	options := connector.FileOptions{Rules: connector.Rules{Reciprocal: "max"}}
	g, err := connector.ReadFile(t.Context(), file, options)
	must(t, err)
	r := solve(t, g.Family)
	var s script
	s.add(step{Read: "h1, #drawing .title, #drawing text.lost"},
		"Losing ANC would cut off 90 nodes", "Cut off: 90", "The rest: 3,201", "ANC")
	s.add(step{Read: "header .facts b"}, "3,303", "24,748", "318", "904")
	s.add(click("#critical li:nth-child(2) button", "#caption b"), "PPT", "27 nodes")
	s.add(click("#bottlenecks button", "#caption b, #drawing path.lost title"),
		"2 links", "24 nodes", "BET – ANC", "KLG – ANI")
	s.add(search("jfk", "SYD", "#caption b"), "JFK", "SYD", "94 links")
	for level, of := range map[string][]int64{"Coarse": r.Clusters.Coarse, "Fine": r.Clusters.Fine} {
		sizes := map[int64]int{}
		largest := 0
		for _, id := range of {
			sizes[id]++
			largest = max(largest, sizes[id])
		}
		const buttonAndFirstSize = "#levels [aria-pressed=true], tbody tr:first-child td.number"
		choose := click("#levels [name="+strings.ToLower(level)+"]", buttonAndFirstSize)
		s.add(choose, level+": "+comma(len(sizes)), comma(largest))
	}
	s.run(t, r, browsertest.Desktop)
}

// hostile returns three triangles in a row, over two windows, with names that look like markup.
func hostile(t *testing.T) (report.Result, []string) {
	names := []string{
		`<img src=x onerror="errors.push(1)">`, "</script><script>errors.push(2)</script>", `a\"&amp;`,
		strings.Repeat("long", 40), "e", "f",
		"g", "h", "i",
	}
	var triangles []graph.Edge
	for v := range graph.Node(9) {
		triangles = append(triangles, graph.Edge{U: v, V: v/3*3 + (v+1)%3, Weight: 9})
	}
	f := newFamily(t, 9, slices.Concat(triangles, edge(2, 3, 1)), slices.Concat(triangles, edge(5, 6, 2)))

	var err error
	f.Sum, err = graph.New(names, slices.Collect(f.Sum.Edges()))
	must(t, err)
	return solve(t, f), names
}

func TestNamesStayTextInLightAndDarkAndOnAPhone(t *testing.T) {
	r, names := hostile(t)
	bottleneck := drift.Bottleneck{Value: "1", Size: 3, Busiest: []drift.Node{{Name: "7", Caption: names[0]}}}
	r.Drift = &drift.Account{
		Bottlenecks: &drift.BottleneckChanges{
			Weakened: []drift.Change{{Bottleneck: bottleneck, OldValue: "4", OldSize: 3}},
		},
		Clusters: &drift.ClusterChanges{Ended: []drift.Cluster{{ID: 8, Size: 2}}, Counts: drift.Counts{Ended: 1}},
		Moved:    1,
		Moves:    []drift.Move{{Node: drift.Node{Name: names[1]}, From: 8, To: 2}},
	}

	var s script
	s.add(search(names[0], names[3], "#caption b"), names[0], names[3], "1 link of weight 1")
	s.add(step{Read: "#drift li"},
		"Weaker: 3 nodes around "+names[0]+" depend on links of total weight 1. "+
			"Before, 3 nodes depended on links of total weight 4.",
		"Ended: cluster 8, with 2 nodes",
		names[1]+" moved from cluster 8 to 2.")
	s.add(click("tbody tr", "#cluster .chips span"), names[5], names[3], names[4])
	light := s.run(t, r, browsertest.Desktop)
	dark := s.run(t, r, browsertest.DarkPhone)

	for _, phrase := range []string{names[0], names[1], names[2], "<b>title</b>", "See what changed"} {
		if !strings.Contains(light.Text, phrase) {
			t.Errorf("no %q in\n%s", phrase, light.Text)
		}
	}
	if light.Markup > 0 || light.Cells != 3*2 || light.Background == dark.Background {
		t.Errorf("got %+v, and the background %s in the dark", light, dark.Background)
	}
}

func TestSearchByCaptionOrName(t *testing.T) {
	r, names := hostile(t)
	r.Shown = []string{"Joanna", "Mary Ann", "Annette", "Ann", "Zoë Hill", "Bob (f)", "Bob (g)", "Hanne", "Carl"}
	r.Clusters.Significant = false
	r.Drift = &drift.Account{Clusters: &drift.ClusterChanges{}}

	var s script
	s.add(search("ann", "", "#matches option"),
		"Ann · "+names[3], "Annette · "+names[2], "Mary Ann · "+names[1], "Joanna · "+names[0], "Hanne · h")
	s.add(search("zoe", "g", "#caption b"), "Zoë Hill", "Bob (g)", "1 link of weight 2")
	s.add(search("hill zoe", "Cral", "#caption b"), "Zoë Hill", "Carl", "1 link of weight 2")
	s.add(search("i", "", "#caption b"), "Carl")
	s.add(search("nobody", "Carl", "#caption, #drawing circle"), "No node is called “nobody”.")
	text := s.run(t, r, browsertest.Desktop).Text

	if strings.Count(text, "no better than chance") != 2 {
		t.Errorf("the lead and the section on clusters should both warn:\n%s", text)
	}
	if !strings.Contains(text, "the same as the sync before") || strings.Contains(text, "See what changed") {
		t.Errorf("the page should say that nothing changed:\n%s", text)
	}
}

func TestAGraphWithoutWeightOpens(t *testing.T) {
	var s script
	s.add(search("0", "1", "#caption"), "Nothing connects node 0 and node 1.")
	s.run(t, solve(t, graph.Family{Sum: newGraph(t, 2, edge(0, 1, 0))}), browsertest.Desktop)
}

func TestExportsKeepNames(t *testing.T) {
	r, names := hostile(t)
	var graphML bytes.Buffer
	must(t, r.Export().WriteGraphML(&graphML))
	back, err := connector.ReadFile(t.Context(), &graphML, connector.FileOptions{})
	must(t, err)
	for _, name := range names {
		if _, ok := back.Sum.Find(name); !ok {
			t.Errorf("GraphML lost %q", name)
		}
	}
	if testgraphs.Total(slices.Collect(back.Sum.Edges())) != testgraphs.Total(r.Tree.Edges()) {
		t.Error("GraphML lost some weight")
	}

	var dot strings.Builder
	must(t, r.Export().WriteDOT(&dot))
	if !strings.Contains(dot.String(), `[label="a\\\"&amp;amp;"]`) || strings.Count(dot.String(), "subgraph") != 3 {
		t.Errorf("got %s", &dot)
	}
}

// newGraph builds a graph whose nodes are named by their numbers.
func newGraph(t testing.TB, n int, edges []graph.Edge) *graph.Graph {
	t.Helper()
	g, err := graph.New(testgraphs.Names(n), edges)
	if err != nil {
		t.Fatal(err)
	}
	return g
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
