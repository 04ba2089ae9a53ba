package cypher

import (
	"strings"

	"ghsync/internal/statement"
	"ghsync/internal/userquery"
)

// name returns the expression for a node's name, which is its key or else its id.
func (q queryWriter) name(variable string) string {
	if q.Key == "" {
		return "id(" + variable + ")"
	}
	return property(variable, q.Key)
}

// caption returns the expression for a node's caption, which is text or null.
// The expression is empty if nodes have no captions.
func (q queryWriter) caption(variable string) string {
	var values, texts []string
	for _, name := range q.CaptionProperties() {
		values = append(values, property(variable, name))
		texts = append(texts, "toStringOrNull("+property(variable, name)+")")
	}
	switch {
	case len(texts) <= 1:
		return commas(texts...)
	case q.plain:
		return "toStringOrNull(coalesce(" + commas(values...) + "))"
	}
	return "coalesce(" + commas(texts...) + ")"
}

// captionColumn continues a RETURN with a node's caption. It is empty if nodes have no captions.
func (q queryWriter) captionColumn(variable, column string) string {
	caption := q.caption(variable)
	if caption == "" {
		return ""
	}
	return ",\n  " + caption + " AS " + column
}

// returnNodes returns the name and the caption of n.
func (q queryWriter) returnNodes() string {
	return "RETURN " + q.name("n") + " AS node" + q.captionColumn("n", "caption")
}

// labelled returns a variable with the selected label, as in a:Person. A pattern cannot name
// several labels on every server, so for those see [queryWriter.hasAnyLabel].
func (q queryWriter) labelled(variable string) string {
	if len(q.Labels) != 1 {
		return variable
	}
	return variable + ":" + statement.Readable(q.Labels[0])
}

// hasAnyLabel is the predicate that a node has one of several selected labels. It is empty unless
// there are several.
func (q queryWriter) hasAnyLabel(variable string) string {
	if len(q.Labels) < 2 {
		return ""
	}
	var tests []string
	for _, label := range q.Labels {
		tests = append(tests, variable+":"+statement.Readable(label))
	}
	return "(" + strings.Join(tests, " OR ") + ")"
}

// nodes binds a variable to the nodes of the selected labels that pass the predicates.
func (q queryWriter) nodes(variable string, predicates ...string) string {
	all := append([]string{q.hasAnyLabel(variable)}, predicates...)
	return filtered("MATCH ("+q.labelled(variable)+")", all...)
}

// wasSynced is the predicate that a node was in the graph at the last sync.
//
// The argument mark names a property that the sync has put on each of its nodes. So the user's
// own predicate need not stand in the query. Only a tree in format 1 has no such property.
// The plain form leaves the test out if the labels alone select the nodes.
func (q queryWriter) wasSynced(variable, mark string) string {
	labelsSuffice := q.NodeWhere == "" && q.Query == ""
	if mark == "" || q.plain && labelsSuffice {
		return ""
	}
	return property(variable, mark) + " IS NOT NULL"
}

// find looks up the node that each parameter names, among the nodes that have the mark.
// For example, find(mark, "a", "b") binds a to the node that $a names, and b to the node that $b
// names. It keeps job.
func (q queryWriter) find(mark string, parameters ...string) string {
	hasCaptions := len(q.CaptionProperties()) > 0
	what := "Find $" + strings.Join(parameters, " and $")

	switch {
	case mark == "" && q.NodeWhere != "":
		return lines(q.comment(what+" among the selected nodes."), q.findByPredicate(parameters))
	case hasCaptions && !q.plain:
		return lines(
			q.comment(what+" among the nodes of the last sync, by name or else by a unique caption."),
			q.findByNameOrCaption(mark, parameters),
		)
	}
	return lines(q.comment(what+" among the nodes of the last sync."), q.findAtOnce(mark, parameters))
}

// findAtOnce looks up all parameters in one MATCH, which does not ask whether a caption is unique.
func (q queryWriter) findAtOnce(mark string, parameters []string) string {
	var patterns, predicates []string
	for _, v := range parameters {
		pattern := q.labelled(v)
		var isNamed string
		if q.caption(v) != "" {
			isNamed = "$" + v + " IN [" + commas(q.name(v), q.caption(v)) + "]"
		} else {
			pattern += " {" + statement.Readable(q.Key) + ": $" + v + "}"
		}
		patterns = append(patterns, "("+pattern+")")
		predicates = append(predicates, q.hasAnyLabel(v), isNamed, q.wasSynced(v, mark))
	}
	return filtered("MATCH "+commas(patterns...), predicates...)
}

// findByNameOrCaption looks up one parameter after the other.
func (q queryWriter) findByNameOrCaption(mark string, parameters []string) string {
	var clauses []string
	kept := "job, "
	for _, parameter := range parameters {
		clauses = append(clauses,
			"OPTIONAL "+q.nodes("named", q.name("named")+" = $"+parameter, q.wasSynced("named", mark)),
			"OPTIONAL "+q.nodes("n", "named IS NULL", q.hasCaption("n", parameter), q.wasSynced("n", mark)),
			"WITH "+kept+"collect(coalesce(named, n)) AS found WHERE size(found) = 1",
			"WITH "+kept+"found[0] AS "+parameter,
		)
		kept += parameter + ", "
	}
	return lines(clauses...)
}

// hasCaption is the predicate that a node has a parameter as its caption.
func (q queryWriter) hasCaption(variable, parameter string) string {
	return q.caption(variable) + " = toString($" + parameter + ")"
}

// findByPredicate looks up nodes that have no mark, with the user's predicate. Each look-up is a
// subquery, so that the predicate sees none of the query's other variables.
func (q queryWriter) findByPredicate(parameters []string) string {
	var clauses []string
	for _, parameter := range parameters {
		clauses = append(clauses, "CALL {", q.findOneByPredicate(parameter), "}")
	}
	return lines(clauses...)
}

func (q queryWriter) findOneByPredicate(parameter string) string {
	filter := statement.Enclosed(q.NodeWhere)
	byName := q.nodes("n", q.name("n")+" = $"+parameter, filter)
	if q.caption("n") == "" {
		return lines(byName, "RETURN n AS "+parameter)
	}

	named := userquery.Fresh("named", q.NodeWhere)
	return lines(
		"OPTIONAL "+byName,
		"WITH n AS "+named,
		"OPTIONAL "+q.nodes("n", named+" IS NULL", q.hasCaption("n", parameter), filter),
		"WITH collect(coalesce("+named+", n)) AS found WHERE size(found) = 1",
		"RETURN found[0] AS "+parameter,
	)
}
