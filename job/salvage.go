package job

import (
	"context"

	"ghsync/cypher"
	"ghsync/writeback"
)

// salvage returns a record for what a job left under the names, if someone has deleted the job's
// node. Otherwise it returns the absent job. It spares the names that other jobs have.
func (r Runner) salvage(
	ctx context.Context, name string, names cypher.Names, needsName bool,
) (writeback.Job, error) {
	all, err := r.storedJobs(ctx)
	if err != nil {
		return writeback.Job{}, err
	}

	job := writeback.NewJob(name)
	ifFree := func(name string, alone writeback.Target) string {
		if _, err := job.Adopt(alone, all); err != nil {
			return ""
		}
		return name
	}
	target := writeback.Target{
		TreeRel:         ifFree(names.TreeRel, writeback.Target{TreeRel: names.TreeRel}),
		TreeProperty:    ifFree(names.TreeProperty, writeback.Target{TreeProperty: names.TreeProperty, Supply: true}),
		ClusterProperty: ifFree(names.ClusterProperty, writeback.Target{ClusterProperty: names.ClusterProperty}),
		CactusProperty:  ifFree(names.CactusProperty, writeback.Target{CactusProperty: names.CactusProperty}),
		Supply:          true,
	}
	adopted, err := job.Adopt(target, all)
	if err != nil {
		return job, nil //nolint:nilerr // No job can have written under names that clash with each other.
	}

	salvaged, err := writeback.Salvage(ctx, r.DB, adopted, target, needsName)
	if salvaged.State != writeback.Absent {
		r.Log.Warn().Msgf("the GhsyncJob node of job %q is gone, but its result is still there, "+
			"so this run takes that result over", name)
	}
	return salvaged, err
}
