package writeback

import (
	"github.com/sourcegraph/conc"

	"ghsync/solver/graph"
)

// Changes counts the things that a plan creates, updates or deletes, by part. A node's
// properties of one part count as one, and the job's own record as none.
type Changes struct {
	// Tree counts relationships, and also nodes if the tree is stored as properties.
	Tree     int `json:"tree"`
	Clusters int `json:"clusters"`
	Cactus   int `json:"cactus"`
	// TreeMarks counts the nodes whose properties accompany a tree of relationships.
	TreeMarks int `json:"tree_marks"`
	Supply    int `json:"supply"`
}

// Total adds up the parts.
func (c Changes) Total() int {
	return c.Tree + c.TreeMarks + c.Clusters + c.Cactus + c.Supply
}

// of counts the changes to one part.
func (c Changes) of(p part) int {
	counts := [numParts]int{
		treePart:    c.Tree + c.TreeMarks,
		clusterPart: c.Clusters,
		cactusPart:  c.Cactus,
		supplyPart:  c.Supply,
	}
	return counts[p]
}

// Plan is the difference between what is stored and what should be.
type Plan struct {
	Changes Changes

	edges   edgeChanges // to the tree's relationships
	marks   [numParts]markChanges
	records [numParts]recordChanges

	// The last transaction writes after as the job's record. Each earlier one writes during.
	during, after Job

	guard *guard
}

// Vanished counts the nodes that [Writer.Apply] had to write to, and found deleted or replaced.
// The database then holds what it would if those nodes had gone a moment after the write.
func (p *Plan) Vanished() int {
	return len(p.guard.vanished)
}

// Plan returns the writes that turn s into r. The parts that r has must be among those
// that s was read for.
func (s *Stored) Plan(r *Result) *Plan {
	defer r.forgetDigests()

	p := planner{Plan: &Plan{guard: newGuard(r)}, stored: s, result: r}
	p.compareParts()
	p.countChanges(s.asProperties)
	p.during = p.jobDuringWrite()
	p.after = p.jobAfterWrite()
	return p.Plan
}

// PlanRemoval returns the writes that remove all of s that the job wrote.
func (s *Stored) PlanRemoval() *Plan {
	noResult := &Result{}
	p := planner{Plan: &Plan{guard: newGuard(noResult)}, stored: s, result: noResult}
	for each := range numParts {
		p.compare(each, content{})
	}

	const marksAreTheTree = false
	p.countChanges(marksAreTheTree)
	p.during = s.job.duringRemoval()
	p.after = NewJob(s.job.Name)
	return p.Plan
}

// countChanges fills in Changes.
func (p *Plan) countChanges(marksAreTheTree bool) {
	count := func(of part) int { return p.marks[of].count() + p.records[of].count() }
	p.Changes = Changes{
		Tree:     p.edges.count(),
		Clusters: count(clusterPart),
		Cactus:   count(cactusPart),
		Supply:   count(supplyPart),
	}

	if marksAreTheTree {
		p.Changes.Tree += count(treePart)
	} else {
		p.Changes.TreeMarks = count(treePart)
	}
}

// planner is the state of [Stored.Plan].
type planner struct {
	*Plan
	stored *Stored
	result *Result

	// seals are those of the result's parts.
	seals [numParts]*seal
}

// drops reports whether the plan removes a stored part, because the job no longer has any sources.
func (p *planner) drops(of part) bool {
	lacksSupply := p.result.has(treePart) && !p.result.has(supplyPart)
	return of == supplyPart && lacksSupply && p.stored.isRead[of]
}

// compareParts finds the changes to each part that is written or dropped.
// The comparisons run side by side. Each fills fields of its own.
func (p *planner) compareParts() {
	var comparing conc.WaitGroup
	defer comparing.Wait()

	for each := range numParts {
		if p.result.has(each) {
			comparing.Go(func() { p.compare(each, p.stored.contentOf(each, p.result)) })
		} else if p.drops(each) {
			p.compare(each, content{})
		}
	}
}

// compare finds the changes that give a part its content, and seals that content.
func (p *planner) compare(of part, wanted content) {
	r := p.result
	sealed := &seal{
		Decimals:    r.Family.Scale.Decimals,
		Records:     sumOfRecords(wanted.records, layouts[of].records),
		RecordCount: len(wanted.records),
	}
	p.seals[of] = sealed

	var comparing conc.WaitGroup
	defer comparing.Wait()
	if layouts[of].mayHaveEdges {
		comparing.Go(func() { p.compareEdges(wanted.edges, sealed) })
	}
	p.marks[of] = p.stored.compareMarks(of, r, wanted.rowOf, sealed)
	p.records[of] = p.stored.records[of].compare(wanted.records)
}

func (p *planner) compareEdges(wanted []graph.Edge, sealed *seal) {
	r := p.result
	p.edges = p.stored.compareEdges(r, wanted)

	const isOwn = true
	for _, e := range wanted {
		weight := Weight(r.Family.Scale, e.Weight)
		sealed.Edges.add(r.IDs[e.U], sealed.checksum().OfEdge(r.IDs[e.V], weight, isOwn))
	}
}

// compareMarks finds the changes to a part's marks, and adds the marks to a seal in the same pass.
// Without rows, all marks are removed.
func (s *Stored) compareMarks(of part, r *Result, rowOf rowSource, sealed *seal) markChanges {
	m := &s.marks[of]
	if rowOf == nil {
		return m.removeAll()
	}

	return m.compare(r.IDs, rowOf, func(id int64, values row) {
		sealed.Marks.add(id, sealed.checksum().OfRow(m.columns, values))
		sealed.Roster += onRoster(id)
	})
}
