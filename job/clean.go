package job

import (
	"context"
	"slices"

	"ghsync/writeback"
)

// Cleaned is the outcome of a clean.
type Cleaned struct {
	Name    string `json:"name"`
	Found   bool   `json:"found"`
	Changes int    `json:"changes"`
}

// Clean removes all that a job wrote. A job that does not exist is clean already.
func (e Env) Clean(ctx context.Context, name string, limits writeback.Limits) (*Cleaned, error) {
	ctx = e.Log.WithContext(ctx)
	_, jobs, err := e.findJob(ctx, name)
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(jobs, func(j writeback.Job) bool { return j.Name == name }) {
		e.Log.Warn().Msgf("there is no stored job %q%s", name, nearestJobs(name, jobs))
		return &Cleaned{Name: name}, nil
	}
	writer, err := writeback.Claim(ctx, e.DB, name, writeback.Target{}, limits)
	if err != nil {
		return nil, err
	}
	defer e.release(ctx, writer)
	stored, err := writeback.ReadStored(ctx, e.DB, writer.Job(), writer.Job().Stored(), writer.Job().Labels)
	if err != nil {
		return nil, err
	}
	plan := stored.PlanRemoval()
	if _, err := writer.Apply(ctx, plan, e.progress("clean")); err != nil {
		return nil, err
	}
	return &Cleaned{Name: name, Found: true, Changes: plan.Changes.Total()}, nil
}
