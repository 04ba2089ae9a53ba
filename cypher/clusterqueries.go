package cypher

import "ghsync/internal/statement"

// clusterColumns are the properties of a node n.
type clusterColumns struct{ path, cluster, coarse, fine, steadiness, drift string }

// clustered starts a query about the clusters.
func (q queryWriter) clustered() (string, clusterColumns) {
	m := statement.ClusterMarks(q.ClusterProperty)
	for i, name := range m {
		m[i] = property("n", name)
	}
	return q.job("job.clustersOutdated IS NULL", "clusterState", "complete", "clusterProperty", q.ClusterProperty), clusterColumns{m[0], m[1], m[2], m[3], m[4], m[5]}
}

func (q queryWriter) cluster() string {
	job, c := q.clustered()
	return lines(
		job, q.find("a"), "WITH a AS n",
		"RETURN "+c.cluster+" AS cluster, "+c.path+" AS path,",
		"  "+c.coarse+" AS coarse, "+c.fine+" AS fine, "+c.steadiness+" AS steadiness",
	)
}

func (q queryWriter) members() string {
	job, c := q.clustered()
	return lines(job, q.nodes("n", "($cluster IN "+c.path+" OR "+c.fine+" = $cluster)"), q.returnNodes()+" ORDER BY node")
}

func (q queryWriter) quality() string {
	job, _ := q.clustered()
	return lines(
		job,
		"MATCH (c:"+statement.ClusterLabel+" {job: "+literal(q.Job)+", id: $cluster})",
		"RETURN c.size AS size, c.minCut AS minCut, c.windows AS windows, c.conductance AS conductance",
	)
}

func (q queryWriter) level() string {
	job, c := q.clustered()
	return lines(
		job, q.nodes("n", c.path+" IS NOT NULL"),
		"WITH CASE WHEN toInteger($level) IS NOT NULL THEN coalesce("+c.path+"[toInteger($level)], last("+c.path+"))",
		"  WHEN $level = 'coarse' THEN "+c.coarse+" WHEN $level = 'default' THEN "+c.cluster+" WHEN $level = 'fine' THEN "+c.fine+" END AS cluster",
		"WHERE cluster IS NOT NULL",
		"RETURN cluster, count(*) AS size ORDER BY size DESC, cluster",
	)
}

func (q queryWriter) drifters() string {
	job, c := q.clustered()
	return lines(
		job, q.nodes("n", c.drift+" IS NOT NULL"),
		"RETURN "+q.name("n")+" AS node, "+c.steadiness+" AS steadiness, "+c.cluster+" AS cluster, "+c.drift+" AS driftsTo"+q.captions("n", "caption"),
		"ORDER BY steadiness, node LIMIT $limit",
	)
}
