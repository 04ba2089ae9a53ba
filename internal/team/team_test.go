package team

import (
	"slices"
	"sync/atomic"
	"testing"
	"time"
)

func newTeam(helpers int) *Team[*atomic.Bool] {
	t := &Team[*atomic.Bool]{Own: new(atomic.Bool), Pool: new(Pool[*atomic.Bool]), Helpers: helpers}
	for range helpers {
		t.Pool.Put(new(atomic.Bool))
	}
	return t
}

func TestEachItemRunsOnceWithAWorkerOfItsOwn(t *testing.T) {
	for helpers := range 4 {
		team := newTeam(helpers)
		for _, count := range []int{0, 1, 2, 3, 7, 2, 100, 1000, 5} {
			calls := make([]int, count)
			team.Each(count, func(busy *atomic.Bool, i int) {
				if busy.Swap(true) {
					t.Error("two calls share a worker")
				}
				calls[i]++
				if count == 2 {
					time.Sleep(2 * patience) // the others stop polling
				}
				busy.Store(false)
			})
			if !slices.Equal(calls, slices.Repeat([]int{1}, count)) {
				t.Fatalf("%d helpers: the calls per item are %v", helpers, calls)
			}
		}
		team.Dismiss()
		if len(team.Pool.Take(99)) != helpers {
			t.Errorf("not all of %d helpers came back", helpers)
		}
	}
}

func TestAHelpersPanicReachesTheCaller(t *testing.T) {
	team := newTeam(1)
	helped := make(chan struct{})
	team.Each(2, func(worker *atomic.Bool, _ int) {
		if worker != team.Own {
			close(helped)
			panic("in a helper")
		}
		<-helped
	})
	defer func() {
		if recover() == nil {
			t.Error("the panic was lost")
		}
	}()
	team.Dismiss()
}

func TestRangesCoverEachItemOnce(t *testing.T) {
	team := newTeam(2)
	defer team.Dismiss()
	for parts := range 6 {
		for n := range 20 {
			calls := make([]int, n)
			team.Split(parts).Ranges(n, func(_, from, to int) {
				for i := from; i < to; i++ {
					calls[i]++
				}
			})
			if !slices.Equal(calls, slices.Repeat([]int{1}, n)) {
				t.Fatalf("%d parts: the calls per item are %v", parts, calls)
			}
		}
	}
}

func TestAPoolGivesOnlyWorkersThatHaveASeat(t *testing.T) {
	pool := newTeam(3).Pool
	pool.Seats = make(Seats, 2)
	taken := pool.Take(3)
	if len(taken) != 2 || len(pool.Take(1)) != 0 {
		t.Fatalf("two seats gave %d workers, or more later", len(taken))
	}
	pool.Put(taken[0])
	if len(pool.Take(3)) != 1 {
		t.Error("a worker that came back did not free just one seat")
	}
}
