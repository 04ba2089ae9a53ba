package cypher

// The labels of the nodes that ghsync creates.
const (
	jobLabel     = "GhsyncJob"
	clusterLabel = "GhsyncCluster"
	cycleLabel   = "GhsyncCactusCycle"
)

// Records are the nodes of one label that a job owns. Each has the job's name under
// job, and an id that is unique within the job.
type Records struct{ Label, Job string }

// ClusterRecords hold the measures of each cluster.
func (n Names) ClusterRecords() Records { return Records{clusterLabel, n.Job} }

// CactusRecords hold the cycles of the cacti.
func (n Names) CactusRecords() Records { return Records{cycleLabel, n.Job} }

// Stored returns records of two lists: node ids and their properties.
func (r Records) Stored(shard Shard) Statement {
	return Statement{lines(
		"MATCH (n:"+Quote(r.Label)+")"+where("n.job = $job", shard.holds("n")),
		"WITH id(n) / 512 AS page, collect(id(n)) AS ids, collect(properties(n)) AS maps",
		"RETURN ids, maps",
	), shard.with(params{"job": r.Job})}
}

// Each statement below returns the number of rows that it found and wrote.

// Create adds a node for each map of properties.
func (r Records) Create(maps []any) Statement {
	return Statement{"UNWIND $maps AS map\nCREATE (n:" + Quote(r.Label) + ") SET n = map\nRETURN count(*)", params{"maps": maps}}
}

func (r Records) seek(then string, ids []int64, maps []any) Statement {
	return Statement{lines(
		"UNWIND range(0, size($ids) - 1) AS i",
		"MATCH (n)"+where("id(n) = $ids[i]", guardLabel("n"), "n.job = $job"),
		then,
		"RETURN count(*)",
	), params{"ids": ids, "maps": maps, "labels": []string{r.Label}, "job": r.Job}}
}

// Replace sets all properties of the nodes with the given ids.
func (r Records) Replace(ids []int64, maps []any) Statement {
	return r.seek("SET n = {} SET n = $maps[i]", ids, maps) // see ReweighTreeEdges
}

// Delete deletes the nodes with the given ids. It fails on one that someone has linked to.
func (r Records) Delete(ids []int64) Statement { return r.seek("DELETE n", ids, nil) }
