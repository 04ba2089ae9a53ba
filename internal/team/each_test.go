package team

import (
	"slices"
	"sync"
	"sync/atomic"
	"testing"
)

func TestEachCallsEveryItemOnce(t *testing.T) {
	for workers := range 5 {
		for _, count := range []int{0, 1, 2, 3, 1000} {
			calls := make([]int, count)
			Each(workers, count, func(i int) { calls[i]++ })
			if !slices.Equal(calls, slices.Repeat([]int{1}, count)) {
				t.Fatalf("%d workers: the calls per item are %v", workers, calls)
			}
		}
	}
}

func TestNestedLoopsKeepToTheirSeats(t *testing.T) {
	const limit = 3
	seats := make(Seats, limit)
	seats.Take()
	var running, calls atomic.Int32
	seats.Each(20, func(int) {
		seats.Each(50, func(int) {
			if running.Add(1) > limit {
				t.Error("more goroutines work than there are seats")
			}
			calls.Add(1)
			running.Add(-1)
		})
	})
	if calls.Load() != 20*50 || len(seats) != 1 {
		t.Errorf("%d calls were made, and %d seats are still taken", calls.Load(), len(seats))
	}
}

func TestEachUsesAllWorkersAndPassesOnTheirPanics(t *testing.T) {
	const workers = 3
	var arrived sync.WaitGroup
	arrived.Add(workers)
	defer func() {
		if recover() == nil {
			t.Error("the panic was lost")
		}
	}()
	Each(workers, workers, func(int) {
		arrived.Done()
		arrived.Wait()
		panic("in every worker")
	})
}
