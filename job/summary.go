package job

import (
	"cmp"
	"encoding/json"
	"slices"

	"ghsync/connector"
	"ghsync/internal/stopwatch"
	"ghsync/job/drift"
	"ghsync/job/internal/boundary"
	"ghsync/solver/cluster"
	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
	"ghsync/solver/resilience"
	"ghsync/writeback"
)

// Summary describes a sync. As JSON it is what ghsync --json prints.
type Summary struct {
	writeback.Counts
	Relationships int    `json:"relationships"`
	SelfLoops     int    `json:"self_loops"`
	Window        string `json:"window,omitempty"`
	// Decimals is how many decimal places the weights have.
	Decimals int `json:"decimals"`
	// RoundedWeights counts the weights that did not fit those places.
	RoundedWeights int         `json:"rounded_weights"`
	TreeWeight     json.Number `json:"tree_weight,omitempty"`
	Algorithm      string      `json:"algorithm"`
	cuttree.Stats
	Clustering *ClusterSummary  `json:"clustering,omitempty"`
	Worst      *WorstBottleneck `json:"worst_bottleneck,omitempty"`
	// Supply is nil unless the graph has sources, and the sync computes a tree.
	Supply *SupplySummary `json:"supply,omitempty"`
	// Drift tells what has changed since the last sync. It is nil if there was none.
	Drift *drift.Account `json:"drift"`
	// Unchanged says that the graph and the stored result were as the last sync left them,
	// so that nothing was solved.
	Unchanged bool `json:"unchanged"`
	Written
	DryRun  bool    `json:"dry_run"`
	Seconds Seconds `json:"seconds"`
}

// Written counts what a sync wrote to the database, or would write if it were no dry run.
type Written struct {
	// Vanished counts the nodes that were deleted or replaced between the read and a write to them.
	Vanished      int               `json:"vanished"`
	Changes       int               `json:"changes"`
	ChangesByPart writeback.Changes `json:"changes_by_part"`
	Transactions  int               `json:"transactions"`
}

// Seconds holds the time of each phase of a sync. Phases overlap, so their sum may exceed the whole.
type Seconds struct {
	Read    float64 `json:"read"`
	Tree    float64 `json:"tree"`
	Cluster float64 `json:"cluster"`
	// Risks is the time for the bottlenecks, the supply and the drift.
	Risks float64 `json:"risks"`
	// Write is all the time that the store takes, which includes reading the stored result back.
	Write float64 `json:"write"`
}

func (s *Seconds) addSolving(solving Seconds, comparing float64) {
	s.Tree = solving.Tree
	s.Cluster = solving.Cluster
	s.Risks = stopwatch.Sum(solving.Risks, comparing)
}

// WorstBottleneck is the cut with the most nodes behind it for each unit of weight, among the cuts
// of the tree and the boundaries of the clusters. A sync does not search for other cuts.
type WorstBottleneck struct {
	// Value is the weight of the cut, and Size the number of nodes on its smaller side.
	Value json.Number `json:"value"`
	Size  int         `json:"size"`
	// Load is Size divided by Value.
	Load float64 `json:"load"`
}

// ClusterSummary describes a clustering.
type ClusterSummary struct {
	Objective  string  `json:"objective"`
	Resolution float64 `json:"resolution,omitempty"`
	// Significant is false if the clusters are no better than chance.
	Significant bool `json:"significant"`
	// Kept says that the clusters are an earlier run's, taken as they were.
	Kept bool `json:"-"`
	// Splits counts the cuts of the objective "smallest", and Proven those known to be smallest.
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
	// Conductance has an entry for each window in which the cluster has an edge, by the window's label.
	Conductance map[string]float64 `json:"conductance"`
}

// summariseGraph returns the part of a summary that is known once the graph is read.
func summariseGraph(g *connector.Graph, opts SyncOptions) Summary {
	return Summary{
		Counts:         countsOf(g),
		Relationships:  g.Relationships,
		SelfLoops:      g.SelfLoops,
		Window:         g.Window,
		Decimals:       g.Scale.Decimals,
		RoundedWeights: g.Scale.Rounded,
		DryRun:         opts.DryRun,
	}
}

// countsOf leaves out the components, since a tree or the last sync gives them without a search.
func countsOf(g *connector.Graph) writeback.Counts {
	return writeback.Counts{Nodes: g.Sum.NumNodes(), Edges: g.Sum.NumEdges(), Windows: max(1, len(g.Windows))}
}

// summarise returns the part of a summary that is known once the graph is solved.
func summarise(solved solution, opts SyncOptions) Summary {
	g := solved.graph
	summary := summariseGraph(g, opts)

	if solved.tree == nil {
		_, summary.Components = g.Sum.Components()
	} else {
		edges := solved.tree.Edges()
		summary.TreeEdges = len(edges)
		summary.Components = summary.Nodes - len(edges)
		summary.TreeWeight = number(g.Scale, totalWeight(edges))
		summary.Algorithm = opts.Algorithm
		summary.Stats = solved.tree.Stats()
		summary.Worst = worstBottleneck(solved)
	}

	if solved.supply != nil {
		summary.Supply = summariseSupply(g.Network().Sources, solved.supply.Routes)
	}
	if solved.clusters != nil {
		summary.Clusters = len(solved.clusters.Clusters)
		summary.Clustering = summariseClusters(g.Family, opts.Objective, solved.clusters)
	}
	return summary
}

func totalWeight(edges []graph.Edge) (total int64) {
	for _, edge := range edges {
		total += edge.Weight
	}
	return total
}

// number returns a weight as it is printed.
func number(scale graph.Scale, units int64) json.Number { return json.Number(scale.Format(units)) }

func worstBottleneck(solved solution) *WorstBottleneck {
	if len(solved.ranking.Links) == 0 {
		return nil
	}
	worst := solved.ranking.Links[0]
	if solved.clusters != nil {
		border, found := boundary.Sparsest(solved.graph.Sum, solved.clusters)
		if found && resilience.Compare(border, worst) < 0 {
			worst = border
		}
	}

	scale := solved.graph.Scale
	return &WorstBottleneck{
		Value: number(scale, worst.Value),
		Size:  worst.Size,
		Load:  float64(worst.Size) / scale.Float(worst.Value),
	}
}

func summariseClusters(f graph.Family, objective string, c *cluster.Clustering) *ClusterSummary {
	infos := make([]ClusterInfo, len(c.Clusters))
	for i, each := range c.Clusters {
		conductance := map[string]float64{}
		for _, in := range each.Conductance {
			conductance[f.WindowLabel(in.Window)] = in.Value
		}
		infos[i] = ClusterInfo{
			ID:          each.ID,
			Size:        each.Size,
			MinCut:      number(f.Scale, each.MinCut),
			Conductance: conductance,
		}
	}
	sortByID(infos)

	return &ClusterSummary{
		Objective:   objective,
		Resolution:  c.Resolution,
		Significant: c.Significant,
		Kept:        c.Kept,
		Splits:      c.Splits,
		Proven:      c.Proven,
		Levels:      LevelCounts{Coarse: countDistinct(c.Coarse), Default: len(infos), Fine: countDistinct(c.Fine)},
		Clusters:    infos,
	}
}

func sortByID(infos []ClusterInfo) {
	slices.SortFunc(infos, func(a, b ClusterInfo) int { return cmp.Compare(a.ID, b.ID) })
}

func countDistinct(ids []int64) int {
	seen := map[int64]bool{}
	for _, id := range ids {
		seen[id] = true
	}
	return len(seen)
}
