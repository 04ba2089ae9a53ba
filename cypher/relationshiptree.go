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
func (t relationshipTree) rel() string { return statement.Readable(t.TreeRel) }

// steps returns the part of a pattern for any number of the tree's relationships.
func (t relationshipTree) steps() string { return "[:" + t.rel() + "*0..]" }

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

func (t relationshipTree) complete() string {
	return t.job(treeIsComplete, "", entry("treeState", "complete"), entry("treeProperty", t.treeProperties.place))
}

// usable binds job if the tree is complete. If the tree has places, it must also have no more
// relationships than the last sync wrote.
func (t relationshipTree) usable() string {
	if !t.hasPlaces() {
		return t.job(treeIsComplete, "", entry("treeState", "complete"))
	}
	return t.job(
		"Answer only if the tree is complete, and nobody has added relationships to it.",
		t.count()+" <= job.treeEdges",
		entry("treeState", "complete"),
		entry("treeProperty", t.treeProperties.place),
	)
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
		return t.guard(
			t.comment("Stop if the tree has lost relationships."),
			"WITH "+check.keep+", "+t.isWhole()+" AS sure WHERE sure",
		)
	}

	sure := t.isWhole()
	if check.unless != "" {
		sure += "\n  OR (" + check.unless + ")"
	}
	roots := t.nodes("m", "NOT sure", t.place("m")+" IS NOT NULL", check.among, t.isRoot("m"))
	counts := "count(m) AS roots, count(DISTINCT " + t.component("m") + ") AS components"
	return t.guard(
		t.comment("Stop if a deleted node has split the tree, so that a component has several roots."),
		"WITH "+check.keep+", "+sure+" AS sure",
		"OPTIONAL "+roots,
		filtered("WITH "+check.keep+", "+counts, "roots = components"),
	)
}

// treePath is the pattern that binds path to the tree's path between a and b. It uses shortestPath,
// because two variable-length patterns that meet would exhaust the server's memory on a deep tree.
func (t relationshipTree) treePath() string {
	return "path = shortestPath((a)-" + t.steps() + "-(b))"
}

// path binds a, b and the path between them, which is null if the two were not connected.
func (t relationshipTree) path() string {
	wereApart := t.isWhole()
	if t.hasPlaces() {
		wereApart = t.component("a") + " <> " + t.component("b")
	}
	return lines(
		t.usable(),
		t.find(t.TreeProperty, "a", "b"),
		t.comment("Follow the tree from a to b. There is no path between two components."),
		"OPTIONAL MATCH "+t.treePath(),
		// The test has a column of its own. See statement.Keep for the reason.
		t.guard(
			t.comment("Stop if a deleted node has taken the path with it, or if the path is not the job's own."),
			"WITH job, a, b, path, CASE WHEN path IS NULL THEN "+wereApart,
			"  ELSE all(edge IN relationships(path) WHERE edge.ghsyncJob = job.name) END AS intact",
			"WHERE intact",
		),
	)
}

func (t relationshipTree) value() string {
	return lines(
		t.path(),
		t.comment("The value is the lightest weight on the path, or 0 without a path."),
		"WITH a, b, coalesce([edge IN relationships(path) | edge.weight], [0]) AS weights",
		"RETURN reduce(least = weights[0], w IN weights | CASE WHEN w < least THEN w ELSE least END) AS value",
	)
}

// top binds a, b and top, the node whose subtree is one side of their minimum cut. That node is
// the child of the lightest edge on their path. If there is no path, it is the root above a.
func (t relationshipTree) top() string {
	return lines(
		t.path(),
		t.comment("The lightest edge on the path stands for the cut."),
		"WITH job, a, b, reduce(least = null, edge IN relationships(path) |",
		"  CASE WHEN least.weight <= edge.weight THEN least ELSE edge END) AS lightest",
		t.comment("One side has the child of that edge at its top. Without a path, it has the root above a."),
		"WITH job, a, b, lightest, coalesce(startNode(lightest), a) AS start WHERE a <> b",
		"MATCH (start)-"+t.steps()+"->(top)",
		"WHERE CASE WHEN lightest IS NULL THEN "+t.isRoot("top")+" ELSE top = start END",
		"WITH job, a, b, top, lightest LIMIT 1",
		t.unbroken(damageCheck{
			keep:   "a, b, top",
			among:  t.withAOrB("m"),
			unless: "lightest IS NOT NULL AND " + t.wasLeaf("top"),
		}),
	)
}

// subtree binds n to top, and to each node below top.
func (t relationshipTree) subtree() string {
	return lines(
		t.comment("The side is all that hangs from its top."),
		"MATCH (top)<-"+t.steps()+"-(n)",
	)
}

func (t relationshipTree) side() string { return lines(t.top(), t.subtree()) }

func (t relationshipTree) linkedSide() string { return t.side() }

func (t relationshipTree) smallerSide() string { return lines(t.top(), t.smallerPart()) }

// smallerPart binds n to the subtree of top, or else to the rest of the components of a and b.
func (t relationshipTree) smallerPart() string {
	return lines(
		t.comment("Collect all nodes in the components of a and b."),
		"UNWIND [a, b] AS terminal",
		"MATCH (terminal)-"+t.steps()+"->(root) WHERE "+t.isRoot("root"),
		"WITH DISTINCT top, root",
		"MATCH (root)<-"+t.steps()+"-(m)",
		"WITH top, collect(m) AS whole",
		t.comment("Take the nodes that hang from top, or the others if those are fewer."),
		"WITH whole, [(top)<-"+t.steps()+"-(m) | m] AS below",
		"UNWIND CASE WHEN 2 * size(below) <= size(whole) THEN below",
		"  ELSE [m IN whole WHERE NOT m IN below] END AS n",
	)
}

// wholeTree lets a row pass if the tree is usable, and none of its components has fallen apart.
func (t relationshipTree) wholeTree() string {
	return lines(
		t.usable(),
		t.unbroken(damageCheck{keep: "job"}),
	)
}

func (t relationshipTree) edges() string {
	return lines(
		t.wholeTree(),
		t.comment("Each edge of the tree stands for a minimum cut between its two ends."),
		"MATCH (child)-[edge:"+t.rel()+"]->(parent)",
	)
}

func (t relationshipTree) edgeWeight() string { return "edge.weight" }

// groups takes as top the highest node that a node reaches over edges that weigh at least $k.
func (t relationshipTree) groups() string {
	return lines(
		t.wholeTree(),
		t.comment("Edges that weigh at least $k hold a group together. Find the top node of each group."),
		"MATCH (top)<-[down:"+t.rel()+"]-() WHERE down.weight >= $k",
		"WITH DISTINCT top",
		"WHERE NOT "+statement.Exists("(top)-[up:"+t.rel()+"]->() WHERE up.weight >= $k"),
		t.comment("The group is all that hangs from its top by such edges."),
		"MATCH path = (top)<-"+t.steps()+"-(n)",
		"WHERE all(edge IN relationships(path) WHERE edge.weight >= $k)",
	)
}
