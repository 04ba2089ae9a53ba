package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"time"

	"ghsync/integration/internal/program"
	"ghsync/internal/atomicfile"
	"ghsync/job"
	"ghsync/solver/cactus"
	"ghsync/solver/generate"
	"ghsync/solver/graph"
)

func init() {
	suites["mincut"] = (*bench).besideVieCut
	suites["cacti"] = (*bench).cacti
}

var vieCutTime, vieCutValue = regexp.MustCompile(`RESULT.* time=(\S+)`), regexp.MustCompile(`RESULT.* cut=(\S+)`)

// besideVieCut compares seconds.solve with VieCut's time on the largest components of cores.
func (b *bench) besideVieCut(ctx context.Context) error {
	if b.viecut == "" {
		return errors.New("give the peer's path with -viecut")
	}
	header("Graph", "Command", "Value", "ghsync", "VieCut", "Ratio")
	cores := map[string]int{"email-Enron": 10, "soc-Slashdot0902": 5, "road-NY": 2}
	return b.each([]string{"email-Enron", "soc-Slashdot0902", "road-NY"}, func(name string) error {
		g, err := readGraph(ctx, b.dataFile(name))
		if err != nil {
			return err
		}
		core, err := job.Narrowing{Core: cores[name], Largest: true}.Part(g.Family)
		if err != nil {
			return err
		}
		input := filepath.Join(b.dir, "core.metis")
		err = writeMETIS(input, core.Sum)
		for _, pair := range [][2]string{{"mincut", "noi"}, {"cactus", "cactus"}} {
			if err == nil {
				err = b.compareCuts(ctx, fmt.Sprintf("%s, %d-core", name, cores[name]), []string{input, pair[1], "--save_cut"},
					[]string{pair[0], "--input", b.dataFile(name), "--core", fmt.Sprint(cores[name]), "--largest-component"})
			}
		}
		return err
	})
}

func (b *bench) compareCuts(ctx context.Context, name string, peer, args []string) error {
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
		out, err := b.runPeer(ctx, b.viecut, peer...)
		if err != nil {
			return 0, err
		}
		if cut, err := findFigure(vieCutValue, out); err != nil || fmt.Sprint(cut) != string(value) {
			return 0, fmt.Errorf("our cut weighs %s, and the peer printed %q", value, out)
		}
		return findFigure(vieCutTime, out)
	})
	if err == nil {
		row(name, args[0], string(value), figure(ours), figure(theirs), figure(theirs/ours))
	}
	return err
}

func writeMETIS(path string, g *graph.Graph) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		fmt.Fprintln(w, g.NumNodes(), g.NumEdges(), 1)
		for u := range graph.Node(g.NumNodes()) {
			heads, weights := g.Neighbors(u)
			for i, v := range heads {
				fmt.Fprint(w, v+1, " ", weights[i], " ")
			}
			fmt.Fprintln(w)
		}
		return nil
	})
}

// cacti compares a family's cacti from the dynamic cactus with building each alone,
// for 5 windows that are 5 edits apart, added up over 10 seeds.
func (b *bench) cacti(ctx context.Context) error {
	header("Family", "Nodes", "Together", "One by one", "Ratio")
	return b.each([]string{"drifting-cactus", "drifting-random"}, func(name string) error {
		for _, nodes := range []int{1000, 10_000, 50_000} {
			var together, alone float64
			for seed := range uint64(10) {
				f, err := generate.Family(name, generate.Options{Nodes: nodes, Seed: seed})
				if err != nil {
					return err
				}
				t, a, err := b.timeCacti(ctx, f)
				if err != nil {
					return err
				}
				together, alone = together+t, alone+a
			}
			row(name, fmt.Sprint(nodes), figure(together/10), figure(alone/10), figure(alone/together))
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
	var times [2][]float64
	for range min(b.runs, 50_000/f.Sum.NumNodes()) {
		start := time.Now()
		if _, err := cactus.OfWindows(ctx, f); err != nil {
			return 0, 0, err
		}
		between := time.Now()
		for _, g := range graphs {
			if _, err := cactus.Build(ctx, g); err != nil && !errors.Is(err, cactus.ErrDisconnected) {
				return 0, 0, err
			}
		}
		times[0], times[1] = append(times[0], between.Sub(start).Seconds()), append(times[1], time.Since(between).Seconds())
	}
	return middle(times[0]), middle(times[1]), nil
}
