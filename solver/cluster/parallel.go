package cluster

import (
	"sync/atomic"

	"github.com/sourcegraph/conc"
)

// crew bounds the goroutines at work: it holds a token for each one besides the caller's.
// Tasks share no mutable state, so who runs which never shows in a result. A nil crew
// runs everything in turn.
type crew chan struct{}

func newCrew(workers int) crew { return make(crew, workers-1) }

// each runs the tasks 0 to count-1, and takes on help whenever some is free.
func (c crew) each(count int, task func(i int)) {
	if count == 1 || cap(c) == 0 {
		for i := range count {
			task(i)
		}
		return
	}
	var next atomic.Int64
	var helpers conc.WaitGroup
	take := func() (int, bool) { i := int(next.Add(1)) - 1; return i, i < count }
	for i, ok := take(); ok; i, ok = take() {
		if i+1 < count && c.hire() {
			helpers.Go(func() {
				defer func() { <-c }()
				for j, ok := take(); ok; j, ok = take() {
					task(j)
				}
			})
		}
		task(i)
	}
	helpers.Wait()
}

func (c crew) hire() bool {
	select {
	case c <- struct{}{}:
		return true
	default:
		return false
	}
}

// all runs the tasks.
func (c crew) all(tasks ...func()) { c.each(len(tasks), func(i int) { tasks[i]() }) }

// ranges runs a task on runs of the nodes 0 to n-1.
func (c crew) ranges(n int, task func(from, to int32)) {
	const run = 1 << 13
	c.each((n+run-1)/run, func(i int) { task(int32(i*run), int32(min(n, (i+1)*run))) })
}
