package compare_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/job/drift"
	"ghsync/job/internal/compare"
	"ghsync/solver/cluster"
	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
	"ghsync/solver/resilience"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// network holds weights by the names of their ends.
type network map[[2]string]int64

// wheel adds a group in which name0 is linked to all others, and they form a ring. Its
// only cuts in a tree are single nodes.
func (w network) wheel(name string, size int) network {
	for i := 1; i < size; i++ {
		w.link(name+"0", fmt.Sprint(name, i), 100).link(fmt.Sprint(name, i), fmt.Sprint(name, i%(size-1)+1), 10)
	}
	return w
}

func (w network) link(a, b string, weight int64) network {
	w[[2]string{a, b}] = weight
	return w
}

// hang adds a group that hangs on the core.
func (w network) hang(name string, size int, weight int64) network {
	return w.wheel(name, size).link(name+"0", "core0", weight)
}

func core() network { return network{}.wheel("core", 200) }

func (w network) solve(t *testing.T) compare.Now {
	var names []string
	for ends := range w {
		names = append(names, ends[:]...)
	}
	names = slices.Compact(slices.Sorted(slices.Values(names)))
	var edges []graph.Edge
	for ends, weight := range w {
		u, _ := slices.BinarySearch(names, ends[0])
		v, _ := slices.BinarySearch(names, ends[1])
		edges = append(edges, graph.Edge{U: graph.Node(u), V: graph.Node(v), Weight: weight})
	}
	g, err := graph.New(names, edges)
	must(t, err)
	return solve(t, g, cuttree.Options{})
}

func solve(t *testing.T, g *graph.Graph, opts cuttree.Options) compare.Now {
	tree, err := cuttree.Build(t.Context(), g, opts)
	must(t, err)
	return compare.Now{Family: graph.Family{Sum: g}, Ranking: resilience.Rank(g, tree)}
}

// stored returns a snapshot as it comes back from the job's record.
func stored(t *testing.T, now compare.Now) (before compare.Before) {
	text, err := json.Marshal(compare.TakeSnapshot(now))
	must(t, err)
	must(t, json.Unmarshal(text, &before.Snapshot))
	return before
}

func tell(c *drift.BottleneckChanges) string {
	var parts []string
	add := func(what string, b drift.Bottleneck) {
		parts = append(parts, fmt.Sprintf("%s %s %d/%s", what, b.Busiest[0].Name, b.Size, b.Value))
	}
	for _, b := range c.Appeared {
		add("appeared", b)
	}
	for _, b := range c.Went {
		add("went", b)
	}
	for _, b := range c.Weakened {
		add(fmt.Sprintf("weakened from %d/%s", b.OldSize, b.OldValue), b.Bottleneck)
	}
	for _, b := range c.Strengthened {
		add("strengthened", b.Bottleneck)
	}
	return strings.Join(parts, "; ")
}

// crowd hangs groups of 5 on the core, on the weights from first to 30.
func crowd(first int64) network {
	w := core()
	for weight := first; weight <= 30; weight++ {
		w.hang(fmt.Sprintf("g%d-", weight), 5, weight)
	}
	return w
}

