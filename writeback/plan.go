package writeback

import (
	"encoding/json"
	"slices"

	"github.com/sourcegraph/conc"

	"ghsync/cypher"
	"ghsync/internal/bolt"
	"ghsync/solver/cluster"
	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
	"ghsync/solver/resilience"
)

// Result is what a run has computed.
type Result struct {
	// Selection is what was read, and guards the writes: each node has one of its labels, if
	// it has any. Description, which is JSON, is kept with the job so that later commands can
	// read the same again.
	Selection   cypher.Selection
	Description json.RawMessage
	Family      graph.Family
	// IDs holds the database's id for each node of the family. Captions may hold their
	// captions, which then help to guard the writes.
	IDs      []int64
	Captions []string
	Counts   Counts
	// A part that is nil stays as it is stored.
	Tree     *cuttree.Tree
	Clusters *cluster.Clustering
	Cacti    *Cacti
	// Ranking is that of Tree, and Strands are the graph's. Each is computed if it is nil.
	Ranking *resilience.Ranking
	Strands []int32
	// Drift, which tells what has changed, and Memo, which is for the next run, are JSON.
	// They are kept with the job.
	Drift, Memo json.RawMessage

	// graphs are the digests of the family whose sum is digested. They last until a plan is
	// made, after which the caller may use the result for other ids or windows.
	graphs   [parts]string
	digested *graph.Graph
}

func (r *Result) ranking() *resilience.Ranking {
	if r.Ranking == nil {
		r.Ranking = resilience.Rank(r.Family.Sum, r.Tree)
	}
	return r.Ranking
}

// Weight returns a weight as it is stored: an int64 where all input weights are
// whole numbers, and else the nearest float64.
func Weight(scale graph.Scale, units int64) any {
	if scale.Decimals == 0 {
		return units
	}
	return scale.Float(units)
}

// Changes counts the things that a plan creates, updates or deletes, by part. A node's
// properties of one part count as one, and the job's own record as none.
type Changes struct {
	// Tree counts relationships, and nodes where those hold the tree. TreeMarks counts the
	// nodes that accompany a tree of relationships.
	Tree      int `json:"tree"`
	Clusters  int `json:"clusters"`
	Cactus    int `json:"cactus"`
	TreeMarks int `json:"tree_marks"`
}

// Total adds up the parts.
func (c Changes) Total() int { return c.Tree + c.TreeMarks + c.Clusters + c.Cactus }

// Plan is the difference between what is stored and what should be.
type Plan struct {
	Changes Changes
	steps   []bolt.Step
	stored  *Stored
	guard   *guard
	// during and after are the job's record until the last transaction and from it on.
	during, after Job
	sums          checksums // those of after
}

// Vanished counts the nodes that [Writer.Apply] had to write to, and found deleted or
// replaced. It left what would be there had they gone a moment after it.
func (p *Plan) Vanished() int { return len(p.guard.vanished) }

// Plan returns the writes that turn s into r. The parts that r has must be those
// that s was read for.
func (s *Stored) Plan(r *Result) *Plan {
	p := &Plan{stored: s, guard: newGuard(r), during: s.job, sums: s.job.sums}
	var rows [parts]int
	computed := [parts]bool{r.Tree != nil, r.Clusters != nil, r.Cacti != nil}
	var comparing conc.WaitGroup
	var clusterMarks []bolt.Step
	if r.Tree != nil {
		p.sums.Decimals = r.Family.Scale.Decimals
	}
	if r.Clusters != nil {
		comparing.Go(func() { clusterMarks = p.markSteps(clusterPart, clusterRows(r.Clusters)) })
	}
	if r.Tree != nil {
		p.planTree(r)
		rows[treePart] = p.Changes.Tree + p.Changes.TreeMarks
	}
	if comparing.Wait(); r.Clusters != nil {
		measures := clusterRecords(r)
		p.Changes.Clusters = p.add(clusterMarks) + p.add(s.measures.steps(measures))
		p.sums.measures = sumOfRecords(measures, clusterKeys)
		rows[clusterPart], p.during.nextCluster = p.Changes.Clusters, r.Clusters.NextID
	}
	if r.Cacti != nil {
		p.Changes.Cactus = p.add(s.marks[cactusPart].steps(p.guard, r.Cacti.rows(len(r.IDs)), nil)) + p.add(s.cycles.steps(r.Cacti.records(r.Family.Scale)))
		rows[cactusPart], p.during.CactusScope = p.Changes.Cactus, r.Cacti.Scope
	}
	p.during.Format, p.during.State, p.during.Selection = format, Unfinished, r.Description
	for part, state := range p.during.states() {
		if !computed[part] {
			continue
		}
		if rows[part] > 0 || *state == Absent {
			*state = Unfinished
		}
		p.during.owned = slices.Compact(slices.Sorted(slices.Values(slices.Concat(p.during.owned, []string(s.marks[part].all)))))
	}
	p.finish(r, computed)
	return p
}

