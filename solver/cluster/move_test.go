package cluster

import (
	"slices"
	"testing"

	"ghsync/internal/team"
	"ghsync/solver/generate"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
)

func onKind(t *testing.T, kind string, nodes int) *balanced {
	t.Helper()
	g, err := generate.Graph(kind, generate.Options{Nodes: nodes})
	if err != nil {
		t.Fatal(err)
	}
	return newBalanced(graph.Family{Sum: g}, Options{}, make(team.Seats, 2))
}

// restless counts the nodes that further moves give another label.
func restless(b *balanced, labels []int32) (count int) {
	moved := slices.Clone(labels)
	b.moverAt(1).move(b.flat, moved)
	for v := range labels {
		if moved[v] != labels[v] {
			count++
		}
	}
	return count
}

func TestLouvainLeavesFewNodesThatWouldMove(t *testing.T) {
	b := onKind(t, "power-law", 3000)
	if count := restless(b, b.moverAt(1).louvain(t.Context(), b.flat)); count > 150 {
		t.Errorf("%d nodes would move", count)
	}
}

func TestTwoLanesSettleAsOneDoes(t *testing.T) {
	b := onKind(t, "cluster-grid", 20_000)
	if b.flat.work() <= largeGraph {
		t.Fatal("the graph is too small for two lanes")
	}
	labels := identity(b.flat.size())
	b.teamAt(1).move(b.flat, labels)
	if count := restless(b, labels); count > 400 {
		t.Errorf("%d nodes would move", count)
	}
}

// A node lies between two cliques, and was in the first.
func TestARevisionMovesANodeOnlyForAClearGain(t *testing.T) {
	const size = 30
	const between = 60
	for toFirst, stays := range map[graph.Node]bool{11: true, 6: false} {
		var edges []graph.Edge
		for u := range graph.Node(between) {
			for v := u / size * size; v < u; v++ {
				edges = append(edges, graph.Edge{U: u, V: v, Weight: 1})
			}
			if u < toFirst || u >= between-12 {
				edges = append(edges, graph.Edge{U: u, V: between, Weight: 1})
			}
		}
		b := newBalanced(graphtest.Family(t, between+1, edges), Options{}, nil)
		inSecond := byID(between+1, func(v int) int64 { return int64(min(1, v/size)) })
		fresh := level{grouping: inSecond, scale: exactly(1)}
		before := byID(between+1, func(v int) int64 { return int64(v / size % 2) })
		after := b.newReviser(b.flat, fresh).revise(t.Context(), before)
		if after.equal(before) != stays || after.equal(fresh.grouping) == stays {
			t.Errorf("with %d edges against 12: got %v", toFirst, after.of)
		}
	}
}
