// Package question answers the commands that ask something of a graph as it is now. Package job
// reads the graph for it.
package question

import (
	"context"
	"encoding/json"
	"math/big"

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

// Names returns the constants of a solver as the values of a flag.
func Names[T ~string](values []T) (names []string) {
	for _, value := range values {
		names = append(names, string(value))
	}
	return names
}

// number returns a weight as it is printed.
func number(f graph.Family, units int64) json.Number { return json.Number(f.Scale.Format(units)) }

func largerFirst(a, b graph.Subfamily) int { return len(b.Nodes) - len(a.Nodes) }

// parseFraction returns the exact value of a decimal number of zero or more, or else nil.
func parseFraction(text string) *big.Rat {
	if _, err := graph.ParseDecimal(text); err != nil {
		return nil
	}
	fraction, _ := new(big.Rat).SetString(text)
	return fraction
}

// readPart reads a graph and narrows it.
func (e Env) readPart(ctx context.Context, source job.Source, n job.Narrowing, seconds *SolveSeconds) (p graph.Subfamily, err error) {
	err = stopwatch.Time(&seconds.Read, func() error {
		g, err := e.Read(ctx, source)
		if err == nil {
			p, err = n.Part(g.Family)
		}
		return err
	})
	return p, err
}
