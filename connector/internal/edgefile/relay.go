package edgefile

import (
	"cmp"
	"errors"

	"github.com/sourcegraph/conc"

	"ghsync/connector/internal/format"
	"ghsync/connector/internal/nametable"
)

const (
	// A batch is large enough to pay for a hand-over, and small enough to stay in the cache.
	batchRows       = 1024
	batchesInFlight = 8
)

var errAbandoned = errors.New("the rows are no longer wanted")

// batch holds rows. Once it is prepared, it also holds the keys of their two ends.
type batch struct {
	rows []Row
	keys []nametable.Key
}

// relay passes the rows in batches to prepare and then to consume, in their order.
//
// If concurrent is set, consume runs on a goroutine of its own from the first full batch on.
// Then prepare runs on whichever goroutine is ahead. Either way the error is that of the earliest row.
func relay(rows format.Rows, prepare func(*batch), consume func(*batch) error, concurrent bool) (err error) {
	p := &producer{prepare: prepare, consume: consume, concurrent: concurrent, current: new(batch)}
	defer func() {
		if p.consumer != nil { // also after a panic, which would leave the consumer waiting
			err = cmp.Or(p.consumer.wait(), err)
		}
	}()

	readErr := rows(p.add)
	if p.refusal == nil {
		p.handOver()
	}
	return cmp.Or(p.refusal, readErr)
}

// producer fills one batch after another.
type producer struct {
	prepare    func(*batch)
	consume    func(*batch) error
	concurrent bool

	current  *batch
	consumer *consumer // nil while the producer consumes the batches itself
	refusal  error     // why no more rows are wanted
}

func (p *producer) add(row Row) error {
	b := p.current
	b.rows = append(b.rows, row)
	if len(b.rows) < batchRows {
		return nil
	}
	if p.concurrent && p.consumer == nil {
		p.consumer = startConsumer(p.prepare, p.consume)
	}
	p.handOver()
	return p.refusal
}

// handOver gives the current batch away, and starts an empty one.
func (p *producer) handOver() {
	if p.consumer == nil {
		p.prepare(p.current)
		p.refusal = p.consume(p.current)
	} else {
		if p.consumer.isBehind() {
			p.prepare(p.current)
		}
		p.current, p.refusal = p.consumer.exchange(p.current)
	}
	p.current.rows = p.current.rows[:0]
	p.current.keys = p.current.keys[:0]
}

// consumer is a goroutine that takes full batches, and returns them used.
// Both channels have room for all batches.
type consumer struct {
	full    chan *batch
	used    chan *batch
	running conc.WaitGroup
	err     error
}

func startConsumer(prepare func(*batch), consume func(*batch) error) *consumer {
	c := &consumer{
		full: make(chan *batch, batchesInFlight),
		used: make(chan *batch, batchesInFlight),
	}
	for range batchesInFlight - 1 {
		c.used <- &batch{rows: make([]Row, 0, batchRows)}
	}

	c.running.Go(func() {
		defer close(c.used)
		for b := range c.full {
			if len(b.keys) == 0 {
				prepare(b)
			}
			c.err = consume(b)
			if c.err != nil {
				return
			}
			c.used <- b
		}
	})
	return c
}

func (c *consumer) isBehind() bool {
	return len(c.full) >= batchesInFlight/2
}

// exchange takes a full batch for a used one.
func (c *consumer) exchange(full *batch) (*batch, error) {
	c.full <- full
	used, isRunning := <-c.used
	if !isRunning {
		return new(batch), errAbandoned
	}
	return used, nil
}

func (c *consumer) wait() error {
	close(c.full)
	c.running.Wait()
	return c.err
}
