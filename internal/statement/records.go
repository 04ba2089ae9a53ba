package statement

// Records are the nodes of one label that a job owns. Each has the job's name in the property
// job, and in the property id a number that is unique within the job.
type Records struct{ Label, Job string }

// Scan lists the server's ids of the nodes.
func (r Records) Scan(shard Shard) Statement {
	text := Lines(
		"MATCH (n:"+Quote(r.Label)+")"+Where("n.job = $job", shard.holds("n")),
		listIDs,
	)
	return Statement{Text: text, Params: shard.with(params{"job": r.Job})}
}

// The columns of [Records.Fetch].
const (
	RecordNodes      = iota // the server's id of each node
	RecordProperties        // a map of each node's properties
)

// Fetch returns the nodes with the given ids as one record of lists.
func (r Records) Fetch(ids []int64) Statement {
	text := Lines(
		eachID+" AND n.job = $job",
		"RETURN collect(i), collect(properties(n))",
	)
	return Statement{Text: text, Params: params{"ids": ids, "job": r.Job}}
}

// isOrphan is the predicate that the record n belongs to no job, and was not retired either.
var isOrphan = "n.formerJob IS NULL AND NOT " + Exists("MATCH (job:GhsyncJob) WHERE job.name = n.job")

// Orphans returns a record for each node of the label that belongs to no job.
// Its columns are those of [Records.Fetch], but are no lists.
func (r Records) Orphans() Statement {
	return Statement{Text: Lines(
		"MATCH (n:"+Quote(r.Label)+")"+Where(isOrphan),
		"RETURN id(n), properties(n)",
	)}
}

// Each statement below returns the number of rows that it found and wrote.

// Reclaim gives the job those of the nodes that still belong to no job.
func (r Records) Reclaim(ids []int64) Statement {
	text := Lines(
		eachPosition("ids"),
		"MATCH (n)"+Where("id(n) = $ids[i]", guardLabel("n"), isOrphan),
		"SET n.job = $job",
		"RETURN count(*)",
	)
	return Statement{Text: text, Params: params{"ids": ids, "labels": []string{r.Label}, "job": r.Job}}
}

// Create adds a node for each map of properties.
func (r Records) Create(maps []any) Statement {
	text := Lines(
		"UNWIND $maps AS map",
		"CREATE (n:"+Quote(r.Label)+") SET n = map",
		"RETURN count(*)",
	)
	return Statement{Text: text, Params: params{"maps": maps}}
}

// Update sets the properties of a map on each node, and leaves the node's other properties.
// If one of the properties holds a weight, which may change its type, weightKey names it.
func (r Records) Update(ids []int64, maps []any, weightKey string) Statement {
	update := "SET n += $maps[i]"
	if weightKey != "" {
		update = unsettle("n", weightKey) + " " + update
	}
	return r.change(ids, update, params{"maps": maps})
}

// Retire takes from the job those of the nodes that people have annotated. Such a node keeps
// its label and its property id. It loses the other keys, which are those that the job writes.
func (r Records) Retire(ids []int64, keys []string) Statement {
	removed := nulls(keys)
	delete(removed, "id")

	retire := Lines(
		"WITH n WHERE "+annotated("n"),
		"SET n += $removed, n.formerJob = $job",
	)
	return r.change(ids, retire, params{"keys": keys, "removed": removed})
}

// Delete deletes the nodes. It fails on a node that someone has linked to.
func (r Records) Delete(ids []int64) Statement {
	return r.change(ids, "DELETE n", params{})
}

// change binds n to each of the job's nodes with the ids, and then runs the clauses.
func (r Records) change(ids []int64, clauses string, p params) Statement {
	p["ids"] = ids
	p["labels"] = []string{r.Label}
	p["job"] = r.Job

	text := Lines(
		eachPosition("ids"),
		"MATCH (n)"+Where("id(n) = $ids[i]", guardLabel("n"), "n.job = $job"),
		clauses,
		"RETURN count(*)",
	)
	return Statement{Text: text, Params: p}
}

// annotated is the predicate that people have added something to a node of ghsync's: a second
// label, a property beyond $keys, or a relationship.
func annotated(variable string) string {
	hasLabel := "size(labels(" + variable + ")) > 1"
	hasProperty := "any(key IN keys(" + variable + ") WHERE NOT key IN $keys)"
	hasRelationship := Exists("(" + variable + ")--()")
	return "(" + hasLabel + " OR " + hasProperty + " OR " + hasRelationship + ")"
}

// nulls returns a map that removes the keys from a node when it is added to the node with +=.
func nulls(keys []string) map[string]any {
	removed := make(map[string]any, len(keys))
	for _, key := range keys {
		removed[key] = nil
	}
	return removed
}
