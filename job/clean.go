package job

import (
	"context"
	"slices"

	"ghsync/cypher"
	"ghsync/writeback"
)

// Cleaned is the outcome of a clean.
type Cleaned struct {
	Name string `json:"name"`
	// Found is false if there was no such job.
	Found   bool `json:"found"`
	Changes int  `json:"changes"`
}

// Clean removes all that a job wrote to the database, and nothing else.
// A job that does not exist is clean already, which is no error.
func (r Runner) Clean(ctx context.Context, name string, limits writeback.Limits) (*Cleaned, error) {
	ctx = r.Log.WithContext(ctx)
	job, all, err := r.findJob(ctx, name)
	if err != nil {
		return nil, err
	}

	hasNode := slices.ContainsFunc(all, func(job writeback.Job) bool { return job.Name == name })
	if !hasNode {
		job, err = r.findRemains(ctx, job, all)
		if err != nil {
			return nil, err
		}
		if job.State == writeback.Absent {
			r.Log.Warn().Msg(noSuchJob(name, all))
			return &Cleaned{Name: name}, nil
		}
	}

	writer, err := writeback.Claim(ctx, r.DB, name, writeback.Target{}, limits)
	if err != nil {
		return nil, err
	}
	defer r.release(ctx, writer)
	if hasNode || writer.Job().State != writeback.Absent {
		job = writer.Job()
	}

	stored, err := writeback.ReadForRemoval(ctx, r.DB, job)
	if err != nil {
		return nil, err
	}
	plan := stored.PlanRemoval()
	if _, err := writer.Apply(ctx, plan, r.progressOf("clean")); err != nil {
		return nil, err
	}
	return &Cleaned{Name: name, Found: true, Changes: plan.Changes.Total()}, nil
}

// findRemains looks for the result of a job without a node, under the names that a sync would choose.
func (r Runner) findRemains(ctx context.Context, job writeback.Job, all []writeback.Job) (writeback.Job, error) {
	naming := newNaming(cypher.Names{})
	if _, err := assignNames(job, all, SyncOptions{Cactus: &Narrowing{}}, naming); err != nil {
		return job, err
	}

	// A misspelt name must not remove the marks of the job that was meant.
	needsName := job.Name != DefaultName
	return r.salvage(ctx, job.Name, naming.choose(job), needsName)
}
