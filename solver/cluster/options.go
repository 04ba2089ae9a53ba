package cluster

import (
	"errors"
	"fmt"
	"math"
	"slices"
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
	// Resolution is for [Balanced]. Higher values give smaller clusters. With 0, Build
	// chooses the resolution whose clusters describe the graph most briefly. It chooses
	// a lower one if those clusters are only pieces of larger groups, as in a mesh.
	Resolution float64
	// Budget bounds each search of [Smallest], in steps; 0 means a million.
	Budget int64
	// MaxSize, if positive, splits larger parts whatever their best cut weighs.
	MaxSize int
	// MinCutAbove, if set, returns a weight for each size of cluster. A cluster is split
	// until its own minimum cut exceeds that weight, or it is a single node.
	MinCutAbove func(size int) int64
	// Seed varies the order in which nodes are tried.
	Seed uint64
	// Previous optionally holds each node's [Cluster.Path] from an earlier run, or nil
	// for a new node. A cluster takes over the ID of the earlier one that it overlaps most.
	// [Balanced] starts from the earlier clusters, and changes only what no longer holds.
	Previous [][]int64
	// PreviousCoarse and PreviousFine optionally hold each node's IDs in
	// [Clustering.Coarse] and [Clustering.Fine] from that run, -1 for none.
	PreviousCoarse, PreviousFine []int64
	// PreviousBasis optionally holds [Clustering.Basis] from that run, if its options were
	// these. While the graph stays within about 1% of the one that was last searched, the
	// earlier levels are then only revised, which is several times quicker.
	PreviousBasis []byte
	// Fresh makes [Balanced] start from nothing. Earlier IDs are still taken over.
	Fresh bool
	// Keep returns the clusters and paths of Previous as they are, and derives only what
	// they lack. It is for a graph and options that have not changed. Give the earlier
	// result's Resolution too, to save choosing it again. Keep takes effect only without
	// Fresh, and only if Previous is a hierarchy of connected clusters over all nodes.
	Keep bool
	// Workers bounds the goroutines; 0 means one per CPU. It never changes the result.
	Workers int
	// NextID is the lowest ID that a new cluster may get.
	NextID int64
}

func (o *Options) validate(nodes int) error {
	switch {
	case o.Resolution < 0 || math.IsNaN(o.Resolution) || math.IsInf(o.Resolution, 0):
		return errors.New("the resolution must be a positive number")
	case o.MaxSize < 0:
		return errors.New("the maximum size cannot be negative")
	case o.Workers < 0:
		return errors.New("the number of workers cannot be negative")
	case o.Previous != nil && len(o.Previous) != nodes:
		return errors.New("the previous clustering must have one path per node")
	case o.PreviousCoarse != nil && len(o.PreviousCoarse) != nodes,
		o.PreviousFine != nil && len(o.PreviousFine) != nodes:
		return errors.New("a previous level must have one ID per node")
	case o.Objective != "" && !slices.Contains(Objectives(), o.Objective):
		return fmt.Errorf("there is no objective %q", o.Objective)
	}
	return nil
}

// previousID returns a node's earlier ID at the default level, or none.
func (o *Options) previousID(v int) int64 {
	if v >= len(o.Previous) || len(o.Previous[v]) == 0 {
		return none
	}
	path := o.Previous[v]
	return path[len(path)-1]
}

// longestPreviousPath returns the number of parts in the longest earlier path.
func (o *Options) longestPreviousPath() int {
	longest := 0
	for _, path := range o.Previous {
		longest = max(longest, len(path))
	}
	return longest
}

// previousCoarse returns a function that gives each node's earlier coarse ID. It reads
// the IDs off the paths if need be. It returns nil if no coarse level is known.
func (o *Options) previousCoarse() func(v int) int64 {
	if anyID(o.PreviousCoarse) {
		return func(v int) int64 { return o.PreviousCoarse[v] }
	}

	longest := o.longestPreviousPath()
	if longest <= 1 || longest > levelsInPath {
		return nil
	}
	return func(v int) int64 {
		path := o.Previous[v]
		if len(path) == 0 {
			return none
		}
		return path[belowComponent(path)]
	}
}

// anyID reports whether some node has an ID.
func anyID(ids []int64) bool {
	return slices.ContainsFunc(ids, func(id int64) bool { return id >= 0 })
}

// firstFreeID returns the lowest ID that is above all earlier ones.
func (o *Options) firstFreeID() int64 {
	next := o.NextID
	raise := func(ids []int64) {
		for _, id := range ids {
			next = max(next, id+1)
		}
	}

	raise(o.PreviousCoarse)
	raise(o.PreviousFine)
	for _, path := range o.Previous {
		raise(path)
	}
	return next
}
