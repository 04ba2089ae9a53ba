package cypher

// plainTree writes the plain queries for a tree of relationships. It has shorter ways to a side
// than [relationshipTree], because it need not tell a missing path from a damaged tree.
type plainTree struct{ relationshipTree }

// sideTop binds top to the child of the lightest edge on the path between a and b. If there is
// no path, it binds top to the root above a. The argument keep starts the list of a WITH.
func (t plainTree) sideTop(keep string) string {
	return lines(
		t.find(t.TreeProperty, "a", "b"),
		"MATCH (a)-"+t.steps()+"->(root) WHERE "+t.isRoot("root"),
		"OPTIONAL MATCH "+t.treePath(),
		"UNWIND coalesce(relationships(path), [null]) AS edge",
		"WITH "+keep+"coalesce(startNode(edge), root) AS top ORDER BY edge.weight LIMIT 1",
	)
}

func (t plainTree) side() string { return lines(t.sideTop(""), t.subtree()) }

func (t plainTree) smallerSide() string { return lines(t.sideTop("a, b, "), t.smallerPart()) }

func (t plainTree) linkedSide() string {
	return lines(
		t.find(t.TreeProperty, "a", "b"),
		"MATCH "+t.treePath(),
		"UNWIND relationships(path) AS edge",
		"WITH startNode(edge) AS top ORDER BY edge.weight LIMIT 1",
		t.subtree(),
	)
}
