package edgefile

import (
	"cmp"
	"errors"

	"github.com/sourcegraph/conc"
)

// A batch is large enough to pay for a hand-over, and small enough to stay in the cache.
const batchRows, batchesInFlight = 1024, 8

var errAbandoned = errors.New("the rows are no longer wanted")

// relay passes the rows to consume in batches, in their order. If concurrent is set, consume
// runs on a goroutine of its own, from the first full batch on. Either way the error is
// that of the earliest row.
func relay(rows rowSource, consume func([]Row) error, concurrent bool) (err error) {
	var batch []Row
	var helper *consumer
	var refusal error
	defer func() {
		if helper != nil { // also after a panic, which would leave it waiting
			err = cmp.Or(helper.wait(), err)
		}
	}()
	handOver := func() {
		if helper != nil {
			batch, refusal = helper.exchange(batch)
		} else {
			batch, refusal = batch[:0], consume(batch)
		}
	}
	err = rows(func(row Row) error {
		if batch = append(batch, row); len(batch) < batchRows {
			return nil
		}
		if concurrent && helper == nil {
			helper = startConsumer(consume)
		}
		handOver()
		return refusal
	})
	if refusal == nil {
		handOver()
	}
	return cmp.Or(refusal, err)
}

// consumer is a goroutine that takes full batches and returns them empty.
type consumer struct {
	full, empty chan []Row
	running     conc.WaitGroup
	err         error
}

func startConsumer(consume func([]Row) error) *consumer {
	c := &consumer{full: make(chan []Row, batchesInFlight), empty: make(chan []Row, batchesInFlight)}
	for range batchesInFlight - 1 {
		c.empty <- make([]Row, 0, batchRows)
	}
	c.running.Go(func() {
		defer close(c.empty)
		for batch := range c.full {
			if c.err = consume(batch); c.err != nil {
				return
			}
			c.empty <- batch[:0]
		}
	})
	return c
}

// exchange takes a full batch for an empty one. Both channels have room for all batches.
func (c *consumer) exchange(batch []Row) ([]Row, error) {
	c.full <- batch
	if next, running := <-c.empty; running {
		return next, nil
	}
	return nil, errAbandoned
}

func (c *consumer) wait() error {
	close(c.full)
	c.running.Wait()
	return c.err
}
