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

	// unsignedEdges has the ids of the job's relationships that have lost its name.
	unsignedEdges map[int64]bool

	// asProperties says that the target has no relationship type.
	asProperties bool
	// target names the parts that may be written. More parts than those may have been read.
	target Target
	isRead [numParts]bool

	marks   [numParts]marks
	records [numParts]records

	// taken is the error for a property that the job has yet to write, and that some node has.
	taken error
}

// newStored returns what a job holds before anything is read. It is for reading the parts that
// either target names, and for writing those of the first.
func newStored(job Job, written, alsoRead Target) *Stored {
	// The marks of a tree must follow its relationships, even if the target does not name them.
	if written.TreeRel != "" && written.TreeProperty == "" {
		written.TreeProperty = job.Stored().TreeProperty
	}
	read := written.with(alsoRead)
	s := &Stored{job: job, asProperties: read.TreeRel == "", target: written}

	for p := range numParts {
		all := read.marks(p)
		owned := 0
		for owned < len(all) && job.owns(p, all[owned]) {
			owned++
		}

		s.isRead[p] = read.has(p)
		s.records[p] = newRecords(job.Name, layouts[p].records)
		s.marks[p] = marks{
			all:      all,
			owned:    all[:owned],
			columns:  layouts[p].columns,
			checksum: statement.Checksum{Decimals: job.decimals(p)},
		}
	}
	return s
}

// ReadStored reads the parts of a job's result that the target names. The labels, if any are
// given, say where the job's properties are expected.
//
// It scans all nodes of the database twice at most: once to see whether new names are taken,
// and once for marked nodes that have lost their label.
func ReadStored(ctx context.Context, db Database, job Job, t Target, labels []string) (*Stored, error) {
	s := newStored(job, t, Target{})
	return s.read(ctx, db, labels, s.signaturesToSeek)
}

// ReadWhole is [ReadStored], and also reads the job's other parts. A plan then notices whether
// someone has changed a part that it leaves as it is.
func ReadWhole(ctx context.Context, db Database, job Job, t Target, labels []string) (*Stored, error) {
	s := newStored(job, t, job.Stored())
	return s.read(ctx, db, labels, s.signaturesToSeek)
}

// ReadForRemoval reads all that a job has stored, for [Stored.PlanRemoval]. It takes more time than
// [ReadWhole] to look for marks on nodes that have lost their label.
func ReadForRemoval(ctx context.Context, db Database, job Job) (*Stored, error) {
	s := newStored(job, Target{}, job.Stored())
	return s.read(ctx, db, job.Labels, s.marksToSeek)
}

// A seeker returns the properties to look for on the nodes without a label, once the others are read.
type seeker func() statement.Marks

// read fills s.
func (s *Stored) read(ctx context.Context, db Database, labels []string, toSeek seeker) (*Stored, error) {
	// A tree of properties may have to replace a tree of relationships.
	if s.isRead[treePart] && (!s.asProperties || s.job.ownsRel) {
		edges, err := readTree(ctx, db, s.job.tree())
		if err != nil {
			return nil, err
		}
		s.Tree = edges
	}

	if err := s.readRecords(ctx, db); err != nil {
		return nil, err
	}
	if err := s.findTaken(ctx, db); err != nil {
		return nil, err
	}
	if err := s.readMarks(ctx, db, labels, toSeek); err != nil {
		return nil, err
	}
	s.reclaim()
	return s, nil
}

func (s *Stored) readRecords(ctx context.Context, db Database) error {
	for p := range numParts {
		if !s.isRead[p] {
			continue
		}
		if err := s.records[p].read(ctx, db); err != nil {
			return err
		}
		if err := s.reclaimRecords(ctx, db, p); err != nil {
			return err
		}
	}
	return nil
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
func (s *Stored) readMarks(ctx context.Context, db Database, labels []string, toSeek seeker) error {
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

	sought := toSeek()
	if len(labels) == 0 || len(sought) == 0 {
		return nil
	}
	anywhere, err := s.scanFor(ctx, db, sought, nil)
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

// mayHaveMore reports whether a part may have marks beyond those read so far.
func (s *Stored) mayHaveMore(p part) bool {
	m := &s.marks[p]
	if len(m.owned) == 0 {
		return false
	}
	return *s.job.state(p) == Unfinished || m.countOwn() != s.job.marked[p]
}

// marksToSeek returns all properties of each part that may have more marks.
func (s *Stored) marksToSeek() (names statement.Marks) {
	for p := range numParts {
		if s.mayHaveMore(p) {
			names = append(names, s.marks[p].owned...)
		}
	}
	return names
}

// signaturesToSeek is a quicker [Stored.marksToSeek]. Each property costs a look at every node,
// so it returns only signatures, and the tree's may stand in for others.
func (s *Stored) signaturesToSeek() (signatures statement.Marks) {
	for p := range numParts {
		if s.mayHaveMore(p) && !s.liesOnTree(p) {
			signatures = append(signatures, s.marks[p].owned[statement.Signature])
		}
	}
	return signatures
}

// liesOnTree reports whether another part marks the same nodes as the tree, as it does if one
// sync wrote both.
func (s *Stored) liesOnTree(p part) bool {
	tree := &s.marks[treePart]
	if p == treePart || len(tree.owned) == 0 {
		return false
	}

	areComplete := s.job.TreeState == Complete && *s.job.state(p) == Complete
	return areComplete && s.job.markSameNodes(p, treePart) && tree.countOwn() == s.marks[p].countOwn()
}

// fetchMarks adds what the given nodes hold. It reads all parts in one pass.
func (s *Stored) fetchMarks(ctx context.Context, db Database, ids []int64) error {
	table := bolt.Table[group]{
		Statement: s.owned().Fetch,
		Decode:    s.decodeGroup,
		Suspect:   group.isUnsigned,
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
