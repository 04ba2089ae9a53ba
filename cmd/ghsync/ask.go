package main

import (
	"context"

	"ghsync/cmd/ghsync/internal/question"
	"ghsync/job"
)

// readsGraphNow ends the help of each command that asks a question.
const readsGraphNow = `The graph is read as it is now. If no flag chooses a graph, the stored job's is used.`

// ask puts a question to the graph that the flags choose. The question is a method of
// question.Env, such as question.Env.Cut, and opts are its options.
func ask[Options, Answer any](
	ctx context.Context,
	a *app,
	graph *graphFlags,
	method func(question.Env, context.Context, job.Source, Options) (Answer, error),
	opts Options,
) (Answer, error) {
	var result Answer
	err := a.onGraph(ctx, graph, func(ctx context.Context, runner job.Runner, source job.Source) error {
		var err error
		result, err = method(question.On(runner, a.captions), ctx, source, opts)
		return err
	})
	return result, err
}
