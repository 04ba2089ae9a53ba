package writeback

import (
	"errors"
	"maps"
	"reflect"
	"slices"
	"testing"

	"ghsync/internal/fault"
	"ghsync/internal/testgraphs"
	"ghsync/solver/graph"
)

// path returns the result for the path 0-1-2 with the given weights. Its tree is the path
// itself, and its root is node 1.
func path(t *testing.T, first, second int64) *Result {
	t.Helper()
	edges := []graph.Edge{{U: 0, V: 1, Weight: first}, {U: 1, V: 2, Weight: second}}
	return solve(t, 3, edges, 0)
}

func randomResult(t *testing.T, seed int) *Result {
	t.Helper()
	rng := testgraphs.Rand(seed)
	n, edges := testgraphs.Random[graph.Edge](rng, 10)

	// Larger weights could be equal as floats, and still differ.
	for i := range edges {
		edges[i].Weight %= 1000
	}
	return solve(t, n, edges, rng.IntN(2))
}

func list(numbers ...int64) any {
	return asRead(numbers)
}

func expectChanges(t *testing.T, p *Plan, want Changes) {
	t.Helper()
	if p.Changes != want {
		t.Errorf("the plan has %+v, want %+v", p.Changes, want)
	}
}

func TestAFirstPlanStoresATreeOfRelationships(t *testing.T) {
	r := only(path(t, 5, 2), treePart)
	expectChanges(t, noValues().plan(t, asRelationships, r), Changes{Tree: 2, TreeMarks: 3})

	v := valuesOf(t, asRelationships, r)
	wantEdges := []StoredEdge{
		{ID: 1, Child: 100, Parent: 101, Weight: int64(5), Own: true},
		{ID: 2, Child: 102, Parent: 101, Weight: int64(2), Own: true},
	}
	if !slices.Equal(v.edges, wantEdges) {
		t.Errorf("the relationships are %v", v.edges)
	}
	wantNodes := map[int64]properties{
		100: {"tree": list(0, 0), "treeBottleneck": list(1, 1)},
		101: {"tree": list(0, 1), "treeStrands": int64(1)},
		102: {"tree": list(0, 0), "treeBottleneck": list(1, 1)},
	}
	if !reflect.DeepEqual(v.nodes, wantNodes) {
		t.Errorf("the nodes hold %v", v.nodes)
	}
}

func TestAFirstPlanStoresATreeOfProperties(t *testing.T) {
	r := only(path(t, 5, 2), treePart)
	expectChanges(t, noValues().plan(t, asProperties, r), Changes{Tree: 3})

	v := valuesOf(t, asProperties, r)
	wantNodes := map[int64]properties{
		100: {"tree": list(1, 0), "treeWeights": list(5, 5), "treeUp": list(1, 0, 0), "treeBottleneck": list(1, 1)},
		101: {"tree": list(1), "treeWeights": list(0), "treeUp": list(-1, 1), "treeStrands": int64(1)},
		102: {"tree": list(1, 2), "treeWeights": list(2, 2), "treeUp": list(1, 0, 2), "treeBottleneck": list(1, 1)},
	}
	if !reflect.DeepEqual(v.nodes, wantNodes) || len(v.edges) > 0 {
		t.Errorf("the nodes hold %v, and the relationships are %v", v.nodes, v.edges)
	}
}

func TestANewWeightIsOneChange(t *testing.T) {
	inBothForms(t, func(t *testing.T, target Target) {
		v := valuesOf(t, target, path(t, 5, 2))
		expectChanges(t, v.plan(t, target, only(path(t, 5, 3), treePart)), Changes{Tree: 1})
	})
}

func TestANodeThatLeavesLosesItsMarks(t *testing.T) {
	inBothForms(t, func(t *testing.T, target Target) {
		v := valuesOf(t, target, path(t, 5, 2))
		pair := solve(t, 2, []graph.Edge{{U: 0, V: 1, Weight: 5}}, 0)
		v.take(v.plan(t, target, pair))

		if left := v.nodes[idOf(2)]; left != nil {
			t.Errorf("the node still holds %v", left)
		}
		if edges := v.stored(t, target).Edges(); len(edges) != 1 {
			t.Errorf("the tree has the edges %v", edges)
		}
	})
}

func TestDuplicatesAreDeleted(t *testing.T) {
	r := path(t, 5, 2)
	v := valuesOf(t, asRelationships, r)

	edge := v.edges[0]
	edge.ID = v.newID()
	v.edges = append(v.edges, edge)
	v.measures = append(v.measures, record{node: v.newID(), properties: v.measures[0].properties})

	p := v.plan(t, asRelationships, r)
	expectChanges(t, p, Changes{Tree: 1, Clusters: 1})
	if len(p.edges.deleted) != 1 || len(p.records[clusterPart].deleted) != 1 {
		t.Errorf("the plan deletes %v and %v", p.edges.deleted, p.records[clusterPart].deleted)
	}
}

