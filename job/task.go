package job

import (
	"context"

	"github.com/sourcegraph/conc"
)

// task is work that goes on in the background while its caller does something else.
type task[T any] struct {
	cancel  context.CancelFunc
	running conc.WaitGroup
	result  T
	err     error
}

// start starts a task. The caller must stop it.
func start[T any](ctx context.Context, work func(context.Context) (T, error)) *task[T] {
	ctx, cancel := context.WithCancel(ctx)
	t := &task[T]{cancel: cancel}
	t.running.Go(func() { t.result, t.err = work(ctx) })
	return t
}

// wait returns the outcome of the work. It may be called more than once.
func (t *task[T]) wait() (T, error) {
	t.running.Wait()
	return t.result, t.err
}

// stop cancels the work if it is still going on, and waits for it to end.
func (t *task[T]) stop() {
	t.cancel()
	t.running.Wait()
}
