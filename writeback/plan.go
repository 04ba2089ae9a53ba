package writeback

import (
	"encoding/json"
	"slices"

	"ghsync/cypher"
	"ghsync/internal/bolt"
	"ghsync/solver/cluster"
	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
)

// Result is what a run has computed.
type Result struct {
	// Selection is what was read, and guards the writes. Description, which is
	// JSON, is kept with the job so that later commands can read the same again.
	Selection   cypher.Selection
	Description json.RawMessage
	Family      graph.Family
	// IDs holds the database's id for each node of the family.
	IDs    []int64
	Counts Counts
	// A part that is nil stays as it is stored.
	Tree     *cuttree.Tree
	Clusters *cluster.Clustering
	Cacti    *Cacti
}

// Weight returns a weight as it is stored: an int64 where all input weights are
// whole numbers, and else the nearest float64.
func Weight(scale graph.Scale, units int64) any {
	if scale.Decimals == 0 {
		return units
	}
	return scale.Float(units)
}

func (r *Result) refs(nodes []graph.Node) (refs cypher.NodeRefs) {
	for _, v := range nodes {
		refs.IDs, refs.Keys = append(refs.IDs, r.IDs[v]), append(refs.Keys, r.Family.Sum.Name(v))
		neighbour := int64(-1)
		if heads, _ := r.Family.Sum.Neighbors(v); len(heads) > 0 {
			neighbour = r.IDs[heads[0]]
		}
		refs.Neighbours = append(refs.Neighbours, neighbour)
	}
	return refs
}

// Changes counts the things that a plan creates, updates or deletes, by part. A
// node's two cluster properties count as one, and the job's own record as none.
type Changes struct {
	Tree     int `json:"tree"`
	Clusters int `json:"clusters"`
	Cactus   int `json:"cactus"`
}

// Total adds up the parts.
func (c Changes) Total() int { return c.Tree + c.Clusters + c.Cactus }

// Plan is the difference between what is stored and what should be.
type Plan struct {
	Changes Changes
	steps   []bolt.Step
	// during and after are the job's record until the last transaction and from it on.
	during, after Job
}

// Plan returns the writes that turn s into r. The parts that r has must be those
// that s was read for.
func (s *Stored) Plan(r *Result) *Plan {
	p := &Plan{during: s.job}
	p.during.State, p.during.Selection = Unfinished, r.Description
	if r.Clusters != nil {
		p.during.nextCluster = r.Clusters.NextID
	}
	p.after = p.during
	p.after.Counts = r.Counts
	p.after.TreeEdges, p.after.Clusters = s.job.TreeEdges, s.job.Clusters
	if r.Tree != nil {
		p.Changes.Tree = p.add(s.treeSteps(r, r.Tree.Edges()))
		p.during.TreeState, p.after.TreeState, p.after.TreeEdges = Unfinished, Complete, r.Counts.TreeEdges
	}
	if r.Clusters != nil {
		pathOf := func(v int) []int64 { return r.Clusters.Clusters[r.Clusters.Of[v]].Path }
		p.Changes.Clusters = p.add(s.clusters.steps(r, pathOf)) + p.add(s.measures.steps(clusterRecords(r)))
		p.during.ClusterState, p.after.ClusterState = Unfinished, Complete
		p.after.Clusters, p.after.clustered = r.Counts.Clusters, len(r.IDs)
	}
	if r.Cacti != nil {
		p.Changes.Cactus = p.add(s.places.steps(r, r.Cacti.places(len(r.IDs)))) + p.add(s.cycles.steps(r.Cacti.records(r.Family.Scale)))
		p.during.CactusState, p.after.CactusState = Unfinished, Complete
		p.after.CactusScope, p.after.cactusWindows, p.after.placed = r.Cacti.Scope, r.Cacti.labels(), len(r.IDs)
	}
	if !slices.ContainsFunc(p.after.parts(), func(part *State) bool { return *part == Unfinished }) {
		p.after.State = Complete
	}
	return p
}

// PlanRemoval returns the writes that remove all of s that the job wrote.
func (s *Stored) PlanRemoval() *Plan {
	p := &Plan{during: s.job, after: NewJob(s.job.Name)}
	p.during.State = Unfinished
	for _, part := range p.during.parts() {
		if *part != Absent {
			*part = Unfinished
		}
	}
	nothing := &Result{}
	p.Changes = Changes{
		Tree:     p.add(s.treeSteps(nothing, nil)),
		Clusters: p.add(s.clusters.steps(nothing, nil)) + p.add(s.measures.steps(nil)),
		Cactus:   p.add(s.places.steps(nothing, nil)) + p.add(s.cycles.steps(nil)),
	}
	return p
}

func (p *Plan) add(steps []bolt.Step) (rows int) {
	p.steps = append(p.steps, steps...)
	for _, step := range steps {
		rows += step.Rows
	}
	return rows
}
