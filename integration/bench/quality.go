package main

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"ghsync/connector"
	"ghsync/integration/internal/agreement"
	"ghsync/solver/cluster"
	"ghsync/solver/generate"
	"ghsync/solver/graph"
)

func init() { suites["quality"] = (*bench).quality }

// known returns a graph and its groups.
type known func(name string) (*connector.Graph, agreement.Groups, error)

// quality compares default clusterings with the publishers' groups, and with planted ones.
func (b *bench) quality(ctx context.Context) error {
	published := func(folder string) known {
		return func(name string) (*connector.Graph, agreement.Groups, error) {
			g, err := readGraph(ctx, b.dataFile(filepath.Join(folder, name)))
			if err != nil {
				return nil, nil, err
			}
			groups, err := agreement.ReadGroups(filepath.Join(b.data, folder, name+".groups.csv"), g.Sum)
			return g, groups, err
		}
	}
	if err := b.score(ctx, []string{"email-Eu-core", "workplace2013", "workplace2015", "football"}, published("")); err != nil {
		return err
	}
	if err := b.score(ctx, agreement.Labelled(), published("labelled")); err != nil {
		return err
	}
	var names []string
	for _, groups := range []int{2, 5, 20, 50} {
		for _, degree := range []int{4, 8, 12} {
			names = append(names, fmt.Sprintf(plantedName, groups, degree))
		}
	}
	return b.score(ctx, names, plantedGroups)
}

const plantedName = "%d groups, degree %d"

// plantedGroups returns 2,000 nodes in groups. A fortieth of the degree is the share of the
// edges that join two, which makes all degrees about equally hard.
func plantedGroups(name string) (*connector.Graph, agreement.Groups, error) {
	opts, planting := generate.Options{Nodes: 2000, Windows: 1, Seed: 1}, generate.Planting{}
	if _, err := fmt.Sscanf(name, plantedName, &planting.Groups, &opts.Degree); err != nil {
		return nil, nil, err
	}
	planting.Mixing = float64(opts.Degree) / 40
	f, of, _, err := generate.Planted(opts, planting)
	groups := agreement.Groups{}
	for v, group := range of {
		if f.Sum.Degree(graph.Node(v)) > 0 {
			groups[graph.Node(v)] = fmt.Sprint(group)
		}
	}
	return &connector.Graph{Family: f}, groups, err
}

// score prints a table of adjusted mutual information, and its means.
func (b *bench) score(ctx context.Context, names []string, load known) error {
	header("Graph", "Groups", "Clusters", "Significant", "Coarse", "Default", "Fine", "Best level", "Leiden")
	var sums [5]float64
	var count float64
	cells := func(scores [5]float64, over float64) (cells []string) {
		for _, score := range scores {
			cells = append(cells, fmt.Sprintf("%.3f", score/over))
		}
		return cells
	}
	err := b.each(names, func(name string) error {
		g, groups, err := load(name)
		if err != nil {
			return err
		}
		ours, err := cluster.Build(ctx, g.Family, cluster.Options{})
		if err != nil {
			return err
		}
		runs, _, err := b.leiden(ctx, g)
		coarse, middle, fine := groups.Levels(ours)
		scores := [5]float64{coarse, middle, fine, max(coarse, middle, fine)}
		for _, run := range runs {
			scores[4] += groups.AdjustedMutualInformation(run) / float64(len(runs))
		}
		for i, score := range scores {
			sums[i] += score
		}
		count++
		distinct := len(slices.Compact(slices.Sorted(maps.Values(groups))))
		row(append([]string{name, fmt.Sprint(distinct), fmt.Sprint(len(ours.Clusters)), fmt.Sprint(ours.Significant)}, cells(scores, 1)...)...)
		return err
	})
	if count > 0 {
		row(append([]string{"mean", "", "", ""}, cells(sums, count)...)...)
	}
	return err
}
