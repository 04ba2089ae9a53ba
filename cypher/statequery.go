package cypher

import "ghsync/internal/statement"

// state returns the state of the job and of each of its parts. A tree of relationships is
// damaged if it has more or fewer relationships than the last sync wrote.
func (q queryWriter) state() string {
	treeEdges := relationshipTree{q}.count()
	jobState := "CASE WHEN job.state = 'complete' AND tree = 'damaged' THEN tree ELSE job.state END"
	clusterState := "CASE WHEN job.clustersOutdated THEN 'outdated' ELSE job.clusterState END"
	return lines(
		q.matchJob(),
		"WITH job, CASE WHEN job.treeState = "+literal(statement.InProperties)+" THEN 'complete'",
		"  WHEN job.treeState = 'complete' AND "+treeEdges+" <> job.treeEdges THEN 'damaged'"+
			" ELSE job.treeState END AS tree",
		"RETURN "+jobState+" AS state, job.lastSync AS lastSync, tree,",
		"  "+clusterState+" AS clusters, job.cactusState AS cactus, job.significant AS significant",
	)
}
