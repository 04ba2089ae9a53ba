// Package outdir keeps a result as files in a folder.
package outdir

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"ghsync/internal/atomicfile"
	"ghsync/internal/edgefile"
	"ghsync/internal/fault"
	"ghsync/solver/cluster"
	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
)

const (
	format       = 1
	manifestFile = "ghsync.json"
	treeFile     = "tree.csv"
	clustersFile = "clusters.csv"
)

type manifest struct {
	Format    int             `json:"format"`
	Selection json.RawMessage `json:"selection"`
}

// Check refuses a folder that is none, that a newer release wrote, or in which the
// input would be overwritten.
func Check(dir, input string) error {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return fault.Inputf("--output %s is a file, not a folder", dir)
	}
	if in, err := os.Stat(input); err == nil {
		for _, name := range []string{treeFile, clustersFile, manifestFile} {
			if out, err := os.Stat(filepath.Join(dir, name)); err == nil && os.SameFile(in, out) {
				return fault.Inputf("--output %s would overwrite the input: choose another folder", dir)
			}
		}
	}
	return checkFormat(dir)
}

func checkFormat(dir string) error {
	path := filepath.Join(dir, manifestFile)
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	var m manifest
	if json.Unmarshal(text, &m) != nil || m.Format < 1 {
		return fault.Inputf("%s was not written by ghsync: choose another folder", path)
	}
	if m.Format > format {
		return fmt.Errorf("%s is in format %d, and this ghsync knows formats up to %d: upgrade ghsync", dir, m.Format, format)
	}
	return nil
}

// Write replaces the files of the parts that are not nil, each one whole or not at all.
func Write(dir string, selection json.RawMessage, f graph.Family, tree *cuttree.Tree, clusters *cluster.Clustering) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return fmt.Errorf("--output: %w", err)
	}
	if tree != nil {
		edges := tree.Edges()
		if err := writeCSV(filepath.Join(dir, treeFile), []string{"source", "target", "weight"}, len(edges), func(i int) []string {
			return []string{f.Sum.Name(edges[i].U), f.Sum.Name(edges[i].V), f.Scale.Format(edges[i].Weight)}
		}); err != nil {
			return err
		}
	}
	if clusters != nil {
		if err := writeCSV(filepath.Join(dir, clustersFile), []string{"node", "cluster", "path"}, len(clusters.Of), func(v int) []string {
			c := clusters.Clusters[clusters.Of[v]]
			return []string{f.Sum.Name(graph.Node(v)), strconv.FormatInt(c.ID, 10), formatPath(c.Path)}
		}); err != nil {
			return err
		}
	}
	return atomicfile.Write(filepath.Join(dir, manifestFile), func(w io.Writer) error {
		return json.NewEncoder(w).Encode(manifest{format, selection})
	})
}

func formatPath(path []int64) string {
	ids := make([]string, len(path))
	for i, id := range path {
		ids[i] = strconv.FormatInt(id, 10)
	}
	return strings.Join(ids, " ")
}

func writeCSV(path string, header []string, rows int, row func(i int) []string) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		out := csv.NewWriter(w)
		err := out.Write(header)
		for i := 0; i < rows && err == nil; i++ {
			err = out.Write(row(i))
		}
		out.Flush()
		return out.Error()
	})
}

// TreeRow is a row of the tree's file.
type TreeRow struct{ Child, Parent, Weight string }

// ReadTree returns the tree in a folder.
func ReadTree(ctx context.Context, dir string) (rows []TreeRow, err error) {
	if err := checkFormat(dir); err != nil {
		return nil, err
	}
	text, err := os.Open(filepath.Join(dir, treeFile))
	if err != nil {
		return nil, fault.Inputf("--output: %w", err)
	}
	defer text.Close()
	file, err := edgefile.Open(text)
	if err == nil {
		weight := file.Column("weight")
		err = file.Each(ctx, func(row edgefile.Row) error {
			rows = append(rows, TreeRow{row.Source, row.Target, row.Cell(weight)})
			return nil
		})
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", text.Name(), err)
	}
	return rows, nil
}
