package writeback

import (
	"context"

	"ghsync/internal/bolt"
)

// A job knows its data by a sign: a node's signature, a relationship's ghsyncJob, a record's job.
// Someone may edit or remove the sign itself. The data would then pass for the user's, and stop
// every sync. This file takes such data back. It does so only where the job misses something,
// and has further evidence that this is it.

// reclaim takes back the marks and the relationships that have lost their sign.
func (s *Stored) reclaim() {
	for p := range numParts {
		s.reclaimMarks(p)
	}
	s.reclaimEdges()
}

func (s *Stored) reclaimMarks(p part) {
	m := &s.marks[p]
	var unsigned []*mark
	var signedRoster, unsignedRoster int64
	for i := range m.nodes {
		n := &m.nodes[i]
		if n.isSigned() {
			signedRoster += onRoster(n.node)
		} else {
			unsigned = append(unsigned, n)
			unsignedRoster += onRoster(n.node)
		}
	}
	if len(unsigned) == 0 {
		return
	}

	// The roster is exact, but only while no marked node has been deleted as well.
	missesSome := m.countOwn() < s.job.marked[p] || *s.job.state(p) == Unfinished
	var missingRoster int64
	if sealed := s.job.seals[p]; sealed.holds() {
		missingRoster = sealed.Roster - signedRoster
		missesSome = missingRoster != 0
	}
	if !missesSome {
		return
	}

	onTree := s.endsOfOwnEdges(p)
	for _, n := range unsigned {
		fillsRoster := missingRoster == unsignedRoster || missingRoster == onRoster(n.node)
		hasSeveralValues := n.wellTyped.count() > 1
		n.reclaimed = fillsRoster || hasSeveralValues || onTree[n.node] || s.isMarkedAlongside(p, n.node)
	}
}

// endsOfOwnEdges returns the nodes that have one of a part's relationships.
func (s *Stored) endsOfOwnEdges(p part) map[int64]bool {
	if !layouts[p].mayHaveEdges {
		return nil
	}
	ends := map[int64]bool{}
	for _, e := range s.Tree {
		if e.Own {
			ends[e.Child] = true
			ends[e.Parent] = true
		}
	}
	return ends
}

// isMarkedAlongside reports whether a node has the signature of another part that was written to
// the same nodes.
func (s *Stored) isMarkedAlongside(p part, id int64) bool {
	for other := range numParts {
		if other != p && s.job.markSameNodes(p, other) && s.marks[other].on(id).isSigned() {
			return true
		}
	}
	return false
}

// markSameNodes reports whether two parts were written to the same nodes. Without seals, only
// their numbers can tell.
func (j Job) markSameNodes(p, other part) bool {
	if j.seals[p] == nil || j.seals[other] == nil {
		return j.marked[p] == j.marked[other]
	}
	return j.seals[p].Roster == j.seals[other].Roster
}

// reclaimEdges takes back a weighted relationship between two marked nodes, if its child has no
// other parent and the tree lacks an edge.
func (s *Stored) reclaimEdges() {
	own := 0
	for _, e := range s.Tree {
		if e.Own {
			own++
		}
	}
	if own >= s.job.TreeEdges || own == len(s.Tree) || !s.job.ownsRel {
		return
	}

	hasParent := map[int64]bool{}
	for _, e := range s.Tree {
		hasParent[e.Child] = hasParent[e.Child] || e.Own
	}

	m := &s.marks[treePart]
	s.unsignedEdges = map[int64]bool{}
	for i, e := range s.Tree {
		joinsMarkedNodes := m.on(e.Child).isOwn() && m.on(e.Parent).isOwn()
		if !hasParent[e.Child] && joinsMarkedNodes && e.Weight != nil {
			s.Tree[i].Own = true
			s.unsignedEdges[e.ID] = true
			hasParent[e.Child] = true
		}
	}
}

// reclaimRecords takes in the records that belong to no job, if a part has fewer than it wrote.
func (s *Stored) reclaimRecords(ctx context.Context, db Database, p part) error {
	rs := &s.records[p]
	sealed := s.job.seals[p]
	if sealed == nil || len(rs.nodes) >= sealed.RecordCount {
		return nil
	}

	orphans, err := bolt.Read(ctx, db, rs.Orphans(), decodeOrphan)
	rs.nodes = append(rs.nodes, orphans...)
	return err
}
