package cypher

import "ghsync/internal/statement"

// propertyTree writes the queries for a tree that is stored as properties on the nodes.
// No query walks a path, so a deleted node takes only its own answers with it.
//
// The properties describe a centroid decomposition. A centroid is a node whose removal splits
// the tree into pieces, and each piece has a centroid of its own in turn. A node stores three lists:
//
//   - Its place holds the numbers of the centroids of the pieces that the node is in, from the
//     largest piece down. The last number is the node's own.
//   - Its weights hold the lightest edge on the way to each of those centroids. The last item
//     is the weight of the edge to the node's parent instead.
//   - Its list "up" holds the parent's number, then 1 if the node has children or else 0, and
//     then the flips of the edge to the parent.
//
// The flips of an edge are a set of centroids. A node is below the edge exactly if its place
// holds an odd number of them.
type propertyTree struct{ queryWriter }

func (t propertyTree) weights(variable string) string {
	return property(variable, t.treeProperties.weights)
}

func (t propertyTree) up(variable string) string { return property(variable, t.treeProperties.up) }

// These methods return the expressions for single items of a node's lists.
func (t propertyTree) number(variable string) string { return "last(" + t.place(variable) + ")" }
func (t propertyTree) parentWeight(variable string) string {
	return "last(" + t.weights(variable) + ")"
}
func (t propertyTree) parentNumber(variable string) string { return t.up(variable) + "[0]" }
func (t propertyTree) hasChildren(variable string) string  { return t.up(variable) + "[1]" }
func (t propertyTree) parentFlips(variable string) string  { return t.up(variable) + "[2..]" }

// isBelow returns an expression that is 1 if a node is below the edge that has the flips, and else 0.
func (t propertyTree) isBelow(variable, flips string) string {
	return "size([c IN " + flips + " WHERE c IN " + t.place(variable) + "]) % 2"
}

func (t propertyTree) complete() string {
	return t.job(treeIsComplete, "",
		entry("treeState", statement.InProperties), entry("treeProperty", t.treeProperties.place))
}

// pair binds a, b and value, the weight of their minimum cut.
//
// The path between two nodes passes their last common centroid, whose position in the lists is i.
// So the value is the lesser of their two weights at i. A node that is this centroid itself has
// no weight there. Nodes without a common centroid are not connected.
func (t propertyTree) pair() string {
	return lines(
		t.complete(),
		t.find(t.treeProperties.place, "a", "b"),
		t.comment("Each node lists its centroids. The path from a to b passes the last one that they share."),
		"WITH a, b, "+t.place("a")+" AS x, "+t.place("b")+" AS y WHERE x IS NOT NULL AND y IS NOT NULL",
		"WITH a, b, size([i IN range(0, size(x) - 1) WHERE x[i] = y[i]]) - 1 AS i",
		t.comment(
			"The lightest edge on the way to that centroid weighs u from a, and v from b.",
			"The value is the lesser of the two, or 0 if a and b share no centroid.",
		),
		"WITH a, b, i, "+t.weights("a")+"[..-1][i] AS u, "+t.weights("b")+"[..-1][i] AS v",
		"WITH a, b, CASE WHEN i < 0 THEN 0 WHEN v IS NULL OR u < v THEN u ELSE v END AS value",
	)
}

func (t propertyTree) value() string { return lines(t.pair(), "RETURN value") }

// cut binds a, b and flips, the flips of a lightest edge on the path between a and b.
// If there is no path, flips holds the first centroid of a, which selects the component of a.
func (t propertyTree) cut() string {
	flips := t.parentFlips("child")
	separatesThePair := t.isBelow("a", flips) + "\n    <> " + t.isBelow("b", flips)
	flipsOfTheCut := "CASE WHEN value = 0 THEN [" + t.component("a") + "] ELSE " + flips + " END"
	return lines(
		t.pair(),
		"WHERE a <> b",
		t.comment(
			"A node is below an edge if it lists an odd number of the flips of that edge.",
			"Find an edge of this weight that has just one of a and b below it.",
		),
		"OPTIONAL "+t.nodes("child", t.parentWeight("child")+" = value", separatesThePair),
		"WITH a, b, value, child ORDER BY child = a DESC, child = b DESC, "+t.number("child")+" LIMIT 1",
		t.comment("If a and b are not connected, take the whole component of a."),
		filtered("WITH a, b, "+flipsOfTheCut+" AS flips", "flips IS NOT NULL"),
	)
}

func (t propertyTree) side() string {
	return lines(
		t.cut(),
		t.comment("The side is all that is below the edge."),
		t.nodes("n", t.isBelow("n", "flips")+" = 1"),
	)
}

func (t propertyTree) linkedSide() string { return t.side() }

func (t propertyTree) smallerSide() string {
	return lines(
		t.cut(),
		t.comment("Split the components of a and b at the edge, and take the smaller part."),
		t.nodes("m", t.withAOrB("m")),
		"WITH "+t.isBelow("m", "flips")+" AS below, collect(m) AS side",
		"WITH side ORDER BY size(side), below DESC LIMIT 1",
		"UNWIND side AS n",
	)
}

// edges joins children with parents by grouping the nodes under the parent's number. Only a
// node that has children also joins the group of its own number, so the server holds few groups.
func (t propertyTree) edges() string {
	own := t.number("n")
	parent := t.parentNumber("n")
	return lines(
		t.complete(),
		t.comment(
			"Each edge of the tree stands for a minimum cut between its two ends.",
			"To find the edges, group each parent with its children under the number of the parent.",
		),
		t.nodes("n", t.up("n")+" IS NOT NULL"),
		"UNWIND CASE "+t.hasChildren("n")+" WHEN 1 THEN ["+parent+", "+own+"]",
		"  ELSE ["+parent+"] END AS number",
		"WITH number, collect(CASE WHEN number = "+own+" THEN n END) AS parents,",
		"  collect(CASE WHEN number = "+parent+" THEN n END) AS children WHERE size(parents) = 1",
		"UNWIND children AS child",
		"WITH child, parents[0] AS parent",
	)
}

func (t propertyTree) edgeWeight() string { return t.parentWeight("child") }

// groups takes as top the first centroid that a node reaches over edges that weigh at least $k.
// Every node reaches its last centroid, which is the node itself.
func (t propertyTree) groups() string {
	const isReached = "weights[i] >= $k OR i = size(centroids) - 1"
	return lines(
		t.complete(),
		t.nodes("n", t.place("n")+" IS NOT NULL"),
		"WITH n, "+t.place("n")+" AS centroids, "+t.weights("n")+" AS weights",
		t.comment("The top of a group is the first centroid that its nodes reach over edges of at least $k."),
		"WITH n, [i IN range(0, size(centroids) - 1)",
		"  WHERE "+isReached+" | centroids[i]][0] AS top",
	)
}
