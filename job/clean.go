package job

import (
	"context"
	"slices"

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
	_, all, err := r.findJob(ctx, name)
	if err != nil {
		return nil, err
	}
	exists := slices.ContainsFunc(all, func(job writeback.Job) bool { return job.Name == name })
	if !exists {
		r.Log.Warn().Msg(noSuchJob(name, all))
		return &Cleaned{Name: name}, nil
	}

	writer, err := writeback.Claim(ctx, r.DB, name, writeback.Target{}, limits)
	if err != nil {
		return nil, err
	}
	defer r.release(ctx, writer)

	job := writer.Job()
	stored, err := writeback.ReadStored(ctx, r.DB, job, job.Stored(), job.Labels)
	if err != nil {
		return nil, err
	}
	plan := stored.PlanRemoval()
	if _, err := writer.Apply(ctx, plan, r.progressOf("clean")); err != nil {
		return nil, err
	}
	return &Cleaned{Name: name, Found: true, Changes: plan.Changes.Total()}, nil
}
