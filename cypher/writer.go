package cypher

import (
	"cmp"
	"strings"

	"ghsync/internal/statement"
)

// queryWriter writes the text of a job's queries. Most of its methods return a few clauses,
// and their comments say which Cypher variables those clauses bind for the clauses that follow.
//
// People have copied these texts into their own programs, so the texts must not change.
type queryWriter struct {
	Names
	statement.Subgraph
	Period
	treeProperties treeProperties
}

func newQueryWriter(names Names, s Selection, period Period) queryWriter {
	return queryWriter{
		Names:          names,
		Subgraph:       statement.Subgraph(s),
		Period:         period,
		treeProperties: newTreeProperties(cmp.Or(names.TreeProperty, defaultTreeProperty)),
	}
}

// lines puts each clause that is not empty on a line of its own.
func lines(clauses ...string) string { return statement.Lines(clauses...) }

// where joins the predicates that are not empty into a WHERE, which starts with a space.
func where(predicates ...string) string { return statement.Where(predicates...) }

// commas joins the items of a list, a map or a RETURN.
func commas(items ...string) string { return strings.Join(items, ", ") }

// property returns the expression for a property of a variable.
func property(variable, name string) string { return variable + "." + Quote(name) }

// entry returns an entry of a map, as in treeState: 'complete'.
func entry(key, text string) string { return key + ": " + literal(text) }

// job binds job to the job's record, if the record has the entries.
func (q queryWriter) job(entries ...string) string { return q.jobWhere("", entries...) }

// jobWhere binds job to the job's record, if the record has the entries and passes the predicate.
func (q queryWriter) jobWhere(predicate string, entries ...string) string {
	return q.matchJob(entries...) + where(q.coversLabels(), predicate)
}

// matchJob is the bare MATCH for the job's record.
func (q queryWriter) matchJob(entries ...string) string {
	all := append([]string{entry("name", q.Job)}, entries...)
	return "MATCH (job:GhsyncJob {" + commas(all...) + "})"
}

// coversLabels is a predicate on the job of a user's query, and is empty for any other job.
// A later sync may store its result on nodes of further labels, which the text that is written
// now would overlook. The predicate is false from then on.
func (q queryWriter) coversLabels() string {
	if q.Query == "" || len(q.Labels) == 0 {
		return ""
	}
	var labels []string
	for _, label := range q.Labels {
		labels = append(labels, literal(label))
	}
	return "all(label IN job.labels WHERE label IN [" + commas(labels...) + "])"
}

// name returns the expression for a node's name, which is its key or else its id.
func (q queryWriter) name(variable string) string {
	if q.Key == "" {
		return "id(" + variable + ")"
	}
	return property(variable, q.Key)
}

// captionColumn continues a RETURN with a node's caption. It is empty if nodes have no captions.
func (q queryWriter) captionColumn(variable, column string) string {
	caption := q.Caption(variable)
	if caption == "" {
		return ""
	}
	return ",\n  " + caption + " AS " + column
}

// returnNodes returns the name and the caption of n.
func (q queryWriter) returnNodes() string {
	return "RETURN " + q.name("n") + " AS node" + q.captionColumn("n", "caption")
}

// nodes binds a variable to the nodes of the selected labels that pass the predicates.
func (q queryWriter) nodes(variable string, predicates ...string) string {
	all := append([]string{statement.HasLabel(variable, q.Labels)}, predicates...)
	return "MATCH (" + variable + ")" + where(all...)
}

// find looks up the selected node that each parameter names. For example, find("a", "b") binds
// a to the node that $a names, and b to the node that $b names. It keeps job.
func (q queryWriter) find(parameters ...string) string {
	var clauses []string
	kept := "job"
	for _, parameter := range parameters {
		clauses = append(clauses, q.findOne(parameter, kept))
		kept = commas(kept, parameter)
	}
	return lines(clauses...)
}

// findOne looks up the node for one parameter, and keeps the variables that kept lists.
// If no node has the parameter as its name, then a single node must have it as its caption.
func (q queryWriter) findOne(parameter, kept string) string {
	filter := statement.Enclosed(q.NodeWhere)
	byName := q.nodes("n", q.name("n")+" = $"+parameter, filter)
	caption := q.Caption("n")
	if caption == "" {
		return lines(byName, "WITH "+kept+", n AS "+parameter)
	}

	byCaption := q.nodes("n", "named IS NULL", caption+" = toString($"+parameter+")", filter)
	return lines(
		"OPTIONAL "+byName,
		"WITH "+kept+", n AS named",
		"OPTIONAL "+byCaption,
		"WITH "+kept+", collect(coalesce(named, n)) AS found WHERE size(found) = 1",
		"WITH "+kept+", found[0] AS "+parameter,
	)
}
