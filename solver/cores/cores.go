// Package cores lets a cut tree and a clustering that are built at once share their workers.
package cores

import (
	"context"

	"ghsync/internal/team"
)

// Share returns a context under which all calls of cuttree.Build and cluster.Build together
// compute on so many goroutines, and at least one. Each call has one, or waits for it, and
// takes on those that are free. A call whose options allow fewer workers keeps to those,
// and does not share. Results are the same.
func Share(ctx context.Context, workers int) context.Context { return team.Share(ctx, workers) }
