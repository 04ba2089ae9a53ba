// Package cluster divides a family of graphs from the top down, by cuts that are
// light in every window at once. It gives three nested levels, at a scale that it
// chooses on evidence, and says whether they are better than chance.
package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"

	"ghsync/internal/team"
	"ghsync/solver/graph"
	"ghsync/solver/internal/valid"
)

// Objective is a yardstick for cuts.
type Objective string

// The objectives.
const (
	// Balanced splits a part while some cut, in its worst window, weighs less than
	// the resolution times the weight expected between sides of those volumes.
	// Finding the best such cut is NP-hard, so the cuts are a heuristic's.
	Balanced Objective = "balanced"
	// Smallest splits a part along the most balanced of its smallest simultaneous
	// cuts, until it has at most MaxSize nodes, by default 30. That finds the true weak
	// links, which in a dense graph are single nodes, at one search per split.
	Smallest Objective = "smallest"
)

// Objectives lists the objectives, the default first.
func Objectives() []Objective { return []Objective{Balanced, Smallest} }

// Options tune [Build]. The zero value is a good default.
type Options struct {
	Objective Objective
	// Resolution is for [Balanced]. Higher values give smaller clusters, and 0 has
	// it chosen by the length of the graph's description.
	Resolution float64
	// Budget bounds each search of [Smallest], in steps; 0 means a million.
	Budget int64
	// MaxSize, if positive, splits larger parts whatever their best cut weighs.
	MaxSize int
	// MinCutAbove, if set, returns the weight that the own minimum cut of a cluster of
	// some size must exceed. Clusters are split until it does, or they are single nodes.
	MinCutAbove func(size int) int64
	// Seed varies the order in which nodes are tried.
	Seed uint64
	// Previous optionally holds each node's [Cluster.Path] from an earlier run, nil
	// for a new node. A cluster takes over the ID of the one it overlaps most. Unless
	// Fresh is set, [Balanced] starts from it and changes only what no longer holds.
	Previous [][]int64
	// PreviousCoarse and PreviousFine optionally hold each node's IDs in
	// [Clustering.Coarse] and [Clustering.Fine] from that run, -1 for none.
	PreviousCoarse, PreviousFine []int64
	// PreviousBasis optionally holds [Clustering.Basis] from that run, if its options were
	// these. While the graph stays within about 1% of the one that was last searched, the
	// earlier levels are then only revised, which is several times quicker.
	PreviousBasis []byte
	Fresh         bool
	// Keep returns the clusters and paths of Previous as they are, and derives only what
	// they lack. It is for a graph and options that have not changed; giving the earlier
	// result's Resolution too saves choosing it again. Keep has no effect with Fresh, or
	// unless Previous is a hierarchy of connected clusters over all the graph's nodes.
	Keep bool
	// Workers bounds the goroutines; 0 means one per CPU. It never changes the result.
	Workers int
	// NextID is the lowest ID that a new cluster may get.
	NextID int64
}

// Clustering is a partition of a graph's nodes into connected clusters.
type Clustering struct {
	// Clusters are ordered by their first nodes.
	Clusters []Cluster
	// Of holds each node's position in Clusters.
	Of []int32
	// Coarse and Fine hold each node's cluster ID at the levels above and below Clusters.
	// The levels nest, and a cluster that is the same at two of them may have one ID.
	Coarse, Fine []int64
	// Significant is false if the clusters are no better than chance.
	Significant bool
	// Steadiness holds for each node the share of its active windows in which its own
	// cluster gets more of its weight than any other; 1 for a node without an edge.
	Steadiness []float64
	// DriftsTo holds for each node the ID of the other cluster that wins most of its
	// windows in that way, the latest among equals, or -1 if no other wins any.
	DriftsTo []int64
	// NextID is above every ID in use, and is the NextID for the next run.
	NextID int64
	// Resolution is the one that [Balanced] used for Clusters.
	Resolution float64
	// Basis is for [Options.PreviousBasis]. Only a large graph has one.
	Basis []byte
	// Kept says that [Options.Keep] took effect. Then no cut was made, or is counted.
	Kept bool
	// Splits counts the cuts of [Smallest], and Proven those known to be smallest.
	Splits, Proven int
}

// Cluster is a part that was not split further.
type Cluster struct {
	ID int64
	// Path holds the IDs of the parts that the cluster lies in, from its connected
	// component down to ID itself. Its ID in [Clustering.Coarse] is among them.
	Path []int64
	Size int
	// MinCut is the minimum cut of the cluster alone, in the sum; 0 for a single node.
	MinCut int64
	// Conductance covers the windows in which the cluster has an edge.
	Conductance []Conductance
}

// Conductance is the weight that leaves a cluster in a window, divided by the
// volume of the cluster or of the rest, whichever is less.
type Conductance struct {
	Window int
	Value  float64
}

// Build clusters a family. The result depends only on the arguments. Build fails on
// options that are out of range, on windows that do not add up to the sum, and when ctx
// ends. With [Balanced], time and memory are close to linear in the windows' edges.
func Build(ctx context.Context, f graph.Family, opts Options) (*Clustering, error) {
	f, err := valid.Family(f)
	if err != nil {
		return nil, err
	}
	if err := opts.validate(f.Sum.NumNodes()); err != nil {
		return nil, err
	}
	ctx, seats, err := team.Enter(ctx, cmp.Or(opts.Workers, runtime.GOMAXPROCS(0)))
	if err != nil {
		return nil, err
	}
	defer seats.Leave()
	b := newBalanced(f, opts, crew(seats))
	c := b.kept()
	switch {
	case c != nil:
		b.complete(ctx, c)
	case opts.Objective == Smallest:
		s, err := divideSmallest(ctx, f, opts)
		if err != nil {
			return nil, err
		}
		c = s.number(opts.Previous, opts.firstFreeID())
		c.Splits, c.Proven = s.splits, s.proven
		b.complete(ctx, c)
	default:
		c = b.divide(ctx)
	}
	b.workers.all(
		func() { c.measureSteadiness(f) },
		func() { c.measureConductance(f); c.measureMinCuts(ctx, f.Sum, b.workers) },
	)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return c, nil
}

func (o *Options) validate(nodes int) error {
	switch {
	case !(o.Resolution >= 0) || math.IsInf(o.Resolution, 0):
		return errors.New("the resolution must be a positive number")
	case o.MaxSize < 0:
		return errors.New("the maximum size cannot be negative")
	case o.Workers < 0:
		return errors.New("the number of workers cannot be negative")
	case o.Previous != nil && len(o.Previous) != nodes:
		return errors.New("the previous clustering must have one path per node")
	case o.PreviousCoarse != nil && len(o.PreviousCoarse) != nodes || o.PreviousFine != nil && len(o.PreviousFine) != nodes:
		return errors.New("a previous level must have one ID per node")
	case o.Objective != "" && !slices.Contains(Objectives(), o.Objective):
		return fmt.Errorf("there is no objective %q", o.Objective)
	}
	return nil
}
