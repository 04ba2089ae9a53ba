package integration_test

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"
)

// step is one kind of thing that a walk does between two syncs.
type step struct {
	take func(w *walk)
	// editsResult says that the step changes what ghsync has stored, and not the graph or a flag.
	editsResult bool
}

var allSteps = []step{
	{take: (*walk).addLink},
	{take: (*walk).deleteLink},
	{take: (*walk).addNode},
	{take: (*walk).deleteNode},
	{take: (*walk).unselectNode},
	{take: (*walk).renameNode},
	{take: (*walk).writeCactus},
	{take: toggle("key", "name", "code")},
	{take: toggle("tree-as", "relationships", "properties")},
	{take: toggle("max-size", "0", "3")},
	{take: (*walk).leaveOutAPart},
	{take: toggle("weight", "w", "")},
	{take: toggle("source-where", "", "n.v IN [8, 9, 100]")},
	{editsResult: true, take: editValue(userNodes, nudged)},
	{editsResult: true, take: editValue(userNodes, removed)},
	{editsResult: true, take: editValue(userNodes, asText)},
	{editsResult: true, take: editValue(treeEdges, nudged)},
	{editsResult: true, take: editValue(treeEdges, removed)},
	{editsResult: true, take: editValue(records, nudged)},
	{editsResult: true, take: editValue(records, removed)},
	{editsResult: true, take: editValue(jobRecord, nudged)},
	{editsResult: true, take: editValue(jobRecord, removed)},
	{editsResult: true, take: deleteOne(treeEdges)},
	{editsResult: true, take: deleteOne(records)},
	{editsResult: true, take: (*walk).swapClusters},
}

// do runs a statement, and notes it in the history.
func (w *walk) do(text string, params ...any) {
	w.history = append(w.history, fmt.Sprintf("%s %.200s", text, fmt.Sprintln(params...)))
	w.query(text, params...)
}

// someNode returns the id of a selected node. Half of the time, that is a node of the two cliques.
func (w *walk) someNode() any {
	ids := w.query("MATCH (n:Person) RETURN id(n) ORDER BY n.v")
	if w.rng.IntN(2) == 0 {
		return ids[w.rng.IntN(10)][0]
	}
	return ids[w.rng.IntN(len(ids))][0]
}

func (w *walk) newName() string {
	w.newNames++
	return fmt.Sprint("a new name ", w.newNames)
}

func (w *walk) addLink() {
	w.do("MATCH (a), (b) WHERE id(a) = $a AND id(b) = $b CREATE (a)-[:MAILED {w: 1.5}]->(b)",
		"a", w.someNode(), "b", w.someNode())
}

func (w *walk) deleteLink() {
	w.do("MATCH (n)-[r:MAILED]-(m) WHERE id(n) = $n WITH r, m ORDER BY m.v LIMIT 1 DELETE r", "n", w.someNode())
}

func (w *walk) addNode() {
	w.do("MATCH (a) WHERE id(a) = $a CREATE (a)-[:MAILED {w: 3.0}]->(:Person {name: $name, code: $name, v: $v})",
		"a", w.someNode(), "name", w.newName(), "v", 1000+w.newNames)
}

func (w *walk) deleteNode() {
	w.do("MATCH (n) WHERE id(n) = $n DETACH DELETE n", "n", w.someNode())
}

func (w *walk) unselectNode() {
	w.do("MATCH (n) WHERE id(n) = $n SET n:Former REMOVE n:Person", "n", w.someNode())
}

// renameNode moves a node from the end of the order of names to its start.
func (w *walk) renameNode() {
	key := w.flags["key"]
	w.do("MATCH (n:Person) WITH n ORDER BY n."+key+" DESC LIMIT 1 SET n."+key+" = $name", "name", w.newName())
}

func (w *walk) writeCactus() {
	o := finish(w.T, w.ghsync.Command(w.Context(), "cactus", "--write", "--core", "2"))
	w.history = append(w.history, fmt.Sprint("cactus --write, which exits with ", o.code))
}

func (w *walk) setFlag(name, value string) {
	w.flags[name] = value
	w.changed = append(w.changed, "--"+name+"="+value)
	w.history = append(w.history, "--"+name+"="+value)
}

// toggle returns a step that gives a flag its other value. A flag that is not set has the usual one.
func toggle(name, usual, other string) func(w *walk) {
	return func(w *walk) {
		value, isSet := w.flags[name]
		if isSet && value == other {
			w.setFlag(name, usual)
		} else {
			w.setFlag(name, other)
		}
	}
}

