// Package cluster divides a family of graphs from the top down, by cuts that are
// light in every window at once. It gives three nested levels: coarse, default and fine.
// It chooses their scale on evidence, and says whether they are better than chance.
//
// A node's volume is the weight of its edges, and a set's volume is that of its nodes.
// Chance would put a weight of vol(A) × vol(B) / vol(graph) between the sets A and B, which
// is called their expected weight. A cut is light if it weighs less than the resolution times
// its expected weight. So a higher resolution gives smaller clusters.
package cluster

import (
	"context"

	"ghsync/internal/team"
	"ghsync/solver/graph"
	"ghsync/solver/internal/valid"
)

// Clustering is a partition of a graph's nodes into connected clusters.
type Clustering struct {
	// Clusters are ordered by their first nodes.
	Clusters []Cluster
	// Of holds each node's position in Clusters.
	Of []int32
	// Coarse and Fine hold each node's cluster ID at the levels above and below Clusters.
	// The levels nest, and a cluster that is the same at two of them may have one ID.
	Coarse, Fine []int64
	// Significant is false if the clusters are no better than chance. It is true for clusters
	// that hardly any link leaves, although a random tree has such clusters too.
	Significant bool
	// Steadiness holds for each node the share of its active windows in which its own
	// cluster gets more of its weight than any other. A window is active if the node has
	// an edge there. A node without any edge has the steadiness 1.
	Steadiness []float64
	// DriftsTo holds for each node the ID of the other cluster that gets most of the node's
	// weight in the most windows. Of several such clusters it is the one that did so last.
	// It is -1 if no other cluster does so in any window.
	DriftsTo []int64
	// NextID is above every ID in use, and is the NextID for the next run.
	NextID int64
	// Resolution is the one that [Balanced] used for Clusters.
	Resolution float64
	// Basis is for [Options.PreviousBasis]. Only a large graph has one.
	Basis []byte
	// Kept says that [Options.Keep] took effect. Then no cut was made, or is counted.
	Kept bool
	// Splits counts the cuts of [Smallest].
	Splits int
	// Proven counts those of the cuts that are known to be smallest.
	Proven int
}

// Cluster is a part that was not split further.
type Cluster struct {
	ID int64
	// Path holds the IDs of the parts that the cluster lies in, from its connected
	// component down to ID itself. Its ID in [Clustering.Coarse] is among them.
	Path []int64
	Size int
	// MinCut is the minimum cut of the cluster alone, in the sum of the windows.
	// It is 0 for a single node.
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

	ctx, workers, err := team.Enter(ctx, team.Workers(opts.Workers))
	if err != nil {
		return nil, err
	}
	defer workers.Leave()

	c, err := partition(ctx, f, opts, workers)
	if err != nil {
		return nil, err
	}

	c.measure(ctx, f, workers)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return c, nil
}

// partition returns the three levels of clusters, without their measures.
func partition(ctx context.Context, f graph.Family, opts Options, workers team.Seats) (*Clustering, error) {
	b := newBalanced(f, opts, workers)
	if c := b.kept(); c != nil {
		b.complete(ctx, c)
		return c, nil
	}
	if opts.Objective != Smallest {
		return b.divide(ctx), nil
	}

	c, err := divideSmallest(ctx, f, opts)
	if err != nil {
		return nil, err
	}
	b.complete(ctx, c)
	return c, nil
}

// grouping returns the default level.
func (c *Clustering) grouping() grouping {
	return grouping{of: c.Of, count: len(c.Clusters)}
}
