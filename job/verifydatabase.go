package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"ghsync/internal/fault"
	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
	"ghsync/writeback"
)

// jobInspection is an inspection of what a job has stored in the database.
type jobInspection struct {
	*inspection
	job    writeback.Job
	stored *writeback.Stored
	// result holds the graph, and nothing solved.
	result *writeback.Result
	// nodeOf finds a node of the graph by its id in the database.
	nodeOf map[int64]graph.Node
}

func (r Runner) verifyDatabase(ctx context.Context, opts VerifyOptions) (*Verdict, error) {
	in, err := r.inspectJob(ctx, opts)
	if err != nil {
		return nil, err
	}
	parts := in.stored.Conditions(in.result)

	// First come the checks that can name a node, and then those of the checksums.
	if parts.Tree.State == writeback.Complete {
		fresh, err := r.Tree(ctx, in.graph.Family, opts.Solving)
		if err != nil {
			return nil, err
		}
		if err := in.checkStoredTree(fresh); err != nil {
			return nil, err
		}
	}
	if parts.Clusters.State == writeback.Complete {
		in.checkClusters()
	}
	if parts.Cactus.State == writeback.Complete {
		if err := in.checkCactus(ctx, parts.Cactus); err != nil {
			return nil, err
		}
	}

	if parts.Supply.State == writeback.Complete && parts.Supply.OfGraph && parts.Supply.SameNames {
		if err := in.checkSupply(ctx, opts); err != nil {
			return nil, err
		}
	}

	in.checkJobNode()
	for _, part := range parts.All() {
		in.checkSeal(part)
	}
	in.checkGraphOf(parts, opts.Source)
	return &in.verdict, nil
}

// inspectJob reads a job's graph, and all that the job has stored.
func (r Runner) inspectJob(ctx context.Context, opts VerifyOptions) (in jobInspection, err error) {
	in.job, err = r.requireJob(ctx, opts.Name)
	if err != nil {
		return in, err
	}
	if in.job.Running {
		return in, writeback.Busy(in.job.Name)
	}
	g, err := r.Read(ctx, opts.Source)
	if err != nil {
		return in, err
	}

	in.inspection = inspect(g)
	in.result = unsolvedResult(g, opts.Source)
	in.nodeOf = nodesByID(g.IDs)
	in.stored, err = writeback.ReadWhole(ctx, r.DB, in.job, writeback.Target{}, g.Labels)
	return in, err
}

func (in jobInspection) checkJobNode() {
	if in.job.Edited {
		in.differs("the GhsyncJob node of job %q has been edited", in.job.Name)
	}
}

// checkSeal checks that a part is as the last sync left it. A part that this sync left out may
// be of no use, but its state says so and its queries are silent. That is no difference.
func (in jobInspection) checkSeal(part writeback.Condition) {
	switch {
	case part.CutShort:
		in.differs("the last sync of job %q did not finish writing the %s", in.job.Name, part.Part)
	case part.Altered:
		in.differs("the stored %s is not as the last sync left it: a value has been edited, or has gone with its node",
			part.Part)
	case part.State != writeback.Complete && part.State != writeback.Absent:
		in.note("the stored %s is %s, so its queries return nothing", part.Part, part.State)
	}
}

// checkGraphOf checks that the clusters and the supply were computed from this graph.
// It does so only for the job's own source, since other flags give other windows or sources.
func (in jobInspection) checkGraphOf(parts writeback.Conditions, source Source) {
	own := sourceOf(in.job)
	check := func(part writeback.Condition) {
		if part.State == writeback.Complete && !part.OfGraph {
			in.differs("the graph has changed since the stored %s was computed", part.Part)
		}
	}

	if source.sameGraph(own) {
		check(parts.Clusters)
	}
	if source.sameGraph(own) && source.HasSources() {
		check(parts.Supply)
	}
}

func nodesByID(ids []int64) map[int64]graph.Node {
	nodeOf := make(map[int64]graph.Node, len(ids))
	for v, id := range ids {
		nodeOf[id] = graph.Node(v)
	}
	return nodeOf
}

