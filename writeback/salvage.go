package writeback

import (
	"context"
	"slices"

	"ghsync/cypher"
)

// Salvage is for a job whose node someone has deleted. It looks under the target's names for
// what the job left, and returns a record that owns those parts as unfinished. A sync then mends
// them, and a clean removes them. If it finds nothing, it returns the job as it is.
//
// Relationships and records carry the job's name. Marks do not, so they count only where a node
// has several that fit together. With needsName, marks alone are not enough.
//
// The job must be absent and must have adopted the target. Salvage scans all nodes.
func Salvage(ctx context.Context, db Database, job Job, t Target, needsName bool) (Job, error) {
	supposed := job
	supposed.ownsRel = t.TreeRel != ""
	for p := range numParts {
		if t.has(p) {
			supposed.open(p)
			supposed.own(t.marks(p))
		}
	}
	s, err := ReadStored(ctx, db, supposed, t, nil)
	if err != nil {
		return job, err
	}

	hasEdges := slices.ContainsFunc(s.Tree, func(e StoredEdge) bool { return e.Own })
	hasRecords := slices.ContainsFunc(s.records[:], func(rs records) bool { return len(rs.nodes) > 0 })
	if needsName && !hasEdges && !hasRecords {
		return job, nil
	}

	for p := range numParts {
		if s.hasRemains(p) {
			job.State = Unfinished
			job.open(p)
			job.own(t.marks(p))
		}
	}
	if job.TreeState == Absent {
		return job, nil
	}

	job.ownsRel = hasEdges
	job.TreeAs = cypher.AsProperties
	if hasEdges {
		job.TreeAs = cypher.AsRelationships
	}
	return job, nil
}

// hasRemains reports whether some node has marks of a part that only ghsync would have written.
func (s *Stored) hasRemains(p part) bool {
	const convincingColumns = 3

	onTree := s.endsOfOwnEdges(p)
	hasRecords := len(s.records[p].nodes) > 0
	return slices.ContainsFunc(s.marks[p].nodes, func(n mark) bool {
		if !n.isSigned() {
			return false
		}
		// A cactus has just one column, and may have no records.
		isCactusBesideTree := p == cactusPart && s.marks[treePart].on(n.node).isSigned()
		return n.wellTyped.count() >= convincingColumns || onTree[n.node] || hasRecords || isCactusBesideTree
	})
}
