package statement

// Records are the nodes of one label that a job owns. Each has the job's name under
// job, and an id that is unique within the job.
type Records struct{ Label, Job string }

// Scan lists their node ids.
func (r Records) Scan(shard Shard) Statement {
	return Statement{Lines("MATCH (n:"+Quote(r.Label)+")"+Where("n.job = $job", shard.holds("n")), listIDs), shard.with(params{"job": r.Job})}
}

// Fetch returns one record of two lists: node ids and their properties.
func (r Records) Fetch(ids []int64) Statement {
	return Statement{Lines(eachID+" AND n.job = $job", "RETURN collect(i), collect(properties(n))"), params{"ids": ids, "job": r.Job}}
}

// Each statement below returns the number of rows that it found and wrote.

// Create adds a node for each map of properties.
func (r Records) Create(maps []any) Statement {
	return Statement{"UNWIND $maps AS map\nCREATE (n:" + Quote(r.Label) + ") SET n = map\nRETURN count(*)", params{"maps": maps}}
}

func (r Records) seek(then string, ids []int64, p params) Statement {
	p["ids"], p["labels"], p["job"] = ids, []string{r.Label}, r.Job
	return Statement{Lines(
		"UNWIND range(0, size($ids) - 1) AS i",
		"MATCH (n)"+Where("id(n) = $ids[i]", guardLabel("n"), "n.job = $job"),
		then,
		"RETURN count(*)",
	), p}
}

// Update sets the properties of a map on each node, and leaves its others. One of them,
// if it is named, holds a weight.
func (r Records) Update(ids []int64, maps []any, weight string) Statement {
	return r.seek(when(weight != "", unsettle("n", weight)+" ")+"SET n += $maps[i]", ids, params{"maps": maps})
}

// Retire takes the records that people have annotated from the job. They keep their label,
// their id and all that is not among the keys, which are those that the job writes.
func (r Records) Retire(ids []int64, keys []string) Statement {
	removed := nulls(keys)
	delete(removed, "id")
	return r.seek("WITH n WHERE "+annotated("n")+"\nSET n += $removed, n.formerJob = $job", ids, params{"keys": keys, "removed": removed})
}

// Delete deletes the records. It fails on one that someone has linked to.
func (r Records) Delete(ids []int64) Statement { return r.seek("DELETE n", ids, params{}) }

// annotated is the predicate that a node of ghsync's has a relationship, a second label,
// or a property beyond $keys.
func annotated(variable string) string {
	return "(size(labels(" + variable + ")) > 1 OR any(key IN keys(" + variable + ") WHERE NOT key IN $keys) OR " + Exists("("+variable+")--()") + ")"
}

// nulls returns a map that removes the keys.
func nulls(keys []string) map[string]any {
	removed := make(map[string]any, len(keys))
	for _, key := range keys {
		removed[key] = nil
	}
	return removed
}

// unsettle lets the next write to a property change its type. The server skips a write
// of an equal value, and holds 2 and 2.0 to be equal.
func unsettle(variable, property string) string {
	return "SET " + variable + "." + Quote(property) + " = 'replaced'"
}
