package writeback

import (
	"context"
	"slices"
	"strings"

	"ghsync/internal/bolt"
	"ghsync/internal/fault"
	"ghsync/internal/statement"
)

// CheckUnused refuses to go on if a write would overwrite someone else's data, or mix the job's
// data with it.
//
// Before the first write under a property's name, that name must be unused in the whole
// database. Before later writes, only the given nodes are checked.
func (s *Stored) CheckUnused(ids []int64) error {
	if err := s.checkRelationshipsAreOwn(); err != nil {
		return err
	}
	for p := range numParts {
		if !s.target.has(p) {
			continue
		}
		if err := s.checkRecordsAreOwn(p); err != nil {
			return err
		}
		if err := s.checkMarksAreOwn(p, ids); err != nil {
			return err
		}
	}
	return s.taken
}

func (s *Stored) checkRelationshipsAreOwn() error {
	if s.target.TreeRel == "" {
		return nil
	}

	for _, e := range s.Tree {
		if !e.Own {
			return fault.Takenf(treeRelFlag, "the relationship type %s is in use: "+
				"job %q did not write the one with id %d; remove it, or choose another type",
				s.job.TreeRel, s.job.Name, e.ID)
		}
	}
	return nil
}

func (s *Stored) checkRecordsAreOwn(p part) error {
	if *s.job.state(p) != Absent || len(s.records[p].nodes) == 0 {
		return nil
	}
	return fault.Inputf("there are %s nodes for job %q that it did not write: "+
		"remove them, or choose another --name", s.records[p].Label, s.job.Name)
}

// unowned returns the names of a part's properties that the job is about to write for the first time.
func (s *Stored) unowned(p part) statement.Marks {
	if !s.target.has(p) {
		return nil
	}
	m := &s.marks[p]
	return m.all[len(m.owned):]
}

func (s *Stored) checkMarksAreOwn(p part, ids []int64) error {
	m := &s.marks[p]
	if !slices.ContainsFunc(m.nodes, mark.isForeign) {
		return nil
	}

	for _, id := range ids {
		if stored := m.on(id); stored.isForeign() {
			return s.inUse(p, pick(m.owned, stored.present), id)
		}
	}
	return nil
}

// findTaken looks for a node with a property that the job is about to write for the first time.
// If it finds one, it keeps the refusal for [Stored.CheckUnused].
func (s *Stored) findTaken(ctx context.Context, db Database) error {
	var unowned statement.Marks
	for p := range numParts {
		unowned = append(unowned, s.unowned(p)...)
	}
	if len(unowned) == 0 {
		return nil
	}

	// The catalog often shows that no node has any of the properties, which saves a scan.
	catalog, err := bolt.ReadCatalog(ctx, db)
	if err != nil {
		return err
	}
	possible := slices.DeleteFunc(unowned, func(name string) bool { return !catalog.MayHave(name) })
	if len(possible) == 0 {
		return nil
	}

	s.taken, err = bolt.Fold(ctx, db, possible.FindOne(), func(taken *error, r bolt.Record) error {
		node := bolt.As[int64](r[statement.HolderID])
		keys := bolt.ListOf[string](r[statement.HolderKeys])
		*taken = s.checkKeysAreFree(node, keys)
		return nil
	})
	return err
}

// checkKeysAreFree refuses a node whose keys include a property that the job has yet to write.
// If several parts are affected, it names the last.
func (s *Stored) checkKeysAreFree(node int64, keys []string) error {
	var refusal error
	for p := range numParts {
		var taken []string
		for _, name := range s.unowned(p) {
			if slices.Contains(keys, name) {
				taken = append(taken, name)
			}
		}
		if len(taken) > 0 {
			refusal = s.inUse(p, taken, node)
		}
	}
	return refusal
}

func (s *Stored) inUse(p part, names []string, node int64) error {
	return fault.Takenf(layouts[p].flag, "the property %s is in use: "+
		"job %q did not write it on the node with id %d; remove it, or choose another name",
		strings.Join(names, " or "), s.job.Name, node)
}
