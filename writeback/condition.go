package writeback

import "slices"

// Condition says how far one stored part can be trusted.
type Condition struct {
	// Part is what messages call the part, such as "cut tree".
	Part  string
	State State

	// CutShort says that a write has begun to change the part, and no sync has finished since.
	CutShort bool
	// Sealed says that the job has checksums of the part. Formats 1 and 2 have none that count.
	Sealed bool
	// Altered says that the part's data is not as the last sync left it. Someone has edited a
	// value, or has deleted a node that held one.
	Altered bool

	// OfGraph says that the part was computed from the given graph.
	OfGraph bool
	// SameNames says that the nodes had the given names then. Ties between equal answers go by names.
	SameNames bool
}

// Conditions holds the condition of each part.
type Conditions struct {
	Tree, Clusters, Cactus, Supply Condition
}

// All lists the conditions.
func (c Conditions) All() []Condition {
	return []Condition{c.Tree, c.Clusters, c.Cactus, c.Supply}
}

// Conditions compares what has been read with the job's seals, and with r's graph.
// The result need not be solved. A part that was not read never counts as altered.
func (s *Stored) Conditions(r *Result) Conditions {
	return Conditions{
		Tree:     s.condition(treePart, r),
		Clusters: s.condition(clusterPart, r),
		Cactus:   s.condition(cactusPart, r),
		Supply:   s.condition(supplyPart, r),
	}
}

func (s *Stored) condition(p part, r *Result) Condition {
	state := *s.job.state(p)
	sealed := s.job.seals[p]
	return Condition{
		Part:      layouts[p].name,
		State:     state,
		CutShort:  state == Unfinished && !sealed.holds(),
		Sealed:    sealed.holds(),
		Altered:   s.isAltered(p),
		OfGraph:   s.job.mayBeOf(p, r),
		SameNames: s.job.hasNamesOf(p, r),
	}
}

// hasNamesOf reports whether a part was solved while the nodes had the names that they have in r.
func (j Job) hasNamesOf(p part, r *Result) bool {
	return j.seals[p] != nil && j.seals[p].Names == r.digests().ofNames
}

// RestoresClusters reports whether r's clusters are exactly those that the last sync sealed.
func (s *Stored) RestoresClusters(r *Result) bool {
	sealed := s.job.seals[clusterPart]
	if !sealed.holds() {
		return false
	}

	wanted := seal{Decimals: sealed.Decimals}
	s.compareMarks(clusterPart, r, clusterRows(r.Clusters), &wanted)
	return slices.Equal(wanted.Marks, sealed.Marks)
}
