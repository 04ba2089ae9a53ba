package connector

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"ghsync/connector/internal/timestamp"
	"ghsync/internal/testgraphs"
	"ghsync/solver/graph"
)

// The file is large enough for every step to be shared out.
func TestWorkersChangeNoResult(t *testing.T) {
	const nodes, count = 3 * minShare, 6 * minShare
	for i, rules := range []Rules{{}, {Window: "100y", Reciprocal: "max", Directed: true}, {Window: "1d", Aggregate: "max"}} {
		if i > 0 && testing.Short() {
			break
		}
		rng, want := testgraphs.Rand(i), map[[2]string]int64{}
		name := func(v int) string { return fmt.Sprintf([]string{"%d", "n%d", "a rather long name, %d"}[v%3], v) }
		var text strings.Builder
		text.WriteString("source;target;weight;time\n")
		for range count {
			u, v, weight := name(rng.IntN(nodes)), name(rng.IntN(1+rng.IntN(nodes))), rng.Int64N(100)
			fmt.Fprintf(&text, "%s;%s;%d;%d\n", u, v, weight, rng.IntN(3*day))
			if u != v {
				want[[2]string{min(u, v), max(u, v)}] += 10 * weight
			}
		}
		text.WriteString("x;y;0.5;0\n") // which makes decimals of all weights
		want[[2]string{"x", "y"}] = 5

		g := read(t, text.String(), FileOptions{Rules: rules, Workers: 1})
		for _, workers := range []int{2, 5} {
			if !reflect.DeepEqual(read(t, text.String(), FileOptions{Rules: rules, Workers: workers}), g) {
				t.Errorf("%+v: %d workers give another graph than one", rules, workers)
			}
		}
		got := map[[2]string]int64{}
		for e := range g.Sum.Edges() {
			u, v := g.Sum.Name(e.U), g.Sum.Name(e.V)
			got[[2]string{min(u, v), max(u, v)}] = e.Weight
		}
		if i == 0 && !reflect.DeepEqual(got, want) {
			t.Errorf("got %d pairs, want %d, or their weights differ", len(got), len(want))
		}
	}
}

func TestMergeInParallelIsMerge(t *testing.T) {
	for i, n := range []int{2, 100, 257, 70_000, 1 << 22} {
		rng := testgraphs.Rand(i)
		edges := make([]graph.Edge, 2*minShare+rng.IntN(minShare))
		for j := range edges {
			edges[j] = graph.Edge{U: graph.Node(rng.IntN(n)), V: graph.Node(n - 1 - rng.IntN(1+rng.IntN(n))), Weight: rng.Int64N(9)}
		}
		want := graph.Merge(n, slices.Clone(edges), graph.Sum)
		if got := mergeInParallel(1+i%3, n, edges, graph.Sum); !slices.Equal(got, want) || !slices.Equal(mergeInParallel(2, n, got, graph.Sum), want) {
			t.Errorf("%d nodes: got %d edges, want %d", n, len(got), len(want))
		}
	}
}

func TestOrderNodesIsCompareNames(t *testing.T) {
	rng := testgraphs.Rand(1)
	var names []string
	for _, v := range rng.Perm(2*minShare + 99) {
		names = append(names, fmt.Sprintf([]string{"%d", "%x.", "sixteen the same%d", "%d\xff of one end", strings.Repeat("é", 150) + "%d"}[rng.IntN(5)], v))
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
		text := fmt.Sprintf("%04d-%02d-%02d%c%02d:%02d:%02dZ", 1890+rng.IntN(200), rng.IntN(14), rng.IntN(33), "T "[rng.IntN(2)], rng.IntN(25), rng.IntN(61), rng.IntN(61))
		text = text[:[]int{len(time.DateOnly), len(time.DateTime), len(text)}[rng.IntN(3)]]
		want, err := clock.Text(text)
		if got, is := plainTime(text, clock.Zone); is != (err == nil) || is && got != want {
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
