package team

import (
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/sourcegraph/conc"
)

// Workers returns the number of workers that an option asks for: the option itself if it is
// positive, and otherwise one per CPU.
func Workers(option int) int {
	if option > 0 {
		return option
	}
	return runtime.GOMAXPROCS(0)
}

// Each calls work for each i below count, on at most the given number of goroutines. The
// caller's goroutine is one of them. Each returns when all calls have, and passes on a panic.
func Each(workers, count int, work func(i int)) {
	seats := make(Seats, max(1, workers))
	seats.Take() // the caller's own
	seats.Each(count, work)
}

// Each calls work for each i below count. The caller, who must hold a seat, works too, and
// a helper joins whenever another seat is free. So loops that are nested, or run side by side,
// keep to one limit. With nil seats the caller does all the work.
//
// Each returns when all calls have, and passes on a panic.
func (s Seats) Each(count int, work func(i int)) {
	if count < 2 || cap(s) < 2 {
		for i := range count {
			work(i)
		}
		return
	}
	loop := &seatedLoop{seats: s, work: work, count: count, full: make(chan struct{})}
	defer loop.helpers.Wait()
	defer loop.refuseHelp() // after a panic, a helper could otherwise wait for a seat forever
	loop.join()
}

// seatedLoop is one call of [Seats.Each]. At most one helper waits for a seat at any time:
// each goroutine that joins the loop invites the next.
type seatedLoop struct {
	seats Seats
	work  func(i int)
	count int

	next    atomic.Int64 // the first item that no goroutine has taken
	helpers conc.WaitGroup
	full    chan struct{} // closed once the loop needs no more helpers
	closing sync.Once
}

// join works on items until all are taken.
func (l *seatedLoop) join() {
	i := l.take()
	if i+1 < l.count {
		l.helpers.Go(l.help)
	}
	for i < l.count {
		l.work(i)
		i = l.take()
	}
}

// help joins the loop if a seat becomes free in time.
func (l *seatedLoop) help() {
	if l.seats.Await(l.full) {
		defer l.seats.Leave()
		l.join()
	}
}

// take returns the next item, or a number from count on if none is left.
func (l *seatedLoop) take() int {
	i := int(l.next.Add(1)) - 1
	if i == l.count-1 {
		l.refuseHelp()
	}
	return i
}

func (l *seatedLoop) refuseHelp() {
	l.closing.Do(func() { close(l.full) })
}
