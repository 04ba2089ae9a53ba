package cypher

import (
	"errors"
	"fmt"
	"strings"
)

// Names are the names under which a job stores its result.
type Names struct {
	Job             string
	TreeRel         string
	ClusterProperty string
	CactusProperty  string
}

// Marks are the properties that one part of a result puts on the selected nodes: a
// list of integers and, unless Last is empty, its last item.
type Marks struct{ List, Last string }

// Clusters returns the properties for a node's path and its cluster.
func (n Names) Clusters() Marks { return Marks{n.ClusterProperty + "Path", n.ClusterProperty} }

// Cactus returns the property for a node's place in each window's cactus.
func (n Names) Cactus() Marks { return Marks{List: n.CactusProperty} }

// Properties lists the names in use.
func (m Marks) Properties() []string {
	if m.Last == "" {
		return []string{m.List}
	}
	return []string{m.Last, m.List}
}

func (m Marks) each(format, separator string) string {
	var items []string
	for _, property := range m.Properties() {
		items = append(items, fmt.Sprintf(format, "n."+Quote(property)))
	}
	return strings.Join(items, separator)
}

// Check refuses names that cannot be stored.
func (n Names) Check() error {
	return errors.Join(
		checkName("job name", n.Job),
		checkName("relationship type", n.TreeRel),
		checkName("property name", n.ClusterProperty),
		checkName("property name", n.CactusProperty),
	)
}

// StoredTree returns all relationships of the tree's type as records of five
// lists: ids, start ids, end ids, weights, and whether the job wrote each.
func (n Names) StoredTree(shard Shard) Statement {
	return Statement{lines(
		"MATCH (a)-[r:"+Quote(n.TreeRel)+"]->(b)"+where(shard.holds("r")),
		"WITH "+page("r")+", collect(id(r)) AS ids, collect(id(a)) AS starts, collect(id(b)) AS ends,",
		"  "+collect("r", "weight")+" AS weights, collect(coalesce(r.ghsyncJob = $job, false)) AS own",
		"RETURN ids, starts, ends, weights, own",
	), shard.with(params{"job": n.Job})}
}

// Stored returns the nodes that have any of the properties as records of three lists:
// ids, lists and last items. It scans the labels, or with none all nodes.
func (m Marks) Stored(labels []string, shard Shard) Statement {
	return Statement{lines(
		"MATCH (n)"+where(hasLabel(labels), shard.holds("n"), "("+m.each("%s IS NOT NULL", " OR ")+")"),
		"WITH "+page("n")+", collect(id(n)) AS ids, "+collect("n", m.List)+" AS lists, "+collect("n", m.Last)+" AS lasts",
		"RETURN ids, lists, lasts",
	), shard.with(params{})}
}

// NodeRefs are nodes to write to. The server reuses the id of a deleted node within
// seconds, so a write also tests the label, and the key. Where there is no key, it tests
// that the node still has the neighbour with a given id, unless that is negative.
type NodeRefs struct {
	IDs        []int64
	Keys       []string
	Neighbours []int64
}

// seek finds the node at position i of the parameters that refer adds, and keeps the
// variables that are bound before.
func (s Selection) seek(variable string, bound ...string) string {
	find := "MATCH (" + variable + ")" + where("id("+variable+") = $"+variable+"Ids[i]", guardLabel(variable))
	if s.Key != "" {
		return find + " AND " + asText(variable+"."+Quote(s.Key)) + " = $" + variable + "Keys[i]"
	}
	neighbour, other := "$"+variable+"Neighbours[i]", variable+"Neighbour"
	return lines(
		find,
		"OPTIONAL MATCH ("+other+") WHERE id("+other+") = "+neighbour,
		"WITH "+strings.Join(append(bound, "i", variable, other), ", "),
		"WHERE CASE WHEN "+other+" IS NULL THEN "+neighbour+" < 0 ELSE "+exists("("+variable+")-[:"+s.types()+"]-("+other+")")+" END",
	)
}

func (s Selection) refer(p params, variable string, nodes NodeRefs) params {
	p["labels"], p[variable+"Ids"] = s.Labels, nodes.IDs
	if s.Key != "" {
		p[variable+"Keys"] = nodes.Keys
	} else {
		p[variable+"Neighbours"] = nodes.Neighbours
	}
	return p
}

// Each statement below returns the number of rows that it found and wrote.

// CreateTreeEdges links each child to its parent. A weight is an int64 or a float64.
func (n Names) CreateTreeEdges(s Selection, children, parents NodeRefs, weights []any) Statement {
	p := params{"job": n.Job, "weights": weights}
	return Statement{lines(
		"UNWIND range(0, size($weights) - 1) AS i",
		s.seek("child"),
		s.seek("parent", "child"),
		"CREATE (child)-[:"+Quote(n.TreeRel)+" {weight: $weights[i], ghsyncJob: $job}]->(parent)",
		"RETURN count(*)",
	), s.refer(s.refer(p, "child", children), "parent", parents)}
}

const seekOwnEdge = `UNWIND range(0, size($ids) - 1) AS i
MATCH ()-[r]->() WHERE id(r) = $ids[i] AND type(r) = $type AND r.ghsyncJob = $job
`

// ReweighTreeEdges sets the weights of the job's relationships with the given ids.
func (n Names) ReweighTreeEdges(ids []int64, weights []any) Statement {
	// The server skips a write of an equal value, and holds 2 and 2.0 to be equal.
	return Statement{seekOwnEdge + "SET r.weight = 'replaced' SET r.weight = $weights[i]\nRETURN count(*)",
		params{"ids": ids, "weights": weights, "type": n.TreeRel, "job": n.Job}}
}

// DeleteTreeEdges deletes the job's relationships with the given ids.
func (n Names) DeleteTreeEdges(ids []int64) Statement {
	return Statement{seekOwnEdge + "DELETE r\nRETURN count(*)", params{"ids": ids, "type": n.TreeRel, "job": n.Job}}
}

// Set stores a list on each node.
func (m Marks) Set(s Selection, nodes NodeRefs, lists [][]int64) Statement {
	set := "SET n." + Quote(m.List) + " = $lists[i]"
	if m.Last != "" {
		set += ", n." + Quote(m.Last) + " = last($lists[i])"
	}
	return Statement{lines("UNWIND range(0, size($lists) - 1) AS i", s.seek("n"), set, "RETURN count(*)"),
		s.refer(params{"lists": lists}, "n", nodes)}
}

// Remove takes the properties off the nodes that still have the lists.
func (m Marks) Remove(ids []int64, lists [][]int64) Statement {
	return Statement{lines(
		"UNWIND range(0, size($ids) - 1) AS i",
		"MATCH (n) WHERE id(n) = $ids[i] AND n."+Quote(m.List)+" = $lists[i]",
		"REMOVE "+m.each("%s", ", "),
		"RETURN count(*)",
	), params{"ids": ids, "lists": lists}}
}
