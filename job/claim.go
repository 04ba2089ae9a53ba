package job

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"

	"ghsync/cypher"
	"ghsync/internal/fault"
	"ghsync/writeback"
)

// chooseNames settles which parts the run writes, and under which names.
func (r *syncRun) chooseNames(ctx context.Context) error {
	job, jobs, err := r.findJob(ctx, r.Names.Job)
	if err != nil {
		return err
	}
	if job.Running && !r.DryRun {
		return writeback.Busy(job.Name)
	}
	// A sync finishes a cactus that was interrupted, and builds anew one whose graph format 1 did not record.
	if r.cactus == nil && (job.CactusState == writeback.Unfinished || job.CactusState == writeback.Complete && job.Format == 1) {
		r.cactus = new(Narrowing)
		_ = json.Unmarshal(job.CactusScope, r.cactus) // without one it is the whole graph
	}
	for {
		if err := r.setTarget(r.naming.names(job)); err != nil {
			return err
		}
		r.job, err = job.Adopt(r.target, jobs)
		if flag := r.naming.takenFlag(err); flag == "" || !r.naming.pass(flag) {
			return cmp.Or(err, r.checkInput(r.target.TreeRel, r.job.Name))
		}
	}
}

func (r *syncRun) setTarget(names cypher.Names) error {
	if r.target = (writeback.Target{}); !r.NoTree {
		if r.target.TreeProperty = names.TreeProperty; names.TreeAs == cypher.AsRelationships {
			r.target.TreeRel = names.TreeRel
		}
	}
	if !r.NoCluster {
		r.target.ClusterProperty = names.ClusterProperty
	}
	if r.cactus != nil {
		r.target.CactusProperty = names.CactusProperty
	}
	if slices.Contains(r.Rels, r.target.TreeRel) {
		return fault.Inputf("--rel %s is the type of the cut tree, which is never input; if these relationships are yours, rename the tree with --tree-rel", names.TreeRel)
	}
	return fault.Mark(fault.ErrInput, names.Check())
}

// claim takes the job and reads what it has stored. Where a name that ghsync chose turns out
// to be taken, it goes on to the next. The default job's type and cluster property are an
// exception, since people's queries count on those names.
func (r *syncRun) claim(ctx context.Context) error {
	const races = 3
	for race := 0; ; {
		claimed, err := r.readStored(ctx)
		switch flag := r.naming.takenFlag(err); {
		case flag == "":
			return cmp.Or(err, r.checkSelection())
		case r.job.Name != DefaultName || flag == "--tree-property":
			if !r.naming.pass(flag) {
				return err
			}
		case claimed || race == races:
			return err
		default: // another new job asked for it at the same moment
			race++
		}
		r.release(ctx, r.writer)
		r.writer = nil
		if err := r.chooseNames(ctx); err != nil {
			return err
		}
	}
}

func (r *syncRun) readStored(ctx context.Context) (claimed bool, err error) {
	if !r.DryRun {
		if r.writer, err = writeback.Claim(ctx, r.DB, r.job.Name, r.target, r.Limits); err != nil {
			return false, err
		}
		r.job = r.writer.Job()
	}
	if err := r.planUnchanged(ctx); err != nil || r.plan != nil {
		return true, err
	}
	r.startTree(ctx) // which needs nothing that is stored
	if r.stored, err = writeback.ReadStored(ctx, r.DB, r.job, r.target, r.graph.Labels); err != nil {
		return true, err
	}
	if err = r.stored.CheckUnused(r.graph.IDs); err != nil && r.writer != nil {
		err = cmp.Or(r.writer.Check(ctx), err) // without the lease, it may be another run's work
	}
	return true, err
}

// checkSelection says so if the job was made from another graph. Cacti alone do not replace that.
func (r *syncRun) checkSelection() error {
	old := SourceOf(r.job)
	same := r.job.State == writeback.Absent || r.sameGraph(old)
	if r.NoTree && r.NoCluster && (r.job.TreeState != writeback.Absent || r.job.ClusterState != writeback.Absent) {
		if r.result.Description = r.job.Selection; !same {
			return fault.Inputf("job %q holds a result for %s: give the same flags or none, or start another job with --name", r.job.Name, old.Flags())
		}
	}
	if r.replaces = !same; r.replaces {
		r.Log.Warn().Msgf("job %q had another selection: its result for %s (%d nodes, %d edges) is replaced by that for %s; --name keeps two apart",
			r.job.Name, old.Flags(), r.job.Nodes, r.job.Edges, r.Flags())
	}
	return nil
}

// tellOfWrite says what the write means for the user's own queries, and for the parts that it left.
func (r *syncRun) tellOfWrite(ctx context.Context) error {
	if r.target.TreeRel != "" && r.job.Stored().TreeRel == "" {
		r.Log.Info().Msgf("untyped patterns of yours, such as (a)--(b) and [*], now follow the %s relationships too; --tree-as properties stores the tree without any", r.target.TreeRel)
	}
	if r.target.TreeRel != "" && r.summary.Vanished > 0 {
		r.Log.Warn().Msg("the tree lacks the relationships of the nodes that vanished, so queries withhold what needs them until the next sync; --tree-as properties suits a busy graph")
	}
	var job writeback.Job
	for _, part := range []struct {
		left       bool
		was        writeback.State
		is         *writeback.State
		name, cure string
	}{
		{r.NoTree, r.job.TreeState, &job.TreeState, "cut tree", "a sync without --no-tree"},
		{r.NoCluster, r.job.ClusterState, &job.ClusterState, "clustering", "a sync without --no-cluster"},
		{r.result.Cacti == nil, r.job.CactusState, &job.CactusState, "cactus", "cactus --write"},
	} {
		if !part.left || part.was == writeback.Absent {
			continue
		}
		if job.Name == "" {
			var err error
			if job, _, err = r.findJob(ctx, r.job.Name); err != nil {
				return err
			}
		}
		if *part.is != writeback.Complete {
			r.Log.Warn().Msgf("the stored %s is %s, so its queries return nothing: %s brings it up to date", part.name, *part.is, part.cure)
		}
	}
	return nil
}
