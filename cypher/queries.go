package cypher

import (
	"fmt"
	"strings"
)

// Query is a question about a stored result. It needs no plugin. All but the one
// named state return no rows while the job is unfinished or lacks the part they ask about.
type Query struct {
	Name string `json:"name"`
	// Question says what the query answers, in one sentence.
	Question string `json:"question"`
	// Parameters names what the caller supplies.
	Parameters []string `json:"parameters"`
	Cypher     string   `json:"cypher"`
}

// Period is the range of times to which a job limits its relationships. The zero
// value sets no limit.
type Period struct {
	// Since, which is included, and Until, which is not, are epoch seconds.
	Since, Until *int64
	// Zone is the zone of times that name none.
	Zone string
	// PerSecond is how many units of an epoch number make a second.
	PerSecond int64
}

// Queries returns the queries for a job. They name a node by its key, or by its
// id() where the selection has no key.
func Queries(names Names, s Selection, period Period) []Query {
	q := queryWriter{names, s, period}
	pair := []string{"a", "b"}
	return []Query{
		{"state", "Is the result complete, and how old is it? While it is unfinished the other queries return nothing.", []string{}, q.state()},
		{"value", "How strongly are $a and $b connected? The weight of their minimum cut.", pair, q.value()},
		{"side", "Who is on one side of a minimum cut between $a and $b?", pair, q.side()},
		{"crossing", "Which relationships would have to go to separate $a from $b?", pair, q.crossing()},
		{"weakest", "Where does the graph break most easily? The $limit lightest cuts.", []string{"limit"}, q.weakest()},
		{"groups", "Which groups of two or more does no cut lighter than $k split?", []string{"k"}, q.groups()},
		{"cluster", "Which cluster is $a in?", []string{"a"}, q.cluster()},
		{"members", "Who is in cluster $cluster?", []string{"cluster"}, q.members()},
		{"quality", "How well does cluster $cluster hold together? Its own minimum cut, and its conductance per window.", []string{"cluster"}, q.quality()},
		{"level", "What are the clusters at level $level of the hierarchy? Level 0 holds the connected components.", []string{"level"}, q.level()},
		{"critical", "Is a relationship between $a and $b in a minimum cut of the graph, or of a window? It needs ghsync cactus --write.", pair, q.critical()},
	}
}

type queryWriter struct {
	Names
	Selection
	Period
}

func (q queryWriter) finished(part string) string {
	return fmt.Sprintf("MATCH (:GhsyncJob {name: %s, state: 'complete', %s: 'complete'})", literal(q.Job), part)
}

func (q queryWriter) state() string {
	return "MATCH (job:GhsyncJob {name: " + literal(q.Job) + "})\nRETURN job.state AS state, job.lastSync AS lastSync"
}

func (q queryWriter) name(variable string) string {
	if q.Key == "" {
		return "id(" + variable + ")"
	}
	return variable + "." + Quote(q.Key)
}

// find binds n to the selected node that a parameter names.
func (q queryWriter) find(parameter string) string {
	return "MATCH (n)" + where(hasLabel(q.Labels), q.name("n")+" = $"+parameter, enclosed(q.NodeWhere))
}

// path binds a, b and the path between them, null if they are not connected. Two
// variable-length patterns that meet would exhaust the memory on a deep tree.
func (q queryWriter) path() string {
	return lines(
		q.finished("treeState"),
		q.find("a"), "WITH n AS a",
		q.find("b"), "WITH a, n AS b",
		"OPTIONAL MATCH path = shortestPath((a)-[:"+Quote(q.TreeRel)+"*0..]-(b))",
	)
}

func (q queryWriter) value() string {
	return lines(
		q.path(),
		"RETURN CASE WHEN path IS NULL THEN 0 ELSE reduce(least = null, t IN relationships(path) |",
		"  CASE WHEN least <= t.weight THEN least ELSE t.weight END) END AS value",
	)
}

// below binds n to each node under the path's lightest edge, or with no path to
// each node in the tree of a.
func (q queryWriter) below() string {
	tree := Quote(q.TreeRel)
	return lines(
		q.path(),
		"WITH a, b, reduce(least = null, t IN relationships(path) |",
		"  CASE WHEN least.weight <= t.weight THEN least ELSE t END) AS lightest",
		"WITH coalesce(startNode(lightest), a) AS start, lightest WHERE a <> b",
		"MATCH (start)-[:"+tree+"*0..]->(top)",
		"WHERE CASE WHEN lightest IS NULL THEN NOT "+exists("(top)-[:"+tree+"]->()")+" ELSE top = start END",
		"WITH top LIMIT 1",
		"MATCH (top)<-[:"+tree+"*0..]-(n)",
	)
}

