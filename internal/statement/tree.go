package statement

// Tree is a job's tree, where it is stored as relationships from child to parent.
type Tree struct{ Job, Type string }

// Scan lists the ids of the nodes at which a relationship of the type starts.
func (t Tree) Scan(shard Shard) Statement {
	text := Lines(
		"MATCH (n)-[:"+Quote(t.Type)+"]->()"+Where(shard.holds("n")),
		listIDs,
	)
	return Statement{Text: text, Params: shard.with(params{})}
}

// The columns of [Tree.All] and [Tree.Fetch].
const (
	EdgeChildren = iota // the id of each start node
	EdgeIDs             // the id of each relationship
	EdgeParents         // the id of each end node
	EdgeWeights
	EdgeOwn // whether the job wrote each relationship
)

var edgeLists = []list{
	EdgeChildren: {name: "children", aggregate: "collect(id(n))"},
	EdgeIDs:      {name: "ids", aggregate: "collect(id(r))"},
	EdgeParents:  {name: "parents", aggregate: "collect(id(parent))"},
	EdgeWeights:  {name: "weights", aggregate: gather("r.weight")},
	EdgeOwn:      {name: "own", aggregate: "collect(coalesce(r.ghsyncJob = $job, false))"},
}

// All returns the relationships of the type as records of lists, each with at most 16384 items.
// All relationships of one child are in the same shard.
func (t Tree) All(shard Shard) Statement {
	text := Lines(
		t.match()+Where(shard.holds("n")),
		returnListsBy("id(r) / 16384", edgeLists),
	)
	return Statement{Text: text, Params: shard.with(params{"job": t.Job})}
}

// Fetch returns the relationships that start at the children, as one record of lists. For a whole
// tree it is slower than [Tree.All], since the server looks through each child's other relationships.
func (t Tree) Fetch(children []int64) Statement {
	text := Lines(
		eachID,
		t.match(),
		returnLists(edgeLists),
	)
	return Statement{Text: text, Params: params{"ids": children, "job": t.Job}}
}

func (t Tree) match() string {
	return "MATCH (n)-[r:" + Quote(t.Type) + "]->(parent)"
}

// Create links each child to its parent, and returns the rows that it found. A weight is
// an int64 or a float64.
func (t Tree) Create(s Subgraph, children, parents Refs, weights []any) Statement {
	p := params{"job": t.Job, "weights": weights}
	text := Lines(
		eachPosition("weights"),
		s.seek(p, children, "child"),
		s.seek(p, parents, "parent", "child"),
		"CREATE (child)-[:"+Quote(t.Type)+" {weight: $weights[i], ghsyncJob: $job}]->(parent)",
		returnFound,
	)
	return Statement{Text: text, Params: p}
}

// Reclaim puts the job's name on relationships that have lost it.
func (t Tree) Reclaim(children, ids []int64) Statement {
	text := Lines(
		eachPosition("ids"),
		t.seekByChild(),
		"SET r.ghsyncJob = $job",
		returnFound,
	)
	return Statement{Text: text, Params: params{"children": children, "ids": ids, "job": t.Job}}
}

// seekByChild binds r to the relationship at position i of $ids. It ends in a WHERE.
func (t Tree) seekByChild() string {
	return Lines(
		"MATCH (child) WHERE id(child) = $children[i]",
		"MATCH (child)-[r:"+Quote(t.Type)+"]->() WHERE id(r) = $ids[i]",
	)
}

// Reweigh sets the weights of the job's relationships, and returns the rows that it found.
func (t Tree) Reweigh(children, ids []int64, weights []any) Statement {
	reweigh := unsettle("r", "weight") + " SET r.weight = $weights[i]"
	return t.change(children, ids, reweigh, weights)
}

// Delete deletes the job's relationships, and returns the rows that it found.
func (t Tree) Delete(children, ids []int64) Statement {
	return t.change(children, ids, "DELETE r", nil)
}

// change binds r to each of the job's relationships with the ids, and then runs the clauses.
//
// Not every server can seek a relationship by its id, so the statement reaches each
// relationship through its child. If children is nil, it goes by the id alone.
func (t Tree) change(children, ids []int64, clauses string, weights []any) Statement {
	match := t.seekByChild()
	if children == nil {
		match = "MATCH ()-[r]->() WHERE id(r) = $ids[i] AND type(r) = $type"
	}

	text := Lines(
		eachPosition("ids"),
		match+" AND r.ghsyncJob = $job",
		clauses,
		returnFound,
	)
	p := params{
		"children": children,
		"ids":      ids,
		"weights":  weights,
		"type":     t.Type,
		"job":      t.Job,
	}
	return Statement{Text: text, Params: p}
}
