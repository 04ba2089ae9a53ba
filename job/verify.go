package job

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"ghsync/connector"
	"ghsync/internal/caption"
	"ghsync/internal/fault"
	"ghsync/internal/treecheck"
	"ghsync/job/internal/outdir"
	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
	"ghsync/writeback"
)

// Verdict is the outcome of a verify.
type Verdict struct {
	OK        bool `json:"ok"`
	TreeEdges int  `json:"tree_edges"`
	// Differences counts them all, and Details describes the first few.
	Differences int      `json:"differences"`
	Details     []string `json:"details"`

	captions *caption.Table
}

func (v *Verdict) name(g *graph.Graph, node graph.Node) string { return v.captions.Show(g.Name(node)) }

func (v *Verdict) differs(format string, args ...any) {
	const maxDetails = 20
	if v.OK, v.Differences = false, v.Differences+1; len(v.Details) < maxDetails {
		v.Details = append(v.Details, fmt.Sprintf(format, args...))
	}
}

// storedTree is a tree as it was found, on the nodes of a graph.
type storedTree struct {
	edges []treecheck.Edge // without weights
	// weighs reports whether edge i has the weight, and what it has.
	weighs func(i int, units int64) (stored string, same bool)
}

// VerifyJob checks that a job's tree is a cut tree of the source's graph as it is
// now, whichever one, and that just the selected nodes have clusters.
func (e Env) VerifyJob(ctx context.Context, job writeback.Job, source Source, solving Solving) (*Verdict, error) {
	if job.Running {
		return nil, writeback.Busy(job.Name)
	}
	g, err := e.Read(ctx, source)
	if err != nil {
		return nil, err
	}
	parts := job.Stored()
	stored, err := writeback.ReadStored(ctx, e.DB, job, parts, g.Labels)
	if err != nil {
		return nil, err
	}
	v := &Verdict{OK: true, Details: []string{}, captions: e.Captions}
	if job.State != writeback.Complete {
		v.differs("the last sync of job %q did not finish", job.Name)
	}
	nodeOf := make(map[int64]graph.Node, len(g.IDs))
	for node, id := range g.IDs {
		nodeOf[id] = graph.Node(node)
	}
	if job.TreeState != writeback.Absent {
		err = e.verifyStoredTree(ctx, v, g, stored, nodeOf, solving)
	}
	if parts.CactusProperty != "" && err == nil {
		err = v.checkCactus(ctx, job, g, stored)
	}
	if parts.ClusterProperty != "" {
		lacking, strays := stored.Mislabelled(g.IDs)
		for _, id := range lacking {
			v.differs("node %q has no cluster, or one that its path does not end in", v.name(g.Sum, nodeOf[id]))
		}
		for _, id := range strays {
			v.differs("the node with id %d has a cluster, but is not selected", id)
		}
	}
	return v, err
}

// verifyStoredTree checks the edges, and if they are right what the nodes' properties derive from them.
func (e Env) verifyStoredTree(ctx context.Context, v *Verdict, g *connector.Graph, stored *writeback.Stored, nodeOf map[int64]graph.Node, solving Solving) error {
	before, tree := v.Differences, v.treeOfJob(g, stored, nodeOf)
	fresh, err := e.verifyTree(ctx, v, g, tree, solving)
	if err != nil || v.Differences > before {
		return err
	}
	edges := make([]graph.Edge, len(tree.edges))
	for i, edge := range tree.edges {
		edges[i] = graph.Edge(edge)
	}
	slices.SortFunc(edges, func(a, b graph.Edge) int { return cmp.Compare(a.U, b.U) })
	wrong, strays := stored.Misplaced(&writeback.Result{Family: g.Family, IDs: g.IDs, Tree: fresh}, edges)
	for _, id := range wrong {
		v.differs("the properties of node %q are not those of its place in the tree", v.name(g.Sum, nodeOf[id]))
	}
	for _, id := range strays {
		v.differs("the node with id %d has properties of the tree, but is not selected", id)
	}
	return nil
}

// checkCactus can compare with a fresh result, since a cactus has just one normal form.
func (v *Verdict) checkCactus(ctx context.Context, job writeback.Job, g *connector.Graph, stored *writeback.Stored) error {
	var scope Narrowing
	_ = json.Unmarshal(job.CactusScope, &scope) // a damaged one shows as a difference
	cacti, err := BuildCacti(ctx, g.Family, scope)
	if err != nil && !errors.Is(err, fault.ErrInput) {
		return err
	}
	if err != nil || stored.Plan(&writeback.Result{Family: g.Family, IDs: g.IDs, Cacti: cacti}).Changes.Cactus > 0 {
		v.differs("the stored cactus is not that of the graph: run cactus --write")
	}
	return nil
}

