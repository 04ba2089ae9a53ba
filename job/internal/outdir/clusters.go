package outdir

import (
	"encoding/csv"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"ghsync/internal/fault"
	"ghsync/solver/cluster"
	"ghsync/solver/graph"
)

func writeClusters(dir string, f graph.Family, c *cluster.Clustering, workers int) error {
	shared := make([][4]string, len(c.Clusters))
	for i, each := range c.Clusters {
		shared[i] = [4]string{formatID(each.ID), strings.Trim(fmt.Sprint(each.Path), "[]"), strconv.Itoa(each.Size), f.Scale.Format(each.MinCut)}
	}
	const header = "node,cluster,path,size,min_cut,coarse,fine,steadiness,drifts_to"
	err := writeCSV(filepath.Join(dir, clustersFile), header, len(c.Of), workers, func(out *csv.Writer, from, to int) {
		for v := from; v < to; v++ {
			own := &shared[c.Of[v]]
			row(out, escape(f.Sum.Name(graph.Node(v))), own[0], own[1], own[2], own[3],
				formatID(c.Coarse[v]), formatID(c.Fine[v]), formatShare(c.Steadiness[v]), formatID(c.DriftsTo[v]))
		}
	})
	if err != nil {
		return err
	}
	return writeCSV(filepath.Join(dir, conductanceFile), "cluster,window,conductance", len(c.Clusters), workers, func(out *csv.Writer, from, to int) {
		conductanceRows(f, c.Clusters[from:to], func(cells ...string) { row(out, cells...) })
	})
}

func conductanceRows(f graph.Family, clusters []cluster.Cluster, row func(...string)) {
	for _, each := range clusters {
		for _, in := range each.Conductance {
			row(formatID(each.ID), escape(f.WindowLabel(in.Window)), formatShare(in.Value))
		}
	}
}

// formatID leaves the cell empty for none.
func formatID(id int64) string {
	if id < 0 {
		return ""
	}
	return strconv.FormatInt(id, 10)
}

func formatShare(x float64) string { return strconv.FormatFloat(x, 'g', 6, 64) }

// Clusters is a file of clusters, as read for a graph.
type Clusters struct {
	// Paths, Coarse and Fine hold each of the graph's nodes' IDs, and nil or -1 for none.
	Paths        [][]int64
	Coarse, Fine []int64
	// Next is the lowest ID that was never used, if the manifest beside the file knows it.
	Next int64
	// Inherited says that the clusters are those of a release without levels.
	Inherited bool

	dir      string
	measures [][2]string // per node of the graph, its cluster's size and minimum cut
	rows     int
}

// ReadClusters reads a file of clusters. Only the columns node and cluster are required.
func ReadClusters(file string, g *graph.Graph) (*Clusters, error) {
	m, err := readManifest(filepath.Dir(file))
	if err != nil {
		return nil, err
	}
	header, rows, err := readCSV(file, "node", "cluster")
	if err != nil {
		return nil, err
	}
	n := g.NumNodes()
	c := &Clusters{
		Paths: make([][]int64, n), Coarse: slices.Repeat([]int64{-1}, n), Fine: slices.Repeat([]int64{-1}, n), Next: m.NextCluster,
		Inherited: m.KeptClusters || m.Format > 0 && !slices.Contains(header, "fine"),
		dir:       filepath.Dir(file), measures: make([][2]string, n), rows: len(rows),
	}
	nodes := make(map[string]int, n)
	for v := range n {
		nodes[g.Name(graph.Node(v))] = v
	}
	for i, row := range rows {
		cell := func(column string) string {
			if j := slices.Index(header, column); j >= 0 {
				return row[j]
			}
			return ""
		}
		path, levels, bad := c.parse(row[1], cell("path"), [2]string{cell("coarse"), cell("fine")})
		if bad != nil {
			return nil, fault.Inputf("%s, line %d: %w", file, i+2, bad)
		}
		if v, ok := nodes[unescape(row[0])]; ok {
			c.Paths[v], c.Coarse[v], c.Fine[v], c.measures[v] = path, levels[0], levels[1], [2]string{cell("size"), cell("min_cut")}
		}
	}
	return c, nil
}

// parse reads a row's IDs, and keeps Next above them. A path counts only if it ends in the cluster.
func (c *Clusters) parse(own, pathCell string, levelCells [2]string) (path []int64, levels [2]int64, err error) {
	parse := func(word string) int64 {
		id, bad := strconv.ParseUint(word, 10, 62)
		if bad != nil && err == nil {
			err = fmt.Errorf("the cluster %.40q is not a whole number of zero or more", word)
		}
		c.Next = max(c.Next, int64(id)+1)
		return int64(id)
	}
	words := strings.Fields(pathCell)
	if len(words) == 0 || words[len(words)-1] != own {
		words = []string{own}
	}
	for _, word := range words {
		path = append(path, parse(word))
	}
	for i, cell := range levelCells {
		if levels[i] = -1; cell != "" {
			levels[i] = parse(cell)
		}
	}
	return path, levels, err
}

// MeasuredAs reports whether the folder holds the very sizes, minimum cuts and conductances
// that the same clusters have on a family. Then the graph has not changed in any way that they show.
func (c *Clusters) MeasuredAs(f graph.Family, now *cluster.Clustering) bool {
	for v, i := range now.Of {
		if c.measures[v] != [2]string{strconv.Itoa(now.Clusters[i].Size), f.Scale.Format(now.Clusters[i].MinCut)} {
			return false
		}
	}
	_, rows, err := readCSV(filepath.Join(c.dir, conductanceFile), "cluster", "window", "conductance")
	stored, measured := map[[3]string]bool{}, map[[3]string]bool{}
	for _, row := range rows {
		stored[[3]string(row)] = true
	}
	conductanceRows(f, now.Clusters, func(row ...string) { measured[[3]string(row)] = true })
	return err == nil && c.rows == len(now.Of) && maps.Equal(stored, measured)
}
