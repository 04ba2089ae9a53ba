package statement

import "strings"

// The statements here read what a question about failures needs to know of nodes and links.

// passes gives true if a user's predicate holds, and else false. It never gives null.
func passes(predicate string) string {
	return "CASE WHEN " + Enclosed(predicate) + " THEN true ELSE false END"
}

// NodesPassing returns one record with a list of the ids of those nodes that pass a user's predicate.
func NodesPassing(ids []int64, predicate string) Statement {
	text := Lines(
		eachID,
		"WITH n", // The predicate may use any other name for variables of its own.
		Keep("n", passes(predicate)),
		"RETURN collect(id(n))",
	)
	return Statement{Text: text, Params: params{"ids": ids}}
}

// The columns of [NodeValues].
const (
	ValueIDs = iota
	Values
)

// NodeValues returns one record of lists, with a property of the nodes that have the given ids.
func NodeValues(ids []int64, property string) Statement {
	lists := []list{
		ValueIDs: {name: "ids", aggregate: "collect(i)"},
		Values:   {name: "found", aggregate: gather(propertyOf("n", property))},
	}
	return Statement{Text: Lines(eachID, returnLists(lists)), Params: params{"ids": ids}}
}

// The columns of [NodeExamples].
const (
	ExampleKey = iota
	ExampleValue
)

// NodeExamples returns a record for each property that any of the nodes has, with one of its values.
func NodeExamples(ids []int64) Statement {
	text := Lines(
		eachID,
		"UNWIND keys(n) AS property",
		"WITH property, min(i) AS first",
		"MATCH (example) WHERE id(example) = first",
		"RETURN property, example[property] AS found",
	)
	return Statement{Text: text, Params: params{"ids": ids}}
}

// LinkFacts say what to find out about each link. The zero value asks for nothing.
type LinkFacts struct {
	// Tests are a user's predicates on the relationship r.
	Tests []string
	// Property is a property of r. Column is a column of a user's query. At most one is set.
	Property, Column string
}

// expression gives a list with the outcome of each test, and then the value, if one is asked for.
// The expression is empty if nothing is asked for.
func (f LinkFacts) expression() string {
	var items []string
	for _, test := range f.Tests {
		items = append(items, passes(test))
	}
	if f.Property != "" {
		items = append(items, orMissing(propertyOf("r", f.Property)))
	}
	if f.Column != "" {
		items = append(items, orMissing(Quote(f.Column)))
	}
	return when(len(items) > 0, "["+strings.Join(items, ", ")+"]")
}

// TryLinkTest shows whether the server accepts a user's predicate on the relationship r.
func (s Subgraph) TryLinkTest(predicate string) Statement {
	text := Lines(
		"MATCH ()-[r:"+s.Types()+"]->()",
		"WITH r LIMIT 0",
		"RETURN "+passes(predicate)+" AS passes",
	)
	return Statement{Text: text}
}

// TryLinkTest shows whether the server accepts a user's predicate on the columns of the query.
func (q UserQuery) TryLinkTest(predicate string) Statement {
	return q.followedBy("WITH * LIMIT 0", "RETURN "+passes(predicate)+" AS passes")
}
