package cypher

import (
	"fmt"
	"slices"
	"strings"

	"ghsync/internal/statement"
	"ghsync/internal/userquery"
)

// crossingQuery asks for the relationships that cross a minimum cut between $a and $b.
// The job of a user's query has no such relationships, so its query only returns advice.
func (q queryWriter) crossingQuery(tree treeWriter) Query {
	const question = "Which relationships would have to go to separate $a from $b?"
	const advice = "The links of this job are the rows of a query, not relationships. " +
		"Use ghsync cut A B, which lists the links that cross, or the query smaller-side."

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
		Cypher:     lines(tree.linkedSide(), newCrossing(q).leavingTheSide()),
	}
}

// crossing writes the end of the query crossing. The user's predicate on r stands in that part,
// so the variables there have names that the predicate does not use.
type crossing struct {
	queryWriter
	side, inside, outside string
}

func newCrossing(q queryWriter) crossing {
	return crossing{
		queryWriter: q,
		side:        userquery.Fresh("side", q.RelWhere),
		inside:      userquery.Fresh("inside", q.RelWhere),
		outside:     userquery.Fresh("outside", q.RelWhere),
	}
}

// leavingTheSide returns the selected relationships that lead from the nodes n to other nodes.
func (c crossing) leavingTheSide() string {
	pattern := "(" + c.inside + ")-[r:" + c.types() + "]-(" + c.labelled(c.outside) + ")"
	columns := commas(c.name(c.inside)+" AS inside", c.name(c.outside)+" AS outside", "r AS relationship")
	captions := c.captionColumn(c.inside, "insideCaption") + c.captionColumn(c.outside, "outsideCaption")

	return lines(
		c.comment("List the relationships that lead from this side to another node of the last sync."),
		"WITH collect(n) AS "+c.side,
		"UNWIND "+c.side+" AS "+c.inside,
		filtered("MATCH "+pattern, c.hasAnyLabel(c.outside), "NOT "+c.outside+" IN "+c.side, c.isOutsideSelected()),
		c.relationshipFilter(),
		c.periodFilter(),
		"RETURN "+columns+captions,
	)
}

// types returns the selected relationship types as they stand in a pattern, such as A|B.
func (c crossing) types() string {
	var types []string
	for _, rel := range slices.Compact(slices.Sorted(slices.Values(c.Rels))) {
		types = append(types, statement.Readable(rel))
	}
	return strings.Join(types, "|")
}

// isOutsideSelected is the predicate that the outer end of a relationship was in the graph at the
// last sync. In format 1 nodes have no mark, but each node that has a link is in the tree.
func (c crossing) isOutsideSelected() string {
	if c.TreeProperty == "" && c.NodeWhere != "" {
		return statement.Exists("(" + c.outside + ")-[:" + statement.Readable(c.TreeRel) + "]-()")
	}
	return c.wasSynced(c.outside, c.TreeProperty)
}

// with starts a WITH that keeps the relationship and its two ends.
func (c crossing) with() string { return "WITH " + commas(c.inside, c.outside, "r") }

// relationshipFilter keeps the relationships r that pass the user's predicate, if there is one.
func (c crossing) relationshipFilter() string {
	filter := statement.Enclosed(c.RelWhere)
	if filter == "" {
		return ""
	}
	with := c.with()
	if userquery.Borrows(c.RelWhere, "n") {
		with += ", startNode(r) AS n"
	}
	if userquery.Borrows(c.RelWhere, "m") {
		with += ", endNode(r) AS m"
	}
	return lines(
		c.comment("Keep the relationships that pass the job's --rel-where."),
		filtered(with, filter),
	)
}

// periodFilter keeps the relationships r whose time is in the job's period. It is empty if the
// period has no limit.
func (c crossing) periodFilter() string {
	var bounds []string
	if c.Since != nil {
		bounds = append(bounds, fmt.Sprint("second >= ", *c.Since))
	}
	if c.Until != nil {
		bounds = append(bounds, fmt.Sprint("second < ", *c.Until))
	}
	if len(bounds) == 0 {
		return ""
	}

	// The text '20240301' is a date, but the number 20240301 is an epoch number.
	isCompactDate := "(" + property("r", c.Time) + " = time AND time =~ '(19|20)[0-9]{2}[01][0-9][0-3][0-9]')"
	return lines(
		c.comment("Keep the job's period. A time is an epoch number, a time with a zone, or a time without one."),
		c.with()+", replace(toString("+property("r", c.Time)+"), ' ', 'T') AS time",
		c.datesAsISO(),
		c.with()+", CASE",
		fmt.Sprintf("  WHEN toFloat(time) IS NOT NULL AND NOT %s THEN toFloat(time) / %d", isCompactDate, c.PerSecond),
		"  WHEN time =~ '.*T.*[Z+-].*' THEN datetime(time).epochSeconds",
		"  ELSE datetime({datetime: localdatetime(time), timezone: "+literal(c.Zone)+"}).epochSeconds END AS second",
		"WHERE "+strings.Join(bounds, " AND "),
	)
}

// datesAsISO rewrites a time such as 27/08/2017 as 2017-08-27. It is empty without an order of dates.
func (c crossing) datesAsISO() string {
	if c.DateOrder == "" {
		return ""
	}
	monthAndDay := "right('0' + parts[1], 2) + '-' + right('0' + parts[0], 2)"
	if c.DateOrder == "mdy" {
		monthAndDay = "right('0' + parts[0], 2) + '-' + right('0' + parts[1], 2)"
	}
	return lines(
		c.with()+", time, split(time, 'T')[0] AS day",
		c.with()+", time, day, split(replace(replace(day, '.', '/'), '-', '/'), '/') AS parts",
		c.with()+", CASE WHEN day =~ '[0-9]{1,2}[-./][0-9]{1,2}[-./][0-9]{4}'",
		"  THEN parts[2] + '-' + "+monthAndDay+" + substring(time, size(day))",
		"  ELSE time END AS time",
	)
}
