package connector

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"ghsync/connector/internal/timestamp"
	"ghsync/internal/testgraphs"
	"ghsync/solver/graph"
)

// namePair holds two names, the lesser first.
type namePair struct{ low, high string }

func pairOf(u, v string) namePair { return namePair{low: min(u, v), high: max(u, v)} }

// largeFile returns a table that is large enough for every step to be shared out.
// It also returns the total weight of each pair, in tenths.
func largeFile(seed int) (text string, tenths map[namePair]int64) {
	const nodes = 3 * minShare
	const rowCount = 6 * minShare
	nameFormats := []string{"%d", "n%d", "a rather long name, %d"}
	name := func(v int) string { return fmt.Sprintf(nameFormats[v%len(nameFormats)], v) }

	rng := testgraphs.Rand(seed)
	tenths = map[namePair]int64{}
	var table strings.Builder
	table.WriteString("source;target;weight;time\n")
	for range rowCount {
		u := name(rng.IntN(nodes))
		v := name(rng.IntN(1 + rng.IntN(nodes)))
		weight := rng.Int64N(100)
		fmt.Fprintf(&table, "%s;%s;%d;%d\n", u, v, weight, rng.IntN(3*day))
		if u != v {
			tenths[pairOf(u, v)] += 10 * weight
		}
	}

	// The last row makes decimals of all weights.
	table.WriteString("x;y;0.5;0\n")
	tenths[pairOf("x", "y")] = 5
	return table.String(), tenths
}

func TestWorkersChangeNoResult(t *testing.T) {
	allRules := []Rules{
		{},
		{Window: "100y", Reciprocal: "max", Directed: true},
		{Window: "1d", Aggregate: "max"},
	}
	if testing.Short() {
		allRules = allRules[:1]
	}
	for seed, rules := range allRules {
		text, want := largeFile(seed)
		g := read(t, text, FileOptions{Rules: rules, Workers: 1})
		for _, workers := range []int{2, 5} {
			if !reflect.DeepEqual(read(t, text, FileOptions{Rules: rules, Workers: workers}), g) {
				t.Errorf("%+v: %d workers give another graph than one", rules, workers)
			}
		}

		got := map[namePair]int64{}
		for e := range g.Sum.Edges() {
			got[pairOf(g.Sum.Name(e.U), g.Sum.Name(e.V))] = e.Weight
		}
		if rules == (Rules{}) && !reflect.DeepEqual(got, want) {
			t.Errorf("got %d pairs, want %d, or their weights differ", len(got), len(want))
		}
	}
}

func TestMergeInParallelIsMerge(t *testing.T) {
	for i, n := range []int{2, 100, 257, 70_000, 1 << 22} {
		rng := testgraphs.Rand(i)
		edges := make([]graph.Edge, 2*minShare+rng.IntN(minShare))
		for j := range edges {
			u := rng.IntN(n)
			v := n - 1 - rng.IntN(1+rng.IntN(n))
			edges[j] = graph.Edge{U: graph.Node(u), V: graph.Node(v), Weight: rng.Int64N(9)}
		}
		want := graph.Merge(n, slices.Clone(edges), graph.Sum)

		got := mergeInParallel(1+i%3, n, edges, graph.Sum)
		if !slices.Equal(got, want) {
			t.Errorf("%d nodes: got %d edges, want %d", n, len(got), len(want))
		}
		again := mergeInParallel(2, n, got, graph.Sum)
		if !slices.Equal(again, want) {
			t.Errorf("%d nodes: a second merge changed the edges", n)
		}
	}
}

func TestOrderNodesIsCompareNames(t *testing.T) {
	rng := testgraphs.Rand(1)
	formats := []string{"%d", "%x.", "sixteen the same%d", "%d\xff of one end", strings.Repeat("é", 150) + "%d"}
	var names []string
	for _, v := range rng.Perm(2*minShare + 99) {
		names = append(names, fmt.Sprintf(formats[rng.IntN(len(formats))], v))
	}
	want := slices.SortedFunc(slices.Values(names), compareNames)
	for workers := 1; workers <= 3; workers++ {
		if !slices.Equal(inOrder(names, orderNodes(workers, names)), want) {
			t.Errorf("%d workers give another order", workers)
		}
	}
}

func TestPlainTimeAgreesWithTheLayouts(t *testing.T) {
	clock, err := timestamp.NewReader("America/New_York", "")
	if err != nil {
		t.Fatal(err)
	}
	rng := testgraphs.Rand(1)
	for range 20_000 {
		// Some of these dates and times do not exist.
		date := fmt.Sprintf("%04d-%02d-%02d", 1890+rng.IntN(200), rng.IntN(14), rng.IntN(33))
		separator := "T "[rng.IntN(2)]
		timeOfDay := fmt.Sprintf("%c%02d:%02d:%02d", separator, rng.IntN(25), rng.IntN(61), rng.IntN(61))
		forms := []string{date, date + timeOfDay, date + timeOfDay + "Z"}
		text := forms[rng.IntN(len(forms))]

		want, err := clock.Text(text)
		got, is := plainTime(text, clock.Zone)
		if is != (err == nil) || is && got != want {
			t.Fatalf("%s: got %d, %t; want %d, %v", text, got, is, want, err)
		}
	}
}

func TestUndirectedEdgesLeadBothWays(t *testing.T) {
	for direction, want := range map[string]int{"undirected": 2, "directed": 1} {
		text := `<graphml><graph edgedefault="` + direction + `"><edge source="a" target="b"/></graph></graphml>`
		if g := read(t, text, FileOptions{Rules: Rules{Directed: true}}); len(g.Arcs) != want {
			t.Errorf("%s: got %v", direction, g.Arcs)
		}
	}
}
