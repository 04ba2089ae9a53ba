package job

import (
	"context"

	"ghsync/job/internal/outdir"
	"ghsync/solver/graph"
)

func (r Runner) verifyFolder(ctx context.Context, opts VerifyOptions) (*Verdict, error) {
	rows, err := outdir.ReadTree(opts.Folder)
	if err != nil {
		return nil, err
	}
	g, err := r.Read(ctx, opts.Source)
	if err != nil {
		return nil, err
	}
	fresh, err := r.Tree(ctx, g.Family, opts.Solving)
	if err != nil {
		return nil, err
	}

	in := inspect(g)
	nodeOf := outdir.NodesByName(g.Sum)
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
	if _, err := in.checkTree(found, fresh); err != nil {
		return nil, err
	}
	return &in.verdict, nil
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
