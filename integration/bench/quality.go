package main

import (
	"context"
	"fmt"
	"path/filepath"

	"ghsync/connector"
	"ghsync/integration/internal/agreement"
	"ghsync/solver/cluster"
	"ghsync/solver/generate"
	"ghsync/solver/graph"
)

func init() { suites["quality"] = (*bench).quality }

// groupLoader returns the named graph, and the groups that are known in it.
type groupLoader func(name string) (*connector.Graph, agreement.Groups, error)

// quality compares default clusterings with the publishers' groups, and with planted ones.
// With -labelled, it scores only the graphs in that folder.
func (b *bench) quality(ctx context.Context) error {
	if b.labelled != "" {
		return b.scoreFolder(ctx, b.labelled)
	}
	for _, folder := range []string{b.data, filepath.Join(b.data, "labelled")} {
		if err := b.scoreFolder(ctx, folder); err != nil {
			return err
		}
	}
	return b.score(ctx, plantedNames(), plantedGroups)
}

// scoreFolder scores each graph in a folder that has known groups.
func (b *bench) scoreFolder(ctx context.Context, folder string) error {
	names, err := agreement.LabelledIn(folder)
	if err != nil {
		return err
	}
	return b.score(ctx, names, func(name string) (*connector.Graph, agreement.Groups, error) {
		g, err := readGraph(ctx, filepath.Join(folder, name+".csv.gz"))
		if err != nil {
			return nil, nil, err
		}
		groups, err := agreement.ReadGroups(filepath.Join(folder, name+".groups.csv"), g.Sum)
		return g, groups, err
	})
}

const plantedName = "%d groups, degree %d"

func plantedNames() (names []string) {
	for _, groups := range []int{2, 5, 20, 50} {
		for _, degree := range []int{4, 8, 12} {
			names = append(names, fmt.Sprintf(plantedName, groups, degree))
		}
	}
	return names
}

// plantedGroups generates 2,000 nodes with the groups and the degree that the name gives.
func plantedGroups(name string) (*connector.Graph, agreement.Groups, error) {
	var count, degree int
	if _, err := fmt.Sscanf(name, plantedName, &count, &degree); err != nil {
		return nil, nil, err
	}
	opts := generate.Options{Nodes: 2000, Degree: degree, Windows: 1, Seed: 1}
	// The share of edges between groups rises with the degree, to make all degrees about equally hard.
	planting := generate.Planting{Groups: count, Mixing: float64(degree) / 40}
	f, groupOf, _, err := generate.Planted(opts, planting)
	if err != nil {
		return nil, nil, err
	}

	groups := agreement.Groups{}
	for v, group := range groupOf {
		if f.Sum.Degree(graph.Node(v)) > 0 {
			groups[graph.Node(v)] = fmt.Sprint(group)
		}
	}
	return &connector.Graph{Family: f}, groups, nil
}

// scoreColumns are the columns that hold an adjusted mutual information.
var scoreColumns = []string{"Coarse", "Default", "Fine", "Best level", "Leiden"}

// score prints a row of scores for each graph, and a row with their means.
func (b *bench) score(ctx context.Context, names []string, load groupLoader) error {
	header(append([]string{"Graph", "Groups", "Clusters", "Significant"}, scoreColumns...)...)
	byColumn := make([]samples, len(scoreColumns))
	err := b.each(names, func(name string) error {
		g, groups, err := load(name)
		if err != nil {
			return err
		}
		ours, err := cluster.Build(ctx, g.Family, cluster.Options{})
		if err != nil {
			return err
		}
		coarse, middle, fine := groups.Levels(ours)
		leiden, err := b.scoreLeiden(ctx, g, groups)
		if err != nil {
			return err
		}

		cells := []string{name, fmt.Sprint(countGroups(groups))}
		cells = append(cells, fmt.Sprint(len(ours.Clusters)), fmt.Sprint(ours.Significant))
		for column, score := range []float64{coarse, middle, fine, max(coarse, middle, fine), leiden} {
			byColumn[column].add(score)
			cells = append(cells, fmt.Sprintf("%.3f", score))
		}
		row(cells...)
		return nil
	})
	if err != nil || len(byColumn[0]) == 0 {
		return err
	}

	cells := []string{"mean", "", "", ""}
	for _, scores := range byColumn {
		cells = append(cells, fmt.Sprintf("%.3f", scores.mean()))
	}
	row(cells...)
	return nil
}

// scoreLeiden returns the mean score of the peer's runs.
func (b *bench) scoreLeiden(ctx context.Context, g *connector.Graph, groups agreement.Groups) (float64, error) {
	runs, _, err := b.leiden(ctx, g)
	if err != nil {
		return 0, err
	}
	var scores samples
	for _, clusterOf := range runs {
		scores.add(groups.AdjustedMutualInformation(clusterOf))
	}
	return scores.mean(), nil
}

func countGroups(groups agreement.Groups) int {
	distinct := map[string]bool{}
	for _, group := range groups {
		distinct[group] = true
	}
	return len(distinct)
}
