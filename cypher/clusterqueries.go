package cypher

import "ghsync/internal/statement"

// clusterProperties holds the expressions for the clustering's properties on one node.
type clusterProperties struct {
	path       string // the clusters that the node is in, from its component down
	cluster    string // its cluster at the default level
	coarse     string // its cluster at the coarse level
	fine       string // its cluster at the fine level
	steadiness string // how steadily it keeps to its cluster from window to window
	drift      string // the cluster that it drifts to, if any
}

func (q queryWriter) clusterProperties(variable string) clusterProperties {
	names := statement.ClusterMarks(q.ClusterProperty)
	return clusterProperties{
		path:       property(variable, names[statement.ClusterPath]),
		cluster:    property(variable, names[statement.ClusterID]),
		coarse:     property(variable, names[statement.ClusterCoarse]),
		fine:       property(variable, names[statement.ClusterFine]),
		steadiness: property(variable, names[statement.ClusterSteadiness]),
		drift:      property(variable, names[statement.ClusterDrift]),
	}
}

// clusteredJob binds job if the clusters are complete and up to date.
func (q queryWriter) clusteredJob() string {
	return q.job(
		"Answer only if the clusters are complete and up to date.",
		"job.clustersOutdated IS NULL",
		entry("clusterState", "complete"),
		entry("clusterProperty", q.ClusterProperty),
	)
}

// cluster returns the clusters of $a.
func (q queryWriter) cluster() string {
	a := q.clusterProperties("a")
	mark := statement.ClusterMarks(q.ClusterProperty)[statement.ClusterPath]
	return lines(
		q.clusteredJob(),
		q.find(mark, "a"),
		"RETURN "+a.cluster+" AS cluster, "+a.path+" AS path,",
		"  "+a.coarse+" AS coarse, "+a.fine+" AS fine, "+a.steadiness+" AS steadiness",
	)
}

// members returns the nodes of $cluster.
func (q queryWriter) members() string {
	n := q.clusterProperties("n")
	isMember := "($cluster IN " + n.path + " OR " + n.fine + " = $cluster)"
	return lines(
		q.clusteredJob(),
		q.comment("The path of a node ends at the default level, so the fine level has a test of its own."),
		q.nodes("n", isMember),
		q.returnNodes()+" ORDER BY node",
	)
}

// quality returns the measures in the record of $cluster.
func (q queryWriter) quality() string {
	return lines(
		q.clusteredJob(),
		"MATCH (c:"+statement.ClusterLabel+" {job: "+literal(q.Job)+", id: $cluster})",
		"RETURN c.size AS size, c.minCut AS minCut, c.windows AS windows, c.conductance AS conductance",
	)
}

// level returns the clusters at $level, which is a depth or the name of a level.
func (q queryWriter) level() string {
	n := q.clusterProperties("n")
	atDepth := "coalesce(" + n.path + "[toInteger($level)], last(" + n.path + "))"
	return lines(
		q.clusteredJob(),
		q.nodes("n", n.path+" IS NOT NULL"),
		q.comment("A node whose path ends above the depth counts for the last cluster of its path."),
		"WITH CASE",
		"  WHEN $level = 'coarse' THEN "+n.coarse,
		"  WHEN $level = 'default' THEN "+n.cluster,
		"  WHEN $level = 'fine' THEN "+n.fine,
		"  WHEN toInteger($level) IS NOT NULL",
		"    THEN "+atDepth+" END AS cluster",
		"WHERE cluster IS NOT NULL",
		"RETURN cluster, count(*) AS size ORDER BY size DESC, cluster",
	)
}

// drifters returns the least steady of the nodes that drift to another cluster.
func (q queryWriter) drifters() string {
	n := q.clusterProperties("n")
	return lines(
		q.clusteredJob(),
		q.nodes("n", n.drift+" IS NOT NULL"),
		"RETURN "+q.name("n")+" AS node, "+n.steadiness+" AS steadiness,",
		"  "+n.cluster+" AS cluster, "+n.drift+" AS driftsTo"+q.captionColumn("n", "caption"),
		"ORDER BY steadiness, node LIMIT $limit",
	)
}
