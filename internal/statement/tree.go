package statement

// Tree is a job's tree, where it is stored as relationships. Its statements reach a
// relationship through the child, since not every server can seek one by its id.
type Tree struct{ Job, Type string }

// Scan lists the ids of the nodes at which a relationship of the type starts.
func (t Tree) Scan(shard Shard) Statement {
	return Statement{Lines("MATCH (n)-[:"+Quote(t.Type)+"]->()"+Where(shard.holds("n")), listIDs), shard.with(params{})}
}

// Fetch returns the relationships that start at the nodes as one record of five lists:
// start ids, ids, end ids, weights, and whether the job wrote each.
func (t Tree) Fetch(children []int64) Statement {
	return Statement{Lines(eachID, t.match(), returnLists(edgeLists...)), params{"ids": children, "job": t.Job}}
}

// All returns the relationships of the type in records like that of [Tree.Fetch]. That is
// quicker, as the server does not look through each child's other relationships.
func (t Tree) All(shard Shard) Statement {
	return Statement{Lines(t.match()+Where(shard.holds("n")), returnListsBy("id(r) / 16384", edgeLists...)), shard.with(params{"job": t.Job})}
}

func (t Tree) match() string { return "MATCH (n)-[r:" + Quote(t.Type) + "]->(parent)" }

var edgeLists = []list{
	{"children", "collect(id(n))"},
	{"ids", "collect(id(r))"},
	{"parents", "collect(id(parent))"},
	{"weights", gather("r.weight")},
	{"own", "collect(coalesce(r.ghsyncJob = $job, false))"},
}

// Create links each child to its parent, and returns the rows that it found. A weight is
// an int64 or a float64.
func (t Tree) Create(s Subgraph, children, parents Refs, weights []any) Statement {
	p := params{"job": t.Job, "weights": weights}
	return Statement{Lines(
		"UNWIND range(0, size($weights) - 1) AS i",
		s.seek(p, children, "child"),
		s.seek(p, parents, "parent", "child"),
		"CREATE (child)-[:"+Quote(t.Type)+" {weight: $weights[i], ghsyncJob: $job}]->(parent)",
		returnFound,
	), p}
}

// seek binds r to each of the job's relationships with the ids. The children may be nil.
func (t Tree) seek(children, ids []int64, then string, weights []any) Statement {
	match := "MATCH (child) WHERE id(child) = $children[i]\nMATCH (child)-[r:" + Quote(t.Type) + "]->() WHERE id(r) = $ids[i]"
	if children == nil {
		match = "MATCH ()-[r]->() WHERE id(r) = $ids[i] AND type(r) = $type"
	}
	return Statement{Lines("UNWIND range(0, size($ids) - 1) AS i", match+" AND r.ghsyncJob = $job", then, returnFound),
		params{"children": children, "ids": ids, "weights": weights, "type": t.Type, "job": t.Job}}
}

// Reweigh sets the weights of the job's relationships, and returns the rows that it found.
func (t Tree) Reweigh(children, ids []int64, weights []any) Statement {
	return t.seek(children, ids, unsettle("r", "weight")+" SET r.weight = $weights[i]", weights)
}

// Delete deletes the job's relationships.
func (t Tree) Delete(children, ids []int64) Statement { return t.seek(children, ids, "DELETE r", nil) }
