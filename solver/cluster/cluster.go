// Package cluster divides a family of graphs from the top down, by cuts that are
// light in every window at once.
package cluster

import (
	"context"
	"errors"
	"math"

	"ghsync/solver/graph"
)

// Options tune [Build]. The zero value is a good default.
type Options struct {
	// Resolution is the ratio of cut weight to expected weight below which a part
	// splits. Higher values give smaller clusters; 0 means 1.
	Resolution float64
	// MaxSize, if positive, splits larger parts whatever their best cut weighs.
	MaxSize int
	// Seed varies the order in which nodes are tried.
	Seed uint64
	// Previous optionally holds each node's [Cluster.Path] from an earlier run, nil
	// for a new node. A cluster takes over the ID of the one it overlaps most.
	Previous [][]int64
	// NextID is the lowest ID that a new cluster may get.
	NextID int64
}

// Clustering is a partition of a graph's nodes into connected clusters.
type Clustering struct {
	// Clusters are ordered by their first nodes.
	Clusters []Cluster
	// Of holds each node's position in Clusters.
	Of []int32
	// NextID is above every ID in use, and is the NextID for the next run.
	NextID int64
}

// Cluster is a part that was not split further.
type Cluster struct {
	ID int64
	// Path holds the IDs of the parts that the cluster lies in, from its connected
	// component down to ID itself.
	Path []int64
	Size int
}

// Build clusters a family. A part splits while some cut, in its worst window,
// weighs less than Resolution times the weight expected between sides of those
// volumes. Finding the best such cut is NP-hard, so the cuts are a heuristic's.
//
// The result depends only on the arguments. Build fails on options that are out
// of range, and when ctx ends. Time and memory are close to linear in the edges.
func Build(ctx context.Context, f graph.Family, opts Options) (*Clustering, error) {
	switch {
	case !(opts.Resolution >= 0) || math.IsInf(opts.Resolution, 0):
		return nil, errors.New("the resolution must be a positive number")
	case opts.MaxSize < 0:
		return nil, errors.New("the maximum size cannot be negative")
	case opts.Previous != nil && len(opts.Previous) != f.Sum.NumNodes():
		return nil, errors.New("the previous clustering must have one path per node")
	}
	if opts.Resolution == 0 {
		opts.Resolution = 1
	}
	h := newHierarchy(f.Sum.NumNodes())
	divideBalanced(ctx, f, opts, h)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return h.number(opts.Previous, opts.NextID), nil
}
