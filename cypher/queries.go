package cypher

import (
	"fmt"
	"slices"

	"ghsync/internal/statement"
)

// Query is a question about a stored result. It needs no plugin. It gives the answer as
// of the last sync, less any deleted nodes.
type Query struct {
	Name string `json:"name"`
	// Question says what the query answers.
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
	// DateOrder is dmy or mdy if times may be text such as 27/08/2017, and else empty.
	DateOrder string
}

// Queries returns the queries for a job, in their guarded form. A guarded query returns no rows
// while the part that it asks about is absent, unfinished or outdated, or too damaged to tell.
//
// The queries name a node by its key, or by its id() if the selection has no key. If nodes
// have captions, the captions follow in further columns, and a parameter may be a unique caption.
//
// For a selection by a query, s.Labels must be the labels under which the job has stored its result.
func Queries(names Names, s Selection, period Period) []Query {
	return newQueryWriter(names, s, period).all()
}

// PlainQueries returns the queries of [Queries] in a short form that is easier to adapt. They have
// the same parameters and columns. They assume that the job is complete, that no node was deleted
// since the last sync, and that each parameter fits only one node.
func PlainQueries(names Names, s Selection, period Period) []Query {
	q := newQueryWriter(names, s, period)
	q.plain = true
	return q.all()
}

// all lists the queries. Programs may count on their order, so new ones go at the end.
func (q queryWriter) all() []Query {
	tree := q.tree()
	return slices.Concat(
		[]Query{q.stateQuery()},
		q.cutQueries(tree),
		q.clusterQueries(),
		[]Query{q.criticalQuery()},
		q.riskQueries(tree),
	)
}

func (q queryWriter) stateQuery() Query {
	return Query{
		Name: "state",
		Question: "Is the result complete, and how old is it? " +
			"The tree, the clusters and the cactus each have a state of their own.",
		Parameters: []string{},
		Cypher:     q.state(),
	}
}

func (q queryWriter) cutQueries(tree treeWriter) []Query {
	return []Query{
		{
			Name:       "value",
			Question:   "How strongly are $a and $b connected? The answer is the weight of their minimum cut.",
			Parameters: []string{"a", "b"},
			Cypher:     tree.value(),
		},
		{
			Name:       "side",
			Question:   "Which nodes are on one side of a minimum cut between $a and $b?",
			Parameters: []string{"a", "b"},
			Cypher:     lines(tree.side(), q.returnNodes()),
		},
		q.crossingQuery(tree),
		{
			Name:       "weakest",
			Question:   "Where does the graph break most easily? The rows are the $limit lightest cuts of the tree.",
			Parameters: []string{"limit"},
			Cypher:     q.weakest(tree),
		},
		{
			Name:       "groups",
			Question:   "Which groups of nodes stay together under every cut that is lighter than $k?",
			Parameters: []string{"k"},
			Cypher:     q.groups(tree),
		},
	}
}

func (q queryWriter) clusterQueries() []Query {
	return []Query{
		{
			Name:       "cluster",
			Question:   "Which cluster is $a in at each level, and how steadily does it stay there?",
			Parameters: []string{"a"},
			Cypher:     q.cluster(),
		},
		{
			Name:       "members",
			Question:   "Which nodes are in cluster $cluster? The cluster may be of any level.",
			Parameters: []string{"cluster"},
			Cypher:     q.members(),
		},
		{
			Name: "quality",
			Question: "How well does cluster $cluster of the default level hold together? " +
				"The row has the cluster's own minimum cut, and its conductance in each window.",
			Parameters: []string{"cluster"},
			Cypher:     q.quality(),
		},
		{
			Name: "level",
			Question: "What are the clusters at level $level? A level is 'coarse', 'default' or 'fine'. " +
				"It may also be a depth in the hierarchy, where depth 0 holds the connected components.",
			Parameters: []string{"level"},
			Cypher:     q.level(),
		},
	}
}

func (q queryWriter) criticalQuery() Query {
	return Query{
		Name: "critical",
		Question: "Does a minimum cut of the whole graph, or of a window, separate $a from $b? " +
			"Run ghsync cactus --write first.",
		Parameters: []string{"a", "b"},
		Cypher:     q.critical(),
	}
}

func (q queryWriter) riskQueries(tree treeWriter) []Query {
	return []Query{
		{
			Name:       "smaller-side",
			Question:   "Which nodes does a minimum cut between $a and $b cut off? The rows are its smaller side.",
			Parameters: []string{"a", "b"},
			Cypher:     lines(tree.smallerSide(), q.returnNodes()),
		},
		{
			Name: "bottlenecks",
			Question: "Which few links hold the most nodes? The rows are the $limit worst cuts of the tree. " +
				"Each has a node a on its smaller side, a node b on the other side, and the smaller side's size. " +
				fmt.Sprintf("There are at most %d rows, whatever $limit is. ", statement.StoredBottlenecks) +
				"The query keeps to the tree's cuts. The command ghsync bottlenecks also searches for worse ones.",
			Parameters: []string{"limit"},
			Cypher:     q.bottlenecks(tree),
		},
		{
			Name:       "critical-nodes",
			Question:   "Which nodes would cut off the most others if they failed? The rows are the $limit worst.",
			Parameters: []string{"limit"},
			Cypher:     q.criticalNodes(tree),
		},
		{
			Name: "drifters",
			Question: "Which nodes spend some windows with another cluster, and with which one? " +
				"The rows are the $limit least steady nodes.",
			Parameters: []string{"limit"},
			Cypher:     q.drifters(),
		},
	}
}
