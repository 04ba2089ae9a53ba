package writeback

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"ghsync/internal/bolt"
	"ghsync/internal/fault"
	"ghsync/internal/statement"
)

// Stored is what the database holds under a job's names.
type Stored struct {
	job Job
	// Tree holds every relationship of the tree's type.
	Tree []StoredEdge

	// asProperties says that the target's tree has no relationships.
	asProperties     bool
	marks            [parts]marks
	measures, cycles records
	// taken refuses a property that the job has yet to write, and that some node has.
	taken error
}

func newStored(job Job, t Target) *Stored {
	s := &Stored{
		job: job, asProperties: t.TreeRel == "",
		measures: records{Records: statement.Records{Label: statement.ClusterLabel, Job: job.Name}, keys: clusterKeys},
		cycles:   records{Records: statement.Records{Label: statement.CycleLabel, Job: job.Name}, keys: cycleKeys},
	}
	if t.hasTree() {
		t.TreeProperty = cmp.Or(t.TreeProperty, job.Stored().TreeProperty)
	}
	for part, all := range t.marks() {
		owned := 0
		for owned < len(all) && job.owns(part, all[owned]) {
			owned++
		}
		s.marks[part] = marks{all: all, owned: all[:owned]}
	}
	return s
}

// ReadStored reads the parts of a job's result that the target names. The labels, if
// any are given, say where the job's properties are expected. However large the database
// is, it is scanned twice at most: for new names that are taken, and for nodes that have left.
func ReadStored(ctx context.Context, db Database, job Job, t Target, labels []string) (s *Stored, err error) {
	s = newStored(job, t)
	if t.TreeRel != "" || t.hasTree() && job.ownsRel {
		s.Tree, err = readTree(ctx, db, job.tree())
	}
	if t.ClusterProperty != "" && err == nil {
		err = s.measures.read(ctx, db)
	}
	if t.CactusProperty != "" && err == nil {
		err = s.cycles.read(ctx, db)
	}
	if err != nil {
		return nil, err
	}
	return s, cmp.Or(s.findTaken(ctx, db), s.readMarks(ctx, db, labels))
}

func (s *Stored) findTaken(ctx context.Context, db Database) error {
	var unowned statement.Marks
	for _, m := range s.marks {
		unowned = append(unowned, m.all[len(m.owned):]...)
	}
	if len(unowned) == 0 {
		return nil
	}
	catalog, err := bolt.ReadCatalog(ctx, db)
	if unowned = slices.DeleteFunc(unowned, func(property string) bool { return !catalog.MayHave(property) }); err != nil || len(unowned) == 0 {
		return err
	}
	s.taken, err = bolt.Fold(ctx, db, unowned.FindOne(), func(taken *error, r bolt.Record) error {
		keys := bolt.ListOf[string](r[1])
		for part, m := range s.marks {
			if has := slices.DeleteFunc(slices.Clone(m.all[len(m.owned):]), func(p string) bool { return !slices.Contains(keys, p) }); len(has) > 0 {
				*taken = s.inUse(part, has, bolt.As[int64](r[0]))
			}
		}
		return nil
	})
	return err
}

func (s *Stored) inUse(part int, properties []string, node int64) error {
	return fault.Takenf(propertyFlags[part], "the property %s is in use: job %q did not write it on the node with id %d; remove it, or choose another name",
		strings.Join(properties, " or "), s.job.Name, node)
}

// owned returns the properties that the job has written, part by part.
func (s *Stored) owned() (all statement.Marks) {
	for _, m := range s.marks {
		all = append(all, m.owned...)
	}
	return all
}

// readMarks looks beyond the labels only where the job's counts say that some nodes are missing.
func (s *Stored) readMarks(ctx context.Context, db Database, labels []string) error {
	var signs statement.Marks
	var seen []int64
	look := func(properties statement.Marks, labels []string) error {
		if len(properties) == 0 {
			return nil
		}
		ids, err := bolt.Scan(ctx, db, int64(slices.Max(s.job.marked[:])), func(shard statement.Shard) statement.Statement { return properties.Scan(labels, shard) })
		if err != nil {
			return err
		}
		seen = slices.DeleteFunc(ids, func(id int64) bool { _, found := slices.BinarySearch(seen, id); return found })
		return s.fetchMarks(ctx, db, seen)
	}
	if err := look(s.owned(), labels); err != nil || len(labels) == 0 {
		return err
	}
	for part, state := range s.job.states() {
		if m := &s.marks[part]; len(m.owned) > 0 && (*state == Unfinished || m.count() != s.job.marked[part]) {
			signs = append(signs, m.owned[0])
		}
	}
	// A tree and clusters of one sync mark the same nodes, and each property costs a pass over all.
	if len(signs) > 1 && len(s.marks[treePart].owned) > 0 && len(s.marks[clusterPart].owned) > 0 &&
		s.job.TreeState == Complete && s.job.ClusterState == Complete && s.marks[treePart].count() == s.marks[clusterPart].count() &&
		s.job.marked[treePart] == s.job.marked[clusterPart] {
		signs = slices.Delete(signs, clusterPart, clusterPart+1)
	}
	return look(signs, nil)
}

// CheckUnused refuses to go on where writing to the nodes would mix the job's data
// with someone else's, or overwrite it: at the first write under a name wherever that is in
// use, and later on the given nodes.
func (s *Stored) CheckUnused(ids []int64) error {
	if i := slices.IndexFunc(s.Tree, func(e StoredEdge) bool { return !e.Own }); i >= 0 && !s.asProperties {
		return fault.Takenf("--tree-rel", "the relationship type %s is in use: job %q did not write the one with id %d; remove it, or choose another type",
			s.job.TreeRel, s.job.Name, s.Tree[i].ID)
	}
	if s.job.ClusterState == Absent && len(s.measures.nodes) > 0 || s.job.CactusState == Absent && len(s.cycles.nodes) > 0 {
		return fault.Inputf("there are %s or %s nodes for job %q that it did not write: remove them, or choose another --name",
			s.measures.Label, s.cycles.Label, s.job.Name)
	}
	for part := range s.marks {
		m := &s.marks[part]
		if !slices.ContainsFunc(m.nodes, mark.isForeign) {
			continue
		}
		for _, id := range ids {
			if n := m.on(id); n.isForeign() {
				return s.inUse(part, pick(m.owned, n.present), id)
			}
		}
	}
	return s.taken
}
