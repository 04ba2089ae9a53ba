package writeback

import (
	"context"
	"slices"

	"github.com/sourcegraph/conc/pool"

	"ghsync/cypher"
	"ghsync/internal/bolt"
	"ghsync/internal/statement"
)

// Audit is the finding that a job's parts are in the database just as they were written.
type Audit struct {
	stored *Stored
}

// AuditStored has the server check the tree and the clusters, as far as the target names them.
// It returns nil unless they are complete, in the target's form, and untouched.
func AuditStored(ctx context.Context, db Database, job Job, t Target) (*Audit, error) {
	if !job.hasChecksumsFor(t) {
		return nil, nil
	}
	a := &Audit{stored: newStored(job, t)}

	checks := pool.NewWithResults[bool]().WithContext(ctx)
	checks.Go(func(ctx context.Context) (bool, error) { return a.checkMarks(ctx, db) })
	if t.hasTree() && job.TreeAs == cypher.AsRelationships {
		checks.Go(func(ctx context.Context) (bool, error) { return a.checkEdges(ctx, db) })
	}
	if t.ClusterProperty != "" {
		checks.Go(func(ctx context.Context) (bool, error) { return a.checkMeasures(ctx, db) })
	}

	passed, err := checks.Wait()
	if err != nil || slices.Contains(passed, false) {
		return nil, err
	}
	return a, nil
}

// hasChecksumsFor reports whether all that a target names is complete, is stored under the
// target's names, and has a checksum.
func (j Job) hasChecksumsFor(t Target) bool {
	if j.Format < format || j.State != Complete || t.CactusProperty != "" {
		return false
	}
	stored := j.Stored()

	if t.hasTree() {
		sameNames := t.TreeRel == stored.TreeRel && t.TreeProperty == stored.TreeProperty
		if j.TreeState != Complete || !sameNames || t.TreeProperty == "" {
			return false
		}
	}
	if t.ClusterProperty != "" {
		return j.ClusterState == Complete && t.ClusterProperty == stored.ClusterProperty
	}
	return true
}

func (a *Audit) checkMarks(ctx context.Context, db Database) (bool, error) {
	job := a.stored.job

	var parts []statement.Part
	var want bolt.Record
	for p, m := range a.stored.marks {
		if m.all != nil {
			parts = append(parts, statement.Part{Columns: layouts[p].columns, Names: m.all})
			want = append(want, job.sums.marks[p])
		}
	}
	return answers(ctx, db, job.sums.OfMarks(job.Labels, parts), want)
}

func (a *Audit) checkEdges(ctx context.Context, db Database) (bool, error) {
	job := a.stored.job
	return answers(ctx, db, job.sums.OfTree(job.tree()), bolt.Record{job.sums.edges})
}

func (a *Audit) checkMeasures(ctx context.Context, db Database) (bool, error) {
	if err := a.stored.measures.read(ctx, db); err != nil {
		return false, err
	}
	return sumOfRecords(a.Measures(), clusterKeys) == a.stored.job.sums.measures, nil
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
	for _, r := range a.stored.measures.nodes {
		all = append(all, r.properties)
	}
	return all
}

// Plan returns the plan of a sync that has nothing to compute, and only notes that it ran.
// It returns nil if the job has been written since the audit, or if r has another graph than
// the job's last sync.
func (a *Audit) Plan(job Job, r *Result) *Plan {
	isAsAudited := job.State == Complete && job.LastSync.Equal(a.stored.job.LastSync)
	if !isAsAudited || !job.Fits(r) {
		return nil
	}

	job.Selection = r.Description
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
	digests := r.digests()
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
