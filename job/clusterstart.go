package job

import (
	"context"
	"slices"

	"ghsync/job/internal/outdir"
	"ghsync/solver/cluster"
	"ghsync/solver/graph"
	"ghsync/writeback"
)

// clusterStart is where a clustering starts from. Clusters that start from old ones keep their
// numbers, and stay as they are unless the graph gives a reason to change them.
type clusterStart interface {
	build(ctx context.Context, f graph.Family, solving Solving) (*cluster.Clustering, error)
}

// fromNothing is the start of a first clustering.
type fromNothing struct{}

func (fromNothing) build(ctx context.Context, f graph.Family, solving Solving) (*cluster.Clustering, error) {
	return cluster.Build(ctx, f, solving.clusterOptions(f.Scale))
}

// fromDatabase starts from the clusters that a job has stored.
type fromDatabase struct {
	job    writeback.Job
	stored *writeback.Stored
	// result holds the new graph, and nothing solved yet.
	result    *writeback.Result
	condition writeback.Condition
}

func (d fromDatabase) build(ctx context.Context, f graph.Family, solving Solving) (*cluster.Clustering, error) {
	last := memoOf(d.job)
	opts := solving.clusterOptions(f.Scale)
	opts.Previous, opts.NextID = d.stored.Clusters(d.result.IDs)
	opts.PreviousCoarse, opts.PreviousFine = d.stored.Levels(d.result.IDs)

	// An interrupted write has left a mixture of two results, which the basis does not describe.
	if last.Clustering == solving.clusterSignature() && d.job.ClusterState != writeback.Unfinished {
		opts.PreviousBasis = last.Basis
	}

	clusters, err := d.continueFrom(ctx, f, opts, solving)
	if err != nil {
		return nil, err
	}

	// Clusters that were only measured again do not know how they were found. The memo does.
	if clusters.Kept && last.Clusters != nil {
		clusters.Resolution = last.Clusters.Resolution
		clusters.Splits = last.Clusters.Splits
		clusters.Proven = last.Clusters.Proven
	}
	return clusters, nil
}

// continueFrom keeps, revises or restores the stored clusters, which are in the options.
func (d fromDatabase) continueFrom(
	ctx context.Context, f graph.Family, opts cluster.Options, solving Solving,
) (clusters *cluster.Clustering, err error) {
	signature := memoOf(d.job).Clustering
	switch {
	case isEdited(d.condition) && signature == solving.clusterSignature() && !solving.Fresh:
		return d.restore(ctx, f, opts)
	case isEdited(d.condition) || d.condition.State == writeback.Damaged:
		opts.Fresh = true
	default:
		opts.Keep, err = d.stillStand(ctx, opts, solving, signature)
		if err != nil {
			return nil, err
		}
	}
	return cluster.Build(ctx, f, opts)
}

// stillStand reports whether the stored clusters can be kept as they are. For that they must be
// whole, and must have been computed from this graph under these options.
// The signature is that of the options which the last sync had.
func (d fromDatabase) stillStand(
	ctx context.Context, opts cluster.Options, solving Solving, signature string,
) (bool, error) {
	otherOptions := signature != "" && signature != solving.clusterSignature()
	if solving.Fresh || otherOptions || !d.stored.ClustersFit(d.result) {
		return false, nil
	}
	lacking, _ := d.stored.Mislabelled(d.result.IDs)
	if len(lacking) > 0 || slices.ContainsFunc(opts.Previous, func(path []int64) bool { return path == nil }) {
		return false, nil
	}
	if signature != "" {
		return haveSizes(opts.Previous, d.stored.ClusterSizes()), nil
	}

	// Format 1 did not record its options. Its clusters stand unless they break a limit.
	opts.Keep = true
	clusters, err := cluster.Build(ctx, d.result.Family, opts)
	if err != nil {
		return false, err
	}
	kept := *d.result
	kept.Clusters = clusters
	return d.stored.ClustersFit(&kept) && meetsLimits(clusters, opts), nil
}

// haveSizes reports whether each cluster that the paths end in has the given number of nodes.
func haveSizes(paths [][]int64, sizes map[int64]int) bool {
	found := map[int64]int{}
	for _, path := range paths {
		found[path[len(path)-1]]++
	}
	for id, size := range found {
		if size != sizes[id] {
			return false
		}
	}
	return true
}

// fromFile starts from a clusters.csv.
type fromFile struct {
	previous *outdir.Clusters
	last     memo
}

// build keeps inherited clusters, which an earlier release has written, as long as the graph is
// unchanged and the options ask for nothing else. It revises all others.
func (file fromFile) build(ctx context.Context, f graph.Family, solving Solving) (*cluster.Clustering, error) {
	opts := solving.clusterOptions(f.Scale)
	opts.Previous = file.previous.Paths
	opts.PreviousCoarse = file.previous.Coarse
	opts.PreviousFine = file.previous.Fine
	opts.NextID = file.previous.Next
	opts.Keep = file.previous.Inherited
	clusters, err := cluster.Build(ctx, f, opts)
	if err != nil || !clusters.Kept {
		return clusters, err
	}

	sameOptions := file.last.Clusters != nil && file.last.Clustering == solving.clusterSignature()
	if sameOptions {
		// Clusters that were only measured again do not know how they were found. The memo does.
		clusters.Resolution = file.last.Clusters.Resolution
	}

	// A folder may not say which options made it, so the clusters have to show that.
	unchanged := file.previous.MeasuredAs(f, clusters) && meetsLimits(clusters, opts)
	usualOptions := opts.Resolution == 0 && opts.Objective != cluster.Smallest
	if unchanged && usualOptions {
		return clusters, nil
	}

	opts.Keep = false
	revised, err := cluster.Build(ctx, f, opts)
	if err != nil {
		return nil, err
	}
	if unchanged && nearlyEqual(clusters, revised) {
		clusters.Splits = revised.Splits
		clusters.Proven = revised.Proven
		return clusters, nil
	}
	return revised, nil
}

// meetsLimits reports whether no cluster is larger, or less connected, than the options allow.
func meetsLimits(c *cluster.Clustering, opts cluster.Options) bool {
	breaksLimit := func(each cluster.Cluster) bool {
		tooLarge := opts.MaxSize > 0 && each.Size > opts.MaxSize
		tooLoose := opts.MinCutAbove != nil && each.Size > 1 && each.MinCut <= opts.MinCutAbove(each.Size)
		return tooLarge || tooLoose
	}
	return !slices.ContainsFunc(c.Clusters, breaksLimit)
}

// nearlyEqual reports whether at most one node in twenty has another cluster in b than in a.
func nearlyEqual(a, b *cluster.Clustering) bool {
	moved := 0
	for v := range a.Of {
		if a.Clusters[a.Of[v]].ID != b.Clusters[b.Of[v]].ID {
			moved++
		}
	}
	return 20*moved <= len(a.Of)
}
