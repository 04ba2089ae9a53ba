package writeback

import (
	"context"
	"crypto/rand"
	"strconv"
	"strings"
	"time"

	"github.com/rs/zerolog"

	"ghsync/internal/bolt"
	"ghsync/internal/statement"
)

// Apply carries out a plan that was made from the writer's job, and returns how many
// transactions that took.
//
// A small plan takes one transaction. A larger plan leaves the parts that it changes unfinished
// from its first transaction to its last. So queries can see a failure in between, and the next
// run's plan repairs it.
//
// Apply waits for a server that it has lost. It leaves out the nodes that [Plan.Vanished] counts.
// If progress is not nil, it is told after each transaction how many changes are written.
func (w *Writer) Apply(ctx context.Context, p *Plan, progress func(done, total int)) (transactions int, err error) {
	// Each transaction extends the lease itself. A renewal beside it would only wait for its
	// lock or, on a server that takes no locks, make its commit fail.
	w.pauseRenewing.Lock()
	defer w.pauseRenewing.Unlock()

	batches := bolt.Batches{
		Steps:   p.steps(),
		Size:    w.batchSize,
		Journal: journal{writer: w, plan: p, prefix: rand.Text() + ":"},
		Committed: func(done, total int) {
			transactions++
			if progress != nil {
				progress(done, total)
			}
		},
	}
	err = batches.Run(ctx, w.db)

	for _, changes := range p.records {
		if changes.retired {
			label := changes.stored.Label
			warnRetired(ctx, label, "(n:"+label+")")
		}
	}
	return transactions, err
}

// steps returns the plan's writes in their order.
func (p *Plan) steps() []bolt.Step {
	steps := p.edges.steps(p.guard)
	for each := range numParts {
		steps = append(steps, p.marks[each].steps(p.guard)...)
		steps = append(steps, p.records[each].steps()...)
	}
	return steps
}

// warnRetired tells the user of an annotated node that was kept. The pattern finds such nodes.
func warnRetired(ctx context.Context, label, pattern string) {
	const message = "a %s node that is no longer needed has properties, labels or relationships of yours, " +
		"so it stays, with formerJob and without ghsync's data; " +
		"to delete such nodes: MATCH %s WHERE n.formerJob IS NOT NULL DETACH DELETE n"
	zerolog.Ctx(ctx).Warn().Msgf(message, label, pattern)
}

// journal keeps the number of a plan's committed rows in the job's record. After a commit whose
// reply was lost, that number tells what is left to do.
type journal struct {
	writer *Writer
	plan   *Plan
	// prefix stands before the number. It is random, so that no other write's number is taken
	// for this one's.
	prefix string
}

// Begin checks the lease, and returns how many of the plan's rows are committed.
func (j journal) Begin(tx bolt.Tx) (int, error) {
	entry, err := j.writer.checkLease(tx)
	if err != nil {
		return 0, err
	}

	rows, isOwn := strings.CutPrefix(entry, j.prefix)
	if !isOwn {
		return 0, nil
	}
	return strconv.Atoi(rows)
}

// End writes the job's record, with the number of rows that the transaction brings it to.
func (j journal) End(tx bolt.Tx, done int, last bool) error {
	job := j.plan.during
	if last {
		job = j.plan.after
		job.LastSync = time.Now().UTC().Truncate(time.Millisecond)
	}

	record := job.properties()
	record[statement.JournalKey] = j.prefix + strconv.Itoa(done)
	return j.writer.update(tx, record)
}
