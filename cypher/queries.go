package cypher

// Query is a question about a stored result. It needs no plugin. It gives the answer as
// of the last sync, less any deleted nodes. It returns no rows while the part that it asks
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

// Queries returns the queries for a job.
//
// The queries name a node by its key, or by its id() if the selection has no key. If nodes
// have captions, the captions follow in further columns, and a parameter may be a unique caption.
//
// For a selection by a query, s.Labels must be the labels under which the job has stored its result.
func Queries(names Names, s Selection, period Period) []Query {
	q := newQueryWriter(names, s, period)
	tree := q.tree()
	pair := []string{"a", "b"}
	limit := []string{"limit"}

	return []Query{
		{
			Name: "state",
			Question: "Is the result complete, and how old is it? " +
				"A query returns nothing while its part is unfinished or outdated, or damaged where it matters.",
			Parameters: []string{},
			Cypher:     q.state(),
		},
		{
			Name:       "value",
			Question:   "How strongly are $a and $b connected? The weight of their minimum cut.",
			Parameters: pair,
			Cypher:     tree.value(),
		},
		{
			Name:       "side",
			Question:   "Who is on one side of a minimum cut between $a and $b?",
			Parameters: pair,
			Cypher:     lines(tree.side(), q.returnNodes()),
		},
		q.crossingQuery(tree),
		{
			Name:       "weakest",
			Question:   "Where does the graph break most easily? The $limit lightest cuts.",
			Parameters: limit,
			Cypher:     q.weakest(tree),
		},
		{
			Name:       "groups",
			Question:   "Which groups of two or more does no cut lighter than $k split?",
			Parameters: []string{"k"},
			Cypher:     q.groups(tree),
		},
		{
			Name:       "cluster",
			Question:   "Which cluster is $a in, at each level, and how steadily?",
			Parameters: []string{"a"},
			Cypher:     q.cluster(),
		},
		{
			Name:       "members",
			Question:   "Who is in cluster $cluster, which may be of any level?",
			Parameters: []string{"cluster"},
			Cypher:     q.members(),
		},
		{
			Name: "quality",
			Question: "How well does cluster $cluster hold together? " +
				"Its own minimum cut, and its conductance per window.",
			Parameters: []string{"cluster"},
			Cypher:     q.quality(),
		},
		{
			Name: "level",
			Question: "What are the clusters at level $level? That is 'coarse', 'default' or 'fine', " +
				"or a depth in the hierarchy, where 0 holds the connected components.",
			Parameters: []string{"level"},
			Cypher:     q.level(),
		},
		{
			Name: "critical",
			Question: "Is a relationship between $a and $b in a minimum cut of the graph, or of a window? " +
				"It needs ghsync cactus --write.",
			Parameters: pair,
			Cypher:     q.critical(),
		},
		{
			Name:       "smaller-side",
			Question:   "Who is cut off by a minimum cut between $a and $b? The smaller of its sides.",
			Parameters: pair,
			Cypher:     lines(tree.smallerSide(), q.returnNodes()),
		},
		{
			Name: "bottlenecks",
			Question: "Where does most hang on least? The $limit worst cuts, " +
				"each with a node a on its smaller side, a node b across it, and the size of that side.",
			Parameters: limit,
			Cypher:     q.bottlenecks(tree),
		},
		{
			Name:       "critical-nodes",
			Question:   "Whose loss strands the most others? The $limit worst nodes.",
			Parameters: limit,
			Cypher:     q.criticalNodes(tree),
		},
		{
			Name:       "drifters",
			Question:   "Who spends windows with another cluster, and which? The $limit least steady nodes.",
			Parameters: limit,
			Cypher:     q.drifters(),
		},
	}
}
