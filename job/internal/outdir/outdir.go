// Package outdir keeps a result as files in a folder. docs/data-model.md describes the files.
package outdir

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"ghsync/internal/atomicfile"
	"ghsync/internal/fault"
	"ghsync/solver/cluster"
	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
)

// The files in a folder.
const (
	manifestFile    = "ghsync.json"
	memoFile        = "ghsync-memo.json"
	treeFile        = "tree.csv"
	clustersFile    = "clusters.csv"
	conductanceFile = "conductance.csv"
)

// Check refuses a path that is no folder, a folder in an unknown format, and a folder in which
// the input would be overwritten. A folder that does not exist yet is fine.
func Check(dir, input string) error {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return fault.Inputf("--output %s is a file, not a folder", dir)
	}
	for _, name := range []string{treeFile, clustersFile, conductanceFile, manifestFile} {
		if sameFile(input, filepath.Join(dir, name)) {
			return fault.Inputf("--output %s would overwrite the input: choose another folder", dir)
		}
	}
	_, err := readManifest(dir)
	return err
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// Result is what goes into a folder.
type Result struct {
	// Source says which graph was read, and Memo is for the next run. Both are JSON.
	Source, Memo json.RawMessage
	Family       graph.Family
	// The files of a part that is nil stay as they are.
	Tree     *cuttree.Tree
	Clusters *cluster.Clustering
}

// Write stores a result, on up to so many goroutines. Each file is replaced whole or not at all.
func Write(dir string, result Result, workers int) error {
	m, err := readManifest(dir)
	if err != nil {
		return fmt.Errorf("--output: %w", err)
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return fmt.Errorf("--output: %w", err)
	}

	digest := digestOf(result.Family)
	if err := m.storeTree(dir, digest, result, workers); err != nil {
		return err
	}
	if err := m.storeClusters(dir, digest, result, workers); err != nil {
		return err
	}

	m.Format = format
	m.Selection = result.Source
	if err := writeManifest(dir, m); err != nil {
		return err
	}
	return atomicfile.Write(filepath.Join(dir, memoFile), func(w io.Writer) error {
		_, err := w.Write(result.Memo)
		return err
	})
}

// storeTree writes the tree, if the result has one, and notes the state of its file.
func (m *manifest) storeTree(dir, graphDigest string, result Result, workers int) error {
	if result.Tree == nil {
		m.Tree.noteLeftOut(dir, graphDigest)
		return nil
	}
	if err := writeTree(dir, result.Family, result.Tree, workers); err != nil {
		return err
	}
	m.Tree = newSeal(dir, graphDigest, treeFile)
	return nil
}

// storeClusters does the same for the clusters.
func (m *manifest) storeClusters(dir, graphDigest string, result Result, workers int) error {
	if result.Clusters == nil {
		m.Clusters.noteLeftOut(dir, graphDigest)
		return nil
	}
	if err := writeClusters(dir, result.Family, result.Clusters, workers); err != nil {
		return err
	}
	if err := writeConductance(dir, result.Family, result.Clusters, workers); err != nil {
		return err
	}

	m.Clusters = newSeal(dir, graphDigest, clustersFile, conductanceFile)
	m.NextCluster = result.Clusters.NextID
	m.ClusterMethod = clusterMethod
	m.KeptClusters = result.Clusters.Kept
	return nil
}

// ReadMemo returns the [Result.Memo] and the [Result.Source] of the last write.
// Each is nil if it is not there, or cannot be read.
func ReadMemo(dir string) (memo, source json.RawMessage) {
	m, _ := readManifest(dir)
	memo, _ = os.ReadFile(filepath.Join(dir, memoFile))
	return memo, m.Selection
}

// NodesByName indexes a graph by the names under which the files know its nodes.
func NodesByName(g *graph.Graph) map[string]graph.Node {
	nodes := make(map[string]graph.Node, g.NumNodes())
	for v := range graph.Node(g.NumNodes()) {
		nodes[g.Name(v)] = v
	}
	return nodes
}
