package outdir

import (
	"path/filepath"

	"ghsync/internal/spreadsheet"
	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
)

var treeColumns = []string{"source", "target", "weight"}

func writeTree(dir string, f graph.Family, tree *cuttree.Tree, workers int) error {
	edges := tree.Edges()
	return writeCSV(filepath.Join(dir, treeFile), treeColumns, len(edges), workers, func(out rowWriter, i int) {
		edge := edges[i]
		child := spreadsheet.Escape(f.Sum.Name(edge.U))
		parent := spreadsheet.Escape(f.Sum.Name(edge.V))
		out.row(child, parent, f.Scale.Format(edge.Weight))
	})
}

// TreeRow is a row of the tree's file.
type TreeRow struct{ Child, Parent, Weight string }

// ReadTree returns the tree in a folder.
func ReadTree(dir string) ([]TreeRow, error) {
	if _, err := readManifest(dir); err != nil {
		return nil, err
	}
	file, err := readCSV(filepath.Join(dir, treeFile), treeColumns)
	if err != nil {
		return nil, err
	}
	tree := make([]TreeRow, len(file.rows))
	for i, row := range file.rows {
		tree[i] = TreeRow{
			Child:  spreadsheet.Unescape(file.cell(row, "source")),
			Parent: spreadsheet.Unescape(file.cell(row, "target")),
			Weight: file.cell(row, "weight"),
		}
	}
	return tree, nil
}
