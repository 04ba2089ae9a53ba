package job

import (
	"context"

	"ghsync/job/internal/outdir"
	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
)

func (r Runner) verifyFolder(ctx context.Context, opts VerifyOptions) (*Verdict, error) {
	// The tree is read first, so that a wrong folder is refused before a large graph is read.
	rows, treeErr := outdir.ReadTree(opts.Folder)
	if treeErr != nil && !outdir.HasSeals(opts.Folder) {
		return nil, treeErr
	}
	g, err := r.Read(ctx, opts.Source)
	if err != nil {
		return nil, err
	}
	tree, clusters, err := outdir.Conditions(opts.Folder, g.Family)
	if err != nil {
		return nil, err
	}

	in := inspect(g)
	switch {
	case tree.Outdated:
		in.note("tree.csv is outdated, since the last sync left the tree out")
	case treeErr != nil && tree.Sealed:
		in.differs("%v", treeErr)
	case treeErr == nil:
		fresh, err := r.Tree(ctx, g.Family, opts.Solving)
		if err != nil {
			return nil, err
		}
		if err := in.checkTreeFile(rows, fresh); err != nil {
			return nil, err
		}
	}
	in.checkClusterFiles(clusters)
	return &in.verdict, nil
}

func (in *inspection) checkClusterFiles(clusters outdir.Condition) {
	if clusters.Outdated {
		in.note("clusters.csv is outdated, since the last sync left the clusters out")
		return
	}
	for _, name := range clusters.Altered {
		in.differs("%s is not as the last sync left it", name)
	}
	if clusters.Sealed && !clusters.OfGraph {
		in.differs("clusters.csv was computed from another graph")
	}
}

// checkTreeFile lets any correct cut tree pass, also after a spreadsheet has saved the file.
func (in *inspection) checkTreeFile(rows []outdir.TreeRow, fresh *cuttree.Tree) error {
	nodeOf := outdir.NodesByName(in.graph.Sum)
	var found []foundEdge
	for _, row := range rows {
		child, hasChild := nodeOf[row.Child]
		parent, hasParent := nodeOf[row.Parent]
		if !hasChild || !hasParent {
			in.differs("the tree edge from %q to %q has an end that is not in the graph", row.Child, row.Parent)
			continue
		}
		found = append(found, foundEdge{child: child, parent: parent, weight: cellWeight(row.Weight)})
	}
	_, err := in.checkTree(found, fresh)
	return err
}

// cellWeight is a weight in a CSV file.
type cellWeight string

func (w cellWeight) String() string { return string(w) }

// equals compares numbers, not texts, since a spreadsheet may have saved 2 as 2.0.
func (w cellWeight) equals(scale graph.Scale, units int64) bool {
	stored, err := graph.ParseDecimal(string(w))
	wanted, _ := graph.ParseDecimal(scale.Format(units))
	return err == nil && stored == wanted
}
