package job

import (
	"context"

	"ghsync/connector"
	"ghsync/internal/stopwatch"
	"ghsync/job/internal/compare"
)

// store is where one sync keeps its result: the database or a folder.
// The sync calls the methods once each, in this order.
type store interface {
	// claim takes the store for the graph that has been read, and usually returns an empty summary.
	// If the store holds this graph's result already, claim records that a sync ran, and returns
	// a full summary with Unchanged set. The sync then has nothing left to do.
	claim(ctx context.Context, g *connector.Graph) (Summary, error)
	// recall returns what the last sync left.
	recall(ctx context.Context) (history, error)
	// save stores a solution, and what the next sync needs to know of its summary.
	save(ctx context.Context, solved solution, summary Summary) (Written, error)
	// close gives the store up, however far the sync has come.
	close(ctx context.Context)
}

// history is what the last sync left for this one.
type history struct {
	// before is what the new result is compared with, to find the drift.
	before compare.Before
	// clusters builds the new clusters from the old ones.
	clusters clusterStart
	// pendingCactus is set if a stored cactus must be built again, though nobody asked for it.
	pendingCactus *Narrowing
}

// openStore returns the store that the options call for, and refuses one that cannot take the
// result. All the time that is spent in the store is added to seconds.
func (r Runner) openStore(ctx context.Context, opts SyncOptions, seconds *float64) (store, error) {
	var opened store
	err := stopwatch.Time(seconds, func() (err error) {
		if opts.Input != "" {
			opened, err = openFolder(opts)
		} else {
			opened, err = r.openDatabaseAndFolder(ctx, opts)
		}
		return err
	})
	return timedStore{opened, seconds}, err
}

func (r Runner) openDatabaseAndFolder(ctx context.Context, opts SyncOptions) (store, error) {
	folder, err := openFolder(opts)
	if err != nil {
		return nil, err
	}
	database, err := r.openDatabase(ctx, opts)
	if err != nil {
		return nil, err
	}
	return withCopy{database, folder}, nil
}

// withCopy is a store whose result also goes to the output folder, if the options name one.
type withCopy struct {
	store
	folder *folderStore
}

func (s withCopy) save(ctx context.Context, solved solution, summary Summary) (Written, error) {
	if _, err := s.folder.save(ctx, solved, summary); err != nil {
		return Written{}, err
	}
	return s.store.save(ctx, solved, summary)
}

// timedStore adds up the time that a store takes.
type timedStore struct {
	store
	seconds *float64
}

func (s timedStore) claim(ctx context.Context, g *connector.Graph) (Summary, error) {
	defer s.count(stopwatch.Start())
	return s.store.claim(ctx, g)
}

func (s timedStore) recall(ctx context.Context) (history, error) {
	defer s.count(stopwatch.Start())
	return s.store.recall(ctx)
}

func (s timedStore) save(ctx context.Context, solved solution, summary Summary) (Written, error) {
	defer s.count(stopwatch.Start())
	return s.store.save(ctx, solved, summary)
}

func (s timedStore) count(watch stopwatch.Watch) {
	*s.seconds = stopwatch.Sum(*s.seconds, watch.Seconds())
}
