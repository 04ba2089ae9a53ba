package cypher

import "ghsync/internal/statement"

// clusterProperties holds the expressions for the clustering's properties on a node n.
type clusterProperties struct {
	path       string // the clusters that n is in, from its component down
	cluster    string // the cluster of n at the default level
	coarse     string // the cluster of n at the coarse level
	fine       string // the cluster of n at the fine level
	steadiness string // how steadily n keeps to its cluster from window to window
	drift      string // the cluster that n drifts to, if any
}

func (q queryWriter) clusterProperties() clusterProperties {
	names := statement.ClusterMarks(q.ClusterProperty)
	return clusterProperties{
		path:       property("n", names[statement.ClusterPath]),
		cluster:    property("n", names[statement.ClusterID]),
		coarse:     property("n", names[statement.ClusterCoarse]),
		fine:       property("n", names[statement.ClusterFine]),
		steadiness: property("n", names[statement.ClusterSteadiness]),
		drift:      property("n", names[statement.ClusterDrift]),
	}
}

// clusteredJob binds job if the clusters are complete and up to date.
func (q queryWriter) clusteredJob() string {
	return q.jobWhere(
		"job.clustersOutdated IS NULL",
		entry("clusterState", "complete"),
		entry("clusterProperty", q.ClusterProperty),
	)
}

// cluster returns the clusters of $a.
func (q queryWriter) cluster() string {
	n := q.clusterProperties()
	return lines(
		q.clusteredJob(),
		q.find("a"),
		"WITH a AS n",
		"RETURN "+n.cluster+" AS cluster, "+n.path+" AS path,",
		"  "+n.coarse+" AS coarse, "+n.fine+" AS fine, "+n.steadiness+" AS steadiness",
	)
}

// members returns the nodes of $cluster. A node's path ends at the default level, so the
// fine level needs a test of its own.
func (q queryWriter) members() string {
	n := q.clusterProperties()
	isMember := "($cluster IN " + n.path + " OR " + n.fine + " = $cluster)"
	return lines(
		q.clusteredJob(),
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
// A node whose path ends above the depth counts for the last cluster of its path.
func (q queryWriter) level() string {
	n := q.clusterProperties()
	atDepth := "coalesce(" + n.path + "[toInteger($level)], last(" + n.path + "))"
	return lines(
		q.clusteredJob(),
		q.nodes("n", n.path+" IS NOT NULL"),
		"WITH CASE WHEN toInteger($level) IS NOT NULL THEN "+atDepth,
		"  WHEN $level = 'coarse' THEN "+n.coarse+
			" WHEN $level = 'default' THEN "+n.cluster+
			" WHEN $level = 'fine' THEN "+n.fine+
			" END AS cluster",
		"WHERE cluster IS NOT NULL",
		"RETURN cluster, count(*) AS size ORDER BY size DESC, cluster",
	)
}

// drifters returns the least steady of the nodes that drift to another cluster.
func (q queryWriter) drifters() string {
	n := q.clusterProperties()
	columns := commas(
		q.name("n")+" AS node",
		n.steadiness+" AS steadiness",
		n.cluster+" AS cluster",
		n.drift+" AS driftsTo",
	)
	return lines(
		q.clusteredJob(),
		q.nodes("n", n.drift+" IS NOT NULL"),
		"RETURN "+columns+q.captionColumn("n", "caption"),
		"ORDER BY steadiness, node LIMIT $limit",
	)
}
