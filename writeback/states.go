package writeback

import (
	"slices"

	"ghsync/cypher"
)

// This file decides what the job's record says while a plan is written, and afterwards.

// jobDuringWrite returns the record for all transactions but the last. If the run dies, this
// record tells the next run what the job may have written.
func (p *planner) jobDuringWrite() Job {
	r := p.result
	job := p.stored.job
	job.Format = format
	job.State = Unfinished
	job.Selection = r.Description

	for computed := range numParts {
		if !r.has(computed) {
			continue
		}

		// A stored part without changes goes on answering queries.
		state := job.state(computed)
		if p.Changes.of(computed) > 0 || *state == Absent {
			*state = Unfinished
		}
		job.own(p.stored.marks[computed].all)
	}

	if r.has(treePart) {
		if p.stored.asProperties {
			// The job owns any old relationships until the last of them is deleted.
			job.TreeAs = cypher.AsProperties
		} else {
			job.TreeAs = cypher.AsRelationships
			job.ownsRel = true
		}
	}
	if r.has(clusterPart) {
		job.nextCluster = r.Clusters.NextID
	}
	if r.has(cactusPart) {
		job.CactusScope = r.Cacti.Scope
	}
	return job
}

// own adds properties to those that the job owns. It leaves the old list as it is, because
// other copies of the job share that list.
func (j *Job) own(names []string) {
	owned := slices.Concat(j.owned, names)
	slices.Sort(owned)
	j.owned = slices.Compact(owned)
}

// jobAfterWrite returns the record for the last transaction.
func (p *planner) jobAfterWrite() Job {
	r := p.result
	old := p.stored.job
	job := p.during
	job.sums = p.sums

	wasNeverSynced := old.TreeState == Absent && old.ClusterState == Absent
	if r.isSync() || wasNeverSynced {
		job.Labels = r.Selection.Labels
		job.Counts = r.Counts
		// These two change only with their own parts.
		job.TreeEdges = old.TreeEdges
		job.Clusters = old.Clusters
	}
	if r.isSync() {
		job.Drift = r.Drift
		job.Memo = r.Memo
	}

	if r.has(treePart) {
		job.TreeEdges = len(p.treeEdges)
		job.ownsRel = !p.stored.asProperties
	}
	if r.has(clusterPart) {
		job.Clusters = len(r.Clusters.Clusters)
		job.Significant = &r.Clusters.Significant
	}
	if r.has(cactusPart) {
		job.cactusWindows = r.Cacti.labels()
	}

	p.settleStates(&job)
	return job
}

// settleStates gives the job and each of its parts the state that they have after the write.
func (p *planner) settleStates(job *Job) {
	r := p.result
	job.State = Complete

	for each := range numParts {
		state := job.state(each)
		switch {
		case r.has(each):
			*state = Complete
			job.digests[each] = r.digests()[each]
			job.marked[each] = len(r.IDs)
		case *state == Unfinished:
			job.State = Unfinished
		case *state == Absent || !r.isSync():
			// The part stays as it is.
		case p.stillHolds(each):
			*state = Complete
			job.digests[each] = r.digests()[each]
		default:
			*state = Outdated
		}
	}
}

// stillHolds reports whether a stored part that this sync leaves alone is right for its graph.
func (p *planner) stillHolds(left part) bool {
	old := p.stored.job
	if !old.mayBeOf(left, p.result) {
		return false
	}
	if old.digests[left] != "" {
		return true
	}

	// Format 1 has no digest, so only the counts have agreed. Its cactus may have been written
	// from another graph than the last sync's. And if a tree's relationships change, so has the graph.
	if left == cactusPart {
		return false
	}
	return p.stored.asProperties || p.Changes.Tree == 0
}

// duringRemoval returns the job's record while its result is being removed.
func (j Job) duringRemoval() Job {
	j.State = Unfinished
	for p := range numParts {
		if *j.state(p) != Absent {
			*j.state(p) = Unfinished
		}
	}
	return j
}
