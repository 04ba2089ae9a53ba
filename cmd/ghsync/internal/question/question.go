// Package question answers the commands that ask something of a graph as it is now. Package job
// reads the graph for it.
package question

import (
	"context"

	"ghsync/job"
	"ghsync/solver/graph"
)

// Env is a command's, with the questions added.
type Env struct{ job.Env }

// On returns the questions that can be asked in a command's environment.
func On(env job.Env) Env { return Env{env} }

// readPart reads a graph and narrows it.
func (e Env) readPart(ctx context.Context, source job.Source, n job.Narrowing, seconds *SolveSeconds) (p graph.Subfamily, err error) {
	err = job.Timed(&seconds.Read, func() error {
		g, err := e.Read(ctx, source)
		if err == nil {
			p, err = n.Part(g.Family)
		}
		return err
	})
	return p, err
}