func TestWeightsThatBecomeFloatsAreWrittenAgain(t *testing.T) {
	// With one decimal place, 50 and 20 units are 5.0 and 2.0, which the server holds equal to 5 and 2.
	floats := only(path(t, 50, 20), treePart)
	floats.Family.Scale.Decimals = 1

	p := valuesOf(t, asRelationships, path(t, 5, 2)).plan(t, asRelationships, floats)
	expectChanges(t, p, Changes{Tree: 2})

	p = valuesOf(t, asProperties, path(t, 5, 2)).plan(t, asProperties, floats)
	expectChanges(t, p, Changes{Tree: 3})
	retyped := pick(asProperties.marks(treePart), p.marks[treePart].retyped)
	if !slices.Equal(retyped, []string{"treeWeights"}) {
		t.Errorf("the retyped properties are %v", retyped)
	}
}

func TestComponentsKeepTheirNumbers(t *testing.T) {
	joined := []graph.Edge{{U: 0, V: 1, Weight: 1}, {U: 1, V: 2, Weight: 1}, {U: 2, V: 3, Weight: 1}}
	v := valuesOf(t, asRelationships, solve(t, 4, joined, 0))

	// Node 0 is cut off. The larger piece keeps the number, though it is now the second component.
	v.take(v.plan(t, asRelationships, solve(t, 4, joined[1:], 0)))
	for node, want := range []int64{1, 0, 0, 0} {
		got := v.stored(t, asRelationships).marks[treePart].on(idOf(graph.Node(node))).componentNumber()
		if got != want {
			t.Errorf("node %d is in component %d, want %d", node, got, want)
		}
	}
}

// Each result is written over that of another random graph, whose tree has either form.
func TestAPlanAgainstWhatWasJustStoredIsEmpty(t *testing.T) {
	inBothForms(t, func(t *testing.T, target Target) {
		for seed := range testgraphs.Seeds(400) {
			earlier := []Target{asRelationships, asProperties}[seed%2]
			v := valuesOf(t, earlier, randomResult(t, seed+1))
			r := randomResult(t, seed)
			first := v.plan(t, target, r)
			v.take(first)

			s := v.stored(t, target)
			again := s.Plan(r)
			if again.Changes != (Changes{}) || !reflect.DeepEqual(again.after.seals, first.after.seals) {
				t.Fatalf("seed %d: the second plan has %+v, or other checksums", seed, again.Changes)
			}
			expectStored(t, s, r)
		}
	})
}

// expectStored checks that the accessors of s give back the result.
func expectStored(t *testing.T, s *Stored, r *Result) {
	t.Helper()
	type edge struct {
		child, parent int64
		weight        any
	}

	got := map[edge]int{}
	for _, e := range s.Edges() {
		got[edge{child: e.Child, parent: e.Parent, weight: e.Weight}]++
	}
	want := map[edge]int{}
	for _, e := range r.Tree.Edges() {
		want[edge{child: idOf(e.U), parent: idOf(e.V), weight: Weight(r.Family.Scale, e.Weight)}]++
	}
	if !maps.Equal(got, want) {
		t.Fatalf("the stored tree is %v, want %v", got, want)
	}

	for _, part := range s.Conditions(r).All() {
		if part.Altered || part.State == Complete && (!part.OfGraph || !part.SameNames) {
			t.Fatalf("a part is %+v", part)
		}
	}

	coarse, fine := s.Levels(r.IDs)
	if !slices.Equal(coarse, r.Clusters.Coarse) || !slices.Equal(fine, r.Clusters.Fine) {
		t.Fatalf("the stored levels are %v and %v", coarse, fine)
	}
	if wrong, strays := s.Misplaced(r, r.Tree.Edges()); wrong != nil || strays != nil {
		t.Fatalf("the nodes %v are misplaced, and %v are strays", wrong, strays)
	}
	if lacking, strays := s.Mislabelled(r.IDs); lacking != nil || strays != nil {
		t.Fatalf("the nodes %v lack a cluster, and %v are strays", lacking, strays)
	}
}

// edited returns another value of the same type.
func edited(value any) any {
	switch value := value.(type) {
	case int64:
		return value + 1
	case float64:
		return value + 1
	case string:
		return value + "'"
	case []any:
		return append([]any{int64(7)}, value...)
	}
	panic("no such value is stored")
}

