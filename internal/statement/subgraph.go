package statement

import (
	"slices"
	"strings"

	"ghsync/internal/userquery"
)

// Subgraph has the fields of a cypher.Selection, and that type explains them.
type Subgraph struct {
	Labels, Rels        []string
	NodeWhere, RelWhere string
	Key, Weight, Time   string
	Query               string
	Display             []string
}

// Types returns the relationship types as they stand in a pattern, such as `A`|`B`.
func (s Subgraph) Types() string {
	types := slices.Clone(s.Rels)
	slices.Sort(types)

	var quoted []string
	for _, rel := range slices.Compact(types) {
		quoted = append(quoted, Quote(rel))
	}
	return strings.Join(quoted, "|")
}

// CaptionProperties lists the properties of which the first that a node has is its caption.
func (s Subgraph) CaptionProperties() []string {
	if len(s.Display) == 0 && s.Key == "" {
		return []string{"name", "title"}
	}
	return s.Display
}

// Caption returns the expression for a node's caption, which is text or null. The expression
// is empty where nodes are shown by their keys.
func (s Subgraph) Caption(variable string) string {
	var texts []string
	for _, name := range s.CaptionProperties() {
		texts = append(texts, asText(propertyOf(variable, name)))
	}
	if len(texts) > 1 {
		return "coalesce(" + strings.Join(texts, ", ") + ")"
	}
	return strings.Join(texts, "")
}

// union returns the records of all the queries.
func union(queries []string) Statement {
	return Statement{Text: strings.Join(queries, "\nUNION ALL\n")}
}

// CountNodes returns a record with a count for each label, or one for all nodes if there are no
// labels. The server answers from its counters.
func CountNodes(labels []string) Statement {
	if len(labels) == 0 {
		return Statement{Text: "MATCH (n) RETURN count(n) AS count"}
	}

	var counts []string
	for _, label := range labels {
		counts = append(counts, "MATCH (n:"+Quote(label)+") RETURN count(n) AS count")
	}
	return union(counts)
}

// CountRelationships returns how many relationships have the type. The server answers from
// its counters.
func CountRelationships(relType string) Statement {
	return Statement{Text: "MATCH ()-[r:" + Quote(relType) + "]->() RETURN count(r)"}
}

// CountRelationships returns counts that add up to at least the number of selected
// relationships. The server answers from its counters.
func (s Subgraph) CountRelationships() Statement {
	var counts []string
	for _, label := range s.Labels {
		for _, rel := range s.Rels {
			counts = append(counts, "MATCH (:"+Quote(label)+")-[r:"+Quote(rel)+"]->() RETURN count(r) AS count")
		}
	}
	return union(counts)
}

// SampleKeys returns records with the property keys of a few selected nodes, or of a few
// selected relationships. If a key is given, the sample has only entities with that key.
func (s Subgraph) SampleKeys(ofRelationships bool, key string) Statement {
	hasKey := when(key != "", propertyOf("n", key)+" IS NOT NULL")

	match := "MATCH (n)" + Where(HasLabel("n", s.Labels), hasKey)
	if ofRelationships {
		match = "MATCH ()-[n:" + s.Types() + "]->()" + Where(hasKey)
	}
	return Statement{Text: Lines(match, "RETURN keys(n) LIMIT 20")}
}

// ScanNodes lists the ids of the nodes that have a selected label and pass the user's predicate.
func (s Subgraph) ScanNodes(shard Shard) Statement {
	text := Lines(
		"MATCH (n)"+Where(HasLabel("n", s.Labels), shard.holds("n"), Enclosed(s.NodeWhere)),
		listIDs,
	)
	return Statement{Text: text, Params: shard.with(params{})}
}

// The columns of [Subgraph.FetchNodes]. A list that the subgraph has no use for is empty.
const (
	NodeIDs = iota
	NodeKeys
	NodeCaptions
	NodeDegrees // how many relationships of the selected types start at each node
	NodeLabels  // filled only under a user's query
)

