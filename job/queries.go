package job

import (
	"cmp"
	"context"
	"slices"

	"ghsync/cypher"
	"ghsync/internal/fault"
	"ghsync/internal/suggest"
	"ghsync/writeback"
)

// QueriesOptions choose among the queries of a job. The zero value chooses all queries of the
// default job, in their guarded form.
type QueriesOptions struct {
	// Job is the job's name. The default is [DefaultName].
	Job string
	// Only names the wanted queries, such as "value". If it is empty, all are wanted.
	Only []string
	// Plain chooses the short form of [cypher.PlainQueries].
	Plain bool
}

// Queries returns the Cypher that asks a job's stored result. Only a job with sources has the
// queries of [cypher.SupplyQueries].
func (r Runner) Queries(ctx context.Context, opts QueriesOptions) ([]cypher.Query, error) {
	book, err := r.openCookbook(ctx, opts.Job, opts.Plain)
	if err != nil {
		return nil, err
	}
	if len(opts.Only) == 0 {
		return book.queries, nil
	}

	var picked []cypher.Query
	for _, name := range opts.Only {
		query, err := book.find(name)
		if err != nil {
			return nil, err
		}
		picked = append(picked, query)
	}
	return picked, nil
}

// cookbook holds the queries of a stored job, and what they were written from.
type cookbook struct {
	job     writeback.Job
	names   cypher.Names
	source  Source
	queries []cypher.Query
}

func (r Runner) openCookbook(ctx context.Context, name string, plain bool) (cookbook, error) {
	job, err := r.requireJob(ctx, cmp.Or(name, DefaultName))
	if err != nil {
		return cookbook{}, err
	}
	source, err := requireSource(job)
	if err != nil {
		return cookbook{}, err
	}
	all, err := r.storedJobs(ctx)
	if err != nil {
		return cookbook{}, err
	}

	names := newNaming(cypher.Names{}).choose(job)
	if job.TreeState != writeback.Absent {
		// A tree in format 1 has no properties, so this name may be empty.
		names.TreeProperty = job.Stored().TreeProperty
	}
	if source.Query != "" {
		source.Labels = job.Labels
	}

	book := cookbook{job: job, names: names, source: source.hidingResults(all)}
	book.queries, err = book.write(plain)
	return book, err
}

// write returns the job's queries in one form.
func (c cookbook) write(plain bool) ([]cypher.Query, error) {
	period, err := c.source.Period()
	if err != nil {
		return nil, err
	}
	period.DateOrder = c.source.DateOrder
	var guardedSupply, plainSupply []cypher.Query
	if c.source.HasSources() {
		guardedSupply, plainSupply = cypher.SupplyQueries(c.names, c.source.Selection)
	}
	if plain {
		return slices.Concat(cypher.PlainQueries(c.names, c.source.Selection, period), plainSupply), nil
	}
	return slices.Concat(cypher.Queries(c.names, c.source.Selection, period), guardedSupply), nil
}

// find returns the query of a name.
func (c cookbook) find(name string) (cypher.Query, error) {
	var names []string
	for _, query := range c.queries {
		if query.Name == name {
			return query, nil
		}
		names = append(names, query.Name)
	}
	if name == "supply" || name == "lost-if" {
		return cypher.Query{}, fault.Inputf("the query %s needs sources, and job %q has none: "+
			"sync the job with --source or --source-where", name, c.job.Name)
	}
	return cypher.Query{}, fault.Inputf("there is no query %q%s", name, suggest.Nearest(name, names))
}
