package job

import (
	"context"

	"ghsync/cypher"
	"ghsync/writeback"
)

// Queries returns the Cypher that asks a job's stored result.
func (r Runner) Queries(ctx context.Context, name string) ([]cypher.Query, error) {
	job, err := r.requireJob(ctx, name)
	if err != nil {
		return nil, err
	}
	source, err := requireSource(job)
	if err != nil {
		return nil, err
	}
	period, err := source.Period()
	if err != nil {
		return nil, err
	}

	names := newNaming(cypher.Names{}).choose(job)
	if job.TreeState != writeback.Absent {
		// A tree in format 1 has no properties, so this name may be empty.
		names.TreeProperty = job.Stored().TreeProperty
	}
	if source.Query != "" {
		source.Labels = job.Labels
	}
	return cypher.Queries(names, source.Selection, period), nil
}
