package job

import (
	"context"

	"ghsync/cypher"
	"ghsync/writeback"
)

// Queries returns the users' queries for a stored job.
func (e Env) Queries(ctx context.Context, name string) ([]cypher.Query, error) {
	job, source, err := e.StoredJob(ctx, name)
	if err != nil {
		return nil, err
	}
	names := new(naming).names(job)
	if job.TreeState != writeback.Absent {
		names.TreeProperty = job.Stored().TreeProperty // format 1 has none
	}
	if source.Query != "" {
		source.Labels = job.Labels
	}
	period, err := source.Period()
	return cypher.Queries(names, source.Selection, period), err
}
