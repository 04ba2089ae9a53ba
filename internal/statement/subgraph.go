package statement

import (
	"slices"
	"strings"
)

// Subgraph is a cypher.Selection, which explains the fields.
type Subgraph struct {
	Labels, Rels        []string
	NodeWhere, RelWhere string
	Key, Weight, Time   string
	Query               string
	Display             []string
}

// Types returns the relationship types as in a pattern.
func (s Subgraph) Types() string {
	var quoted []string
	for _, rel := range slices.Compact(slices.Sorted(slices.Values(s.Rels))) {
		quoted = append(quoted, Quote(rel))
	}
	return strings.Join(quoted, "|")
}

// Caption returns a node's caption, which is text or null. It is empty where nodes are
// shown by their keys.
func (s Subgraph) Caption(variable string) string {
	properties := s.Display
	if len(properties) == 0 && s.Key == "" {
		properties = []string{"name", "title"}
	}
	var texts []string
	for _, property := range properties {
		texts = append(texts, asText(variable+"."+Quote(property)))
	}
	if len(texts) > 1 {
		return "coalesce(" + strings.Join(texts, ", ") + ")"
	}
	return strings.Join(texts, "")
}

// CountNodes returns, from the server's counters, a record with a count for each
// label, or one for all nodes if there are no labels.
func CountNodes(labels []string) Statement {
	var counts []string
	for _, label := range labels {
		counts = append(counts, "MATCH (n:"+Quote(label)+") RETURN count(n) AS count")
	}
	if len(labels) == 0 {
		counts = []string{"MATCH (n) RETURN count(n) AS count"}
	}
	return Statement{Text: strings.Join(counts, "\nUNION ALL\n")}
}

// CountRelationships returns how many relationships have the type, from the
// server's counters.
func CountRelationships(relType string) Statement {
	return Statement{Text: "MATCH ()-[r:" + Quote(relType) + "]->() RETURN count(r)"}
}

// CountRelationships returns counts, from the server's counters, that add up to at
// least the number of selected relationships.
func (s Subgraph) CountRelationships() Statement {
	var counts []string
	for _, label := range s.Labels {
		for _, rel := range s.Rels {
			counts = append(counts, "MATCH (:"+Quote(label)+")-[r:"+Quote(rel)+"]->() RETURN count(r) AS count")
		}
	}
	return Statement{Text: strings.Join(counts, "\nUNION ALL\n")}
}

// SampleKeys returns records with the property keys of a few selected nodes, or
// relationships. If a key is given, it takes only those that have it.
func (s Subgraph) SampleKeys(ofRelationships bool, key string) Statement {
	match, label := "MATCH (n)", HasLabel("n", s.Labels)
	if ofRelationships {
		match, label = "MATCH ()-[n:"+s.Types()+"]->()", ""
	}
	return Statement{Text: Lines(match+Where(label, when(key != "", "n."+Quote(key)+" IS NOT NULL")), "RETURN keys(n) LIMIT 20")}
}

// ScanNodes lists the ids of the nodes that have a label and pass the predicate.
func (s Subgraph) ScanNodes(shard Shard) Statement {
	return Statement{Lines("MATCH (n)"+Where(HasLabel("n", s.Labels), shard.holds("n"), Enclosed(s.NodeWhere)), listIDs), shard.with(params{})}
}

// FetchNodes returns one record of five lists: ids, keys, captions, how many relationships
// of the selected types start at each node and, under a query, its labels.
func (s Subgraph) FetchNodes(ids []int64) Statement {
	return Statement{Lines(
		eachID+when(s.Query == "", " AND "+guardLabel("n")),
		returnLists(
			list{"ids", "collect(i)"},
			list{"keys", when(s.Key != "", gather("n."+Quote(s.Key)))},
			list{"captions", when(s.Caption("n") != "", gather(s.Caption("n")))},
			list{"degrees", when(len(s.Rels) > 0, "collect("+CountOf("(n)-[:"+s.Types()+"]->()")+")")},
			list{"labels", when(s.Query != "", "collect(labels(n))")},
		),
	), params{"ids": ids, "labels": s.Labels}}
}

// Extras say what to read of each link beside its ends, weight and time.
type Extras struct {
	Types bool
	// TimeAsText has the server write out the times.
	TimeAsText bool
}

func (e Extras) time(expression string) string {
	if e.TimeAsText {
		return asText(expression)
	}
	return expression
}

// Relationships returns those that start at the given nodes as one record of five
// lists: start ids, end ids, weights, times and types. Their ends are not tested against
// the selection.
func (s Subgraph) Relationships(starts []int64, shard Shard, extras Extras) Statement {
	return Statement{Lines(s.expand(shard), returnLists(
		list{"starts", "collect(start)"},
		list{"ends", "collect(id(m))"},
		list{"weights", when(s.Weight != "", gather("r."+Quote(s.Weight)))},
		list{"times", when(s.Time != "", gather(extras.time("r."+Quote(s.Time))))},
		list{"types", when(extras.Types, "collect(type(r))")},
	)), shard.with(params{"starts": starts, "labels": s.Labels})}
}

// Describe returns a record for each relationship from one node to another: its
// element id, type, weight and time, the last two as in [Subgraph.Relationships].
func (s Subgraph) Describe(start, end int64) Statement {
	values := func(property string) string {
		if property == "" {
			return "[]"
		}
		return "[coalesce(r." + Quote(property) + ", {})]"
	}
	return Statement{Lines(
		s.expand(Shard{}),
		"WITH r WHERE id(m) = $end",
		"RETURN "+displayID("r")+", type(r), "+values(s.Weight)+" AS weights, "+values(s.Time)+" AS times",
	), params{"starts": []int64{start}, "end": end, "labels": s.Labels}}
}

func (s Subgraph) expand(shard Shard) string {
	filter := Enclosed(s.RelWhere)
	if filter != "" {
		// Other nodes' relationships may hold values that the predicate fails on.
		filter = Keep("start, r, m", "CASE WHEN "+guardLabel("m")+" THEN "+filter+" END")
	}
	return Lines(
		"UNWIND $starts AS start",
		"MATCH (n) WHERE id(n) = start",
		"MATCH (n)-[r:"+s.Types()+"]->(m)"+Where(shard.holds("r")),
		filter,
	)
}
