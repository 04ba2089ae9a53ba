package job

// The notices in this file tell the user what a write to the database means for their queries.

import (
	"context"

	"ghsync/writeback"
)

func (r Runner) warnOfReplacement(job writeback.Job, source Source) {
	r.Log.Warn().Msgf("job %q had another selection: its result for %s (%d nodes, %d edges) "+
		"is replaced by that for %s; --name keeps two apart",
		job.Name, sourceOf(job).Flags(), job.Nodes, job.Edges, source.Flags())
}

// warnOfEdits tells of changes that someone has made to what the job stored.
func (r Runner) warnOfEdits(job writeback.Job, parts writeback.Conditions) {
	if job.Edited {
		r.Log.Warn().Msgf("the GhsyncJob node of job %q has been edited; this run goes by what ghsync wrote", job.Name)
	}
	for _, part := range parts.All() {
		if isEdited(part) {
			r.Log.Warn().Msgf("the stored %s has been edited since the last sync", part.Part)
		}
	}
}

// warnOfDroppedSources is for a sync that removes the stored supply.
func (r Runner) warnOfDroppedSources(job writeback.Job, opts SyncOptions) {
	if job.SupplyState != writeback.Absent && !opts.NoTree && !opts.HasSources() {
		r.Log.Warn().Msgf("job %q had sources, and this sync has none, so the queries supply and lost-if "+
			"will return nothing; give --source or --source-where to keep them", job.Name)
	}
}

// tellOfTree is given the job's record from before the write.
func (r Runner) tellOfTree(before writeback.Job, target writeback.Target, written Written) {
	if target.TreeRel == "" {
		return
	}
	if before.Stored().TreeRel == "" {
		r.Log.Info().Msgf("untyped patterns of yours, such as (a)--(b) and [*], now follow the %s relationships too; "+
			"--tree-as properties stores the tree without any", target.TreeRel)
	}
	if written.Vanished > 0 {
		r.Log.Warn().Msg("the tree lacks the relationships of the nodes that vanished, " +
			"so queries withhold what needs them until the next sync; --tree-as properties suits a busy graph")
	}
}

// leftParts says which parts of a result a sync has not written.
type leftParts struct{ tree, clusters, cactus bool }

// warnOfStaleParts warns of each stored part that a sync has left out, and that no longer answers
// queries. It is given the job's record from before the write.
func (r Runner) warnOfStaleParts(ctx context.Context, before writeback.Job, left leftParts) error {
	left.tree = left.tree && before.TreeState != writeback.Absent
	left.clusters = left.clusters && before.ClusterState != writeback.Absent
	left.cactus = left.cactus && before.CactusState != writeback.Absent
	if left == (leftParts{}) {
		return nil
	}

	after, _, err := r.findJob(ctx, before.Name)
	if err != nil {
		return err
	}
	if left.tree {
		r.warnIfStale("cut tree", after.TreeState, "a sync with --no-tree=false")
		r.warnIfStale("supply", after.SupplyState, "a sync with --no-tree=false")
	}
	if left.clusters {
		r.warnIfStale("clustering", after.ClusterState, "a sync with --no-cluster=false")
	}
	if left.cactus {
		r.warnIfStale("cactus", after.CactusState, "cactus --write")
	}
	return nil
}

func (r Runner) warnIfStale(part string, state writeback.State, cure string) {
	if state != writeback.Complete && state != writeback.Absent {
		r.Log.Warn().Msgf("the stored %s is %s, so its queries return nothing: %s brings it up to date",
			part, state, cure)
	}
}
