package job

import (
	"context"
	"encoding/json"

	"ghsync/internal/outdir"
	"ghsync/solver/cluster"
	"ghsync/solver/graph"
)

// ClusterSummary describes a clustering.
type ClusterSummary struct {
	Objective  string  `json:"objective"`
	Resolution float64 `json:"resolution,omitempty"`
	// Significant is false where the clusters are no better than chance.
	Significant bool `json:"significant"`
	// Splits counts the cuts of the objective smallest, and Proven those known to be smallest.
	Splits   int           `json:"splits"`
	Proven   int           `json:"proven_splits"`
	Clusters []ClusterInfo `json:"clusters"`
}

// ClusterInfo holds the measures of one cluster.
type ClusterInfo struct {
	ID     int64       `json:"id"`
	Size   int         `json:"size"`
	MinCut json.Number `json:"min_cut"`
	// Conductance is by the label of each window in which the cluster has an edge.
	Conductance map[string]float64 `json:"conductance"`
}

func (r *syncRun) solveClusters(ctx context.Context) (err error) {
	f := r.graph.Family
	opts := r.clusterOptions(f.Scale)
	if !r.startFromStored(&opts) && r.Previous != "" {
		if opts.Previous, opts.NextID, err = previousClusters(r.Previous, f.Sum); err != nil {
			return err
		}
	}
	r.Progress("cluster", 0, 1)
	c, err := cluster.Build(ctx, f, opts)
	if err != nil {
		return err
	}
	r.Progress("cluster", 1, 1)
	r.result.Clusters, r.summary.Clusters = c, len(c.Clusters)
	r.summary.Clustering = &ClusterSummary{r.Objective, c.Resolution, c.Significant, c.Splits, c.Proven, make([]ClusterInfo, len(c.Clusters))}
	for i, each := range c.Clusters {
		info := ClusterInfo{each.ID, each.Size, number(f, each.MinCut), map[string]float64{}}
		for _, conductance := range each.Conductance {
			info.Conductance[f.WindowLabel(conductance.Window)] = conductance.Value
		}
		r.summary.Clustering.Clusters[i] = info
	}
	return nil
}

func previousClusters(file string, g *graph.Graph) ([][]int64, int64, error) {
	byName, next, err := outdir.ReadClusters(file)
	paths := make([][]int64, g.NumNodes())
	for v := range paths {
		paths[v] = byName[g.Name(graph.Node(v))]
	}
	return paths, next, err
}