// FetchNodes returns the nodes with the given ids as one record of lists.
func (s Subgraph) FetchNodes(ids []int64) Statement {
	caption := s.Caption("n")
	degree := CountOf("(n)-[:" + s.Types() + "]->()")
	lists := []list{
		NodeIDs:      {name: "ids", aggregate: "collect(i)"},
		NodeKeys:     {name: "keys", aggregate: when(s.Key != "", gather(propertyOf("n", s.Key)))},
		NodeCaptions: {name: "captions", aggregate: when(caption != "", gather(caption))},
		NodeDegrees:  {name: "degrees", aggregate: when(len(s.Rels) > 0, "collect("+degree+")")},
		NodeLabels:   {name: "labels", aggregate: when(s.Query != "", "collect(labels(n))")},
	}

	text := Lines(
		eachID+when(s.Query == "", " AND "+guardLabel("n")),
		returnLists(lists),
	)
	return Statement{Text: text, Params: params{"ids": ids, "labels": s.Labels}}
}

// Extras say what to read of each link beside its ends, weight and time.
type Extras struct {
	Types bool
	// TimeAsText has the server write out the times.
	TimeAsText bool
	Facts      LinkFacts
}

// time returns the expression for a time in the form that is asked for.
func (e Extras) time(expression string) string {
	if e.TimeAsText {
		return asText(expression)
	}
	return expression
}

// The columns of [Subgraph.Relationships]. A list that is not wanted is empty.
const (
	LinkStarts = iota // the id of each start node
	LinkEnds          // the id of each end node
	LinkWeights
	LinkTimes
	LinkTypes
	LinkFactLists // for each link, the list that [LinkFacts] ask for
	LinkOverflow  // only [UserQuery.Batches] has this column
)

// Relationships returns the selected relationships that start at the given nodes, as one record
// of lists. Their end nodes are not tested against the selection.
func (s Subgraph) Relationships(starts []int64, shard Shard, extras Extras) Statement {
	weight := propertyOf("r", s.Weight)
	time := extras.time(propertyOf("r", s.Time))
	facts := extras.Facts.expression()
	lists := []list{
		LinkStarts:    {name: "starts", aggregate: "collect(start)"},
		LinkEnds:      {name: "ends", aggregate: "collect(id(m))"},
		LinkWeights:   {name: "weights", aggregate: when(s.Weight != "", gather(weight))},
		LinkTimes:     {name: "times", aggregate: when(s.Time != "", gather(time))},
		LinkTypes:     {name: "types", aggregate: when(extras.Types, "collect(type(r))")},
		LinkFactLists: {name: "facts", aggregate: when(facts != "", "collect(found)")},
	}

	var findFacts string
	if facts != "" {
		// Only r is in scope, so a user's test may use any other name for variables of its own.
		findFacts = Lines("WITH r", "WITH r, "+facts+" AS found, id(startNode(r)) AS start, endNode(r) AS m")
	}
	text := Lines(s.expand(shard), findFacts, returnLists(lists))
	return Statement{Text: text, Params: shard.with(params{"starts": starts, "labels": s.Labels})}
}

// Describe returns a record for each relationship from one node to another. The columns are the
// element id, the type, the weight and the time. The last two are lists of one item, or empty
// lists where the subgraph has no such property.
func (s Subgraph) Describe(start, end int64) Statement {
	listOf := func(name string) string {
		if name == "" {
			return "[]"
		}
		return "[" + orMissing(propertyOf("r", name)) + "]"
	}
	columns := []string{
		displayID("r"),
		"type(r)",
		listOf(s.Weight) + " AS weights",
		listOf(s.Time) + " AS times",
	}

	text := Lines(
		s.expand(Shard{}),
		"WITH r WHERE id(m) = $end",
		"RETURN "+strings.Join(columns, ", "),
	)
	return Statement{Text: text, Params: params{"starts": []int64{start}, "end": end, "labels": s.Labels}}
}

// expand binds r to each selected relationship that starts at one of $starts. It binds start to
// the id of the relationship's start, and m to its end.
func (s Subgraph) expand(shard Shard) string {
	startID := userquery.Fresh("start", s.RelWhere)
	start := endVariable("n", s.RelWhere)
	end := endVariable("m", s.RelWhere)
	matches := Lines(
		"UNWIND $starts AS "+startID,
		"MATCH ("+start+") WHERE id("+start+") = "+startID,
		"MATCH ("+start+")-[r:"+s.Types()+"]->("+end+")"+Where(shard.holds("r")),
	)

	filter := Enclosed(s.RelWhere)
	if filter == "" {
		return matches
	}
	// A relationship to a node of another label may hold values that the predicate fails on.
	passes := "CASE WHEN " + guardLabel(end) + " THEN " + filter + " END"
	return Lines(matches, Keep(startID+" AS start, r, "+end+" AS m", passes))
}
