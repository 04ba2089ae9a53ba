package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strconv"
	"time"

	"ghsync/integration/internal/program"
	"ghsync/integration/internal/server"
	"ghsync/job"
)

func init() { suites["scale"] = (*bench).scale }

// scaleStep is one run of ghsync in the suite scale.
type scaleStep struct {
	name      string
	args      []string
	addsEdges bool // whether 0.1% new relationships come first
}

// Each kind of resync is timed twice, because the server compiles the statements the first time.
var scaleSteps = []scaleStep{
	{name: "sync", args: selectLoaded()},
	{name: "unchanged", args: selectLoaded()},
	{name: "unchanged again", args: selectLoaded()},
	{name: "0.1% nearby", args: selectLoaded(), addsEdges: true},
	{name: "0.1% again", args: selectLoaded(), addsEdges: true},
	{name: "clean", args: []string{"clean"}},
}

// scale syncs, resyncs and cleans large graphs while a second client writes.
func (b *bench) scale(ctx context.Context) error {
	header("Graph", "Step", "Seconds", "`seconds.read`", "Ratio", "Client's peak MiB", "Changes",
		"Other writes", "Failed", "Longest, seconds")
	return b.each([]string{"road-NY", "100000", "1000000", "hub"}, func(name string) error {
		path, err := b.largeGraph(ctx, name)
		if err != nil {
			return err
		}
		return b.onServerWith(ctx, server.LongTerm, path, func(neo *server.Server) error {
			rng := rand.New(rand.NewPCG(1, 1))
			for _, step := range scaleSteps {
				if step.addsEdges {
					if _, err := b.addEdges(ctx, path, rng, nearby); err != nil {
						return err
					}
				}
				if err := b.timeStep(ctx, neo, name, step); err != nil {
					return err
				}
			}
			return nil
		})
	})
}

// largeGraph returns the file of a star for "hub", of a power-law graph for a number of nodes, and
// otherwise of a public graph.
func (b *bench) largeGraph(ctx context.Context, name string) (path string, err error) {
	if name == "hub" {
		const leaves = 500_000
		path = b.scratchFile("hub.csv")
		return path, writeEdges(path, leaves, func(i int) string { return fmt.Sprint("0,", i+1) })
	}
	if nodes, err := strconv.Atoi(name); err == nil {
		return b.generate(ctx, "power-law", nodes)
	}
	return b.dataFile(name), nil
}

// timeStep runs a step while a second client links ten notes a second to the first node.
func (b *bench) timeStep(ctx context.Context, neo *server.Server, name string, step scaleStep) error {
	const mebibyte = 1 << 20
	addNote := func() string { return "MATCH (n) WHERE id(n) = 0 CREATE (:Note)-[:ABOUT]->(n)" }

	stop := keepSending(ctx, neo, time.Second/10, addNote)
	start := time.Now()
	s, state, err := program.Measure[job.Summary](ctx, b.ghsync, step.args...)
	seconds := secondsSince(start)
	others := stop()
	if err != nil {
		return err
	}

	var read, ratio string
	if s.Seconds.Read > 0 {
		read = figure(s.Seconds.Read)
		ratio = figure(seconds / s.Seconds.Read)
	}
	row(name, step.name, figure(seconds), read, ratio, figure(peakBytes(state)/mebibyte), fmt.Sprint(s.Changes),
		fmt.Sprint(others.sent), others.failures(), figure(others.longestSeconds))
	return nil
}
