package outdir

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"ghsync/internal/spreadsheet"
	"ghsync/solver/cluster"
	"ghsync/solver/graph"
)

var (
	clusterColumns = []string{
		"node", "cluster", "path", "size", "min_cut", "coarse", "fine", "steadiness", "drifts_to",
	}
	conductanceColumns = []string{"cluster", "window", "conductance"}
)

// measures are a cluster's size and minimum cut, as the file has them.
type measures struct{ size, minCut string }

func measuresOf(c cluster.Cluster, scale graph.Scale) measures {
	return measures{size: strconv.Itoa(c.Size), minCut: scale.Format(c.MinCut)}
}

func writeClusters(dir string, f graph.Family, c *cluster.Clustering, workers int) error {
	// All nodes of a cluster share these cells, so they are formatted once.
	type sharedCells struct {
		id, path string
		measures
	}
	shared := make([]sharedCells, len(c.Clusters))
	for i, each := range c.Clusters {
		shared[i] = sharedCells{
			id:       formatID(each.ID),
			path:     strings.Trim(fmt.Sprint(each.Path), "[]"),
			measures: measuresOf(each, f.Scale),
		}
	}

	return writeCSV(filepath.Join(dir, clustersFile), clusterColumns, len(c.Of), workers, func(out rowWriter, v int) {
		own := &shared[c.Of[v]]
		out.row(
			spreadsheet.Escape(f.Sum.Name(graph.Node(v))),
			own.id, own.path, own.size, own.minCut,
			formatID(c.Coarse[v]), formatID(c.Fine[v]),
			formatShare(c.Steadiness[v]), formatID(c.DriftsTo[v]),
		)
	})
}

// conductanceRow is a row of the file of conductances.
type conductanceRow struct{ cluster, window, conductance string }

func conductanceRowOf(f graph.Family, id int64, in cluster.Conductance) conductanceRow {
	return conductanceRow{
		cluster:     formatID(id),
		window:      spreadsheet.Escape(f.WindowLabel(in.Window)),
		conductance: formatShare(in.Value),
	}
}

func writeConductance(dir string, f graph.Family, c *cluster.Clustering, workers int) error {
	path := filepath.Join(dir, conductanceFile)
	return writeCSV(path, conductanceColumns, len(c.Clusters), workers, func(out rowWriter, i int) {
		for _, in := range c.Clusters[i].Conductance {
			row := conductanceRowOf(f, c.Clusters[i].ID, in)
			out.row(row.cluster, row.window, row.conductance)
		}
	})
}

// formatID leaves the cell empty for no cluster.
func formatID(id int64) string {
	if id < 0 {
		return ""
	}
	return strconv.FormatInt(id, 10)
}

func formatShare(x float64) string { return strconv.FormatFloat(x, 'g', 6, 64) }
