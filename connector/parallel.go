package connector

import (
	"runtime"
	"sync/atomic"

	"github.com/sourcegraph/conc"
)

// minShare is the fewest items that are worth a goroutine of their own.
const minShare = 1 << 14

// countWorkers takes 0 for one per CPU.
func countWorkers(workers int) int {
	if workers > 0 {
		return workers
	}
	return runtime.GOMAXPROCS(0)
}

// inParallel calls do for each number below count, on at most so many goroutines.
func inParallel(workers, count int, do func(i int)) {
	var next atomic.Int64
	work := func() {
		for i := int(next.Add(1)) - 1; i < count; i = int(next.Add(1)) - 1 {
			do(i)
		}
	}
	var helpers conc.WaitGroup
	defer helpers.Wait()
	for range min(workers, count) - 1 {
		helpers.Go(work)
	}
	work()
}

// inShares calls do for ranges that together are those below count.
func inShares(workers, count int, do func(from, to int)) {
	shares := max(1, min(workers, count/minShare))
	inParallel(workers, shares, func(i int) { do(i*count/shares, (i+1)*count/shares) })
}
