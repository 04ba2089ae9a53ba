package outdir

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"ghsync/internal/atomicfile"
	"ghsync/internal/fault"
)

// format is the version of the files that this package writes.
const format = 1

// clusterMethod is the version of the method that finds clusters. It rises whenever the same graph
// would get other clusters, so that those of an earlier version are inherited and not revised.
const clusterMethod = 1

// manifest describes a folder's files.
type manifest struct {
	Format    int             `json:"format"`
	Selection json.RawMessage `json:"selection"`
	// NextCluster is the lowest number that no cluster has ever had.
	NextCluster int64 `json:"next_cluster,omitempty"`
	// ClusterMethod is the [clusterMethod] of the program that wrote the clusters.
	ClusterMethod int `json:"cluster_method,omitempty"`
	// KeptClusters says that the clusters are still inherited ones. See [Clusters.Inherited].
	KeptClusters bool `json:"kept_clusters,omitempty"`
	// Tree and Clusters are nil for a part that was never written, or only by an older release.
	Tree     *seal `json:"tree,omitempty"`
	Clusters *seal `json:"clusters,omitempty"`
}

// readManifest returns the zero manifest for a folder that has none.
func readManifest(dir string) (m manifest, err error) {
	path := filepath.Join(dir, manifestFile)
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return m, nil
	}
	if err != nil {
		return m, err
	}

	err = json.Unmarshal(text, &m)
	if err != nil || m.Format < 1 {
		return m, fault.Inputf("%s was not written by ghsync: choose another folder", path)
	}
	if m.Format > format {
		return m, fmt.Errorf("%s is in format %d, and this ghsync knows formats up to %d: upgrade ghsync",
			dir, m.Format, format)
	}
	return m, nil
}

func writeManifest(dir string, m manifest) error {
	return atomicfile.Write(filepath.Join(dir, manifestFile), func(w io.Writer) error {
		return json.NewEncoder(w).Encode(m)
	})
}
