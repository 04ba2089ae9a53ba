package cypher

import (
	"fmt"
	"strings"

	"ghsync/internal/statement"
)

// treeWriter writes the parts of the queries that depend on how the tree is stored.
type treeWriter interface {
	// complete binds job if the tree is complete, and has properties on the nodes.
	complete() string
	// value is the whole query.
	value() string
	// side and smallerSide bind n to each node of a side of a minimum cut between $a and $b.
	side() string
	smallerSide() string
	// edges binds child, parent and weight for each edge whose ends still exist.
	edges() string
	// groups binds n to the nodes, and top to the same value for those that no cut lighter
	// than $k parts.
	groups() string
}

// The properties of the tree on a node, which docs/data-model.md explains.
func (q queryWriter) place(variable string) string      { return property(variable, q.treeMarks[0]) }
func (q queryWriter) weights(variable string) string    { return property(variable, q.treeMarks[1]) }
func (q queryWriter) up(variable string) string         { return property(variable, q.treeMarks[2]) }
func (q queryWriter) strands(variable string) string    { return property(variable, q.treeMarks[3]) }
func (q queryWriter) bottleneck(variable string) string { return property(variable, q.treeMarks[4]) }

func (q queryWriter) weakest(tree treeWriter) string {
	return lines(
		tree.edges(),
		"RETURN "+q.name("child")+" AS a, "+q.name("parent")+" AS b, weight AS value"+q.captions("child", "aCaption", "parent", "bCaption"),
		"ORDER BY value, a LIMIT $limit",
	)
}

func (q queryWriter) groups(tree treeWriter) string {
	collected, returned := "", ""
	if caption := q.Caption("n"); caption != "" {
		collected, returned = ", collect(coalesce("+caption+", toString("+q.name("n")+"))) AS captions", ", captions"
	}
	return lines(
		tree.groups(),
		"WITH top, collect("+q.name("n")+") AS members"+collected+" WHERE size(members) > 1",
		"RETURN size(members) AS size, members"+returned+" ORDER BY size DESC",
	)
}

func (q queryWriter) bottlenecks(tree treeWriter) string {
	mark := q.bottleneck("child")
	return lines(
		tree.edges(),
		"WITH "+mark+" AS mark, CASE "+mark+"[1] WHEN 1 THEN [child, parent] ELSE [parent, child] END AS ends, weight WHERE mark IS NOT NULL",
		"WITH ends[0] AS inside, ends[1] AS outside, weight, mark[0] AS size",
		"ORDER BY toFloat(size) / weight DESC, size DESC, "+q.name("inside")+" LIMIT $limit",
		"RETURN "+q.name("inside")+" AS a, "+q.name("outside")+" AS b, weight AS value, size"+q.captions("inside", "aCaption", "outside", "bCaption"),
	)
}

func (q queryWriter) criticalNodes(tree treeWriter) string {
	return lines(
		tree.complete(), q.nodes("n", q.strands("n")+" IS NOT NULL"),
		"RETURN "+q.name("n")+" AS node, "+q.strands("n")+" AS strands"+q.captions("n", "caption"),
		"ORDER BY strands DESC, node LIMIT $limit",
	)
}

func (q queryWriter) crossing(tree treeWriter) Query {
	c := Query{Name: "crossing", Question: "Which relationships would have to go to separate $a from $b?", Parameters: []string{"a", "b"}}
	if q.Query != "" {
		const advice = "The links of this job are the rows of a query, not relationships. Use ghsync cut A B, which lists those that cross, or the query smaller-side."
		c.Question, c.Parameters, c.Cypher = c.Question+" "+advice, []string{}, "RETURN "+literal(advice)+" AS message"
		return c
	}
	var synced string
	if q.TreeProperty != "" {
		synced = q.place("n") + " IS NOT NULL"
	}
	c.Cypher = lines(
		tree.side(),
		"WITH collect(n) AS side",
		"UNWIND side AS inside",
		"MATCH (inside)-[r:"+q.Types()+"]-(n)"+where(statement.HasLabel("n", q.Labels), "NOT n IN side", synced, statement.Enclosed(q.NodeWhere)),
		q.relFilter(),
		"RETURN "+q.name("inside")+" AS inside, "+q.name("outside")+" AS outside, r AS relationship"+q.captions("inside", "insideCaption", "outside", "outsideCaption"),
	)
	return c
}

// relFilter renames n to outside, and keeps the relationships that the job read.
func (q queryWriter) relFilter() string {
	text := "WITH inside, n AS outside, r"
	if filter := statement.Enclosed(q.RelWhere); filter != "" {
		text += ", startNode(r) AS n WHERE " + filter
	}
	if q.Since == nil && q.Until == nil {
		return text
	}
	var bounds []string
	if q.Since != nil {
		bounds = append(bounds, fmt.Sprint("second >= ", *q.Since))
	}
	if q.Until != nil {
		bounds = append(bounds, fmt.Sprint("second < ", *q.Until))
	}
	return lines(
		text,
		"WITH inside, outside, r, replace(toString(r."+Quote(q.Time)+"), ' ', 'T') AS time",
		"WITH inside, outside, r, CASE",
		fmt.Sprintf("  WHEN toFloat(time) IS NOT NULL THEN toFloat(time) / %d", q.PerSecond),
		"  WHEN time =~ '.*T.*[Z+-].*' THEN datetime(time).epochSeconds",
		"  ELSE datetime({datetime: localdatetime(time), timezone: "+literal(q.Zone)+"}).epochSeconds END AS second",
		strings.TrimSpace(where(bounds...)),
	)
}
