package edgefile

import (
	"cmp"
	"errors"

	"github.com/sourcegraph/conc"
)

// A batch is large enough to pay for a hand-over, and small enough to stay in the cache.
const batchRows, batchesInFlight = 1024, 8

var errAbandoned = errors.New("the rows are no longer wanted")

// batch is rows, and the keys of their two ends once it is prepared.
type batch struct {
	rows []Row
	keys []slot
}

// relay passes the rows to prepare and then to consume in batches, in their order. If
// concurrent is set, consume runs on a goroutine of its own, from the first full batch on,
// and prepare on whichever of the two is ahead. Either way the error is that of the earliest row.
func relay(rows rowSource, prepare func(*batch), consume func(*batch) error, concurrent bool) (err error) {
	b := new(batch)
	var helper *consumer
	var refusal error
	defer func() {
		if helper != nil { // also after a panic, which would leave it waiting
			err = cmp.Or(helper.wait(), err)
		}
	}()
	handOver := func() {
		if helper == nil || len(helper.full) >= batchesInFlight/2 {
			prepare(b)
		}
		if helper != nil {
			b, refusal = helper.exchange(b)
		} else {
			refusal = consume(b)
		}
		b.rows, b.keys = b.rows[:0], b.keys[:0]
	}
	err = rows(func(row Row) error {
		if b.rows = append(b.rows, row); len(b.rows) < batchRows {
			return nil
		}
		if concurrent && helper == nil {
			helper = startConsumer(prepare, consume)
		}
		handOver()
		return refusal
	})
	if refusal == nil {
		handOver()
	}
	return cmp.Or(refusal, err)
}

// consumer is a goroutine that takes full batches and returns them used.
type consumer struct {
	full, used chan *batch
	running    conc.WaitGroup
	err        error
}

func startConsumer(prepare func(*batch), consume func(*batch) error) *consumer {
	c := &consumer{full: make(chan *batch, batchesInFlight), used: make(chan *batch, batchesInFlight)}
	for range batchesInFlight - 1 {
		c.used <- &batch{rows: make([]Row, 0, batchRows)}
	}
	c.running.Go(func() {
		defer close(c.used)
		for b := range c.full {
			if len(b.keys) == 0 {
				prepare(b)
			}
			if c.err = consume(b); c.err != nil {
				return
			}
			c.used <- b
		}
	})
	return c
}

// exchange takes a full batch for a used one. Both channels have room for all batches.
func (c *consumer) exchange(b *batch) (*batch, error) {
	c.full <- b
	if next, running := <-c.used; running {
		return next, nil
	}
	return new(batch), errAbandoned
}

func (c *consumer) wait() error {
	close(c.full)
	c.running.Wait()
	return c.err
}
