package job

import "ghsync/solver/cluster"

// startFromStored gives the options the clusters that the database holds, and reports
// whether the run has a database.
func (r *syncRun) startFromStored(opts *cluster.Options) bool {
	if r.stored == nil {
		return false
	}
	opts.Previous, opts.NextID = r.stored.Clusters(r.graph.IDs)
	return true
}