func (p *Plan) planTree(r *Result) {
	s, edges := p.stored, r.Tree.Edges()
	var comparing conc.WaitGroup
	var marks []bolt.Step
	if s.marks[treePart].all != nil {
		comparing.Go(func() { marks = p.markSteps(treePart, s.treeRows(r, edges, r.ranking())) })
	}
	if p.sums.edges = 0; s.asProperties {
		p.Changes.Tree, p.during.TreeAs = p.add(s.treeSteps(p.guard, nil)), cypher.AsProperties
	} else {
		p.Changes.Tree, p.during.TreeAs, p.during.ownsRel = p.add(s.treeSteps(p.guard, edges)), cypher.AsRelationships, true
		for _, e := range edges {
			p.sums.edges += p.sums.OfEdge(r.IDs[e.U], r.IDs[e.V], Weight(r.Family.Scale, e.Weight))
		}
	}
	if comparing.Wait(); s.asProperties {
		p.Changes.Tree += p.add(marks)
	} else {
		p.Changes.TreeMarks = p.add(marks)
	}
}

// markSteps plans the properties of the tree or the clusters, and takes their checksum.
func (p *Plan) markSteps(part int, rowOf func(graph.Node) []any) []bolt.Step {
	var sum int64
	steps := p.stored.marks[part].steps(p.guard, rowOf, func(id int64, row []any) { sum += p.sums.Of(id, markKinds[part], row) })
	p.sums.marks[part] = sum
	return steps
}

// finish makes the record for the last transaction.
func (p *Plan) finish(r *Result, computed [parts]bool) {
	s, after, digests := p.stored, p.during, r.digests()
	defer func() { r.digested = nil }()
	// Cacti alone are no sync: the other parts still answer as of the last.
	isSync := computed[treePart] || computed[clusterPart]
	if isSync || s.job.TreeState == Absent && s.job.ClusterState == Absent {
		after.Counts, after.Labels = r.Counts, r.Selection.Labels
		after.TreeEdges, after.Clusters = s.job.TreeEdges, s.job.Clusters
	}
	if isSync {
		after.Drift, after.Memo = r.Drift, r.Memo
	}
	after.State, after.sums = Complete, p.sums
	for part, state := range after.states() {
		switch {
		case computed[part]:
			*state, after.graphs[part], after.marked[part] = Complete, digests[part], len(r.IDs)
		case *state == Unfinished:
			after.State = Unfinished
		case *state == Absent || !isSync:
		case s.mayBeOf(part, r) && (s.job.graphs[part] != "" || part != cactusPart && (s.asProperties || p.Changes.Tree == 0)):
			*state, after.graphs[part] = Complete, digests[part]
		default:
			*state = Outdated
		}
	}
	if r.Tree != nil {
		after.TreeEdges, after.ownsRel = len(r.Tree.Edges()), !s.asProperties
	}
	if r.Clusters != nil {
		after.Clusters, after.Significant = len(r.Clusters.Clusters), &r.Clusters.Significant
	}
	if r.Cacti != nil {
		after.cactusWindows = r.Cacti.labels()
	}
	p.after = after
}

// PlanRemoval returns the writes that remove all of s that the job wrote.
func (s *Stored) PlanRemoval() *Plan {
	p := &Plan{stored: s, guard: newGuard(&Result{}), during: s.job, after: NewJob(s.job.Name)}
	p.during.State = Unfinished
	var marked [parts]int
	p.Changes.Tree = p.add(s.treeSteps(p.guard, nil))
	for part, state := range p.during.states() {
		if marked[part] = p.add(s.marks[part].steps(p.guard, nil, nil)); *state != Absent {
			*state = Unfinished
		}
	}
	p.Changes.TreeMarks = marked[treePart]
	p.Changes.Clusters = marked[clusterPart] + p.add(s.measures.steps(nil))
	p.Changes.Cactus = marked[cactusPart] + p.add(s.cycles.steps(nil))
	return p
}

func (p *Plan) add(steps []bolt.Step) (rows int) {
	p.steps = append(p.steps, steps...)
	for _, step := range steps {
		rows += step.Rows
	}
	return rows
}
