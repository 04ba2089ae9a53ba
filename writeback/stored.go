package writeback

import (
	"context"
	"slices"

	"github.com/sourcegraph/conc"

	"ghsync/internal/bolt"
	"ghsync/internal/statement"
)

// Stored is what the database holds under a job's names.
type Stored struct {
	job Job
	// Tree holds every relationship of the tree's type.
	Tree []StoredEdge

	// asProperties says that the target has no relationship type.
	asProperties bool

	marks    [numParts]marks
	measures records // of the clusters
	cycles   records // of the cacti

	// taken is the error for a property that the job has yet to write, and that some node has.
	taken error
}

// newStored returns what a job holds under a target's names before anything is read.
func newStored(job Job, t Target) *Stored {
	s := &Stored{
		job:          job,
		asProperties: t.TreeRel == "",
		measures:     newRecords(job.Name, statement.ClusterLabel, clusterKeys),
		cycles:       newRecords(job.Name, statement.CycleLabel, cycleKeys),
	}

	// The marks of a tree must follow its relationships, even if the target does not name them.
	if t.TreeRel != "" && t.TreeProperty == "" {
		t.TreeProperty = job.Stored().TreeProperty
	}

	for p := range numParts {
		all := t.marks(p)
		owned := 0
		for owned < len(all) && job.owns(p, all[owned]) {
			owned++
		}
		s.marks[p] = marks{all: all, owned: all[:owned]}
	}
	return s
}

// ReadStored reads the parts of a job's result that the target names. The labels, if any are
// given, say where the job's properties are expected.
//
// It scans all nodes of the database twice at most: once to see whether new names are taken,
// and once for marked nodes that have lost their label.
func ReadStored(ctx context.Context, db Database, job Job, t Target, labels []string) (s *Stored, err error) {
	s = newStored(job, t)

	// A tree of properties may have to replace a tree of relationships.
	replacesRelationships := t.hasTree() && job.ownsRel
	if t.TreeRel != "" || replacesRelationships {
		s.Tree, err = readTree(ctx, db, job.tree())
		if err != nil {
			return nil, err
		}
	}
	if t.ClusterProperty != "" {
		if err := s.measures.read(ctx, db); err != nil {
			return nil, err
		}
	}
	if t.CactusProperty != "" {
		if err := s.cycles.read(ctx, db); err != nil {
			return nil, err
		}
	}

	if err := s.findTaken(ctx, db); err != nil {
		return nil, err
	}
	if err := s.readMarks(ctx, db, labels); err != nil {
		return nil, err
	}
	return s, nil
}

// owned returns the properties that the job has written, part by part.
func (s *Stored) owned() statement.Marks {
	var owned statement.Marks
	for _, m := range s.marks {
		owned = append(owned, m.owned...)
	}
	return owned
}

// readMarks reads the marks of the nodes with the labels. It looks at all other nodes only if
// some marks may be missing.
func (s *Stored) readMarks(ctx context.Context, db Database, labels []string) error {
	owned := s.owned()
	if len(owned) == 0 {
		return nil
	}

	labelled, err := s.scanFor(ctx, db, owned, labels)
	if err != nil {
		return err
	}
	if err := s.fetchMarks(ctx, db, labelled); err != nil {
		return err
	}

	signatures := s.signaturesToSeek()
	if len(labels) == 0 || len(signatures) == 0 {
		return nil
	}
	anywhere, err := s.scanFor(ctx, db, signatures, nil)
	if err != nil {
		return err
	}
	unlabelled := slices.DeleteFunc(anywhere, func(id int64) bool {
		_, isRead := slices.BinarySearch(labelled, id)
		return isRead
	})
	return s.fetchMarks(ctx, db, unlabelled)
}

// scanFor returns the ids of the nodes that have any of the properties, in rising order.
func (s *Stored) scanFor(ctx context.Context, db Database, names statement.Marks, labels []string) ([]int64, error) {
	expected := slices.Max(s.job.marked[:])
	return bolt.Scan(ctx, db, int64(expected), func(shard statement.Shard) statement.Statement {
		return names.Scan(labels, shard)
	})
}

// signaturesToSeek returns the signature of each part that may have marks beyond those read so far.
func (s *Stored) signaturesToSeek() statement.Marks {
	var signatures statement.Marks
	for p := range numParts {
		m := &s.marks[p]
		if len(m.owned) == 0 {
			continue
		}

		isAllRead := *s.job.state(p) != Unfinished && m.countOwn() == s.job.marked[p]
		if isAllRead {
			continue
		}
		// Each signature costs a pass over all nodes, and the tree's may find the clusters' nodes too.
		if p == clusterPart && s.clustersLieOnTree() {
			continue
		}
		signatures = append(signatures, m.owned[statement.Signature])
	}
	return signatures
}

// clustersLieOnTree reports whether the tree and the clusters mark the same nodes, as they do if
// one sync wrote both.
func (s *Stored) clustersLieOnTree() bool {
	tree := &s.marks[treePart]
	clusters := &s.marks[clusterPart]

	areRead := len(tree.owned) > 0 && len(clusters.owned) > 0
	areComplete := s.job.TreeState == Complete && s.job.ClusterState == Complete
	asManyWritten := s.job.marked[treePart] == s.job.marked[clusterPart]
	return areRead && areComplete && asManyWritten && tree.countOwn() == clusters.countOwn()
}

// fetchMarks adds what the given nodes hold. It reads all parts in one pass.
func (s *Stored) fetchMarks(ctx context.Context, db Database, ids []int64) error {
	table := bolt.Table[group]{
		Statement: s.owned().Fetch,
		Decode:    s.decodeGroup,
		Suspect:   group.isForeign,
	}
	groups, err := table.Fetch(ctx, db, ids)
	if err != nil {
		return err
	}

	var adding conc.WaitGroup
	for p := range numParts {
		if len(s.marks[p].owned) > 0 {
			adding.Go(func() { s.marks[p].add(groups, p, len(ids)) })
		}
	}
	adding.Wait()
	return nil
}

// decodeGroup reads group i of a record that has a column for each property of [Stored.owned].
func (s *Stored) decodeGroup(r bolt.Record, i int) group {
	g := group{ids: bolt.ListOf[int64](r.Item(statement.GroupIDs, i))}

	column := statement.GroupValues
	for p := range numParts {
		values := make(row, 0, mostColumns)
		for range s.marks[p].owned {
			values = append(values, r.Item(column, i))
			column++
		}
		g.holds[p] = s.marks[p].newHolding(values)
	}
	return g
}
