package outdir

import (
	"fmt"
	"hash/crc32"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"ghsync/internal/stablehash"
	"ghsync/solver/graph"
)

// seal describes the files of one part, as the last sync left them.
type seal struct {
	// Graph is the digest of the graph that the part was computed from.
	Graph string `json:"graph"`
	// Files holds the checksum of each file, by the file's name.
	Files map[string]string `json:"files"`
	// Outdated says that a later sync has left the part out, though it was no longer right.
	Outdated bool `json:"outdated,omitempty"`
}

func newSeal(dir, graphDigest string, files ...string) *seal {
	s := &seal{Graph: graphDigest, Files: map[string]string{}}
	for _, name := range files {
		s.Files[name] = checksumOf(filepath.Join(dir, name))
	}
	return s
}

// checksumOf returns "" for a file that cannot be read.
func checksumOf(path string) string {
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()

	checksum := crc32.NewIEEE()
	if _, err := io.Copy(checksum, file); err != nil {
		return ""
	}
	return fmt.Sprintf("%08x", checksum.Sum32())
}

// digestOf identifies a graph by its names and edges, in whatever order those come.
func digestOf(f graph.Family) string {
	digest := uint64(f.Scale.Decimals)
	ofName := make([]uint64, f.Sum.NumNodes())
	for v := range ofName {
		ofName[v] = stablehash.Mix(stablehash.String(f.Sum.Name(graph.Node(v))))
		digest += ofName[v]
	}
	for edge := range f.Sum.Edges() {
		ends := stablehash.Mix(ofName[edge.U] + ofName[edge.V])
		digest += stablehash.Mix(ends + uint64(edge.Weight))
	}
	return fmt.Sprintf("%016x", digest)
}

// Condition says how far the files of one part can be trusted.
type Condition struct {
	// Sealed says that the manifest describes the part. The other fields are empty if it does not.
	Sealed bool
	// Outdated says that the last sync left the part out, though it was no longer right.
	Outdated bool
	// OfGraph says that the part was computed from the given graph.
	OfGraph bool
	// Altered names the files that have been changed or removed.
	Altered []string
}

func (s *seal) condition(dir, graphDigest string) Condition {
	if s == nil {
		return Condition{}
	}
	c := Condition{Sealed: true, Outdated: s.Outdated, OfGraph: s.Graph == graphDigest}
	for _, name := range slices.Sorted(maps.Keys(s.Files)) {
		isOwnFile := name == treeFile || name == clustersFile || name == conductanceFile
		if isOwnFile && checksumOf(filepath.Join(dir, name)) != s.Files[name] {
			c.Altered = append(c.Altered, name)
		}
	}
	return c
}

// noteLeftOut is for a part that a sync does not write.
func (s *seal) noteLeftOut(dir, graphDigest string) {
	if s != nil {
		c := s.condition(dir, graphDigest)
		s.Outdated = !c.OfGraph || c.Altered != nil
	}
}

// Conditions compares the two parts in a folder with its manifest, and with a graph.
func Conditions(dir string, f graph.Family) (tree, clusters Condition, err error) {
	m, err := readManifest(dir)
	if err != nil {
		return tree, clusters, err
	}
	digest := digestOf(f)
	return m.Tree.condition(dir, digest), m.Clusters.condition(dir, digest), nil
}

// HasSeals reports whether a folder's manifest describes any of its files.
func HasSeals(dir string) bool {
	m, _ := readManifest(dir)
	return m.Tree != nil || m.Clusters != nil
}
