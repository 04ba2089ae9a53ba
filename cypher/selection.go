package cypher

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Selection chooses a subgraph of a database.
type Selection struct {
	// Labels and Rels choose the nodes that have any of the labels, and the
	// relationships of any of the types between them.
	Labels []string `json:"labels"`
	Rels   []string `json:"rels"`
	// NodeWhere and RelWhere are optional predicates on n and on r.
	NodeWhere string `json:"node_where,omitempty"`
	RelWhere  string `json:"rel_where,omitempty"`
	// Key is the optional property that names a node; Weight and Time are optional
	// properties of a relationship.
	Key    string `json:"key,omitempty"`
	Weight string `json:"weight,omitempty"`
	Time   string `json:"time,omitempty"`
}

// Check refuses a selection that lacks labels or types, or has an unusable name.
func (s Selection) Check() error {
	if len(s.Labels) == 0 || len(s.Rels) == 0 {
		return errors.New("choose a graph with --label and --rel, or a file with --input")
	}
	for _, own := range []string{jobLabel, clusterLabel, cycleLabel} {
		if slices.Contains(s.Labels, own) {
			return fmt.Errorf("the label %s marks ghsync's own records and cannot be selected", own)
		}
	}
	var problems []error
	for _, label := range s.Labels {
		problems = append(problems, checkName("label", label))
	}
	for _, rel := range s.Rels {
		problems = append(problems, checkName("relationship type", rel))
	}
	for _, property := range []string{s.Key, s.Weight, s.Time} {
		if property != "" {
			problems = append(problems, checkName("property name", property))
		}
	}
	return errors.Join(problems...)
}

// hasLabel is a predicate on n that the planner may answer with a label scan.
func hasLabel(labels []string) string {
	var tests []string
	for _, label := range labels {
		tests = append(tests, "n:"+Quote(label))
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

func (s Selection) types() string {
	var quoted []string
	for _, rel := range slices.Compact(slices.Sorted(slices.Values(s.Rels))) {
		quoted = append(quoted, Quote(rel))
	}
	return strings.Join(quoted, "|")
}

// enclosed brackets a user's predicate, which may end in a comment.
func enclosed(predicate string) string {
	switch {
	case strings.TrimSpace(predicate) == "":
		return ""
	case strings.Contains(predicate, "//"):
		return "(" + predicate + "\n)"
	}
	return "(" + predicate + ")"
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
func (s Selection) CountRelationships() Statement {
	var counts []string
	for _, label := range s.Labels {
		for _, rel := range s.Rels {
			counts = append(counts, "MATCH (:"+Quote(label)+")-[r:"+Quote(rel)+"]->() RETURN count(r) AS count")
		}
	}
	return Statement{Text: strings.Join(counts, "\nUNION ALL\n")}
}

// Nodes returns the selected nodes as records of three lists: ids, keys, and how
// many relationships of the selected types start at each.
func (s Selection) Nodes(shard Shard) Statement {
	return Statement{lines(
		"MATCH (n)"+where(hasLabel(s.Labels), shard.holds("n"), enclosed(s.NodeWhere)),
		"WITH "+page("n")+", collect(id(n)) AS ids, "+collect("n", s.Key)+" AS keys,",
		"  collect("+countOf("(n)-[:"+s.types()+"]->()")+") AS degrees",
		"RETURN ids, keys, degrees",
	), shard.with(params{})}
}

// Relationships returns those that start at the given nodes as one record of five
// lists: start ids, end ids, weights, times and, if asked for, types. Their ends
// are not tested against the selection.
func (s Selection) Relationships(starts []int64, shard Shard, withTypes bool) Statement {
	// A constant beside the aggregates would be a grouping key, which is slower.
	collected, columns := "WITH collect(start) AS starts, collect(id(m)) AS ends", "RETURN starts, ends"
	for _, list := range []struct {
		name, expression string
		wanted           bool
	}{
		{"weights", collect("r", s.Weight), s.Weight != ""},
		{"times", collect("r", s.Time), s.Time != ""},
		{"types", "collect(type(r))", withTypes},
	} {
		if list.wanted {
			collected, columns = collected+", "+list.expression+" AS "+list.name, columns+", "+list.name
		} else {
			columns += ", [] AS " + list.name
		}
	}
	return Statement{lines(s.expand(shard), collected, columns), shard.with(params{"starts": starts, "labels": s.Labels})}
}

// Describe returns a record for each relationship from one node to another: its
// element id, type, weight and time, the last two as in [Selection.Relationships].
func (s Selection) Describe(start, end int64) Statement {
	return Statement{lines(
		s.expand(Shard{}),
		"WITH r WHERE id(m) = $end",
		"RETURN "+displayID("r")+", type(r), "+collect("r", s.Weight)+" AS weights, "+collect("r", s.Time)+" AS times",
	), params{"starts": []int64{start}, "end": end, "labels": s.Labels}}
}

func (s Selection) expand(shard Shard) string {
	filter := enclosed(s.RelWhere)
	if filter != "" {
		// Other nodes' relationships may hold values that the predicate fails on.
		filter = "CASE WHEN " + guardLabel("m") + " THEN " + filter + " END"
	}
	return lines(
		"UNWIND $starts AS start",
		"MATCH (n) WHERE id(n) = start",
		"MATCH (n)-[r:"+s.types()+"]->(m)"+where(shard.holds("r"), filter),
	)
}
