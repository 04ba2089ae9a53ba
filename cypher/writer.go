package cypher

import (
	"cmp"
	"slices"
	"strings"

	"ghsync/internal/statement"
)

// queryWriter writes the text of a job's queries. Most of its methods return a few clauses,
// and their comments say which Cypher variables those clauses bind for the clauses that follow.
//
// People copy these texts into their own programs, so a text that was once printed must keep
// working on what later releases store.
type queryWriter struct {
	Names
	statement.Subgraph
	Period
	treeProperties treeProperties
	// plain leaves out the comments, and the guards against an incomplete or damaged result.
	plain bool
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

// filtered adds the predicates that are not empty to a clause. If that would make a long line,
// the WHERE gets a line of its own, and if need be so does each predicate.
func filtered(clause string, predicates ...string) string {
	const width = 100
	filter := where(predicates...)
	if filter == "" || len(clause)+len(filter) <= width {
		return clause + filter
	}
	if len(filter) <= width {
		return lines(clause, strings.TrimSpace(filter))
	}
	given := slices.DeleteFunc(slices.Clone(predicates), func(p string) bool { return p == "" })
	return lines(clause, "WHERE "+strings.Join(given, "\n  AND "))
}

// commas joins the items of a list, a map or a RETURN.
func commas(items ...string) string { return strings.Join(items, ", ") }

// literal returns text as a string literal. The queries that people copy use literals in
// place of parameters.
func literal(text string) string { return statement.Literal(text) }

// property returns the expression for a property of a variable.
func property(variable, name string) string { return variable + "." + statement.Readable(name) }

// entry returns an entry of a map, as in treeState: 'complete'.
func entry(key, text string) string { return key + ": " + literal(text) }

// guard joins clauses that only the guarded form has.
func (q queryWriter) guard(clauses ...string) string {
	if q.plain {
		return ""
	}
	return lines(clauses...)
}

// comment returns a comment with a line for each text. The plain form has no comments.
func (q queryWriter) comment(texts ...string) string {
	return q.guard("// " + strings.Join(texts, "\n// "))
}

// job binds job to the job's record, if the record has the entries and passes the predicate,
// which may be empty. The argument why is the comment. The plain form does not bind job.
func (q queryWriter) job(why, predicate string, entries ...string) string {
	return q.guard(
		q.comment(why),
		filtered(q.matchJob(entries...), q.coversLabels(), predicate),
	)
}

// matchJob is the bare MATCH for the job's record.
func (q queryWriter) matchJob(entries ...string) string {
	all := append([]string{entry("name", q.Job)}, entries...)
	return "MATCH (job:" + statement.JobLabel + " {" + commas(all...) + "})"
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
