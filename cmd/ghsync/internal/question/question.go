// Package question answers the commands that ask something of a graph as it is now. It has package
// job read the graph, calls a solver, and puts the answer in the user's names and units.
package question

import (
	"context"

	"ghsync/connector"
	"ghsync/internal/caption"
	"ghsync/internal/stopwatch"
	"ghsync/job"
	"ghsync/solver/graph"
)

// Env is what a question is answered with.
type Env struct {
	job.Runner
	// Captions learns the captions of each graph that is read.
	Captions *caption.Table
}

// On returns the questions that can be asked of the graphs that a runner reads.
func On(runner job.Runner, captions *caption.Table) Env { return Env{runner, captions} }

// Read reads a graph, and learns its captions.
func (e Env) Read(ctx context.Context, source job.Source) (*connector.Graph, error) {
	g, err := e.Runner.Read(ctx, source)
	if err != nil {
		return nil, err
	}
	e.Captions.Reset(g.Sum, g.Captions)
	return g, nil
}

// SolveSeconds are the times of a command that reads and solves.
type SolveSeconds struct {
	Read  float64 `json:"read"`
	Solve float64 `json:"solve"`
}

// readPart reads a graph and narrows it. It notes the time that this took.
func (e Env) readPart(
	ctx context.Context, source job.Source, narrowing job.Narrowing, seconds *SolveSeconds,
) (graph.Subfamily, error) {
	watch := stopwatch.Start()
	g, err := e.Read(ctx, source)
	if err != nil {
		return graph.Subfamily{}, err
	}
	part, err := narrowing.Part(g.Family)
	seconds.Read = watch.Seconds()
	return part, err
}

// eachPart answers a question for each of the parts of a graph.
func eachPart[T any](parts []graph.Subfamily, answer func(graph.Family) (T, error)) ([]T, error) {
	answers := make([]T, len(parts))
	for i, part := range parts {
		var err error
		answers[i], err = answer(part.Family)
		if err != nil {
			return nil, err
		}
	}
	return answers, nil
}
