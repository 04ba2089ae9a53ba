package question

import (
	"errors"

	"github.com/dustin/go-humanize"

	"ghsync/internal/fault"
	"ghsync/solver/graph"
	"ghsync/solver/mincut"
)

// searchMemory is the share of MaxMemory for a search, and again for its answer. The rest is
// for the graph, and for garbage.
func (e Env) searchMemory() uint64 { return e.MaxMemory / 4 }

// printedBytes returns about what a list of nodes takes, as names and again as JSON.
func printedBytes(g *graph.Graph, nodes []graph.Node) uint64 {
	const (
		perList      = 200
		stringHeader = 16
		punctuation  = len(`"",`)
		bufferSlack  = 2 // a buffer doubles when it grows
	)
	bytes := perList
	for _, v := range nodes {
		bytes += stringHeader + bufferSlack*(len(g.Name(v))+punctuation)
	}
	return uint64(bytes)
}

func (e Env) outOfMemory(what, advice string) error {
	limit := humanize.IBytes(e.MaxMemory)
	return fault.Inputf("%s would not fit --max-memory, which is %s: %s, or raise it", what, limit, advice)
}

// explainMethod turns an algorithm's refusal into advice to use another.
func (e Env) explainMethod(err error, chosen, other string) error {
	switch {
	case errors.Is(err, mincut.ErrUnsuitable):
		return fault.Inputf("--algorithm %s: %w; use --algorithm %s", chosen, err, other)
	case errors.Is(err, mincut.ErrMemory):
		return e.outOfMemory("--algorithm "+chosen, "use --algorithm "+other)
	}
	return err
}