// checkStoredTree checks the tree's edges. If those are right, it also checks the nodes'
// properties, which are derived from the edges.
func (in jobInspection) checkStoredTree(fresh *cuttree.Tree) error {
	differencesBefore := in.verdict.Differences
	edges, err := in.checkTree(in.findEdges(), fresh)
	if err != nil || in.verdict.Differences > differencesBefore {
		return err
	}

	slices.SortFunc(edges, func(a, b graph.Edge) int { return cmp.Compare(a.U, b.U) })
	result := *in.result
	result.Tree = fresh
	wrong, strays := in.stored.Misplaced(&result, edges)
	for _, id := range wrong {
		in.differs("the properties of node %q are not those of its place in the tree", in.name(in.nodeOf[id]))
	}
	for _, id := range strays {
		in.differs("the node with id %d has properties of the tree, but is not selected", id)
	}
	return nil
}

// findEdges returns the job's own tree edges between selected nodes, and notes all others.
func (in jobInspection) findEdges() (found []foundEdge) {
	for _, edge := range in.stored.Edges() {
		child, hasChild := in.nodeOf[edge.Child]
		parent, hasParent := in.nodeOf[edge.Parent]
		selected := hasChild && hasParent
		isRelationship := edge.ID >= 0
		switch {
		case !selected && isRelationship:
			in.differs("the tree relationship with id %d has an end that is not selected", edge.ID)
		case !selected:
			in.differs("the tree edge from the node with id %d has an end that is gone or not selected", edge.Child)
		case !edge.Own:
			in.differs("the tree relationship from %q to %q was not written by this job",
				in.name(child), in.name(parent))
		default:
			found = append(found, foundEdge{child: child, parent: parent, weight: propertyWeight{edge.Weight}})
		}
	}
	return found
}

// checkCactus compares with a fresh result, since a graph has just one cactus in normal form.
// That form goes by the nodes' names. So after a rename, only the graph and the seal can tell.
func (in jobInspection) checkCactus(ctx context.Context, part writeback.Condition) error {
	const wrongCactus = "the stored cactus is not that of the graph: run cactus --write"
	if part.Sealed && part.OfGraph && !part.SameNames {
		return nil
	}

	cacti, err := BuildCacti(ctx, in.graph.Family, cactusScope(in.job))
	if errors.Is(err, fault.ErrInput) { // The scope leaves nothing of the graph.
		in.differs(wrongCactus)
		return nil
	}
	if err != nil {
		return err
	}
	plan := in.stored.Plan(&writeback.Result{Family: in.graph.Family, IDs: in.graph.IDs, Cacti: cacti})
	if plan.Changes.Cactus > 0 {
		in.differs(wrongCactus)
	}
	return nil
}

// checkSupply compares with a fresh result.
func (in jobInspection) checkSupply(ctx context.Context, opts VerifyOptions) (err error) {
	result := *in.result
	result.Supply, err = solveSupply(ctx, in.graph, SyncOptions{Source: opts.Source, Solving: opts.Solving})
	if err != nil {
		return err
	}
	if wrong := in.stored.Plan(&result).Changes.Supply; wrong > 0 {
		in.differs("the stored supply is wrong on %d of the nodes", wrong)
	}
	return nil
}

// checkClusters checks that all selected nodes have a cluster, and that no other node has one.
func (in jobInspection) checkClusters() {
	lacking, strays := in.stored.Mislabelled(in.graph.IDs)
	for _, id := range lacking {
		in.differs("node %q has no cluster, or one that its path does not end in", in.name(in.nodeOf[id]))
	}
	for _, id := range strays {
		in.differs("the node with id %d has a cluster, but is not selected", id)
	}
}

// propertyWeight is a weight in the database. It is a number, unless someone has changed it.
type propertyWeight struct{ value any }

func (w propertyWeight) String() string { return fmt.Sprint(w.value) }

func (w propertyWeight) equals(scale graph.Scale, units int64) bool {
	return w.value == writeback.Weight(scale, units) || w.value == scale.Float(units)
}