func TestBottleneckStories(t *testing.T) {
	woven := core().wheel("a", 10)
	for i := range 10 {
		woven.link(fmt.Sprint("a", i), "core0", 5000)
	}
	for name, c := range map[string]struct {
		before, after network
		want          string
	}{
		"a new group":          {core(), core().hang("a", 10, 2), "appeared a0 10/2"},
		"a new leaf":           {core(), core().link("leaf", "core3", 1), ""},
		"a lighter link":       {core().hang("a", 10, 9), core().hang("a", 10, 8), "weakened from 10/9 a0 10/8"},
		"a heavier link":       {core().hang("a", 10, 2), core().hang("a", 10, 3), "strengthened a0 10/3"},
		"woven in":             {core().hang("a", 10, 2), woven, "went a0 10/2"},
		"deleted":              {core().hang("a", 10, 2), core(), "went a0 10/2"},
		"come loose":           {core().hang("a", 10, 2), core().wheel("a", 10), "weakened from 10/2 a0 10/0"},
		"a little larger":      {core().hang("a", 60, 2), core().hang("a", 63, 2), ""},
		"much larger":          {core().hang("a", 10, 2), core().hang("a", 50, 2), "weakened from 10/2 a0 50/2"},
		"much smaller":         {core().hang("a", 30, 2), core().hang("a", 10, 2), "strengthened a0 10/2"},
		"hung elsewhere":       {core().hang("a", 60, 2), core().wheel("a", 60).link("a7", "core9", 2), ""},
		"now the larger side":  {core().hang("a", 198, 2), core().hang("a", 203, 2), ""},
		"an id passes on":      {core().hang("a", 10, 2), core().hang("a", 9, 2).link("a9", "core5", 5), ""},
		"pushed off the list":  {crowd(2), crowd(1), "appeared g1-0 5/1"},
		"pulled onto the list": {crowd(1), crowd(2), "went g1-0 5/1"},
		"sunk far down":        {crowd(1), crowd(2).hang("g1-", 5, 90), "strengthened g1-0 5/90"},
		"one id of a gone one": {
			core().hang("a", 10, 2),
			core().hang("b", 10, 2).link("a0", "b0", 50),
			"appeared b0 11/2; went a0 10/2",
		},
	} {
		a := compare.Drift(stored(t, c.before.solve(t)), c.after.solve(t))
		if got := tell(a.Bottlenecks); got != c.want || a.Empty() != (c.want == "") {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestValuesAreComparedAcrossScales(t *testing.T) {
	after := core().hang("a", 10, 15).solve(t)
	after.Scale.Decimals = 1
	before := stored(t, core().hang("a", 10, 2).solve(t))
	got := tell(compare.Drift(before, after).Bottlenecks)
	if got != "weakened from 10/2 a0 10/1.5" {
		t.Errorf("got %q", got)
	}
}

func TestAnUnchangedGraphHasNoDrift(t *testing.T) {
	for seed := range testgraphs.Seeds(200) {
		n, edges := testgraphs.Connected[graph.Edge](testgraphs.Rand(seed), 150, 3)
		edges = edges[:min(len(edges), n+seed%20)]
		g := newGraph(t, n, edges)
		first := solve(t, g, cuttree.Options{})
		before := stored(t, first)
		otherTree := solve(t, g, cuttree.Options{Algorithm: cuttree.Gusfield, Seed: 7})
		if a := compare.Drift(before, otherTree); a == nil || !a.Empty() {
			t.Fatalf("seed %d, in another tree: %+v", seed, a)
		}
		before.Snapshot.Graph++ // as after a change that leaves the tree as it is
		if a := compare.Drift(before, first); !a.Empty() {
			t.Fatalf("seed %d, by matching: %s", seed, tell(a.Bottlenecks))
		}
	}
}

// clusters compares two clusterings, each with a digit per node. A dash in the first is a new
// node, and digits beyond the length of the second are nodes that have left.
func clusters(t *testing.T, was, is string) *drift.Account {
	before := compare.Before{Sizes: map[int64]int{}}
	c := new(cluster.Clustering)
	for _, digit := range was {
		id := compare.NoCluster
		if digit != '-' {
			id = int64(digit - '0')
			before.Sizes[id]++
		}
		before.ClusterOf = append(before.ClusterOf, id)
	}
	before.ClusterOf = before.ClusterOf[:len(is)]
	for id := range int64(10) {
		c.Clusters = append(c.Clusters, cluster.Cluster{ID: id})
	}
	for _, digit := range is {
		c.Of = append(c.Of, digit-'0')
	}
	return compare.Drift(before, compare.Now{Family: graph.Family{Sum: newGraph(t, len(is), nil)}, Clusters: c})
}

func TestClusterStories(t *testing.T) {
	for _, c := range []struct {
		was, is             string
		want                drift.Counts
		moved, joined, left int
	}{
		{was: "1112223", is: "1112223"},
		{was: "111222", is: "111122", moved: 1},
		{was: "111222", is: "111223", moved: 1},
		{was: "111222", is: "111111", want: drift.Counts{Merged: 1}, moved: 3},
		{was: "111111", is: "111122", want: drift.Counts{Split: 1}, moved: 2},
		{was: "111---", is: "111222", want: drift.Counts{Born: 1}, joined: 3},
		{was: "111222", is: "111", want: drift.Counts{Ended: 1}, left: 3},
		{was: "11122233", is: "11122212", want: drift.Counts{Ended: 1}, moved: 2},
		{was: "11112222", is: "11133222", want: drift.Counts{Born: 1}, moved: 2},
		{was: "111222", is: "111234", want: drift.Counts{Ended: 1}, moved: 2},
		{was: "1112223333", is: "1111113344", want: drift.Counts{Merged: 1, Split: 1}, moved: 5},
	} {
		a := clusters(t, c.was, c.is)
		got := a.Clusters
		lengths := drift.Counts{
			Born:   len(got.Born),
			Merged: len(got.Merged),
			Split:  len(got.Split),
			Ended:  len(got.Ended),
		}
		if got.Counts != c.want || lengths != c.want || a.Moved != c.moved || len(a.Moves) != c.moved ||
			got.Joined != c.joined || got.Left != c.left || a.Empty() != (c.was == c.is) || a.Bottlenecks != nil {
			t.Errorf("%s to %s: %d moved, and %+v", c.was, c.is, a.Moved, got)
		}
	}
	text, err := json.Marshal(clusters(t, "22111", "11111"))
	must(t, err)
	for _, want := range []string{
		`"parts":[{"id":1,"size":3},{"id":2,"size":2}]`,
		`"moved":2,"moves":[{"node":"0","from":2,"to":1},`,
	} {
		if !strings.Contains(string(text), want) {
			t.Errorf("no %s in %s", want, text)
		}
	}
}

func TestNothingToCompare(t *testing.T) {
	now := core().solve(t)
	withoutPast := compare.Drift(compare.Before{}, now)
	withoutTree := compare.Drift(stored(t, now), compare.Now{Family: now.Family})
	if withoutPast != nil || withoutTree != nil || compare.TakeSnapshot(compare.Now{}) != nil {
		t.Error("an account or a snapshot of nothing")
	}
}

func TestRecordsStaySmall(t *testing.T) {
	build := func(prefix string) compare.Now {
		w := core()
		for i := range 100 {
			w.hang(fmt.Sprint(prefix, i, "-"), 40, 1+int64(i))
		}
		return w.solve(t)
	}
	before := stored(t, build("old"))
	now := build("new")
	var err error
	now.Clusters, err = cluster.Build(t.Context(), now.Family, cluster.Options{})
	must(t, err)
	before.Sizes = map[int64]int{}
	for v := range int64(now.Sum.NumNodes()) {
		before.ClusterOf = append(before.ClusterOf, 1000+v/10)
		before.Sizes[1000+v/10]++
	}
	a := compare.Drift(before, now)
	snapshot, _ := json.Marshal(before.Snapshot)
	account, _ := json.Marshal(a)
	hasMuchToTell := a.Moved == now.Sum.NumNodes() && a.Clusters.Counts.Merged >= 50 && len(a.Bottlenecks.Went) == 20
	if !hasMuchToTell || len(snapshot) > 13_000 || len(account) > 20_000 {
		t.Errorf("%d moved, %+v, in %d and %d bytes", a.Moved, a.Clusters.Counts, len(snapshot), len(account))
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
