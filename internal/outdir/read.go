package outdir

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strconv"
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

// ReadClusters returns the path of each node in a file of clusters, and the lowest
// number that was never used, if the manifest beside the file knows it.
func ReadClusters(file string) (paths map[string][]int64, next int64, err error) {
	m, err := readManifest(filepath.Dir(file))
	if err != nil {
		return nil, 0, err
	}
	header, rows, err := readCSV(file, "node", "cluster")
	paths, next = make(map[string][]int64, len(rows)), m.NextCluster
	for i, row := range rows {
		words := []string{row[1]}
		if column := slices.Index(header, "path"); column >= 0 && strings.HasSuffix(" "+row[column], " "+row[1]) {
			words = strings.Fields(row[column])
		}
		var path []int64
		for _, word := range words {
			id, err := strconv.ParseUint(word, 10, 62)
			if err != nil {
				return nil, 0, fault.Inputf("%s, line %d: the cluster %.40q is not a whole number of zero or more", file, i+2, word)
			}
			path, next = append(path, int64(id)), max(next, int64(id)+1)
		}
		paths[unescape(row[0])] = path
	}
	return paths, next, err
}
