package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"time"

	"ghsync/integration/internal/program"
	"ghsync/job"
	"ghsync/solver/cactus"
	"ghsync/solver/generate"
	"ghsync/solver/graph"
)

func init() {
	suites["mincut"] = (*bench).besideVieCut
	suites["cacti"] = (*bench).cacti
}

var (
	vieCutTime  = regexp.MustCompile(`RESULT.* time=(\S+)`)
	vieCutValue = regexp.MustCompile(`RESULT.* cut=(\S+)`)
)

// vieCutAlgorithms holds for each of our commands the peer's algorithm that does the same.
var vieCutAlgorithms = []struct{ command, algorithm string }{
	{command: "mincut", algorithm: "noi"},
	{command: "cactus", algorithm: "cactus"},
}

// besideVieCut compares seconds.solve with VieCut's time, on the largest component of a k-core.
func (b *bench) besideVieCut(ctx context.Context) error {
	if b.viecut == "" {
		return errors.New("give the peer's path with -viecut")
	}
	cores := map[string]int{"email-Enron": 10, "soc-Slashdot0902": 5, "road-NY": 2}
	header("Graph", "Command", "Value", "ghsync", "VieCut", "Ratio")
	return b.each([]string{"email-Enron", "soc-Slashdot0902", "road-NY"}, func(name string) error {
		path := b.dataFile(name)
		k := cores[name]
		peerInput := b.scratchFile("core.metis")
		if err := writeCore(ctx, path, k, peerInput); err != nil {
			return err
		}
		for _, same := range vieCutAlgorithms {
			args := []string{same.command, "--input", path, "--core", fmt.Sprint(k), "--largest-component"}
			peerArgs := []string{peerInput, same.algorithm, "--save_cut"}
			if err := b.compareCuts(ctx, fmt.Sprintf("%s, %d-core", name, k), args, peerArgs); err != nil {
				return err
			}
		}
		return nil
	})
}

// writeCore writes the largest component of a file's k-core for the peer.
func writeCore(ctx context.Context, from string, k int, to string) error {
	g, err := readGraph(ctx, from)
	if err != nil {
		return err
	}
	core, err := job.Narrowing{Core: k, Largest: true}.Part(g.Family)
	if err != nil {
		return err
	}
	return writeMETIS(to, core.Sum)
}

// compareCuts prints a row with both times, and fails if the values differ.
func (b *bench) compareCuts(ctx context.Context, name string, args, peerArgs []string) error {
	type answer struct {
		Value   json.Number
		Seconds struct{ Read, Solve float64 }
	}
	var value json.Number
	ours, err := b.median(func() (float64, error) {
		a, err := program.JSON[answer](ctx, b.ghsync, args...)
		value = a.Value
		return a.Seconds.Solve, err
	})
	if err != nil {
		return err
	}

	theirs, err := b.median(func() (float64, error) {
		out, err := b.runPeer(ctx, b.viecut, peerArgs...)
		if err != nil {
			return 0, err
		}
		if cut, err := findFigure(vieCutValue, out); err != nil || fmt.Sprint(cut) != string(value) {
			return 0, fmt.Errorf("our cut weighs %s, and the peer printed %q", value, out)
		}
		return findFigure(vieCutTime, out)
	})
	if err != nil {
		return err
	}
	command := args[0]
	row(name, command, string(value), figure(ours), figure(theirs), figure(theirs/ours))
	return nil
}

// cacti compares two ways to get the cacti of a family's windows: all together by the dynamic
// cactus, and one by one. A family has 5 windows that are 5 edits apart.
func (b *bench) cacti(ctx context.Context) error {
	const seeds = 10
	header("Family", "Nodes", "Together", "One by one", "Ratio")
	return b.each([]string{"drifting-cactus", "drifting-random"}, func(name string) error {
		for _, nodes := range []int{1000, 10_000, 50_000} {
			var together, alone samples
			for seed := range uint64(seeds) {
				f, err := generate.Family(name, generate.Options{Nodes: nodes, Seed: seed})
				if err != nil {
					return err
				}
				secondsTogether, secondsAlone, err := b.timeCacti(ctx, f)
				if err != nil {
					return err
				}
				together.add(secondsTogether)
				alone.add(secondsAlone)
			}
			ratio := alone.mean() / together.mean()
			row(name, fmt.Sprint(nodes), figure(together.mean()), figure(alone.mean()), figure(ratio))
		}
		return nil
	})
}

func (b *bench) timeCacti(ctx context.Context, f graph.Family) (together, alone float64, err error) {
	var graphs []*graph.Graph
	for _, w := range f.Windows {
		g, err := graph.New(make([]string, f.Sum.NumNodes()), w.Edges)
		if err != nil {
			return 0, 0, err
		}
		graphs = append(graphs, g)
	}

	var timesTogether, timesAlone samples
	runs := min(b.runs, 50_000/f.Sum.NumNodes()) // A larger family gets fewer runs.
	for range runs {
		start := time.Now()
		if _, err := cactus.OfWindows(ctx, f); err != nil {
			return 0, 0, err
		}
		timesTogether.add(secondsSince(start))

		start = time.Now()
		for _, g := range graphs {
			_, err := cactus.Build(ctx, g)
			if err != nil && !errors.Is(err, cactus.ErrDisconnected) {
				return 0, 0, err
			}
		}
		timesAlone.add(secondsSince(start))
	}
	return timesTogether.median(), timesAlone.median(), nil
}
