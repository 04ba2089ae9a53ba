package cypher

import (
	"fmt"
	"strings"

	"ghsync/internal/statement"
)

// crossingQuery asks for the relationships that cross a minimum cut between $a and $b.
// The job of a user's query has no such relationships, so its query only returns advice.
func (q queryWriter) crossingQuery(tree treeWriter) Query {
	const question = "Which relationships would have to go to separate $a from $b?"
	const advice = "The links of this job are the rows of a query, not relationships. " +
		"Use ghsync cut A B, which lists those that cross, or the query smaller-side."

	if q.Query != "" {
		return Query{
			Name:       "crossing",
			Question:   question + " " + advice,
			Parameters: []string{},
			Cypher:     "RETURN " + literal(advice) + " AS message",
		}
	}
	return Query{
		Name:       "crossing",
		Question:   question,
		Parameters: []string{"a", "b"},
		Cypher:     q.crossing(tree),
	}
}

// crossing returns the selected relationships that leave one side of the cut.
func (q queryWriter) crossing(tree treeWriter) string {
	var wasSynced string // leaves out the nodes that are newer than the last sync
	if q.TreeProperty != "" {
		wasSynced = q.place("n") + " IS NOT NULL"
	}
	whereOutside := where(
		statement.HasLabel("n", q.Labels),
		"NOT n IN side",
		wasSynced,
		statement.Enclosed(q.NodeWhere),
	)
	captions := q.captionColumn("inside", "insideCaption") + q.captionColumn("outside", "outsideCaption")

	return lines(
		tree.side(),
		"WITH collect(n) AS side",
		"UNWIND side AS inside",
		"MATCH (inside)-[r:"+q.Types()+"]-(n)"+whereOutside,
		q.relationshipFilter(),
		q.periodFilter(),
		"RETURN "+q.name("inside")+" AS inside, "+q.name("outside")+" AS outside, r AS relationship"+captions,
	)
}

// relationshipFilter renames n to outside, and keeps the relationships r that pass the user's
// predicate. That predicate knows the start of r as n.
func (q queryWriter) relationshipFilter() string {
	text := "WITH inside, n AS outside, r"
	if filter := statement.Enclosed(q.RelWhere); filter != "" {
		text += ", startNode(r) AS n WHERE " + filter
	}
	return text
}

// periodFilter keeps the relationships r whose time is in the job's period. It is empty if the
// period has no limit. A time is an epoch number, a time with a zone, or a time without one.
func (q queryWriter) periodFilter() string {
	var bounds []string
	if q.Since != nil {
		bounds = append(bounds, fmt.Sprint("second >= ", *q.Since))
	}
	if q.Until != nil {
		bounds = append(bounds, fmt.Sprint("second < ", *q.Until))
	}
	if len(bounds) == 0 {
		return ""
	}

	return lines(
		"WITH inside, outside, r, replace(toString("+property("r", q.Time)+"), ' ', 'T') AS time",
		"WITH inside, outside, r, CASE",
		fmt.Sprintf("  WHEN toFloat(time) IS NOT NULL THEN toFloat(time) / %d", q.PerSecond),
		"  WHEN time =~ '.*T.*[Z+-].*' THEN datetime(time).epochSeconds",
		"  ELSE datetime({datetime: localdatetime(time), timezone: "+literal(q.Zone)+"}).epochSeconds END AS second",
		"WHERE "+strings.Join(bounds, " AND "),
	)
}
