package job

import (
	"context"
	"encoding/json"
	"slices"

	"ghsync/job/internal/outdir"
	"ghsync/solver/cluster"
	"ghsync/solver/graph"
)

// ClusterSummary describes a clustering.
type ClusterSummary struct {
	Objective  string  `json:"objective"`
	Resolution float64 `json:"resolution,omitempty"`
	// Significant is false where the clusters are no better than chance.
	Significant bool `json:"significant"`
	// Kept says that the clusters are an earlier run's, taken as they were.
	Kept bool `json:"-"`
	// Splits counts the cuts of the objective smallest, and Proven those known to be smallest.
	Splits   int           `json:"splits"`
	Proven   int           `json:"proven_splits"`
	Levels   LevelCounts   `json:"levels"`
	Clusters []ClusterInfo `json:"clusters"`
}

// LevelCounts holds the number of clusters at each level.
type LevelCounts struct {
	Coarse  int `json:"coarse"`
	Default int `json:"default"`
	Fine    int `json:"fine"`
}

// ClusterInfo holds the measures of one cluster.
type ClusterInfo struct {
	ID     int64       `json:"id"`
	Size   int         `json:"size"`
	MinCut json.Number `json:"min_cut"`
	// Conductance is by the label of each window in which the cluster has an edge.
	Conductance map[string]float64 `json:"conductance"`
}

func (r *syncRun) solveClusters(ctx context.Context, opts cluster.Options) (err error) {
	f := r.graph.Family
	r.Progress("cluster", 0, 1)
	var c *cluster.Clustering
	if r.stored == nil && r.Previous != "" {
		c, err = clusterFromFile(ctx, f, opts, r.Previous)
	} else {
		c, err = cluster.Build(ctx, f, opts)
	}
	if err != nil {
		return err
	}
	r.Progress("cluster", 1, 1)
	r.result.Clusters, r.summary.Clusters = c, len(c.Clusters)
	r.summary.Clustering = summariseClusters(f, r.Objective, c)
	return nil
}

func summariseClusters(f graph.Family, objective string, c *cluster.Clustering) *ClusterSummary {
	s := &ClusterSummary{
		Objective: objective, Resolution: c.Resolution, Significant: c.Significant, Kept: c.Kept, Splits: c.Splits, Proven: c.Proven,
		Levels: LevelCounts{countDistinct(c.Coarse), len(c.Clusters), countDistinct(c.Fine)}, Clusters: make([]ClusterInfo, len(c.Clusters)),
	}
	for i, each := range c.Clusters {
		s.Clusters[i] = ClusterInfo{each.ID, each.Size, Number(f, each.MinCut), map[string]float64{}}
		for _, conductance := range each.Conductance {
			s.Clusters[i].Conductance[f.WindowLabel(conductance.Window)] = conductance.Value
		}
	}
	return s
}

func countDistinct(ids []int64) int {
	seen := map[int64]bool{}
	for _, id := range ids {
		seen[id] = true
	}
	return len(seen)
}

// clusterFromFile starts from a file of clusters. Those of a release without levels stay
// as they are while the graph does, and while the options ask for nothing else.
func clusterFromFile(ctx context.Context, f graph.Family, opts cluster.Options, file string) (*cluster.Clustering, error) {
	previous, err := outdir.ReadClusters(file, f.Sum)
	if err != nil {
		return nil, err
	}
	opts.Previous, opts.PreviousCoarse, opts.PreviousFine, opts.NextID = previous.Paths, previous.Coarse, previous.Fine, previous.Next
	opts.Keep = previous.Inherited
	kept, err := cluster.Build(ctx, f, opts)
	if err != nil || !kept.Kept {
		return kept, err
	}
	// The folder does not say which options made it, so the clusters have to show it.
	unchanged := previous.MeasuredAs(f, kept) && meetsLimits(kept, opts)
	if unchanged && opts.Resolution == 0 && opts.Objective != cluster.Smallest {
		return kept, nil
	}
	opts.Keep = false
	revised, err := cluster.Build(ctx, f, opts)
	if err == nil && unchanged && nearlyEqual(kept, revised) {
		kept.Splits, kept.Proven = revised.Splits, revised.Proven
		return kept, nil
	}
	return revised, err
}

func meetsLimits(c *cluster.Clustering, opts cluster.Options) bool {
	return !slices.ContainsFunc(c.Clusters, func(each cluster.Cluster) bool {
		return opts.MaxSize > 0 && each.Size > opts.MaxSize || opts.MinCutAbove != nil && each.Size > 1 && each.MinCut <= opts.MinCutAbove(each.Size)
	})
}

// nearlyEqual reports whether at most one node in twenty has another cluster.
func nearlyEqual(a, b *cluster.Clustering) bool {
	moved := 0
	for v, i := range a.Of {
		if a.Clusters[i].ID != b.Clusters[b.Of[v]].ID {
			moved++
		}
	}
	return 20*moved <= len(a.Of)
}
