package writeback

import (
	"context"
	"crypto/rand"
	"strconv"
	"strings"
	"time"

	"github.com/rs/zerolog"

	"ghsync/internal/bolt"
)

// Apply carries out a plan that was made from the writer's job, and returns how
// many transactions that took. A small plan takes one. A larger one leaves the parts that it
// changes unfinished from its first transaction to its last, so a failure in between is
// visible to queries, and the next run's plan repairs it. It waits for a server that it has
// lost, and leaves out the nodes that [Plan.Vanished] counts.
//
// Progress, if not nil, hears after each transaction how many changes are written.
func (w *Writer) Apply(ctx context.Context, p *Plan, progress func(done, total int)) (transactions int, err error) {
	// Each transaction extends the lease itself. A renewal beside it would only wait for its
	// lock or, on a server that takes no locks, make its commit fail.
	w.pauseRenewing.Lock()
	defer w.pauseRenewing.Unlock()
	err = bolt.Batches{
		Steps:   p.steps,
		Size:    w.batchSize,
		Journal: journal{w, p, rand.Text() + ":"},
		Committed: func(done, total int) {
			if transactions++; progress != nil {
				progress(done, total)
			}
		},
	}.Run(ctx, w.db)
	for _, rs := range []*records{&p.stored.measures, &p.stored.cycles} {
		if rs.retired {
			warnRetired(ctx, rs.Label, "(n:"+rs.Label+")")
		}
	}
	return transactions, err
}

func warnRetired(ctx context.Context, label, pattern string) {
	zerolog.Ctx(ctx).Warn().Msgf("a %s node that is no longer needed has properties, labels or relationships of yours, so it stays, with formerJob and without ghsync's data; "+
		"to delete such nodes: MATCH %s WHERE n.formerJob IS NOT NULL DETACH DELETE n", label, pattern)
}

// journal keeps the number of a plan's committed rows in the job's record, behind a prefix
// that no other write has. After a commit whose reply was lost, it tells what is left to do.
type journal struct {
	*Writer
	plan   *Plan
	prefix string
}

func (j journal) Begin(tx bolt.Tx) (int, error) {
	written, err := j.checkLease(tx)
	if rows, own := strings.CutPrefix(written, j.prefix); own {
		return strconv.Atoi(rows)
	}
	return 0, err
}

func (j journal) End(tx bolt.Tx, done int, last bool) error {
	record := j.plan.during
	if last {
		record = j.plan.after
		record.LastSync = time.Now().UTC().Truncate(time.Millisecond)
	}
	properties := record.properties()
	properties["written"] = j.prefix + strconv.Itoa(done)
	return j.update(tx, properties)
}
