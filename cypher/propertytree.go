package cypher

import "ghsync/internal/statement"

// propertyTree writes queries on the labels of package centroid. None walks a path, so a
// deleted node takes only its own answers with it.
type propertyTree struct{ queryWriter }

func (t propertyTree) complete() string {
	return t.job("", "treeState", statement.InProperties, "treeProperty", t.treeMarks[0])
}

// pair binds a, b and their value, from the weights at their last common centroid. The
// last of a node's weights is its own edge's, and does not count.
func (t propertyTree) pair() string {
	return lines(
		t.complete(), t.find("a", "b"),
		"WITH a, b, "+t.place("a")+" AS x, "+t.place("b")+" AS y WHERE x IS NOT NULL AND y IS NOT NULL",
		"WITH a, b, size([i IN range(0, size(x) - 1) WHERE x[i] = y[i]]) - 1 AS i",
		"WITH a, b, i, "+t.weights("a")+"[..-1][i] AS u, "+t.weights("b")+"[..-1][i] AS v",
		"WITH a, b, CASE WHEN i < 0 THEN 0 WHEN v IS NULL OR u < v THEN u ELSE v END AS value",
	)
}

func (t propertyTree) value() string { return lines(t.pair(), "RETURN value") }

// parity is 1 for a node under the edge that has the flips, and else 0.
func (t propertyTree) parity(variable, flips string) string {
	return "size([c IN " + flips + " WHERE c IN " + t.place(variable) + "]) % 2"
}

// flips binds flips to those of a lightest edge between a and b, or with no path to the
// first centroid of a.
func (t propertyTree) flips() string {
	own := t.up("child") + "[2..]"
	return lines(
		t.pair(),
		"WHERE a <> b",
		"OPTIONAL "+t.nodes("child", "last("+t.weights("child")+") = value"),
		"  AND "+t.parity("a", own)+" <> "+t.parity("b", own),
		"WITH a, b, value, child ORDER BY child = a DESC, child = b DESC, last("+t.place("child")+") LIMIT 1",
		"WITH a, b, CASE WHEN value = 0 THEN ["+t.place("a")+"[0]] ELSE "+own+" END AS flips WHERE flips IS NOT NULL",
	)
}

func (t propertyTree) side() string {
	return lines(t.flips(), t.nodes("n", t.parity("n", "flips")+" = 1"))
}

func (t propertyTree) smallerSide() string {
	return lines(
		t.flips(),
		t.nodes("m", t.place("m")+"[0] IN ["+t.place("a")+"[0], "+t.place("b")+"[0]]"),
		"WITH "+t.parity("m", "flips")+" AS below, collect(m) AS side",
		"WITH side ORDER BY size(side), below DESC LIMIT 1",
		"UNWIND side AS n",
	)
}

// edges joins children and parents by the parent's number. Only nodes that have children
// offer their own, so that the server holds few groups.
func (t propertyTree) edges() string {
	own, parent := "last("+t.place("n")+")", t.up("n")+"[0]"
	return lines(
		t.complete(), t.nodes("n", t.up("n")+" IS NOT NULL"),
		"UNWIND CASE "+t.up("n")+"[1] WHEN 1 THEN ["+parent+", "+own+"] ELSE ["+parent+"] END AS number",
		"WITH number, collect(CASE WHEN number = "+own+" THEN n END) AS parents,",
		"  collect(CASE WHEN number = "+parent+" THEN n END) AS children WHERE size(parents) = 1",
		"UNWIND children AS child",
		"WITH child, parents[0] AS parent, last("+t.weights("child")+") AS weight",
	)
}

func (t propertyTree) groups() string {
	return lines(
		t.complete(), t.nodes("n", t.place("n")+" IS NOT NULL"),
		"WITH n, "+t.place("n")+" AS centroids, "+t.weights("n")+" AS weights",
		"WITH n, [i IN range(0, size(centroids) - 1) WHERE weights[i] >= $k OR i = size(centroids) - 1 | centroids[i]][0] AS top",
	)
}
