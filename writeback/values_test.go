package writeback

import (
	"maps"
	"reflect"
	"slices"
	"testing"

	"ghsync/internal/bolt"
	"ghsync/internal/testgraphs"
	"ghsync/solver/cactus"
	"ghsync/solver/cluster"
	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
)

// Planning is a function of values, so its tests need no database. This file builds those values.

var asRelationships = Target{
	TreeRel:         "TREE",
	TreeProperty:    "tree",
	ClusterProperty: "cluster",
	CactusProperty:  "cactus",
}

var asProperties = Target{TreeProperty: "tree", ClusterProperty: "cluster", CactusProperty: "cactus"}

func inBothForms(t *testing.T, test func(t *testing.T, target Target)) {
	t.Run("relationships", func(t *testing.T) { test(t, asRelationships) })
	t.Run("properties", func(t *testing.T) { test(t, asProperties) })
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// idOf is the id that the tests give a node.
func idOf(v graph.Node) int64 {
	return 100 + int64(v)
}

// solve returns a graph's tree, its clusters and, if it is connected, its cactus.
func solve(t *testing.T, n int, edges []graph.Edge, decimals int) *Result {
	t.Helper()
	family, err := graph.NewFamily(testgraphs.Names(n), []graph.Window{{Label: "all", Edges: edges}})
	must(t, err)
	family.Scale.Decimals = decimals
	_, components := family.Sum.Components()

	r := &Result{
		Family: family,
		Counts: Counts{Nodes: n, Edges: family.Sum.NumEdges(), Windows: 1, Components: components},
	}
	var nodes []graph.Node
	for v := range graph.Node(n) {
		nodes = append(nodes, v)
		r.IDs = append(r.IDs, idOf(v))
	}

	r.Tree, err = cuttree.Build(t.Context(), family.Sum, cuttree.Options{Workers: 1})
	must(t, err)
	r.Clusters, err = cluster.Build(t.Context(), family, cluster.Options{Workers: 1})
	must(t, err)

	window := CactusWindow{Label: "all"}
	if components == 1 && n > 1 {
		whole, err := cactus.Build(t.Context(), family.Sum)
		must(t, err)
		window.Components = []CactusComponent{{Nodes: nodes, Cactus: whole}}
	}
	r.Cacti = &Cacti{Windows: []CactusWindow{window}}
	return r
}

// only returns the result with just the given parts.
func only(r *Result, parts ...part) *Result {
	narrowed := *r
	if !slices.Contains(parts, treePart) {
		narrowed.Tree = nil
	}
	if !slices.Contains(parts, clusterPart) {
		narrowed.Clusters = nil
	}
	if !slices.Contains(parts, cactusPart) {
		narrowed.Cacti = nil
	}
	return &narrowed
}

// values is all that a job has stored, in the types that the driver returns.
type values struct {
	job              properties
	nodes            map[int64]properties // the user's, by id
	edges            []StoredEdge
	measures, cycles []record
	lastID           int64 // of a relationship or a record
}

func noValues() *values {
	return &values{job: jobAsRead(NewJob("test")), nodes: map[int64]properties{}}
}

// valuesOf returns what a first write of the result stores.
func valuesOf(t *testing.T, target Target, r *Result) *values {
	t.Helper()
	v := noValues()
	v.take(v.plan(t, target, r))
	return v
}

// asRead converts a value to the types in which the driver returns it.
func asRead(value any) any {
	if number, ok := value.(int); ok {
		return int64(number)
	}
	list := reflect.ValueOf(value)
	if list.Kind() != reflect.Slice {
		return value
	}

	items := make([]any, list.Len())
	for i := range items {
		items[i] = list.Index(i).Interface()
	}
	return items
}

func jobAsRead(job Job) properties {
	read := properties{"name": job.Name}
	for key, value := range job.properties() {
		read[key] = asRead(value)
	}
	return read
}

// stored returns the values under a target's names, as the argument of planning.
func (v *values) stored(t *testing.T, target Target) *Stored {
	t.Helper()
	job, err := decodeJob(v.job).Adopt(target, nil)
	must(t, err)

	s := newStored(job, target, job.Stored())
	s.Tree = v.edges
	s.records[clusterPart].nodes = v.measures
	s.records[cactusPart].nodes = v.cycles

	var groups []group
	for id, node := range v.nodes {
		columns := bolt.Record{[]any{[]any{id}}}
		for _, name := range s.owned() {
			columns = append(columns, []any{node[name]})
		}
		groups = append(groups, s.decodeGroup(columns, 0))
	}
	for p := range numParts {
		s.marks[p].add(groups, p, len(groups))
	}
	s.reclaim()
	return s
}

func (v *values) plan(t *testing.T, target Target, r *Result) *Plan {
	t.Helper()
	return v.stored(t, target).Plan(r)
}

// take changes the values as a plan says.
func (v *values) take(p *Plan) {
	v.job = jobAsRead(p.after)
	v.takeEdges(p.edges, p.guard.Result)
	for _, changes := range p.marks {
		v.takeMarks(changes, p.guard.Result)
	}
	v.measures = v.takeRecords(v.measures, p.records[clusterPart])
	v.cycles = v.takeRecords(v.cycles, p.records[cactusPart])
}

func (v *values) newID() int64 {
	v.lastID++
	return v.lastID
}

func (v *values) takeEdges(c edgeChanges, r *Result) {
	var kept []StoredEdge
	for _, e := range v.edges {
		for _, change := range c.reweighed {
			if change.id == e.ID {
				e.Weight = Weight(r.Family.Scale, change.wanted.Weight)
			}
		}
		if !slices.Contains(c.deleted, relationship{child: e.Child, id: e.ID}) {
			kept = append(kept, e)
		}
	}

	v.edges = kept
	for _, e := range c.created {
		weight := Weight(r.Family.Scale, e.Weight)
		created := StoredEdge{ID: v.newID(), Child: r.IDs[e.U], Parent: r.IDs[e.V], Weight: weight, Own: true}
		v.edges = append(v.edges, created)
	}
}

func (v *values) takeMarks(c markChanges, r *Result) {
	for _, removed := range c.removed {
		for _, name := range c.stored.owned {
			v.set(removed.node, name, nil)
		}
	}
	for _, node := range c.set {
		for column, value := range c.rowOf(node) {
			if c.touched.has(column) {
				v.set(r.IDs[node], c.stored.all[column], asRead(value))
			}
		}
	}
}

// set gives a node a property, or with nil removes it. Only nodes with properties are kept.
func (v *values) set(id int64, name string, value any) {
	node := properties{}
	maps.Copy(node, v.nodes[id])
	node[name] = value
	if value == nil {
		delete(node, name)
	}

	v.nodes[id] = node
	if len(node) == 0 {
		delete(v.nodes, id)
	}
}

func (v *values) takeRecords(old []record, c recordChanges) []record {
	var kept []record
	for _, r := range old {
		if i := slices.Index(c.updated, r.node); i >= 0 {
			r.properties = c.updates[i].(properties)
		}
		if !slices.Contains(c.deleted, r.node) {
			kept = append(kept, r)
		}
	}

	for _, created := range c.created {
		kept = append(kept, record{node: v.newID(), properties: created.(properties)})
	}
	return kept
}
