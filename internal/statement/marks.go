package statement

import (
	"fmt"
	"strings"
)

// Marks are properties that a job puts on the user's nodes.
type Marks []string

// TreeMarks returns the properties of a tree: the centroids, the weights, the edge to the
// parent, how many nodes this one strands, and the bottleneck above it.
func TreeMarks(base string) Marks {
	return Marks{base, base + "Weights", base + "Up", base + "Strands", base + "Bottleneck"}
}

// ClusterMarks returns the properties of a clustering: the path, the cluster, those of the
// coarse and the fine level, the steadiness, and the cluster that the node drifts to.
func ClusterMarks(base string) Marks {
	return Marks{base + "Path", base, base + "Coarse", base + "Fine", base + "Steadiness", base + "Drift"}
}

func (m Marks) each(format, separator string) string {
	var items []string
	for _, property := range m {
		items = append(items, fmt.Sprintf(format, "n."+Quote(property)))
	}
	return strings.Join(items, separator)
}

// match binds n to the user's nodes that have any of the properties. It scans the labels,
// or with none all nodes.
func (m Marks) match(labels []string, shard Shard) string {
	return "MATCH (n)" + Where(HasLabel("n", labels), shard.holds("n"), "("+m.each("%s IS NOT NULL", " OR ")+")", "NOT "+HasLabel("n", OwnLabels))
}

// Scan lists the ids of the nodes that have any of the properties.
func (m Marks) Scan(labels []string, shard Shard) Statement {
	return Statement{Lines(m.match(labels, shard), listIDs), shard.with(params{})}
}

// FindOne returns the id and the keys of some node that has any of the properties, if there is one.
func (m Marks) FindOne() Statement {
	return Statement{Text: Lines(m.match(nil, Shard{}), "RETURN id(n), keys(n) LIMIT 1")}
}

// Fetch returns one record of lists, with an item for each group of nodes that hold the
// same: their ids, and the value of each property. Most nodes are like many others.
func (m Marks) Fetch(ids []int64) Statement {
	lists, values := []list{{"ids", "collect(alike)"}}, ""
	for i, property := range m {
		lists = append(lists, list{fmt.Sprint("values", i), gather(fmt.Sprint("value", i))})
		values += fmt.Sprintf("n.%s AS value%d, ", Quote(property), i)
	}
	return Statement{Lines(eachID, "WITH "+values+"collect(i) AS alike", returnLists(lists...)), params{"ids": ids}}
}

// Set stores a list of values per property on the nodes, and returns the rows that it
// found. A nil value removes the property. Those among retyped may change their type.
func (m Marks) Set(s Subgraph, nodes Refs, values [][]any, retyped Marks) Statement {
	p := params{}
	clauses := []string{"UNWIND range(0, size($nIds) - 1) AS i", s.seek(p, nodes, "n")}
	for _, property := range retyped {
		clauses = append(clauses, unsettle("n", property))
	}
	var items []string
	for i, property := range m {
		name := fmt.Sprint("values", i)
		p[name], items = values[i], append(items, "n."+Quote(property)+" = $"+name+"[i]")
	}
	return Statement{Lines(append(clauses, "SET "+strings.Join(items, ", "), returnFound)...), p}
}

// Remove takes the properties off the nodes that still have the lists under the first.
func (m Marks) Remove(ids []int64, lists [][]int64) Statement {
	return Statement{Lines(
		"UNWIND range(0, size($ids) - 1) AS i",
		"MATCH (n) WHERE id(n) = $ids[i] AND n."+Quote(m[0])+" = $lists[i]",
		"SET "+m.each(unset, ", "),
		"RETURN count(*)",
	), params{"ids": ids, "lists": lists}}
}
