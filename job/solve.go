package job

import (
	"context"
	"errors"

	"ghsync/connector"
	"ghsync/internal/fault"
	"ghsync/internal/stopwatch"
	"ghsync/job/internal/compare"
	"ghsync/solver/cluster"
	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
	"ghsync/solver/resilience"
	"ghsync/writeback"
)

// solution is all that a sync computes from its graph. A part that was not wanted is nil.
type solution struct {
	graph *connector.Graph
	solvedTree
	clusters *cluster.Clustering
	cacti    *writeback.Cacti
}

// solvedTree is a cut tree, and what follows from it.
type solvedTree struct {
	tree    *cuttree.Tree
	ranking *resilience.Ranking
	// strands holds how many others each node's loss would cut off. Only a database stores them.
	strands []int32
	// supply is nil unless the graph has sources.
	supply  *writeback.Supply
	seconds Seconds
}

func (s solution) forComparison() compare.Now {
	now := compare.Now{Family: s.graph.Family, Captions: s.graph.Captions, Ranking: s.ranking, Clusters: s.clusters}
	if s.supply != nil {
		now.Routes = s.supply.Routes
	}
	return now
}

// Tree solves the cut tree of a graph as a sync would, and reports its progress.
func (r Runner) Tree(ctx context.Context, f graph.Family, solving Solving) (*cuttree.Tree, error) {
	opts := solving.treeOptions()
	opts.Progress = r.progressOf("tree")

	// The solver sees only units, so it cannot tell that a weight of 1 unit is a fraction.
	if opts.Algorithm == cuttree.TreePacking && f.Scale.Decimals > 0 {
		return nil, explainUnsuitable(cuttree.ErrUnsuitable)
	}
	tree, err := cuttree.Build(ctx, f.Sum, opts)
	if errors.Is(err, cuttree.ErrUnsuitable) {
		return nil, explainUnsuitable(err)
	}
	return tree, err
}

func explainUnsuitable(err error) error {
	return fault.Inputf("%w per pair: use --algorithm auto, or count pairs with --aggregate single", err)
}

// startTree starts to solve the tree in the background. Under NoTree the task gives no tree.
func (r Runner) startTree(ctx context.Context, g *connector.Graph, opts SyncOptions) *task[solvedTree] {
	f := g.Family
	return start(ctx, func(ctx context.Context) (solved solvedTree, err error) {
		if opts.NoTree {
			return solved, nil
		}
		building := stopwatch.Start()
		solved.tree, err = r.Tree(ctx, f, opts.Solving)
		if err != nil {
			return solved, err
		}
		solved.seconds.Tree = building.Seconds()

		ranking := stopwatch.Start()
		solved.ranking = resilience.Rank(f.Sum, solved.tree)
		if opts.Input == "" {
			solved.strands = resilience.Strands(f.Sum)
		}
		solved.supply, err = solveSupply(ctx, g, opts)
		solved.seconds.Risks = ranking.Seconds()
		return solved, err
	})
}

// solve clusters the graph while its tree is being solved, and then builds any cacti.
// The tree and the clusters each have stretches that only one core can work on, so the overlap pays.
func (r Runner) solve(
	ctx context.Context, g *connector.Graph, opts SyncOptions, past history, tree *task[solvedTree],
) (solved solution, err error) {
	solved.graph = g
	if opts.Workers == 1 {
		// One worker cannot overlap the two. Waiting here keeps their times apart.
		if _, err := tree.wait(); err != nil {
			return solved, err
		}
	}

	var clusterSeconds float64
	if !opts.NoCluster {
		clustering := stopwatch.Start()
		solved.clusters, err = r.cluster(ctx, g.Family, opts.Solving, past.clusters)
		if err != nil {
			return solved, err
		}
		clusterSeconds = clustering.Seconds()
	}

	solved.solvedTree, err = tree.wait()
	if err != nil {
		return solved, err
	}
	solved.seconds.Cluster = clusterSeconds

	building := stopwatch.Start()
	solved.cacti, err = r.wantedCacti(ctx, g.Family, opts.Cactus, past.pendingCactus)
	if solved.cacti != nil {
		solved.seconds.Tree = stopwatch.Sum(solved.seconds.Tree, building.Seconds())
	}
	return solved, err
}

func (r Runner) cluster(
	ctx context.Context, f graph.Family, solving Solving, from clusterStart,
) (*cluster.Clustering, error) {
	progress := r.progressOf("cluster")
	progress(0, 1)
	clusters, err := from.build(ctx, f, solving)
	if err != nil {
		return nil, err
	}
	progress(1, 1)
	return clusters, nil
}

// wantedCacti builds the cacti that were asked for, or else those that an earlier run left
// pending, or else none.
func (r Runner) wantedCacti(ctx context.Context, f graph.Family, asked, pending *Narrowing) (*writeback.Cacti, error) {
	if asked != nil {
		return BuildCacti(ctx, f, *asked)
	}
	if pending == nil {
		return nil, nil
	}
	cacti, err := BuildCacti(ctx, f, *pending)
	if errors.Is(err, fault.ErrInput) {
		// Nobody asked this run for a cactus, so the run does not fail for lack of one.
		r.Log.Warn().Err(err).Msg("the stored cactus cannot be built again")
		return nil, nil
	}
	return cacti, err
}
