// Package outdir keeps a result as files in a folder.
package outdir

import (
	"cmp"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"ghsync/internal/atomicfile"
	"ghsync/internal/fault"
	"ghsync/solver/cluster"
	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
)

const (
	format          = 1
	manifestFile    = "ghsync.json"
	treeFile        = "tree.csv"
	clustersFile    = "clusters.csv"
	conductanceFile = "conductance.csv"
)

type manifest struct {
	Format      int             `json:"format"`
	Selection   json.RawMessage `json:"selection"`
	NextCluster int64           `json:"next_cluster,omitempty"`
	// KeptClusters says that the clusters are still those of a release without levels.
	KeptClusters bool `json:"kept_clusters,omitempty"`
}

// Check refuses a folder that is none, that a newer release wrote, or in which the
// input would be overwritten.
func Check(dir, input string) error {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return fault.Inputf("--output %s is a file, not a folder", dir)
	}
	if in, err := os.Stat(input); err == nil {
		for _, name := range []string{treeFile, clustersFile, conductanceFile, manifestFile} {
			if out, err := os.Stat(filepath.Join(dir, name)); err == nil && os.SameFile(in, out) {
				return fault.Inputf("--output %s would overwrite the input: choose another folder", dir)
			}
		}
	}
	_, err := readManifest(dir)
	return err
}

// readManifest returns the zero manifest for a folder that has none.
func readManifest(dir string) (m manifest, err error) {
	path := filepath.Join(dir, manifestFile)
	text, err := os.ReadFile(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return m, nil
	case err != nil:
		return m, err
	case json.Unmarshal(text, &m) != nil || m.Format < 1:
		return m, fault.Inputf("%s was not written by ghsync: choose another folder", path)
	case m.Format > format:
		return m, fmt.Errorf("%s is in format %d, and this ghsync knows formats up to %d: upgrade ghsync", dir, m.Format, format)
	}
	return m, nil
}

// Write replaces the files of the parts that are not nil, each one whole or not at all.
func Write(dir string, selection json.RawMessage, f graph.Family, tree *cuttree.Tree, clusters *cluster.Clustering, workers int) error {
	m, err := readManifest(dir)
	if err = cmp.Or(err, os.MkdirAll(dir, 0o777)); err != nil {
		return fmt.Errorf("--output: %w", err)
	}
	if tree != nil {
		edges := tree.Edges()
		err = writeCSV(filepath.Join(dir, treeFile), "source,target,weight", len(edges), workers, func(out *csv.Writer, from, to int) {
			for _, e := range edges[from:to] {
				row(out, escape(f.Sum.Name(e.U)), escape(f.Sum.Name(e.V)), f.Scale.Format(e.Weight))
			}
		})
	}
	if clusters != nil && err == nil {
		m.NextCluster, m.KeptClusters, err = clusters.NextID, clusters.Kept, writeClusters(dir, f, clusters, workers)
	}
	if err != nil {
		return err
	}
	m.Format, m.Selection = format, selection
	return atomicfile.Write(filepath.Join(dir, manifestFile), func(w io.Writer) error { return json.NewEncoder(w).Encode(m) })
}