func (v *Verdict) treeOfJob(g *connector.Graph, stored *writeback.Stored, nodeOf map[int64]graph.Node) (tree storedTree) {
	var weights []any
	for _, e := range stored.Edges() {
		child, hasChild := nodeOf[e.Child]
		parent, hasParent := nodeOf[e.Parent]
		switch {
		case (!hasChild || !hasParent) && e.ID < 0:
			v.differs("the tree edge from the node with id %d has an end that is gone or not selected", e.Child)
		case !hasChild || !hasParent:
			v.differs("the tree relationship with id %d has an end that is not selected", e.ID)
		case !e.Own:
			v.differs("the tree relationship from %q to %q was not written by this job", v.name(g.Sum, child), v.name(g.Sum, parent))
		default:
			tree.edges, weights = append(tree.edges, treecheck.Edge{U: child, V: parent}), append(weights, e.Weight)
		}
	}
	tree.weighs = func(i int, units int64) (string, bool) {
		return fmt.Sprint(weights[i]), weights[i] == writeback.Weight(g.Scale, units) || weights[i] == g.Scale.Float(units)
	}
	return tree
}

// VerifyFiles checks that the tree in a folder is a cut tree of the source's graph.
func (e Env) VerifyFiles(ctx context.Context, dir string, source Source, solving Solving) (*Verdict, error) {
	rows, err := outdir.ReadTree(dir)
	if err != nil {
		return nil, err
	}
	g, err := e.Read(ctx, source)
	if err != nil {
		return nil, err
	}
	v, nodeOf := &Verdict{OK: true, Details: []string{}, captions: e.Captions}, nodesByName(g.Sum)
	var tree storedTree
	var weights []string
	for _, row := range rows {
		child, hasChild := nodeOf[row.Child]
		parent, hasParent := nodeOf[row.Parent]
		if !hasChild || !hasParent {
			v.differs("the tree edge from %q to %q has an end that is not in the graph", row.Child, row.Parent)
			continue
		}
		tree.edges, weights = append(tree.edges, treecheck.Edge{U: child, V: parent}), append(weights, row.Weight)
	}
	tree.weighs = func(i int, units int64) (string, bool) {
		stored, err := graph.ParseDecimal(weights[i])
		wanted, _ := graph.ParseDecimal(g.Scale.Format(units))
		return weights[i], err == nil && stored == wanted
	}
	_, err = e.verifyTree(ctx, v, g, tree, solving)
	return v, err
}

func nodesByName(g *graph.Graph) map[string]graph.Node {
	nodes := make(map[string]graph.Node, g.NumNodes())
	for v := range graph.Node(g.NumNodes()) {
		nodes[g.Name(v)] = v
	}
	return nodes
}

// verifyTree takes each edge's cut from the checker, which shares no code with the
// solver, and the minimum for its ends from a fresh tree, which it returns. It gives the
// edges the weights of their cuts.
func (e Env) verifyTree(ctx context.Context, v *Verdict, g *connector.Graph, tree storedTree, solving Solving) (*cuttree.Tree, error) {
	v.TreeEdges = len(tree.edges)
	fresh, err := e.BuildTree(ctx, g.Family, solving)
	if err != nil {
		return fresh, err
	}
	edges := make([]treecheck.Edge, 0, g.Sum.NumEdges())
	for edge := range g.Sum.Edges() {
		edges = append(edges, treecheck.Edge(edge))
	}
	cuts, err := treecheck.CutWeights(g.Sum.NumNodes(), edges, tree.edges)
	if flaw := (*treecheck.Flaw)(nil); errors.As(err, &flaw) {
		v.differs("nodes %q and %q %s", v.name(g.Sum, flaw.U), v.name(g.Sum, flaw.V), flaw.Problem)
		v.nameMissing(g.Sum, fresh.Edges(), tree.edges)
		return fresh, nil
	}
	for i, edge := range tree.edges {
		child, parent := v.name(g.Sum, edge.U), v.name(g.Sum, edge.V)
		tree.edges[i].Weight = cuts[i]
		least, err := fresh.Value(edge.U, edge.V)
		if err != nil {
			return fresh, err
		}
		if stored, same := tree.weighs(i, cuts[i]); !same {
			v.differs("the tree edge from %q to %q weighs %s, but its cut weighs %s", child, parent, stored, g.Scale.Format(cuts[i]))
		} else if least != cuts[i] {
			v.differs("the tree edge from %q to %q weighs %s, but a cut of %s parts them", child, parent, stored, g.Scale.Format(least))
		}
	}
	return fresh, err
}

// nameMissing names the fresh edges of the children that have no stored parent.
func (v *Verdict) nameMissing(g *graph.Graph, fresh []graph.Edge, stored []treecheck.Edge) {
	hasParent := make([]bool, g.NumNodes())
	for _, e := range stored {
		hasParent[e.U] = true
	}
	for _, e := range fresh {
		if !hasParent[e.U] {
			v.differs("the tree edge from %q to %q is missing", v.name(g, e.U), v.name(g, e.V))
		}
	}
}
