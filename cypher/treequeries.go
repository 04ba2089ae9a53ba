package cypher

import (
	"fmt"

	"ghsync/internal/statement"
)

// treeWriter writes the parts of the queries that depend on the form in which the tree is stored.
type treeWriter interface {
	// complete binds job if the tree is complete, and has properties on the nodes.
	complete() string
	// value is the whole query for the weight of a minimum cut between $a and $b.
	value() string
	// side binds n to each node on one side of a minimum cut between $a and $b.
	side() string
	// linkedSide is like side, but may bind nothing if $a and $b are not connected.
	linkedSide() string
	// smallerSide is like side, but chooses the side that has fewer nodes.
	smallerSide() string
	// edges binds child and parent for each edge of the tree whose ends still exist.
	edges() string
	// edgeWeight is the expression for the weight of such an edge.
	edgeWeight() string
	// groups binds n to the nodes, and top to a value that stands for the group of n.
	// Two nodes are in one group if no cut lighter than $k separates them.
	groups() string
}

// tree returns the writer for the form of the job's tree.
func (q queryWriter) tree() treeWriter {
	switch {
	case q.TreeAs == AsProperties:
		return propertyTree{q}
	case q.plain:
		return plainTree{relationshipTree{q}}
	}
	return relationshipTree{q}
}

// treeIsComplete is the comment on the test of the job's record.
const treeIsComplete = "Answer only if the tree is complete."

// defaultTreeProperty stands in for an empty [Names.TreeProperty].
const defaultTreeProperty = "cutTree"

// treeProperties holds the names of the tree's properties on a node. [relationshipTree] and
// [propertyTree] explain the first three, whose values depend on the form of the tree.
type treeProperties struct {
	place      string
	weights    string
	up         string
	strands    string // how many others the loss of the node strands
	bottleneck string // set if the edge to the node's parent is among the worst bottlenecks
}

func newTreeProperties(base string) treeProperties {
	names := statement.TreeMarks(base)
	return treeProperties{
		place:      names[statement.TreePlace],
		weights:    names[statement.TreeWeights],
		up:         names[statement.TreeUp],
		strands:    names[statement.TreeStrands],
		bottleneck: names[statement.TreeBottleneck],
	}
}

// place returns the expression for a node's place in the tree.
func (q queryWriter) place(variable string) string {
	return property(variable, q.treeProperties.place)
}

// component returns the expression for the number of a node's connected component.
// In both forms of the tree, that number is the first item of the node's place.
func (q queryWriter) component(variable string) string { return q.place(variable) + "[0]" }

// withAOrB is the predicate that a node is in the component of a or in the component of b.
func (q queryWriter) withAOrB(variable string) string {
	return q.component(variable) + " IN [" + q.component("a") + ", " + q.component("b") + "]"
}

// weakest returns the lightest edges of the tree.
func (q queryWriter) weakest(tree treeWriter) string {
	captions := q.captionColumn("child", "aCaption") + q.captionColumn("parent", "bCaption")
	return lines(
		tree.edges(),
		"RETURN "+q.name("child")+" AS a, "+q.name("parent")+" AS b, "+tree.edgeWeight()+" AS value"+captions,
		"ORDER BY value, a LIMIT $limit",
	)
}

// groups returns the groups of two or more nodes that no cut lighter than $k splits.
func (q queryWriter) groups(tree treeWriter) string {
	collected := "collect(" + q.name("n") + ") AS members"
	returned := "size(members) AS size, members"
	if caption := q.caption("n"); caption != "" {
		collected += ",\n  collect(coalesce(" + caption + ", toString(" + q.name("n") + "))) AS captions"
		returned += ", captions"
	}
	return lines(
		tree.groups(),
		filtered("WITH top, "+collected, "size(members) > 1"),
		"RETURN "+returned+" ORDER BY size DESC",
	)
}

// bottlenecks returns the tree's cuts that have the most nodes on their smaller side for their weight.
func (q queryWriter) bottlenecks(tree treeWriter) string {
	mark := property("child", q.treeProperties.bottleneck)
	captions := q.captionColumn("inside", "aCaption") + q.captionColumn("outside", "bCaption")
	return lines(
		tree.edges(),
		q.comment(fmt.Sprintf("The sync has marked the children of the %d worst edges.", statement.StoredBottlenecks)),
		filtered("WITH child, parent, "+tree.edgeWeight()+" AS weight, "+mark+" AS mark", "mark IS NOT NULL"),
		q.comment("A mark holds the size of the smaller side, and then 1 if the child is on that side."),
		"WITH weight, mark[0] AS size,",
		"  CASE mark[1] WHEN 1 THEN child ELSE parent END AS inside,",
		"  CASE mark[1] WHEN 1 THEN parent ELSE child END AS outside",
		"ORDER BY toFloat(size) / weight DESC, size DESC, "+q.name("inside")+" LIMIT $limit",
		"RETURN "+q.name("inside")+" AS a, "+q.name("outside")+" AS b, weight AS value, size"+captions,
	)
}

// criticalNodes returns the nodes whose loss strands the most others.
func (q queryWriter) criticalNodes(tree treeWriter) string {
	strands := property("n", q.treeProperties.strands)
	return lines(
		tree.complete(),
		q.nodes("n", strands+" IS NOT NULL"),
		"RETURN "+q.name("n")+" AS node, "+strands+" AS strands"+q.captionColumn("n", "caption"),
		"ORDER BY strands DESC, node LIMIT $limit",
	)
}
