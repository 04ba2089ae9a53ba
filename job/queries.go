package job

import (
	"context"

	"ghsync/cypher"
	"ghsync/writeback"
)

// Queries returns the Cypher that asks a job's stored result, in the guarded form of [cypher.Queries].
func (r Runner) Queries(ctx context.Context, name string) ([]cypher.Query, error) {
	book, err := r.openCookbook(ctx, name)
	if err != nil {
		return nil, err
	}
	return book.guarded(), nil
}

// PlainQueries is like [Runner.Queries], but returns the short form of [cypher.PlainQueries].
func (r Runner) PlainQueries(ctx context.Context, name string) ([]cypher.Query, error) {
	book, err := r.openCookbook(ctx, name)
	if err != nil {
		return nil, err
	}
	return book.plain(), nil
}

// cookbook holds what the queries of a stored job are written from.
type cookbook struct {
	job    writeback.Job
	names  cypher.Names
	source Source
	period cypher.Period
}

func (r Runner) openCookbook(ctx context.Context, name string) (cookbook, error) {
	job, err := r.requireJob(ctx, name)
	if err != nil {
		return cookbook{}, err
	}
	source, err := requireSource(job)
	if err != nil {
		return cookbook{}, err
	}
	period, err := source.Period()
	if err != nil {
		return cookbook{}, err
	}
	all, err := r.storedJobs(ctx)
	if err != nil {
		return cookbook{}, err
	}
	period.DateOrder = source.DateOrder

	names := newNaming(cypher.Names{}).choose(job)
	if job.TreeState != writeback.Absent {
		// A tree in format 1 has no properties, so this name may be empty.
		names.TreeProperty = job.Stored().TreeProperty
	}
	if source.Query != "" {
		source.Labels = job.Labels
	}
	return cookbook{job: job, names: names, source: source.hidingResults(all), period: period}, nil
}

func (c cookbook) guarded() []cypher.Query {
	return cypher.Queries(c.names, c.source.Selection, c.period)
}

func (c cookbook) plain() []cypher.Query {
	return cypher.PlainQueries(c.names, c.source.Selection, c.period)
}
