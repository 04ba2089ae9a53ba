package job

import (
	"context"

	"github.com/sourcegraph/conc"
)

// task is work that goes on beside its caller's. A nil one has nothing to stop.
type task[T any] struct {
	cancel context.CancelFunc
	done   conc.WaitGroup
	result T
	err    error
}

func start[T any](ctx context.Context, work func(context.Context) (T, error)) *task[T] {
	t := new(task[T])
	ctx, t.cancel = context.WithCancel(ctx)
	t.done.Go(func() { t.result, t.err = work(ctx) })
	return t
}

func (t *task[T]) wait() (T, error) {
	t.done.Wait()
	return t.result, t.err
}

// stop ends the work if it is still going on, and waits for that.
func (t *task[T]) stop() {
	if t != nil {
		t.cancel()
		t.done.Wait()
	}
}
