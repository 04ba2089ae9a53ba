package outdir

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ghsync/internal/fault"
)

// readCSV returns the rows of a file whose header starts with the given columns.
func readCSV(path string, columns ...string) (header []string, rows [][]string, err error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, nil, fault.Mark(fault.ErrInput, err)
	}
	if rows, err = csv.NewReader(strings.NewReader(strings.TrimPrefix(string(text), "\ufeff"))).ReadAll(); err != nil {
		return nil, nil, fault.Inputf("%s: %w", path, err)
	}
	if len(rows) == 0 || len(rows[0]) < len(columns) || !slices.Equal(rows[0][:len(columns)], columns) {
		return nil, nil, fault.Inputf("%s must start with the header %s", path, strings.Join(columns, ","))
	}
	return rows[0], rows[1:], nil
}

// TreeRow is a row of the tree's file.
type TreeRow struct{ Child, Parent, Weight string }

// ReadTree returns the tree in a folder.
func ReadTree(dir string) (tree []TreeRow, err error) {
	if _, err := readManifest(dir); err != nil {
		return nil, err
	}
	_, rows, err := readCSV(filepath.Join(dir, treeFile), "source", "target", "weight")
	for _, row := range rows {
		tree = append(tree, TreeRow{unescape(row[0]), unescape(row[1]), row[2]})
	}
	return tree, err
}
