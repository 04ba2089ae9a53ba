package cypher

import "ghsync/internal/statement"

// relationshipTree writes the queries for a tree that is stored as relationships, each from a
// child to its parent.
//
// A deleted node takes some of the relationships with it. A path that is still there gives the
// right answer, but a missing path proves nothing. So each node also stores its place, a list of
// two items: the number of its component, and 1 if the node had children or else 0.
// A tree in format 1 has no places.
type relationshipTree struct{ queryWriter }

func (t relationshipTree) hasPlaces() bool { return t.TreeProperty != "" }

// rel returns the type of the tree's relationships, as in a pattern.
func (t relationshipTree) rel() string { return Quote(t.TreeRel) }

// count returns the expression for the number of the tree's relationships.
func (t relationshipTree) count() string { return statement.CountOf("()-[:" + t.rel() + "]->()") }

// isWhole is the predicate that the tree has as many relationships as the last sync wrote.
func (t relationshipTree) isWhole() string { return t.count() + " = job.treeEdges" }

// isRoot is the predicate that a node has no parent.
func (t relationshipTree) isRoot(variable string) string {
	return "NOT " + statement.Exists("("+variable+")-[:"+t.rel()+"]->()")
}

// wasLeaf is the predicate that a node had no children at the last sync.
func (t relationshipTree) wasLeaf(variable string) string { return t.place(variable) + "[1] = 0" }

func (t relationshipTree) complete() string { return t.completeWhere("") }

// completeWhere binds job if the tree is complete, has places, and passes the predicate.
func (t relationshipTree) completeWhere(predicate string) string {
	return t.jobWhere(predicate, entry("treeState", "complete"), entry("treeProperty", t.treeProperties.place))
}

// usable binds job if the tree is complete. If the tree has places, it must also have no more
// relationships than the last sync wrote.
func (t relationshipTree) usable() string {
	if !t.hasPlaces() {
		return t.job(entry("treeState", "complete"))
	}
	return t.completeWhere(t.count() + " <= job.treeEdges")
}

// damageCheck describes clauses that withhold an answer which a deleted node may have spoilt.
type damageCheck struct {
	// keep lists the variables that later clauses need.
	keep string
	// among is a predicate on a node m that chooses the components to check. Empty means all.
	among string
	// unless is an optional predicate under which the answer is right in spite of any damage.
	unless string
}

// unbroken lets a row pass only if no checked component has fallen apart. A component that has
// fallen apart has several roots. The search for roots runs only if relationships are missing.
func (t relationshipTree) unbroken(check damageCheck) string {
	if !t.hasPlaces() {
		return statement.Keep(check.keep, t.isWhole())
	}

	sure := t.isWhole()
	if check.unless != "" {
		sure += " OR " + check.unless
	}
	roots := t.nodes("m", "NOT sure", t.place("m")+" IS NOT NULL", check.among, t.isRoot("m"))
	counts := "count(m) AS pieces, count(DISTINCT " + t.component("m") + ") AS components"
	return lines(
		"WITH "+check.keep+", "+sure+" AS sure",
		"OPTIONAL "+roots,
		"WITH "+check.keep+", "+counts+" WHERE pieces = components",
	)
}

// path binds a, b and the path between them, which is null if the two were not connected.
// It uses shortestPath, because two variable-length patterns that meet would exhaust the
// server's memory on a deep tree.
func (t relationshipTree) path() string {
	const isOwnPath = "all(t IN relationships(path) WHERE t.ghsyncJob = job.name)"
	wereApart := t.isWhole()
	if t.hasPlaces() {
		wereApart = t.component("a") + " <> " + t.component("b")
	}
	isTrusted := lines(
		"CASE WHEN path IS NULL THEN "+wereApart,
		"  ELSE "+isOwnPath+" END",
	)
	return lines(
		t.usable(),
		t.find("a", "b"),
		"OPTIONAL MATCH path = shortestPath((a)-[:"+t.rel()+"*0..]-(b))",
		statement.Keep("job, a, b, path", isTrusted),
	)
}

func (t relationshipTree) value() string {
	return lines(
		t.path(),
		"RETURN CASE WHEN path IS NULL THEN 0 ELSE reduce(least = null, t IN relationships(path) |",
		"  CASE WHEN least <= t.weight THEN least ELSE t.weight END) END AS value",
	)
}

// top binds a, b and top, the node whose subtree is one side of their minimum cut. That node is
// the child of the lightest edge on their path. If there is no path, it is the root above a.
func (t relationshipTree) top() string {
	return lines(
		t.path(),
		"WITH job, a, b, reduce(least = null, t IN relationships(path) |",
		"  CASE WHEN least.weight <= t.weight THEN least ELSE t END) AS lightest",
		"WITH job, a, b, coalesce(startNode(lightest), a) AS start, lightest WHERE a <> b",
		"MATCH (start)-[:"+t.rel()+"*0..]->(top)",
		"WHERE CASE WHEN lightest IS NULL THEN "+t.isRoot("top")+" ELSE top = start END",
		"WITH job, a, b, top, lightest LIMIT 1",
		t.unbroken(damageCheck{
			keep:   "a, b, top",
			among:  t.withAOrB("m"),
			unless: "lightest IS NOT NULL AND " + t.wasLeaf("top"),
		}),
	)
}

func (t relationshipTree) side() string {
	return lines(
		t.top(),
		"MATCH (top)<-[:"+t.rel()+"*0..]-(n)",
	)
}

// smallerSide compares the subtree under top with the whole of the components of a and b.
func (t relationshipTree) smallerSide() string {
	return lines(
		t.top(),
		"UNWIND [a, b] AS terminal",
		"MATCH (terminal)-[:"+t.rel()+"*0..]->(root) WHERE "+t.isRoot("root"),
		"WITH DISTINCT top, root",
		"MATCH (root)<-[:"+t.rel()+"*0..]-(m)",
		"WITH top, collect(m) AS whole",
		"WITH whole, [(top)<-[:"+t.rel()+"*0..]-(m) | m] AS below",
		"UNWIND CASE WHEN 2 * size(below) <= size(whole) THEN below ELSE [m IN whole WHERE NOT m IN below] END AS n",
	)
}

// wholeTree binds job if the tree is usable, and none of its components has fallen apart.
func (t relationshipTree) wholeTree() string {
	return lines(
		t.usable(),
		t.unbroken(damageCheck{keep: "job"}),
	)
}

func (t relationshipTree) edges() string {
	return lines(
		t.wholeTree(),
		"MATCH (child)-[t:"+t.rel()+"]->(parent)",
		"WITH child, parent, t.weight AS weight",
	)
}

// groups takes as top the highest node that a node reaches over edges that weigh at least $k.
func (t relationshipTree) groups() string {
	return lines(
		t.wholeTree(),
		"MATCH (top)<-[t:"+t.rel()+"]-() WHERE t.weight >= $k",
		"WITH DISTINCT top",
		"WHERE NOT "+statement.Exists("(top)-[up:"+t.rel()+"]->() WHERE up.weight >= $k"),
		"MATCH path = (top)<-[:"+t.rel()+"*0..]-(n) WHERE all(t IN relationships(path) WHERE t.weight >= $k)",
	)
}
