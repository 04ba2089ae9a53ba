package job

import (
	"context"
	"encoding/json"
	"path/filepath"

	"ghsync/connector"
	"ghsync/job/internal/compare"
	"ghsync/job/internal/outdir"
	"ghsync/solver/graph"
)

// folderStore saves a result as files in [SyncOptions.Output], or saves nothing if that is empty.
// It recalls the last result from the folder that holds [SyncOptions.Previous], or else from Output.
type folderStore struct {
	opts  SyncOptions
	graph *graph.Graph // set by claim
	memo  memo         // set by recall
}

func openFolder(opts SyncOptions) (*folderStore, error) {
	if opts.Output != "" {
		if err := outdir.Check(opts.Output, opts.Input); err != nil {
			return nil, err
		}
	}
	return &folderStore{opts: opts}, nil
}

// claim never reports the result as unchanged, so a sync of a file always solves its graph.
func (s *folderStore) claim(_ context.Context, g *connector.Graph) (Summary, error) {
	s.graph = g.Sum
	return Summary{}, nil
}

func (s *folderStore) recall(context.Context) (history, error) {
	past := history{clusters: fromNothing{}}
	last, sameGraph := s.readMemo()
	s.memo = last
	past.before.Snapshot = last.Bottlenecks
	past.before.Routes = last.Routes.For(s.graph)

	// Clusters can be compared only if they take their numbers from the earlier ones.
	if s.opts.Previous == "" || s.opts.NoCluster {
		return past, nil
	}
	previous, err := outdir.ReadClusters(s.opts.Previous, s.graph)
	if err != nil {
		return past, err
	}
	past.clusters = fromFile{previous: previous, last: last}
	if sameGraph {
		past.before.ClusterOf = compare.ClustersOfPaths(previous.Paths)
		past.before.Sizes = previous.Sizes
	}
	return past, nil
}

// readMemo returns the memo of the last sync, if that sync read the same graph.
// The input may be another file, as a newer export of a graph is.
func (s *folderStore) readMemo() (last memo, sameGraph bool) {
	folder := s.opts.Output
	if s.opts.Previous != "" {
		folder = filepath.Dir(s.opts.Previous)
	}
	if folder == "" {
		return memo{}, false
	}

	var lastSource Source
	memoText, sourceText := outdir.ReadMemo(folder)
	if json.Unmarshal(memoText, &last) != nil || json.Unmarshal(sourceText, &lastSource) != nil {
		return memo{}, false
	}
	lastSource.Input = s.opts.Input
	if !s.opts.sameGraph(lastSource) {
		return memo{}, false
	}
	return last, true
}

func (s *folderStore) save(_ context.Context, solved solution, summary Summary) (Written, error) {
	if s.opts.Output == "" || s.opts.DryRun {
		return Written{}, nil
	}
	if solved.tree != nil {
		s.memo.Routes = compare.RememberRoutes(solved.forComparison())
	}
	memo, err := json.Marshal(s.memo.updated(solved, summary, s.opts.Solving))
	if err != nil {
		return Written{}, err
	}
	result := outdir.Result{
		Source:   asJSON(s.opts.Source),
		Memo:     memo,
		Family:   solved.graph.Family,
		Tree:     solved.tree,
		Clusters: solved.clusters,
	}
	return Written{}, outdir.Write(s.opts.Output, result, s.opts.Workers)
}

func (s *folderStore) close(context.Context) {}
