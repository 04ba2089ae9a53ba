package job

import (
	"context"

	"ghsync/cypher"
)

// Queries returns the users' queries for a stored job.
func (e Env) Queries(ctx context.Context, name string) ([]cypher.Query, error) {
	job, source, err := e.StoredJob(ctx, name)
	if err != nil {
		return nil, err
	}
	period, err := source.Period()
	return cypher.Queries(namesOf(job), source.Selection, period), err
}
