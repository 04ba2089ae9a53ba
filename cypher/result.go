package cypher

import "errors"

// Names are the names under which a job stores its result.
type Names struct {
	Job             string
	TreeRel         string
	ClusterProperty string
}

// PathProperty returns the property that holds a node's place in the hierarchy.
func (n Names) PathProperty() string { return n.ClusterProperty + "Path" }

// Check refuses names that cannot be stored.
func (n Names) Check() error {
	return errors.Join(
		checkName("job name", n.Job),
		checkName("relationship type", n.TreeRel),
		checkName("property name", n.ClusterProperty),
	)
}

// StoredTree returns all relationships of the tree's type as records of five
// lists: ids, start ids, end ids, weights, and whether the job wrote each.
func (n Names) StoredTree(shard Shard) Statement {
	return Statement{lines(
		"MATCH (a)-[r:"+Quote(n.TreeRel)+"]->(b)"+where(shard.holds("r")),
		"WITH "+page("r")+", collect(id(r)) AS ids, collect(id(a)) AS starts, collect(id(b)) AS ends,",
		"  "+collect("r", "weight")+" AS weights, collect(coalesce(r.ghsyncJob = $job, false)) AS own",
		"RETURN ids, starts, ends, weights, own",
	), shard.with(params{"job": n.Job})}
}

// StoredClusters returns the nodes that have either cluster property as records of
// three lists: ids, clusters and paths. It scans the labels, or with none all nodes.
func (n Names) StoredClusters(labels []string, shard Shard) Statement {
	return Statement{lines(
		"MATCH (n)"+where(hasLabel(labels), shard.holds("n"),
			"(n."+Quote(n.ClusterProperty)+" IS NOT NULL OR n."+Quote(n.PathProperty())+" IS NOT NULL)"),
		"WITH "+page("n")+", collect(id(n)) AS ids,",
		"  "+collect("n", n.ClusterProperty)+" AS clusters, "+collect("n", n.PathProperty())+" AS paths",
		"RETURN ids, clusters, paths",
	), shard.with(params{})}
}

// NodeRefs are nodes to write to. The server reuses the id of a deleted node within
// seconds, so a write also tests the label and, where there is one, the key.
type NodeRefs struct {
	IDs  []int64
	Keys []string
}

// seek finds the node at position i of the parameters that refer adds.
func (s Selection) seek(variable string) string {
	sameKey := ""
	if s.Key != "" {
		sameKey = "toStringOrNull(" + variable + "." + Quote(s.Key) + ") = $" + variable + "Keys[i]"
	}
	return "MATCH (" + variable + ")" + where("id("+variable+") = $"+variable+"Ids[i]", guardLabel(variable), sameKey)
}

func (s Selection) refer(p params, variable string, nodes NodeRefs) params {
	p["labels"], p[variable+"Ids"] = s.Labels, nodes.IDs
	if s.Key != "" {
		p[variable+"Keys"] = nodes.Keys
	}
	return p
}

// Each statement below returns the number of rows that it found and wrote.

// CreateTreeEdges links each child to its parent. A weight is an int64 or a float64.
func (n Names) CreateTreeEdges(s Selection, children, parents NodeRefs, weights []any) Statement {
	p := params{"job": n.Job, "weights": weights}
	return Statement{lines(
		"UNWIND range(0, size($weights) - 1) AS i",
		s.seek("child"),
		s.seek("parent"),
		"CREATE (child)-[:"+Quote(n.TreeRel)+" {weight: $weights[i], ghsyncJob: $job}]->(parent)",
		"RETURN count(*)",
	), s.refer(s.refer(p, "child", children), "parent", parents)}
}

const seekOwnEdge = `UNWIND range(0, size($ids) - 1) AS i
MATCH ()-[r]->() WHERE id(r) = $ids[i] AND type(r) = $type AND r.ghsyncJob = $job
`

// ReweighTreeEdges sets the weights of the job's relationships with the given ids.
func (n Names) ReweighTreeEdges(ids []int64, weights []any) Statement {
	// The server skips a write of an equal value, and holds 2 and 2.0 to be equal.
	return Statement{seekOwnEdge + "SET r.weight = 'replaced' SET r.weight = $weights[i]\nRETURN count(*)",
		params{"ids": ids, "weights": weights, "type": n.TreeRel, "job": n.Job}}
}

// DeleteTreeEdges deletes the job's relationships with the given ids.
func (n Names) DeleteTreeEdges(ids []int64) Statement {
	return Statement{seekOwnEdge + "DELETE r\nRETURN count(*)", params{"ids": ids, "type": n.TreeRel, "job": n.Job}}
}

// SetClusters stores each node's path, and its last number as the node's cluster.
func (n Names) SetClusters(s Selection, nodes NodeRefs, paths [][]int64) Statement {
	return Statement{lines(
		"UNWIND range(0, size($paths) - 1) AS i",
		s.seek("n"),
		"SET n."+Quote(n.ClusterProperty)+" = last($paths[i]), n."+Quote(n.PathProperty())+" = $paths[i]",
		"RETURN count(*)",
	), s.refer(params{"paths": paths}, "n", nodes)}
}

// RemoveClusters removes both properties from the nodes that still have the paths.
func (n Names) RemoveClusters(ids []int64, paths [][]int64) Statement {
	return Statement{lines(
		"UNWIND range(0, size($ids) - 1) AS i",
		"MATCH (n) WHERE id(n) = $ids[i] AND n."+Quote(n.PathProperty())+" = $paths[i]",
		"REMOVE n."+Quote(n.ClusterProperty)+", n."+Quote(n.PathProperty()),
		"RETURN count(*)",
	), params{"ids": ids, "paths": paths}}
}
