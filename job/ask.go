package job

import (
	"context"
	"fmt"
	"time"

	"ghsync/cypher"
	"ghsync/internal/bolt"
	"ghsync/internal/statement"
)

// AskOptions choose one of a job's queries, and give its parameters.
type AskOptions struct {
	// Job is the job's name. The default is [DefaultName].
	Job string
	// Query is the name of one of [Runner.Queries], such as "value".
	Query string
	// Params holds each parameter as a person would type it. A node is given by its name, or else
	// by a caption that only this node has.
	Params map[string]string
	// Plain runs the short form of the query.
	Plain bool
}

// Answer holds the rows of a query.
type Answer struct {
	Columns []string
	// Rows holds the values as the Neo4j driver delivers them.
	Rows [][]any
	// Note says why there are no rows, or why there may be fewer than expected. It is often empty.
	Note string
	// LastSync is the time of the sync that stored the answer.
	LastSync time.Time
}

// Ask runs one of a job's queries on the stored result. It does not read the graph.
//
// An answer has no rows only if that is the truth. An unknown node or cluster is an [ErrInput].
// If the job cannot answer, for example because a sync did not finish, the error says why.
func (r Runner) Ask(ctx context.Context, opts AskOptions) (*Answer, error) {
	q, err := r.newQuestion(ctx, opts)
	if err != nil {
		return nil, err
	}
	if err := q.parseParams(); err != nil {
		return nil, err
	}
	if err := q.checkState(ctx); err != nil {
		return nil, err
	}
	if err := q.findNodes(ctx); err != nil {
		return nil, err
	}

	answer, err := q.run(ctx, q.query)
	if err != nil {
		return nil, err
	}
	if len(answer.Rows) > 0 {
		answer.Note = q.caveat(answer)
		return answer, nil
	}
	answer.Note, err = q.explainSilence(ctx)
	if err != nil {
		return nil, err
	}
	return answer, nil
}

// question is one call of [Runner.Ask].
type question struct {
	cookbook
	runner Runner
	opts   AskOptions
	query  cypher.Query
	// params holds the parameters as the server gets them.
	params map[string]any
	// damaged says that the query asks a tree which has lost or gained relationships.
	damaged bool
	// edited says that someone has changed the job's node.
	edited bool
}

func (r Runner) newQuestion(ctx context.Context, opts AskOptions) (*question, error) {
	book, err := r.openCookbook(ctx, opts.Job, opts.Plain)
	if err != nil {
		return nil, err
	}
	q := &question{cookbook: book, runner: r, opts: opts, params: map[string]any{}}
	q.query, err = q.find(opts.Query)
	if err != nil {
		return nil, err
	}
	if q.query.Name == "crossing" && q.source.Query != "" {
		return nil, q.cannotAnswer("its links are the rows of a query, not relationships. " +
			"Use ghsync cut A B, which lists the links that cross, or the query smaller-side")
	}
	return q, nil
}

func (q *question) run(ctx context.Context, query cypher.Query) (*Answer, error) {
	text := statement.Statement{Text: query.Cypher, Params: q.params}
	columns, records, err := bolt.ReadWithColumns(ctx, q.runner.DB, text)
	if err != nil {
		return nil, err
	}
	answer := &Answer{Columns: columns, LastSync: q.job.LastSync}
	for _, record := range records {
		answer.Rows = append(answer.Rows, record)
	}
	return answer, nil
}

// cannotAnswer returns the error for a question that is right, but that the job cannot answer.
func (q *question) cannotAnswer(why string) error {
	return fmt.Errorf("job %q cannot answer %s: %s", q.job.Name, q.query.Name, why)
}
