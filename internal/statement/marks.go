package statement

import (
	"fmt"
	"strings"
)

// Marks are the names of properties that a job puts on the user's nodes.
type Marks []string

// match binds n to the user's nodes that have any of the properties. It scans the labels,
// or with none all nodes.
func (m Marks) match(labels []string, shard Shard) string {
	var tests []string
	for _, name := range m {
		tests = append(tests, propertyOf("n", name)+" IS NOT NULL")
	}
	hasAny := "(" + strings.Join(tests, " OR ") + ")"
	isUsers := "NOT " + HasLabel("n", OwnLabels)

	return "MATCH (n)" + Where(HasLabel("n", labels), shard.holds("n"), hasAny, isUsers)
}

// Scan lists the ids of the nodes that have any of the properties.
func (m Marks) Scan(labels []string, shard Shard) Statement {
	text := Lines(m.match(labels, shard), listIDs)
	return Statement{Text: text, Params: shard.with(params{})}
}

// The columns of [Marks.FindOne].
const (
	HolderID   = iota
	HolderKeys // the names of all the node's properties
)

// FindOne returns a record for some node that has any of the properties, if there is one.
func (m Marks) FindOne() Statement {
	return Statement{Text: Lines(m.match(nil, Shard{}), "RETURN id(n), keys(n) LIMIT 1")}
}

// The columns of [Marks.Fetch].
const (
	GroupIDs    = iota // the ids of each group's nodes
	GroupValues        // each group's value of the first property; a column follows for each other property
)

// Fetch returns one record of lists, with an item for each group of nodes that hold the same
// values. The groups keep the record short, since most nodes are like many others.
func (m Marks) Fetch(ids []int64) Statement {
	lists := []list{GroupIDs: {name: "ids", aggregate: "collect(alike)"}}
	var grouping []string
	for i, name := range m {
		value := fmt.Sprint("value", i)
		grouping = append(grouping, propertyOf("n", name)+" AS "+value)
		lists = append(lists, list{name: fmt.Sprint("values", i), aggregate: gather(value)})
	}
	grouping = append(grouping, "collect(i) AS alike")

	text := Lines(
		eachID,
		"WITH "+strings.Join(grouping, ", "),
		returnLists(lists),
	)
	return Statement{Text: text, Params: params{"ids": ids}}
}

// Set stores values on the nodes, and returns the rows that it found. Property j of node i gets
// values[j][i], and nil removes the property. The retyped properties may change their type.
func (m Marks) Set(s Subgraph, nodes Refs, values [][]any, retyped Marks) Statement {
	p := params{}
	var assignments []string
	for i, name := range m {
		parameter := fmt.Sprint("values", i)
		p[parameter] = values[i]
		assignments = append(assignments, propertyOf("n", name)+" = $"+parameter+"[i]")
	}

	var unsettling []string
	for _, name := range retyped {
		unsettling = append(unsettling, unsettle("n", name))
	}

	text := Lines(
		eachPosition("nIds"),
		s.seek(p, nodes, "n"),
		Lines(unsettling...),
		"SET "+strings.Join(assignments, ", "),
		returnFound,
	)
	return Statement{Text: text, Params: p}
}

// Remove takes the properties off each node that still has the given [Signature].
// A signature may be any value, or nil for a node that has lost it.
func (m Marks) Remove(ids []int64, signatures []any) Statement {
	signature := propertyOf("n", m[Signature])
	isAsRead := "(" + signature + " = $lists[i] OR " + signature + " IS NULL AND $lists[i] IS NULL)"

	var removals []string
	for _, name := range m {
		removals = append(removals, unset(propertyOf("n", name)))
	}

	text := Lines(
		eachPosition("ids"),
		"MATCH (n)"+Where("id(n) = $ids[i]", isAsRead),
		"SET "+strings.Join(removals, ", "),
		"RETURN count(*)",
	)
	return Statement{Text: text, Params: params{"ids": ids, "lists": signatures}}
}
