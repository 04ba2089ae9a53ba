package cluster

import (
	"sync/atomic"

	"github.com/sourcegraph/conc"

	"ghsync/internal/team"
)

// crew bounds the goroutines at work, the caller's among them. Tasks share no mutable
// state, so who runs which never shows in a result. A nil crew runs everything in turn.
type crew team.Seats

// each runs the tasks 0 to count-1, and takes on help whenever some is free.
func (c crew) each(count int, task func(i int)) {
	if count == 1 || cap(c) < 2 {
		for i := range count {
			task(i)
		}
		return
	}
	var next atomic.Int64
	var helpers conc.WaitGroup
	var work func()
	allTaken := make(chan struct{})
	take := func() int {
		i := int(next.Add(1)) - 1
		if i == count-1 {
			close(allTaken)
		}
		return i
	}
	work = func() {
		i := take()
		if i+1 < count {
			helpers.Go(func() {
				if team.Seats(c).Await(allTaken) {
					defer team.Seats(c).Leave()
					work()
				}
			})
		}
		for ; i < count; i = take() {
			task(i)
		}
	}
	work()
	helpers.Wait()
}

// all runs the tasks.
func (c crew) all(tasks ...func()) { c.each(len(tasks), func(i int) { tasks[i]() }) }

// ranges runs a task on runs of the nodes 0 to n-1.
func (c crew) ranges(n int, task func(from, to int32)) {
	const run = 1 << 13
	c.each((n+run-1)/run, func(i int) { task(int32(i*run), int32(min(n, (i+1)*run))) })
}
