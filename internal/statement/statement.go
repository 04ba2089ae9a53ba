// Package statement holds every statement that ghsync sends to a database.
//
// Values travel as parameters, and names are quoted. Only a user's own predicates and queries
// are placed in the text as given, and only in statements that run in read transactions.
//
// Where a statement returns several columns, constants beside the statement name their positions.
package statement

import "strings"

// Statement is Cypher text with its parameters.
type Statement struct {
	Text   string
	Params map[string]any
}

type params = map[string]any

// The labels of the nodes that ghsync creates.
const (
	JobLabel     = "GhsyncJob"
	ClusterLabel = "GhsyncCluster"
	CycleLabel   = "GhsyncCactusCycle"
)

// OwnLabels lists the labels of the nodes that ghsync creates.
var OwnLabels = []string{JobLabel, ClusterLabel, CycleLabel}

// Quote returns a label, type or property name as an identifier. Cypher decodes
// Unicode escapes even between backticks, so backslashes are escaped too.
func Quote(name string) string {
	escaper := strings.NewReplacer("`", "``", `\`, `\u005C`)
	return "`" + escaper.Replace(name) + "`"
}

// propertyOf returns the expression for a property of a node or relationship.
func propertyOf(variable, name string) string {
	return variable + "." + Quote(name)
}

// when returns the text if it is wanted, and else the empty string.
func when(wanted bool, text string) string {
	if wanted {
		return text
	}
	return ""
}

// HasLabel is the predicate that a node has one of the labels. The planner may answer it with
// a label scan. The predicate is empty if there are no labels.
func HasLabel(variable string, labels []string) string {
	var tests []string
	for _, label := range labels {
		tests = append(tests, variable+":"+Quote(label))
	}

	if len(tests) > 1 {
		return "(" + strings.Join(tests, " OR ") + ")"
	}
	return strings.Join(tests, "")
}

// guardLabel is the predicate that a node has one of $labels. Unlike [HasLabel], it leaves the
// planner no choice but to find the node by its id.
func guardLabel(variable string) string {
	return "any(label IN labels(" + variable + ") WHERE label IN $labels)"
}

// Enclosed puts brackets around a user's predicate, which may end in a comment.
func Enclosed(predicate string) string {
	switch {
	case strings.TrimSpace(predicate) == "":
		return ""
	case strings.Contains(predicate, "//"):
		return "(" + predicate + "\n)"
	}
	return "(" + predicate + ")"
}

// Where joins the predicates that are not empty into a WHERE clause.
func Where(predicates ...string) string {
	conjunction := joinFilled(predicates, " AND ")
	return when(conjunction != "", " WHERE "+conjunction)
}

// Lines joins the clauses that are not empty, each on a line of its own.
func Lines(clauses ...string) string {
	return joinFilled(clauses, "\n")
}

// joinFilled joins the texts that are not empty.
func joinFilled(texts []string, separator string) string {
	var filled []string
	for _, text := range texts {
		if text != "" {
			filled = append(filled, text)
		}
	}
	return strings.Join(filled, separator)
}

// eachID binds n to each node that still has one of $ids, and i to that id.
const eachID = "UNWIND $ids AS i\nMATCH (n) WHERE id(n) = i"

// eachPosition binds i to each position in the list that a parameter holds.
func eachPosition(parameter string) string {
	return "UNWIND range(0, size($" + parameter + ") - 1) AS i"
}
