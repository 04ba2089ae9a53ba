package job

import (
	"context"
	"fmt"
	"slices"

	"ghsync/solver/cluster"
	"ghsync/solver/graph"
)

// restore brings back clusters that someone has edited, while their graph and options are unchanged.
//
// Clusters depend on the earlier ones, so they cannot simply be solved again. And the stored ones
// cannot be taken as they are, since the edit would stay. So restore tries several ways, and takes
// the first whose result matches the checksums of the last sync. If none does, it clusters afresh,
// and takes only the numbers from the stored clusters.
func (d fromDatabase) restore(ctx context.Context, f graph.Family, opts cluster.Options) (*cluster.Clustering, error) {
	kept := withPathsOfMates(opts)
	kept.Keep = true

	revised := opts

	asAtFirst := opts
	asAtFirst.Previous = nil
	asAtFirst.PreviousCoarse = nil
	asAtFirst.PreviousFine = nil
	asAtFirst.PreviousBasis = nil
	asAtFirst.NextID = 0

	for _, attempt := range []cluster.Options{kept, revised, asAtFirst} {
		clusters, err := cluster.Build(ctx, f, attempt)
		if err != nil {
			return nil, err
		}

		candidate := *d.result
		candidate.Clusters = clusters
		if d.stored.RestoresClusters(&candidate) {
			clusters.NextID = max(clusters.NextID, opts.NextID)
			return clusters, nil
		}
	}

	opts.Fresh = true
	return cluster.Build(ctx, f, opts)
}

// withPathsOfMates gives each node the path and the coarse cluster that most nodes of its fine
// cluster have. The levels nest, so that changes only what someone has edited.
func withPathsOfMates(opts cluster.Options) cluster.Options {
	votes := map[string]int{}
	mostVotes := map[int64]int{}
	spokesman := map[int64]int{} // for each fine cluster, a node with the most common values

	for v, fine := range opts.PreviousFine {
		if fine < 0 || opts.Previous[v] == nil || opts.PreviousCoarse[v] < 0 {
			continue
		}
		vote := fmt.Sprint(fine, opts.PreviousCoarse[v], opts.Previous[v])
		votes[vote]++
		if votes[vote] > mostVotes[fine] {
			mostVotes[fine] = votes[vote]
			spokesman[fine] = v
		}
	}

	mended := opts
	mended.Previous = slices.Clone(opts.Previous)
	mended.PreviousCoarse = slices.Clone(opts.PreviousCoarse)
	for v, fine := range opts.PreviousFine {
		if mate, found := spokesman[fine]; found {
			mended.Previous[v] = opts.Previous[mate]
			mended.PreviousCoarse[v] = opts.PreviousCoarse[mate]
		}
	}
	return mended
}
