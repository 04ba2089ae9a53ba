package cypher

import "ghsync/internal/statement"

// relationshipTree writes queries that walk the tree's relationships. A deleted node takes
// some of those with it. A path that is still there is right, but the lack of one is not, so
// each node also holds the number of its component, and whether it had children.
type relationshipTree struct{ queryWriter }

func (t relationshipTree) marked() bool { return t.TreeProperty != "" }

func (t relationshipTree) rel() string { return Quote(t.TreeRel) }

func (t relationshipTree) count() string { return statement.CountOf("()-[:" + t.rel() + "]->()") }

func (t relationshipTree) isTop(variable string) string {
	return "NOT " + statement.Exists("("+variable+")-[:"+t.rel()+"]->()")
}

func (t relationshipTree) complete() string {
	return t.job("", "treeState", "complete", "treeProperty", t.treeMarks[0])
}

// usable binds job if the tree is complete, and nobody has added to it.
func (t relationshipTree) usable() string {
	if !t.marked() {
		return t.job("", "treeState", "complete")
	}
	return t.job(t.count()+" <= job.treeEdges", "treeState", "complete", "treeProperty", t.treeMarks[0])
}

func (t relationshipTree) isWhole() string { return t.count() + " = job.treeEdges" }

// unbroken keeps the variables only if no component has fallen apart, among those of the nodes
// m that pass a predicate, or if the answer holds anyway. A broken component has two nodes
// without a parent, which are looked for only if relationships are missing.
func (t relationshipTree) unbroken(variables, among, anyway string) string {
	if !t.marked() {
		return statement.Keep(variables, t.isWhole())
	}
	if anyway != "" {
		anyway = " OR " + anyway
	}
	return lines(
		"WITH "+variables+", "+t.isWhole()+anyway+" AS sure",
		"OPTIONAL "+t.nodes("m", "NOT sure", t.place("m")+" IS NOT NULL", among, t.isTop("m")),
		"WITH "+variables+", count(m) AS pieces, count(DISTINCT "+t.place("m")+"[0]) AS components WHERE pieces = components",
	)
}

// path binds a, b and the path between them, null if they were not connected. Two
// variable-length patterns that meet would exhaust the memory on a deep tree.
func (t relationshipTree) path() string {
	apart := t.isWhole()
	if t.marked() {
		apart = t.place("a") + "[0] <> " + t.place("b") + "[0]"
	}
	return lines(
		t.usable(), t.find("a", "b"),
		"OPTIONAL MATCH path = shortestPath((a)-[:"+t.rel()+"*0..]-(b))",
		statement.Keep("job, a, b, path", "CASE WHEN path IS NULL THEN "+apart+"\n  ELSE all(t IN relationships(path) WHERE t.ghsyncJob = job.name) END"),
	)
}

func (t relationshipTree) value() string {
	return lines(
		t.path(),
		"RETURN CASE WHEN path IS NULL THEN 0 ELSE reduce(least = null, t IN relationships(path) |",
		"  CASE WHEN least <= t.weight THEN least ELSE t.weight END) END AS value",
	)
}

// top binds top to the child under the path's lightest edge, or with no path to the root of a.
func (t relationshipTree) top() string {
	return lines(
		t.path(),
		"WITH job, a, b, reduce(least = null, t IN relationships(path) |",
		"  CASE WHEN least.weight <= t.weight THEN least ELSE t END) AS lightest",
		"WITH job, a, b, coalesce(startNode(lightest), a) AS start, lightest WHERE a <> b",
		"MATCH (start)-[:"+t.rel()+"*0..]->(top)",
		"WHERE CASE WHEN lightest IS NULL THEN "+t.isTop("top")+" ELSE top = start END",
		"WITH job, a, b, top, lightest LIMIT 1",
		t.unbroken("a, b, top", t.place("m")+"[0] IN ["+t.place("a")+"[0], "+t.place("b")+"[0]]", "lightest IS NOT NULL AND "+t.place("top")+"[1] = 0"),
	)
}

func (t relationshipTree) side() string { return lines(t.top(), "MATCH (top)<-[:"+t.rel()+"*0..]-(n)") }

func (t relationshipTree) smallerSide() string {
	return lines(
		t.top(),
		"UNWIND [a, b] AS terminal",
		"MATCH (terminal)-[:"+t.rel()+"*0..]->(root) WHERE "+t.isTop("root"),
		"WITH DISTINCT top, root",
		"MATCH (root)<-[:"+t.rel()+"*0..]-(m)",
		"WITH top, collect(m) AS whole",
		"WITH whole, [(top)<-[:"+t.rel()+"*0..]-(m) | m] AS below",
		"UNWIND CASE WHEN 2 * size(below) <= size(whole) THEN below ELSE [m IN whole WHERE NOT m IN below] END AS n",
	)
}

func (t relationshipTree) wholeTree() string {
	return lines(t.usable(), t.unbroken("job", "", ""))
}

func (t relationshipTree) edges() string {
	return lines(t.wholeTree(), "MATCH (child)-[t:"+t.rel()+"]->(parent)", "WITH child, parent, t.weight AS weight")
}

func (t relationshipTree) groups() string {
	return lines(
		t.wholeTree(),
		"MATCH (top)<-[t:"+t.rel()+"]-() WHERE t.weight >= $k",
		"WITH DISTINCT top",
		"WHERE NOT "+statement.Exists("(top)-[up:"+t.rel()+"]->() WHERE up.weight >= $k"),
		"MATCH path = (top)<-[:"+t.rel()+"*0..]-(n) WHERE all(t IN relationships(path) WHERE t.weight >= $k)",
	)
}
