package writeback

import (
	"context"
	"slices"

	"github.com/sourcegraph/conc/pool"

	"ghsync/internal/bolt"
	"ghsync/internal/statement"
)

// Audit is the finding that a job's parts are in the database just as they were written.
type Audit struct {
	stored *Stored
}

// AuditStored has the server check all of a job's parts against their seals. It returns nil unless
// they are untouched, and those that the target names are complete and in the target's form.
func AuditStored(ctx context.Context, db Database, job Job, t Target) (*Audit, error) {
	if !job.isSealed() || !job.holds(t) {
		return nil, nil
	}
	a := &Audit{stored: newStored(job, t, job.Stored())}

	checks := pool.NewWithResults[bool]().WithContext(ctx)
	checks.Go(func(ctx context.Context) (bool, error) { return a.checkMarks(ctx, db) })
	for p := range numParts {
		if !a.stored.isRead[p] {
			continue
		}
		checks.Go(func(ctx context.Context) (bool, error) { return a.checkEdges(ctx, db, p) })
		checks.Go(func(ctx context.Context) (bool, error) { return a.checkRecords(ctx, db, p) })
	}

	passed, err := checks.Wait()
	if err != nil || slices.Contains(passed, false) {
		return nil, err
	}
	return a, nil
}

// isSealed reports whether the job's record is as it was written, and has a seal for each stored part.
func (j Job) isSealed() bool {
	for p := range numParts {
		if *j.state(p) != Absent && !j.seals[p].holds() {
			return false
		}
	}
	return j.State == Complete && !j.Edited
}

// holds reports whether all that a target names is complete, and is stored under the target's names.
func (j Job) holds(t Target) bool {
	stored := j.Stored()
	if t.hasTree() && (t.TreeRel != stored.TreeRel || t.Supply != stored.Supply) {
		return false
	}

	for p := range numParts {
		isWhole := *j.state(p) == Complete && t.baseName(p) == stored.baseName(p)
		if t.has(p) && !isWhole {
			return false
		}
	}
	return true
}

// checkMarks checks the marks of all parts in one pass over the nodes.
func (a *Audit) checkMarks(ctx context.Context, db Database) (bool, error) {
	job := a.stored.job

	var parts []statement.Part
	var want bolt.Record
	for p, m := range a.stored.marks {
		if m.all != nil {
			parts = append(parts, statement.Part{Checksum: m.checksum, Columns: m.columns, Names: m.all})
			want = append(want, job.seals[p].Marks.total())
		}
	}
	if parts == nil {
		return true, nil
	}
	return answers(ctx, db, statement.SumMarks(job.Labels, parts), want)
}

func (a *Audit) checkEdges(ctx context.Context, db Database, p part) (bool, error) {
	job := a.stored.job
	if !layouts[p].mayHaveEdges || !job.ownsRel {
		return true, nil
	}
	sealed := job.seals[p]
	return answers(ctx, db, sealed.checksum().SumEdges(job.tree()), bolt.Record{sealed.Edges.total()})
}

func (a *Audit) checkRecords(ctx context.Context, db Database, p part) (bool, error) {
	records := &a.stored.records[p]
	if err := records.read(ctx, db); err != nil {
		return false, err
	}
	return records.sum() == a.stored.job.seals[p].Records, nil
}

// answers reports whether a statement returns the wanted record.
func answers(ctx context.Context, db Database, s statement.Statement, want bolt.Record) (bool, error) {
	same, err := bolt.Fold(ctx, db, s, func(same *bool, r bolt.Record) error {
		*same = slices.Equal(r, want)
		return nil
	})

	// The server fails on a checksum if, for example, someone has given a value another type.
	if bolt.Code(err) != "" {
		return false, nil
	}
	return same, err
}

// Measures returns the properties of the clusters' records.
func (a *Audit) Measures() (all []map[string]any) {
	return a.stored.records[clusterPart].signed()
}

// Plan returns the plan of a sync that has nothing to compute, and only notes that it ran.
// It returns nil if the job has been written since the audit, or if r has another graph or other
// names than the job's last sync.
func (a *Audit) Plan(job Job, r *Result) *Plan {
	isAsAudited := job.State == Complete && job.LastSync.Equal(a.stored.job.LastSync)
	if !isAsAudited || !job.Fits(r) {
		return nil
	}
	for p := range numParts {
		if a.stored.target.has(p) && !job.hasNamesOf(p, r) {
			return nil
		}
	}

	job.Selection = r.Description
	job.Options = r.Options
	job.Drift = r.Drift
	return &Plan{guard: newGuard(r), during: job, after: job}
}

// Fits reports whether r has the graph of the job's last sync.
func (j Job) Fits(r *Result) bool {
	if !slices.Equal(j.Labels, r.Selection.Labels) || !j.sameSize(r.Counts) {
		return false
	}

	// The complete parts must be those of r's graph. An outdated part must not be: if its graph
	// has come back, a sync has to mark that part as complete again.
	digests := r.digests().ofPart
	for p := range numParts {
		state := *j.state(p)
		isComplete := state == Complete
		isOfGraph := j.digests[p] == digests[p]
		if state != Absent && isComplete != isOfGraph {
			return false
		}
	}
	return true
}