// eachEdit changes each stored value in turn, calls check, and puts the value back. It leaves
// out the numbers that a plan takes over from what is stored, and the keys of the records.
func eachEdit(v *values, target Target, check func(what string)) {
	for id, node := range maps.Clone(v.nodes) {
		for name, value := range node {
			isComponentNumber := name == target.TreeProperty && target.TreeRel != ""
			isPlaceOfCentroid := name == target.TreeProperty && target.TreeRel == ""
			switch {
			case isComponentNumber:
				v.set(id, name, append(slices.Clone(value.([]any)), int64(7)))
			case isPlaceOfCentroid:
				continue
			default:
				v.set(id, name, edited(value))
			}
			check(name)
			v.set(id, name, value)
		}
	}

	for i, e := range v.edges {
		v.edges[i].Weight = edited(e.Weight)
		check("the weight of a relationship")
		v.edges[i] = e
	}

	for _, r := range slices.Concat(v.measures, v.cycles) {
		for key, value := range maps.Clone(r.properties) {
			if key == "job" || key == "id" {
				continue
			}
			r.properties[key] = edited(value)
			check(key)
			r.properties[key] = value
		}
	}
}

func TestOneChangedValueIsOneChange(t *testing.T) {
	inBothForms(t, func(t *testing.T, target Target) {
		for seed := range testgraphs.Seeds(200) {
			r := randomResult(t, seed)
			v := valuesOf(t, target, r)

			eachEdit(v, target, func(what string) {
				if changes := v.plan(t, target, r).Changes; changes.Total() != 1 {
					t.Fatalf("seed %d: an edit of %s gives %+v", seed, what, changes)
				}
				parts := v.stored(t, target).Conditions(r).All()
				if !slices.ContainsFunc(parts, func(part Condition) bool { return part.Altered }) {
					t.Fatalf("seed %d: an edit of %s breaks no seal", seed, what)
				}
			})
		}
	})
}

// An edited number of a node may renumber others, but one plan still mends the tree.
func TestOnePlanMendsAnEditedPlace(t *testing.T) {
	inBothForms(t, func(t *testing.T, target Target) {
		for seed := range testgraphs.Seeds(400) {
			r := randomResult(t, seed)
			if len(r.IDs) == 0 {
				continue
			}
			v := valuesOf(t, target, r)
			rng := testgraphs.Rand(seed)
			v.set(r.IDs[rng.IntN(len(r.IDs))], "tree", list(rng.Int64N(12)-1, rng.Int64N(12)-1))

			v.take(v.plan(t, target, r))
			expectStored(t, v.stored(t, target), r)
			expectChanges(t, v.plan(t, target, r), Changes{})
		}
	})
}

func TestRemovalLeavesNothing(t *testing.T) {
	inBothForms(t, func(t *testing.T, target Target) {
		for seed := range testgraphs.Seeds(100) {
			r := randomResult(t, seed)
			v := noValues()
			write := v.plan(t, target, r)
			v.take(write)

			removal := v.stored(t, target).PlanRemoval()
			if removal.Changes.Total() != write.Changes.Total() {
				t.Fatalf("seed %d: %+v were written, and %+v are removed", seed, write.Changes, removal.Changes)
			}
			v.take(removal)
			if len(v.nodes)+len(v.edges)+len(v.measures)+len(v.cycles) > 0 || removal.after.State != Absent {
				t.Fatalf("seed %d: %+v is left", seed, v)
			}
		}
	})
}

func TestForeignValuesAreRefusedAndNotRemoved(t *testing.T) {
	r := path(t, 5, 2)
	const outsider = 999

	v := valuesOf(t, asRelationships, r)
	v.set(outsider, "cluster", "mine")
	must(t, v.stored(t, asRelationships).CheckUnused(r.IDs))
	expectTaken(t, v.stored(t, asRelationships).CheckUnused([]int64{outsider}), "--cluster-property")

	foreign := StoredEdge{ID: v.newID(), Child: idOf(0), Parent: idOf(2)}
	v.edges = append(v.edges, foreign)
	expectTaken(t, v.stored(t, asRelationships).CheckUnused(r.IDs), "--tree-rel")

	v.take(v.stored(t, asRelationships).PlanRemoval())
	wantNodes := map[int64]properties{outsider: {"cluster": "mine"}}
	if !reflect.DeepEqual(v.nodes, wantNodes) || !slices.Equal(v.edges, []StoredEdge{foreign}) {
		t.Errorf("the removal leaves %v and %v", v.nodes, v.edges)
	}
}

func expectTaken(t *testing.T, err error, flag string) {
	t.Helper()
	var taken fault.Taken
	if !errors.As(err, &taken) || taken.Flag != flag {
		t.Errorf("got %v, want a name that is taken and %s", err, flag)
	}
}
