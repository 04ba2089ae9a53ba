package writeback

import (
	"reflect"
	"slices"
	"testing"

	"ghsync/internal/bolt"
	"ghsync/internal/statement"
	"ghsync/internal/testgraphs"
	"ghsync/solver/graph"
)

// withSupply gives a result a random forest of dominators.
func withSupply(r *Result, seed int) *Result {
	rng := testgraphs.Rand(seed)
	n := len(r.IDs)
	r.Supply = &Supply{Cuts: make([]int64, n), Dominators: make([]graph.Node, n), Routes: make([]int8, n)}

	order := rng.Perm(n)
	for i, v := range order {
		r.Supply.Dominators[v] = none
		if i > 0 && rng.IntN(5) > 0 {
			r.Supply.Dominators[v] = graph.Node(order[rng.IntN(i)])
		}
		r.Supply.Cuts[v] = rng.Int64N(5) - 1
		r.Supply.Routes[v] = int8(rng.IntN(3))
	}
	return r
}

func supplied(target Target) Target {
	target.Supply = true
	return target
}

// cutsOff asks the stored values as the query lost-if does.
func (v *values) cutsOff(failed, other graph.Node) bool {
	names := statement.SupplyMarks("tree")
	place := bolt.ListOf[int64](v.nodes[idOf(other)][names[statement.SupplyPlace]])

	shared := 0
	for _, number := range bolt.ListOf[int64](v.nodes[idOf(failed)][names[statement.SupplyCutsOff]]) {
		if slices.Contains(place, number) {
			shared++
		}
	}
	return failed != other && shared%2 == 1
}

func (s *Supply) dominates(above, v graph.Node) bool {
	for u := s.Dominators[v]; u != none; u = s.Dominators[u] {
		if u == above {
			return true
		}
	}
	return false
}

// Each supply is written over another, so that it meets stored numbers and centroids.
func TestTheStoredSupplyTellsWhoIsCutOff(t *testing.T) {
	target := supplied(asProperties)
	for seed := range testgraphs.Seeds(200) {
		v := valuesOf(t, target, withSupply(randomResult(t, seed+1), seed+1))
		r := withSupply(randomResult(t, seed), seed)
		v.take(v.plan(t, target, r))

		n := graph.Node(len(r.IDs))
		for failed := range n {
			for other := range n {
				if v.cutsOff(failed, other) != r.Supply.dominates(failed, other) {
					t.Fatalf("seed %d: wrong for the failure of %d and node %d", seed, failed, other)
				}
			}
		}
		if routes := v.stored(t, target).Routes(r.IDs); !slices.Equal(routes, r.Supply.Routes) {
			t.Fatalf("seed %d: the stored routes are %v", seed, routes)
		}
		expectChanges(t, v.plan(t, target, r), Changes{})
	}
}

func TestATreeWithoutSourcesRemovesTheSupply(t *testing.T) {
	inBothForms(t, func(t *testing.T, target Target) {
		v := valuesOf(t, supplied(target), withSupply(path(t, 5, 2), 1))

		p := v.plan(t, target, path(t, 5, 2))
		expectChanges(t, p, Changes{Supply: 3})
		if p.during.SupplyState != Unfinished || p.after.SupplyState != Absent {
			t.Errorf("the supply is %s, and then %s", p.during.SupplyState, p.after.SupplyState)
		}

		v.take(p)
		never := valuesOf(t, target, path(t, 5, 2))
		if !reflect.DeepEqual(v.nodes, never.nodes) || !reflect.DeepEqual(v.job, never.job) {
			t.Errorf("the job is\n%v\nwant\n%v", v.job, never.job)
		}
	})
}
