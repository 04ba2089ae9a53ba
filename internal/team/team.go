// Package team runs many short parallel loops on a limited number of workers.
package team

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/sourcegraph/conc"
)

// Pool holds the workers that no goroutine is using. A goroutine computes only while
// it has one, so their number limits how many do.
type Pool[Worker any] struct {
	// Seats has one taken for each worker that is out of the pool.
	Seats Seats

	lock sync.Mutex
	idle []Worker
}

// Take removes up to limit workers, those that were used last, while seats are free.
func (p *Pool[Worker]) Take(limit int) []Worker {
	p.lock.Lock()
	defer p.lock.Unlock()
	kept := len(p.idle)
	for kept > 0 && len(p.idle)-kept < limit && p.Seats.Take() {
		kept--
	}
	taken := append([]Worker(nil), p.idle[kept:]...)
	p.idle = p.idle[:kept]
	return taken
}

// Put adds an idle worker, and frees its seat.
func (p *Pool[Worker]) Put(worker Worker) {
	p.lock.Lock()
	defer p.lock.Unlock()
	p.idle = append(p.idle, worker)
	p.Seats.Leave()
}

// Team is a goroutine with its own worker, and the helpers that it has from a pool.
// Waking a thread takes as long as a short loop, so helpers poll a while for the next.
type Team[Worker any] struct {
	Own  Worker
	Pool *Pool[Worker]
	// Helpers limits how many are taken from the pool.
	Helpers int

	loop      atomic.Pointer[loop[Worker]]
	present   atomic.Int32
	dismissed atomic.Bool
	running   conc.WaitGroup
}

type loop[Worker any] struct {
	work       func(Worker, int)
	count, run int
	next, done atomic.Int64
	finished   chan struct{}
}

// Each calls work for each i below count, with a worker that no other running call has.
func (t *Team[Worker]) Each(count int, work func(worker Worker, i int)) {
	if t.Helpers == 0 || count < 2 {
		for i := range count {
			work(t.Own, i)
		}
		return
	}
	// Short runs of consecutive items keep the workers off each other's cache lines.
	l := &loop[Worker]{work: work, count: count, run: 1 + count/(32*(1+t.Helpers)), finished: make(chan struct{})}
	t.loop.Store(l)
	for _, worker := range t.Pool.Take(min(t.Helpers, count-1) - int(t.present.Load())) {
		t.present.Add(1)
		t.running.Go(func() { t.help(worker) })
	}
	l.join(t.Own)
	if !poll(func() bool { return int(l.done.Load()) == count }) {
		<-l.finished
	}
}

// Dismiss returns the helpers to the pool, and passes on a panic of theirs.
func (t *Team[Worker]) Dismiss() {
	t.dismissed.Store(true)
	poll(func() bool { return t.present.Load() == 0 })
	t.running.Wait()
	t.dismissed.Store(false)
}

func (t *Team[Worker]) help(worker Worker) {
	defer t.present.Add(-1)
	defer t.Pool.Put(worker)
	var last *loop[Worker]
	for poll(func() bool { return t.dismissed.Load() || t.loop.Load() != last }) && !t.dismissed.Load() {
		last = t.loop.Load()
		last.join(worker)
	}
}

func (l *loop[Worker]) join(worker Worker) {
	taken := 0
	defer func() {
		if taken > 0 && int(l.done.Add(int64(taken))) == l.count {
			close(l.finished)
		}
	}()
	for {
		from := int(l.next.Add(int64(l.run))) - l.run
		if from >= l.count {
			return
		}
		to := min(from+l.run, l.count)
		taken += to - from
		for i := from; i < to; i++ {
			l.work(worker, i)
		}
	}
}

// patience is how long a goroutine polls before it gives its thread up.
const patience = 200 * time.Microsecond

// poll reports whether a condition came true within the patience.
func poll(condition func() bool) bool {
	for start := time.Now(); !condition(); runtime.Gosched() {
		if time.Since(start) > patience {
			return false
		}
	}
	return true
}

// Split divides the passes over an array among workers. The zero value does not.
type Split struct {
	// Parts is into how many, and Each calls work for each i below count, perhaps at once.
	Parts int
	Each  func(count int, work func(i int))
}

// Split returns a division into the given number of parts, run by the team.
func (t *Team[Worker]) Split(parts int) Split {
	return Split{parts, func(count int, work func(i int)) { t.Each(count, func(_ Worker, i int) { work(i) }) }}
}

// Count returns the number of parts.
func (s Split) Count() int { return max(1, s.Parts) }

// Ranges calls work for each part, with its share from:to of n items.
func (s Split) Ranges(n int, work func(part, from, to int)) {
	if s.Parts < 2 {
		work(0, 0, n)
		return
	}
	s.Each(s.Parts, func(part int) {
		work(part, int(int64(n)*int64(part)/int64(s.Parts)), int(int64(n)*int64(part+1)/int64(s.Parts)))
	})
}
