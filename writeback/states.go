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
	if r.isSync() {
		job.Options = r.Options
	}

	for each := range numParts {
		// A stored part without changes goes on answering queries.
		isNew := r.has(each) && *job.state(each) == Absent
		if isNew || p.Changes.of(each) > 0 {
			job.open(each)
		}
		if r.has(each) {
			job.own(p.stored.marks[each].all)
		}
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

// open notes that a part is being written.
func (j *Job) open(p part) {
	*j.state(p) = Unfinished
	j.seals[p] = j.seals[p].opened()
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
		job.TreeEdges = len(r.Tree.Edges())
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
	job.State = Complete
	for each := range numParts {
		switch {
		case p.result.has(each):
			p.settleWritten(job, each)
		case p.drops(each):
			job.forget(each, p.stored.marks[each].all)
		case *job.state(each) != Absent && p.result.isSync():
			p.settleLeft(job, each)
		}

		if *job.state(each) == Unfinished {
			job.State = Unfinished
		}
	}
}

func (p *planner) settleWritten(job *Job, written part) {
	digests := p.result.digests()
	*job.state(written) = Complete
	job.digests[written] = digests.ofPart[written]
	job.marked[written] = len(p.result.IDs)
	job.seals[written] = p.seals[written]
	job.seals[written].Names = digests.ofNames
}

// forget makes a part absent, and gives up the names of its marks.
func (j *Job) forget(p part, names []string) {
	*j.state(p) = Absent
	*j.baseName(p) = ""
	j.digests[p] = ""
	j.marked[p] = 0
	j.seals[p] = nil
	j.owned = slices.DeleteFunc(slices.Clone(j.owned), func(name string) bool { return slices.Contains(names, name) })
}

// settleLeft is for a stored part that a sync leaves as it is. The part goes on answering queries
// only if it is right for the sync's graph, and nobody has changed it.
func (p *planner) settleLeft(job *Job, left part) {
	isAltered := p.stored.isAltered(left)
	state := job.state(left)
	switch {
	case *state == Unfinished || *state == Damaged:
		// Only a write of the part cures that.
	case !p.stillHolds(left):
		*state = Outdated
	case isAltered:
		*state = Damaged
	default:
		*state = Complete
		job.digests[left] = p.result.digests().ofPart[left]
	}
	if isAltered {
		job.digests[left] = noGraph
	}

	// From now on, verify should tell only of further changes.
	needsSeal := isAltered || !job.seals[left].holds()
	if needsSeal && p.stored.isRead[left] {
		job.seals[left] = p.stored.sealAsFound(left)
		job.marked[left] = p.stored.marks[left].countOwn()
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
			j.open(p)
		}
	}
	return j
}
