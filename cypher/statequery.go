package cypher

import "ghsync/internal/statement"

// state returns the state of the job and of each of its parts.
func (q queryWriter) state() string {
	treeEdges := relationshipTree{q}.count()
	return lines(
		q.matchJob(),
		q.comment("A tree of relationships is damaged if it has more or fewer of them than the last sync wrote."),
		"WITH job, CASE WHEN job.treeState = "+literal(statement.InProperties)+" THEN 'complete'",
		"  WHEN job.treeState = 'complete' AND "+treeEdges+" <> job.treeEdges THEN 'damaged'",
		"  ELSE job.treeState END AS tree",
		"RETURN CASE WHEN job.state = 'complete' AND tree = 'damaged' THEN tree ELSE job.state END AS state,",
		"  job.lastSync AS lastSync, tree,",
		"  CASE WHEN job.clustersOutdated THEN 'outdated' ELSE job.clusterState END AS clusters,",
		"  job.cactusState AS cactus, job.significant AS significant",
	)
}