// leaveOutAPart leaves out the tree, or the clusters, or neither.
func (w *walk) leaveOutAPart() {
	choice := w.rng.IntN(3)
	w.setFlag("no-tree", fmt.Sprint(choice == 0))
	w.setFlag("no-cluster", fmt.Sprint(choice == 1))
}

// These clauses bind x to the things that hold stored values. The walk finds the values by
// looking, and so also meets any that ghsync's own description should lack.
const (
	userNodes = "MATCH (x:Person) "
	treeEdges = "MATCH ()-[x:CUT_TREE]->() "
	records   = "MATCH (x) WHERE x:GhsyncCluster OR x:GhsyncCactusCycle WITH x "
	jobRecord = "MATCH (x:GhsyncJob) "
)

// notStored are the user's own properties. The last two, name and format, also say which job a
// record is and whether this release may touch it.
var notStored = []string{"code", "v", "name", "format"}

// storedValue is one property of one node or relationship.
type storedValue struct {
	holder, value any
}

// storedValues returns the values that the things hold, by their keys.
func (w *walk) storedValues(things string) map[string][]storedValue {
	byKey := map[string][]storedValue{}
	for _, row := range w.query(things + "RETURN id(x), properties(x) ORDER BY id(x)") {
		for key, value := range row[1].(map[string]any) {
			if !slices.Contains(notStored, key) {
				byKey[key] = append(byKey[key], storedValue{holder: row[0], value: value})
			}
		}
	}
	return byKey
}

// editValue returns a step that changes one stored value of the things.
func editValue(things string, change edit) func(w *walk) {
	return func(w *walk) {
		byKey := w.storedValues(things)
		if len(byKey) == 0 {
			return
		}
		keys := slices.Sorted(maps.Keys(byKey))
		w.editKey(things, keys[w.rng.IntN(len(keys))], change)
	}
}

// editKey changes the value under a key on one of the things.
func (w *walk) editKey(things, key string, change edit) {
	values := w.storedValues(things)[key]
	if len(values) == 0 {
		return
	}
	old := values[w.rng.IntN(len(values))]
	w.do(things+"WHERE id(x) = $x SET x."+key+" = $value", "x", old.holder, "value", change(w, old.value))
}

// edit returns what to put in the place of a value.
type edit func(w *walk, value any) any

func removed(*walk, any) any { return nil }

func asText(_ *walk, value any) any { return fmt.Sprint("was ", value) }

// nudged returns a value of the same type that differs a little, or by a round number.
func nudged(w *walk, value any) any {
	switch value := value.(type) {
	case int64:
		return value + []int64{1, -1, 1_000_000, math.MaxInt32, 1 << 32}[w.rng.IntN(5)]
	case float64:
		return []float64{value + 1, math.Nextafter(value, 1e9) + 1e-12}[w.rng.IntN(2)]
	case bool:
		return !value
	case time.Time:
		return value.Add(time.Hour)
	case []any:
		if len(value) == 0 {
			return []any{"new"}
		}
		changed := slices.Clone(value)
		i := w.rng.IntN(len(value))
		changed[i] = nudged(w, value[i])
		return changed
	}
	return strings.ToUpper(fmt.Sprint(value)) + "x"
}

func deleteOne(things string) func(w *walk) {
	return func(w *walk) {
		ids := w.query(things + "RETURN id(x) ORDER BY id(x)")
		if len(ids) > 0 {
			w.do(things+"WHERE id(x) = $x DELETE x", "x", ids[w.rng.IntN(len(ids))][0])
		}
	}
}

// swapClusters lets a node of each clique have the other's clusters. Both nodes have a link to the
// other clique, so the clusters stay connected and keep their sizes.
func (w *walk) swapClusters() {
	const pair = "MATCH (a:Person {v: 0}), (b:Person {v: 6}) WHERE a.cutCluster <> b.cutCluster "
	if w.query(pair+"RETURN 1") == nil {
		return
	}
	for _, key := range words("cutClusterPath cutClusterCoarse cutClusterFine cutCluster") {
		w.do(pair + fmt.Sprintf("WITH a, b, a.%[1]s AS x, b.%[1]s AS y SET a.%[1]s = y, b.%[1]s = x", key))
	}
}
