package outdir

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"ghsync/internal/fault"
	"ghsync/internal/spreadsheet"
	"ghsync/solver/cluster"
	"ghsync/solver/graph"
)

// noCluster is the ID of a level at which a node has no cluster.
const noCluster = -1

// Clusters is a file of clusters, matched with the nodes of a graph by name.
type Clusters struct {
	// Paths holds each node's path, which is nil for a node that the file lacks.
	Paths [][]int64
	// Coarse and Fine hold each node's cluster at those levels, or -1.
	Coarse, Fine []int64
	// Sizes counts the rows of each cluster. That includes nodes which the graph lacks.
	Sizes map[int64]int
	// Next is the lowest ID that was never used, as far as the folder knows.
	Next int64
	// Inherited says that the clusters were computed by another version of the method, and have been kept since.
	Inherited bool

	dir      string
	measures []measures // of each node's cluster
	rowCount int
}

// ReadClusters reads a file of clusters. Only the columns node and cluster are required.
func ReadClusters(path string, g *graph.Graph) (*Clusters, error) {
	dir := filepath.Dir(path)
	m, err := readManifest(dir)
	if err != nil {
		return nil, err
	}
	file, err := readCSV(path, []string{"node", "cluster"})
	if err != nil {
		return nil, err
	}

	n := g.NumNodes()
	byOtherMethod := m.Format > 0 && m.ClusterMethod != clusterMethod
	c := &Clusters{
		Paths:     make([][]int64, n),
		Coarse:    slices.Repeat([]int64{noCluster}, n),
		Fine:      slices.Repeat([]int64{noCluster}, n),
		Sizes:     map[int64]int{},
		Next:      m.NextCluster,
		Inherited: m.KeptClusters || byOtherMethod,
		dir:       dir,
		measures:  make([]measures, n),
		rowCount:  len(file.rows),
	}
	nodes := NodesByName(g)
	for i, row := range file.rows {
		ids, err := parseIDs(file, row)
		if err != nil {
			const firstRowLine = 2
			return nil, fault.Inputf("%s, line %d: %w", path, firstRowLine+i, err)
		}
		c.Sizes[ids.path[len(ids.path)-1]]++
		highest := max(slices.Max(ids.path), ids.coarse, ids.fine)
		c.Next = max(c.Next, highest+1)

		v, inGraph := nodes[spreadsheet.Unescape(file.cell(row, "node"))]
		if !inGraph {
			continue
		}
		c.Paths[v] = ids.path
		c.Coarse[v] = ids.coarse
		c.Fine[v] = ids.fine
		c.measures[v] = measures{size: file.cell(row, "size"), minCut: file.cell(row, "min_cut")}
	}
	return c, nil
}

// rowIDs are the clusters that one row names.
type rowIDs struct {
	path         []int64
	coarse, fine int64
}

func parseIDs(file csvFile, row []string) (ids rowIDs, err error) {
	// A path counts only if it ends in the row's cluster, which someone may have edited.
	own := file.cell(row, "cluster")
	words := strings.Fields(file.cell(row, "path"))
	if len(words) == 0 || words[len(words)-1] != own {
		words = []string{own}
	}
	for _, word := range words {
		id, err := parseID(word)
		if err != nil {
			return ids, err
		}
		ids.path = append(ids.path, id)
	}

	ids.coarse, err = parseLevel(file.cell(row, "coarse"))
	if err != nil {
		return ids, err
	}
	ids.fine, err = parseLevel(file.cell(row, "fine"))
	return ids, err
}

func parseLevel(cell string) (int64, error) {
	if cell == "" {
		return noCluster, nil
	}
	return parseID(cell)
}

func parseID(word string) (int64, error) {
	const bits = 62 // This leaves room for the IDs of new clusters.
	id, err := strconv.ParseUint(word, 10, bits)
	if err != nil {
		return 0, fmt.Errorf("the cluster %.40q is not a whole number of zero or more", word)
	}
	return int64(id), nil
}

// MeasuredAs reports whether the folder holds just the sizes, minimum cuts and conductances that
// the same clusters have now. If so, the graph has not changed in any way that the clusters show.
func (c *Clusters) MeasuredAs(f graph.Family, now *cluster.Clustering) bool {
	if c.rowCount != len(now.Of) {
		return false
	}
	for v, i := range now.Of {
		if c.measures[v] != measuresOf(now.Clusters[i], f.Scale) {
			return false
		}
	}

	file, err := readCSV(filepath.Join(c.dir, conductanceFile), conductanceColumns)
	if err != nil {
		return false
	}
	stored := map[conductanceRow]bool{}
	for _, row := range file.rows {
		stored[conductanceRow{
			cluster:     file.cell(row, "cluster"),
			window:      file.cell(row, "window"),
			conductance: file.cell(row, "conductance"),
		}] = true
	}
	measured := map[conductanceRow]bool{}
	for _, each := range now.Clusters {
		for _, in := range each.Conductance {
			measured[conductanceRowOf(f, each.ID, in)] = true
		}
	}
	return maps.Equal(stored, measured)
}
