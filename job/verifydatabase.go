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
	stored *writeback.Stored
	// nodeOf finds a node of the graph by its id in the database.
	nodeOf map[int64]graph.Node
}

func (r Runner) verifyDatabase(ctx context.Context, opts VerifyOptions) (*Verdict, error) {
	job, err := r.requireJob(ctx, opts.Name)
	if err != nil {
		return nil, err
	}
	if job.Running {
		return nil, writeback.Busy(job.Name)
	}
	g, err := r.Read(ctx, opts.Source)
	if err != nil {
		return nil, err
	}
	parts := job.Stored()
	stored, err := writeback.ReadStored(ctx, r.DB, job, parts, g.Labels)
	if err != nil {
		return nil, err
	}

	in := jobInspection{inspection: inspect(g), stored: stored, nodeOf: nodesByID(g.IDs)}
	if job.State != writeback.Complete {
		in.differs("the last sync of job %q did not finish", job.Name)
	}
	if job.TreeState != writeback.Absent {
		fresh, err := r.Tree(ctx, g.Family, opts.Solving)
		if err != nil {
			return nil, err
		}
		if err := in.checkStoredTree(fresh); err != nil {
			return nil, err
		}
	}
	if parts.CactusProperty != "" {
		if err := in.checkCactus(ctx, cactusScope(job)); err != nil {
			return nil, err
		}
	}
	if parts.ClusterProperty != "" {
		in.checkClusters()
	}
	return &in.verdict, nil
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
	result := &writeback.Result{Family: in.graph.Family, IDs: in.graph.IDs, Tree: fresh}
	wrong, strays := in.stored.Misplaced(result, edges)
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
func (in jobInspection) checkCactus(ctx context.Context, scope Narrowing) error {
	const wrongCactus = "the stored cactus is not that of the graph: run cactus --write"
	cacti, err := BuildCacti(ctx, in.graph.Family, scope)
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
