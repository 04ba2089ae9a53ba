package writeback

import (
	"context"
	"fmt"
	"hash/fnv"
	"slices"

	"github.com/sourcegraph/conc/pool"

	"ghsync/cypher"
	"ghsync/internal/bolt"
	"ghsync/internal/statement"
)

// checksums say what a job's complete tree and clusters should add up to. The server works
// them out in one pass, which is several times quicker than reading the parts back.
type checksums struct {
	statement.Checksum
	marks           [clusterPart + 1]int64
	edges, measures int64
}

var markKinds = [...]statement.Columns{treePart: statement.TreeColumns, clusterPart: statement.ClusterColumns}

func (c checksums) list() []int64 {
	return []int64{int64(c.Decimals), c.marks[treePart], c.marks[clusterPart], c.edges, c.measures}
}

func checksumsOf(list []int64) (c checksums) {
	if len(list) == len(c.list()) {
		c = checksums{statement.Checksum{Decimals: int(list[0])}, [...]int64{list[1], list[2]}, list[3], list[4]}
	}
	return c
}

func sumOfRecords(all []properties, keys recordKeys) (sum int64) {
	for _, p := range all {
		hash := fnv.New64a()
		for _, key := range keys.all() {
			fmt.Fprintf(hash, "%#v;", p[key])
		}
		sum += int64(hash.Sum64())
	}
	return sum
}

// Audit is the finding that a job's parts are in the database just as they were written.
type Audit struct {
	stored  *Stored
	audited [parts]bool
}

// AuditStored has the server check the tree and the clusters, as far as the target names them.
// It returns nil unless they are complete, in the target's form, and untouched.
func AuditStored(ctx context.Context, db Database, job Job, t Target) (*Audit, error) {
	a, has := &Audit{newStored(job, t), [parts]bool{t.hasTree(), t.ClusterProperty != ""}}, job.Stored()
	if job.Format < format || job.State != Complete || t.CactusProperty != "" ||
		a.audited[treePart] && (job.TreeState != Complete || t.TreeRel != has.TreeRel || t.TreeProperty == "" || t.TreeProperty != has.TreeProperty) ||
		a.audited[clusterPart] && (job.ClusterState != Complete || t.ClusterProperty != has.ClusterProperty) {
		return nil, nil
	}
	var marks []statement.Part
	var want []any
	for part, sum := range job.sums.marks {
		if a.audited[part] {
			marks = append(marks, statement.Part{Columns: markKinds[part], Names: a.stored.marks[part].all})
			want = append(want, sum)
		}
	}
	checks := pool.NewWithResults[bool]().WithContext(ctx)
	agrees := func(s statement.Statement, want ...any) {
		checks.Go(func(ctx context.Context) (bool, error) {
			same, err := bolt.Fold(ctx, db, s, func(same *bool, r bolt.Record) error {
				*same = slices.Equal(r, want)
				return nil
			})
			if err != nil && bolt.Code(err) != "" { // as when a value has been given another type
				return false, nil
			}
			return same, err
		})
	}
	agrees(job.sums.OfMarks(job.Labels, marks), want...)
	if a.audited[treePart] && job.TreeAs == cypher.AsRelationships {
		agrees(job.sums.OfTree(job.tree()), job.sums.edges)
	}
	if a.audited[clusterPart] {
		checks.Go(func(ctx context.Context) (bool, error) {
			err := a.stored.measures.read(ctx, db)
			return sumOfRecords(a.Measures(), clusterKeys) == job.sums.measures, err
		})
	}
	if verdicts, err := checks.Wait(); err != nil || slices.Contains(verdicts, false) {
		return nil, err
	}
	return a, nil
}

// Measures returns the properties of the clusters' records.
func (a *Audit) Measures() (all []map[string]any) {
	for _, r := range a.stored.measures.nodes {
		all = append(all, r.properties)
	}
	return all
}

// Plan returns the plan of a sync that has nothing to compute, and only notes that it ran. That
// is nil unless the job is still as it was audited, and r has the graph of its last sync.
func (a *Audit) Plan(job Job, r *Result) *Plan {
	if job.State != Complete || !job.LastSync.Equal(a.stored.job.LastSync) || !job.Fits(r) {
		return nil
	}
	job.Selection, job.Drift = r.Description, r.Drift
	return &Plan{stored: a.stored, guard: newGuard(r), during: job, after: job}
}

// Fits reports whether r has the graph of the job's last sync.
func (j Job) Fits(r *Result) bool {
	if !slices.Equal(j.Labels, r.Selection.Labels) || j.Nodes != r.Counts.Nodes || j.Edges != r.Counts.Edges || j.Windows != r.Counts.Windows {
		return false
	}
	digests := r.digests()
	for part, state := range j.states() {
		if *state != Absent && (j.graphs[part] == digests[part]) != (*state == Complete) {
			return false
		}
	}
	return true
}
