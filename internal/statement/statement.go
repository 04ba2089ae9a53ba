// Package statement holds every statement that ghsync sends to a database. Values travel
// as parameters and names are quoted; only a user's own predicates and queries are placed
// in the text as given, and only in statements that run in read transactions.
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

// OwnLabels lists them.
var OwnLabels = []string{JobLabel, ClusterLabel, CycleLabel}

// Quote returns a label, type or property name as an identifier. Cypher decodes
// Unicode escapes even between backticks, so backslashes are escaped too.
func Quote(name string) string {
	return "`" + strings.NewReplacer("`", "``", `\`, `\u005C`).Replace(name) + "`"
}

// Shard is one of several statements that together scan once. The server holds a
// scan's result in memory while it groups it into records, and shards bound that.
type Shard struct{ Index, Count int64 }

// Shards returns so many shards.
func Shards(count int64) []Shard {
	shards := make([]Shard, count)
	for i := range shards {
		shards[i] = Shard{int64(i), count}
	}
	return shards
}

// holds is the predicate that a node or relationship is in the shard. It deals
// out runs of ids, which stay even where kinds of entity were created in turn.
func (s Shard) holds(variable string) string {
	if s.Count <= 1 {
		return ""
	}
	return "id(" + variable + ") / 1024 % $shards = $shard"
}

func (s Shard) with(p params) params {
	p["shard"], p["shards"] = s.Index, s.Count
	return p
}

// listIDs ends a scan, with records that each hold a list of the ids of n. The driver's
// cost is per record, but it is quadratic in the size of one.
const listIDs = "WITH id(n) / 65536 AS page, collect(id(n)) AS ids\nRETURN ids"

// eachID binds n to each node that still has one of $ids, and i to that id.
const eachID = "UNWIND $ids AS i\nMATCH (n) WHERE id(n) = i"

// gather collects values into a list. It would drop nulls and misalign the lists, so an
// empty map, which no property can hold, stands for a missing value.
func gather(expression string) string { return "collect(coalesce(" + expression + ", {}))" }

// list is a column that holds a list, which is empty unless an aggregate fills it.
type list struct{ name, aggregate string }

// returnLists ends a statement with one record of lists. The empty ones are added last,
// since a constant beside the aggregates would be a grouping key, which is slower.
func returnLists(lists ...list) string { return returnListsBy("", lists...) }

// returnListsBy returns such a record for each value of an expression, unless that is empty.
func returnListsBy(page string, lists ...list) string {
	var aggregates, columns []string
	if page != "" {
		aggregates = []string{page + " AS page"}
	}
	for _, l := range lists {
		if l.aggregate == "" {
			columns = append(columns, "[] AS "+l.name)
		} else {
			aggregates, columns = append(aggregates, l.aggregate+" AS "+l.name), append(columns, l.name)
		}
	}
	return "WITH " + strings.Join(aggregates, ", ") + "\nRETURN " + strings.Join(columns, ", ")
}

// when returns the text if it is wanted.
func when(wanted bool, text string) string {
	if wanted {
		return text
	}
	return ""
}

// HasLabel is a predicate on a node that the planner may answer with a label scan.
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

// guardLabel says the same of $labels in a form that leaves the planner no choice
// but to find the node by its id.
func guardLabel(variable string) string {
	return "any(label IN labels(" + variable + ") WHERE label IN $labels)"
}

// Enclosed brackets a user's predicate, which may end in a comment.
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
	var kept []string
	for _, p := range predicates {
		if p != "" {
			kept = append(kept, p)
		}
	}
	if len(kept) == 0 {
		return ""
	}
	return " WHERE " + strings.Join(kept, " AND ")
}

// Lines joins the clauses that are not empty.
func Lines(clauses ...string) string {
	var text strings.Builder
	for _, clause := range clauses {
		if clause != "" {
			text.WriteString(clause + "\n")
		}
	}
	return strings.TrimSuffix(text.String(), "\n")
}
