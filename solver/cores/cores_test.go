package cores_test

import (
	"context"
	"errors"
	"reflect"
	"testing"
	"time"

	"github.com/sourcegraph/conc"

	"ghsync/internal/team"
	"ghsync/solver/cluster"
	"ghsync/solver/cores"
	"ghsync/solver/cuttree"
	"ghsync/solver/generate/shapes"
	"ghsync/solver/graph"
)

func family(t *testing.T, n int) graph.Family {
	g, err := shapes.Graph("cluster-grid", "uniform", n, 1)
	if err != nil {
		t.Fatal(err)
	}
	return graph.Family{Sum: g}
}

func solveAtOnce(ctx context.Context, t *testing.T, f graph.Family, workers int) ([]graph.Edge, *cluster.Clustering) {
	var c *cluster.Clustering
	var tree *cuttree.Tree
	var treeErr, clusterErr error
	var both conc.WaitGroup
	both.Go(func() { tree, treeErr = cuttree.Build(ctx, f.Sum, cuttree.Options{Workers: workers}) })
	both.Go(func() { c, clusterErr = cluster.Build(ctx, f, cluster.Options{Workers: workers}) })
	both.Wait()
	if err := errors.Join(treeErr, clusterErr); err != nil {
		t.Fatal(err)
	}
	return tree.Edges(), c
}

func TestSharingChangesNoResultAndFreesAllSeats(t *testing.T) {
	f := family(t, 2000)
	edges, clusters := solveAtOnce(t.Context(), t, f, 1)
	for workers := 1; workers <= 4; workers++ {
		ctx := cores.Share(t.Context(), workers)
		if e, c := solveAtOnce(ctx, t, f, workers); !reflect.DeepEqual(e, edges) || !reflect.DeepEqual(c, clusters) {
			t.Errorf("%d workers give another result", workers)
		}
		inner, seats, err := team.Enter(ctx, workers)
		if err != nil || len(seats) != 1 {
			t.Fatalf("%d of %d seats are taken: %v", len(seats), workers, err)
		}
		solveAtOnce(inner, t, family(t, 100), workers) // which must not wait for the seat above
	}
}

func TestASolverWaitsWhileAllWorkersAreBusy(t *testing.T) {
	f := family(t, 100)
	ctx := cores.Share(t.Context(), 1)
	if _, _, err := team.Enter(ctx, 1); err != nil {
		t.Fatal(err)
	}
	for name, solve := range map[string]func(context.Context) error{
		"tree": func(ctx context.Context) error {
			_, err := cuttree.Build(ctx, f.Sum, cuttree.Options{})
			return err
		},
		"clusters": func(ctx context.Context) error {
			_, err := cluster.Build(ctx, f, cluster.Options{})
			return err
		},
	} {
		waiting, cancel := context.WithTimeout(ctx, 200*time.Millisecond)
		if err := solve(waiting); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s: got %v", name, err)
		}
		cancel()
	}
}
