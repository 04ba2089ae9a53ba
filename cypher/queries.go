package cypher

import (
	"cmp"
	"slices"
	"strings"

	"ghsync/internal/statement"
)

// Query is a question about a stored result. It needs no plugin. It gives the answer as
// of the last sync, less any deleted nodes, or no rows: that is while the part that it asks
// about is absent, unfinished or outdated, or too damaged to tell.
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

// Queries returns the queries for a job. They name a node by its key, or by its id() where
// the selection has no key. Where nodes have captions, those follow in further columns, and
// a parameter may be one that is unique. For a selection by a query, Labels are those under
// which the job has stored its result.
func Queries(names Names, s Selection, period Period) []Query {
	q := queryWriter{names, statement.Subgraph(s), period, statement.TreeMarks(cmp.Or(names.TreeProperty, "cutTree"))}
	var tree treeWriter = relationshipTree{q}
	if names.TreeAs == AsProperties {
		tree = propertyTree{q}
	}
	pair, limit := []string{"a", "b"}, []string{"limit"}
	return []Query{
		{"state", "Is the result complete, and how old is it? A query returns nothing while its part is unfinished or outdated, or damaged where it matters.", []string{}, q.state()},
		{"value", "How strongly are $a and $b connected? The weight of their minimum cut.", pair, tree.value()},
		{"side", "Who is on one side of a minimum cut between $a and $b?", pair, lines(tree.side(), q.returnNodes())},
		q.crossing(tree),
		{"weakest", "Where does the graph break most easily? The $limit lightest cuts.", limit, q.weakest(tree)},
		{"groups", "Which groups of two or more does no cut lighter than $k split?", []string{"k"}, q.groups(tree)},
		{"cluster", "Which cluster is $a in, at each level, and how steadily?", []string{"a"}, q.cluster()},
		{"members", "Who is in cluster $cluster, which may be of any level?", []string{"cluster"}, q.members()},
		{"quality", "How well does cluster $cluster hold together? Its own minimum cut, and its conductance per window.", []string{"cluster"}, q.quality()},
		{"level", "What are the clusters at level $level? That is 'coarse', 'default' or 'fine', or a depth in the hierarchy, where 0 holds the connected components.", []string{"level"}, q.level()},
		{"critical", "Is a relationship between $a and $b in a minimum cut of the graph, or of a window? It needs ghsync cactus --write.", pair, q.critical()},
		{"smaller-side", "Who is cut off by a minimum cut between $a and $b? The smaller of its sides.", pair, lines(tree.smallerSide(), q.returnNodes())},
		{"bottlenecks", "Where does most hang on least? The $limit worst cuts, each with a node a on its smaller side, a node b across it, and the size of that side.", limit, q.bottlenecks(tree)},
		{"critical-nodes", "Whose loss strands the most others? The $limit worst nodes.", limit, q.criticalNodes(tree)},
		{"drifters", "Who spends windows with another cluster, and which? The $limit least steady nodes.", limit, q.drifters()},
	}
}

func lines(clauses ...string) string { return statement.Lines(clauses...) }

func where(predicates ...string) string { return statement.Where(predicates...) }

type queryWriter struct {
	Names
	statement.Subgraph
	Period
	treeMarks statement.Marks
}

// job binds job to the job's record if that has the properties, given as name and value,
// and passes the predicate.
func (q queryWriter) job(predicate string, properties ...string) string {
	text := "MATCH (job:GhsyncJob {name: " + literal(q.Job)
	for pair := range slices.Chunk(properties, 2) {
		text += ", " + pair[0] + ": " + literal(pair[1])
	}
	// A later run of the query may return nodes that this text would overlook.
	var covered string
	if q.Query != "" && len(q.Labels) > 0 {
		var labels []string
		for _, label := range q.Labels {
			labels = append(labels, literal(label))
		}
		covered = "all(label IN job.labels WHERE label IN [" + strings.Join(labels, ", ") + "])"
	}
	return text + "})" + where(covered, predicate)
}

func (q queryWriter) state() string {
	return lines(
		"MATCH (job:GhsyncJob {name: "+literal(q.Job)+"})",
		"WITH job, CASE WHEN job.treeState = "+literal(statement.InProperties)+" THEN 'complete'",
		"  WHEN job.treeState = 'complete' AND "+relationshipTree{q}.count()+" <> job.treeEdges THEN 'damaged' ELSE job.treeState END AS tree",
		"RETURN CASE WHEN job.state = 'complete' AND tree = 'damaged' THEN tree ELSE job.state END AS state, job.lastSync AS lastSync, tree,",
		"  CASE WHEN job.clustersOutdated THEN 'outdated' ELSE job.clusterState END AS clusters, job.cactusState AS cactus, job.significant AS significant",
	)
}

func (q queryWriter) name(variable string) string {
	if q.Key == "" {
		return "id(" + variable + ")"
	}
	return variable + "." + Quote(q.Key)
}

// captions returns further columns, given as a variable and a column's name, if there are captions.
func (q queryWriter) captions(columns ...string) (text string) {
	for pair := range slices.Chunk(columns, 2) {
		if caption := q.Caption(pair[0]); caption != "" {
			text += ",\n  " + caption + " AS " + pair[1]
		}
	}
	return text
}

func (q queryWriter) returnNodes() string {
	return "RETURN " + q.name("n") + " AS node" + q.captions("n", "caption")
}

// nodes binds a variable to the nodes of the selected labels that pass the predicates.
func (q queryWriter) nodes(variable string, predicates ...string) string {
	return "MATCH (" + variable + ")" + where(append([]string{statement.HasLabel(variable, q.Labels)}, predicates...)...)
}

// find binds the selected node that each parameter names to a variable of that name, and keeps job.
func (q queryWriter) find(parameters ...string) (text string) {
	kept, filter := "WITH job, ", statement.Enclosed(q.NodeWhere)
	for _, p := range parameters {
		named := q.nodes("n", q.name("n")+" = $"+p, filter)
		if q.Caption("n") == "" {
			text = lines(text, named, kept+"n AS "+p)
		} else {
			text = lines(text,
				"OPTIONAL "+named, kept+"n AS named",
				"OPTIONAL "+q.nodes("n", "named IS NULL", q.Caption("n")+" = toString($"+p+")", filter),
				kept+"collect(coalesce(named, n)) AS found WHERE size(found) = 1", kept+"found[0] AS "+p)
		}
		kept += p + ", "
	}
	return text
}

// critical compares places, which hold the number of a cactus above 32 bits and that of
// its node below, or are -1.
func (q queryWriter) critical() string {
	places := "." + Quote(q.CactusProperty) + "[i]"
	return lines(
		q.job("", "cactusState", "complete", "cactusProperty", q.CactusProperty),
		q.find("a", "b"),
		"UNWIND range(0, size(job.cactusWindows) - 1) AS i",
		"WITH job.cactusWindows[i] AS window, a"+places+" AS x, b"+places+" AS y WHERE x IS NOT NULL AND y IS NOT NULL",
		"RETURN window, x >= 0 AND y >= 0 AND x <> y AND x / 4294967296 = y / 4294967296 AS critical",
	)
}

// property returns a property of a variable.
func property(variable, name string) string { return variable + "." + Quote(name) }
