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
}

// Total adds up the parts.
func (c Changes) Total() int {
	return c.Tree + c.TreeMarks + c.Clusters + c.Cactus
}

// of counts the changes to one part.
func (c Changes) of(p part) int {
	counts := [numParts]int{
		treePart:    c.Tree + c.TreeMarks,
		clusterPart: c.Clusters,
		cactusPart:  c.Cactus,
	}
	return counts[p]
}

// Plan is the difference between what is stored and what should be.
type Plan struct {
	Changes Changes

	edges    edgeChanges           // to the tree's relationships
	marks    [numParts]markChanges // to the properties of the user's nodes
	measures recordChanges         // to the records of the clusters
	cycles   recordChanges         // to the records of the cacti's cycles

	// The last transaction writes after as the job's record. Each earlier one writes during.
	during, after Job

	guard *guard
}

// Vanished counts the nodes that [Writer.Apply] had to write to, and found deleted or replaced.
// The database then holds what it would if those nodes had gone a moment after the write.
func (p *Plan) Vanished() int {
	return len(p.guard.vanished)
}

// Plan returns the writes that turn s into r. The parts that r has must be those
// that s was read for.
func (s *Stored) Plan(r *Result) *Plan {
	defer r.forgetDigests()

	p := planner{
		Plan:   &Plan{guard: newGuard(r)},
		stored: s,
		result: r,
		sums:   s.job.sums,
	}
	p.compare()
	p.countChanges(s.asProperties)
	p.during = p.jobDuringWrite()
	p.after = p.jobAfterWrite()
	return p.Plan
}

// PlanRemoval returns the writes that remove all of s that the job wrote.
func (s *Stored) PlanRemoval() *Plan {
	noResult := &Result{}
	plan := &Plan{
		edges:    s.compareEdges(noResult, nil),
		measures: s.measures.compare(nil),
		cycles:   s.cycles.compare(nil),
		during:   s.job.duringRemoval(),
		after:    NewJob(s.job.Name),
		guard:    newGuard(noResult),
	}
	for p := range numParts {
		plan.marks[p] = s.marks[p].removeAll()
	}

	const marksAreTheTree = false
	plan.countChanges(marksAreTheTree)
	return plan
}

// countChanges fills in Changes.
func (p *Plan) countChanges(marksAreTheTree bool) {
	p.Changes = Changes{
		Tree:     p.edges.count(),
		Clusters: p.marks[clusterPart].count() + p.measures.count(),
		Cactus:   p.marks[cactusPart].count() + p.cycles.count(),
	}

	if marksAreTheTree {
		p.Changes.Tree += p.marks[treePart].count()
	} else {
		p.Changes.TreeMarks = p.marks[treePart].count()
	}
}

// planner is the state of [Stored.Plan].
type planner struct {
	*Plan
	stored *Stored
	result *Result

	sums      checksums    // of what is stored after the write
	treeEdges []graph.Edge // of the result's tree
}

// compare finds the changes to each part that the result has, and the part's new checksums.
// The comparisons run side by side. Each fills fields of its own.
func (p *planner) compare() {
	var comparing conc.WaitGroup
	defer comparing.Wait()

	if p.result.has(treePart) {
		p.treeEdges = p.result.Tree.Edges()
		p.sums.Decimals = p.result.Family.Scale.Decimals
		comparing.Go(p.compareTreeMarks)
		comparing.Go(p.compareTreeEdges)
	}
	if p.result.has(clusterPart) {
		comparing.Go(p.compareClusters)
	}
	if p.result.has(cactusPart) {
		comparing.Go(p.compareCacti)
	}
}

func (p *planner) compareTreeMarks() {
	if p.stored.marks[treePart].all == nil {
		return // the target names only a relationship type
	}

	rowOf := p.stored.treeRows(p.result, p.treeEdges, p.result.ranking())
	p.compareAndSumMarks(treePart, rowOf)
}

func (p *planner) compareTreeEdges() {
	r := p.result
	wanted := p.treeEdges
	if p.stored.asProperties {
		wanted = nil
	}
	p.edges = p.stored.compareEdges(r, wanted)

	p.sums.edges = 0
	for _, e := range wanted {
		p.sums.edges += p.sums.OfEdge(r.IDs[e.U], r.IDs[e.V], Weight(r.Family.Scale, e.Weight))
	}
}

func (p *planner) compareClusters() {
	p.compareAndSumMarks(clusterPart, clusterRows(p.result.Clusters))

	wanted := clusterRecords(p.stored.job.Name, p.result)
	p.measures = p.stored.measures.compare(wanted)
	p.sums.measures = sumOfRecords(wanted, clusterKeys)
}

func (p *planner) compareCacti() {
	r := p.result
	rowOf := r.Cacti.rows(len(r.IDs))
	p.marks[cactusPart] = p.stored.marks[cactusPart].compare(r.IDs, rowOf, nil)

	wanted := r.Cacti.records(p.stored.job.Name, r.Family.Scale)
	p.cycles = p.stored.cycles.compare(wanted)
}

// compareAndSumMarks finds the changes to a part's marks, and their checksum in the same pass.
func (p *planner) compareAndSumMarks(of part, rowOf rowSource) {
	var sum int64
	addToSum := func(id int64, values row) {
		sum += p.sums.Of(id, layouts[of].columns, values)
	}

	p.marks[of] = p.stored.marks[of].compare(p.result.IDs, rowOf, addToSum)
	p.sums.marks[of] = sum
}
