package outdir

import (
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"strconv"

	"ghsync/internal/atomicfile"
)

const memoFile = "ghsync-memo.json"

// ReadMemo returns what the last run left in a folder for the next, and the selection that
// it read. Either is nil if it is not there.
func ReadMemo(dir string) (memo, selection json.RawMessage) {
	m, _ := readManifest(dir)
	memo, _ = os.ReadFile(filepath.Join(dir, memoFile))
	return memo, m.Selection
}

// WriteMemo leaves a memo beside a result.
func WriteMemo(dir string, memo json.RawMessage) error {
	return atomicfile.Write(filepath.Join(dir, memoFile), func(w io.Writer) error {
		_, err := w.Write(memo)
		return err
	})
}

// ClusterSizes counts the rows of each cluster in a file of clusters.
func ClusterSizes(file string) (map[int64]int, error) {
	_, rows, err := readCSV(file, "node", "cluster")
	sizes := map[int64]int{}
	for _, row := range rows {
		if id, err := strconv.ParseInt(row[1], 10, 64); err == nil {
			sizes[id]++
		}
	}
	return sizes, err
}