func (q queryWriter) side() string { return lines(q.below(), "RETURN "+q.name("n")+" AS node") }

func (q queryWriter) crossing() string {
	return lines(
		q.below(),
		"WITH collect(n) AS side",
		"UNWIND side AS inside",
		"MATCH (inside)-[r:"+q.types()+"]-(n)"+where(hasLabel(q.Labels), "NOT n IN side", enclosed(q.NodeWhere)),
		q.relFilter(),
		"RETURN "+q.name("inside")+" AS inside, "+q.name("outside")+" AS outside, r AS relationship",
	)
}

// relFilter renames n to outside, and keeps the relationships that the job read.
func (q queryWriter) relFilter() string {
	text := "WITH inside, n AS outside, r"
	if filter := enclosed(q.RelWhere); filter != "" {
		text += ", startNode(r) AS n WHERE " + filter
	}
	if q.Since == nil && q.Until == nil {
		return text
	}
	var bounds []string
	if q.Since != nil {
		bounds = append(bounds, fmt.Sprint("second >= ", *q.Since))
	}
	if q.Until != nil {
		bounds = append(bounds, fmt.Sprint("second < ", *q.Until))
	}
	return lines(
		text,
		"WITH inside, outside, r, replace(toString(r."+Quote(q.Time)+"), ' ', 'T') AS time",
		"WITH inside, outside, r, CASE",
		fmt.Sprintf("  WHEN toFloat(time) IS NOT NULL THEN toFloat(time) / %d", q.PerSecond),
		"  WHEN time =~ '.*T.*[Z+-].*' THEN datetime(time).epochSeconds",
		"  ELSE datetime({datetime: localdatetime(time), timezone: "+literal(q.Zone)+"}).epochSeconds END AS second",
		strings.TrimSpace(where(bounds...)),
	)
}

func (q queryWriter) weakest() string {
	return lines(
		q.finished("treeState"),
		"MATCH (child)-[t:"+Quote(q.TreeRel)+"]->(parent)",
		"RETURN "+q.name("child")+" AS a, "+q.name("parent")+" AS b, t.weight AS value",
		"ORDER BY value, a LIMIT $limit",
	)
}

func (q queryWriter) groups() string {
	tree := Quote(q.TreeRel)
	return lines(
		q.finished("treeState"),
		"MATCH (top)<-[t:"+tree+"]-() WHERE t.weight >= $k",
		"WITH DISTINCT top",
		"WHERE NOT "+exists("(top)-[up:"+tree+"]->() WHERE up.weight >= $k"),
		"MATCH path = (top)<-[:"+tree+"*0..]-(n) WHERE all(t IN relationships(path) WHERE t.weight >= $k)",
		"WITH top, collect("+q.name("n")+") AS members",
		"RETURN size(members) AS size, members ORDER BY size DESC",
	)
}

func (q queryWriter) cluster() string {
	return lines(
		q.finished("clusterState"),
		q.find("a"),
		"RETURN n."+Quote(q.ClusterProperty)+" AS cluster, n."+Quote(q.Clusters().List)+" AS path",
	)
}

func (q queryWriter) members() string {
	return lines(
		q.finished("clusterState"),
		"MATCH (n)"+where(hasLabel(q.Labels), "$cluster IN n."+Quote(q.Clusters().List)),
		"RETURN "+q.name("n")+" AS node ORDER BY node",
	)
}

func (q queryWriter) quality() string {
	return lines(
		q.finished("clusterState"),
		"MATCH (c:"+clusterLabel+" {job: "+literal(q.Job)+", id: $cluster})",
		"RETURN c.size AS size, c.minCut AS minCut, c.windows AS windows, c.conductance AS conductance",
	)
}

func (q queryWriter) level() string {
	path := "n." + Quote(q.Clusters().List)
	return lines(
		q.finished("clusterState"),
		"MATCH (n)"+where(hasLabel(q.Labels), path+" IS NOT NULL"),
		"RETURN coalesce("+path+"[$level], last("+path+")) AS cluster, count(*) AS size ORDER BY size DESC, cluster",
	)
}

// critical compares places, which hold the number of a cactus above 32 bits and that of
// its node below, or are -1.
func (q queryWriter) critical() string {
	places := "." + Quote(q.CactusProperty) + "[i]"
	return lines(
		strings.Replace(q.finished("cactusState"), "(:", "(job:", 1),
		q.find("a"), "WITH job, n AS a",
		q.find("b"),
		"UNWIND range(0, size(job.cactusWindows) - 1) AS i",
		"WITH job.cactusWindows[i] AS window, a"+places+" AS x, n"+places+" AS y",
		"RETURN window, x >= 0 AND y >= 0 AND x <> y AND x / 4294967296 = y / 4294967296 AS critical",
	)
}
