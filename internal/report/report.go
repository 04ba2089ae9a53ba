// Package report writes a result as one HTML page that works offline, for a reader who
// has never heard of a cut tree.
package report

import (
	"cmp"
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"slices"

	"ghsync/internal/export"
	"ghsync/solver/cluster"
	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
)

var (
	//go:embed page.html
	pageSource string
	//go:embed page.css
	style string
	//go:embed page.js
	script string

	page = template.Must(template.New("page").Parse(pageSource))
)

// Result is what a report shows.
type Result struct {
	Title string
	graph.Family
	// Weighted says that weights are more than counts of links.
	Weighted bool
	// Shown holds what to call each node, and is nil where the names serve.
	Shown    []string
	Tree     *cuttree.Tree
	Clusters *cluster.Clustering
}

// data is what the page's script gets. Weights go as exact text, and the tree refers
// to them by rank, since a script's numbers would round large ones.
type data struct {
	Names    []string      `json:"names"`
	Edges    int           `json:"edges"`
	Weighted bool          `json:"weighted"`
	Levels   []string      `json:"levels"` // the tree's distinct weights, rising
	Parent   []graph.Node  `json:"parent"` // -1 at a root
	Level    []int         `json:"level"`  // of the edge to the parent
	Busiest  []graph.Node  `json:"busiest"`
	Windows  []string      `json:"windows"`
	Of       []int32       `json:"of"`
	Clusters []clusterData `json:"clusters"`
	Weak     []weakLink    `json:"weak"`
}

type clusterData struct {
	ID     int64  `json:"id"`
	MinCut string `json:"minCut"`
	// Windows and Conductance are parallel, for the windows in which it has an edge.
	Windows     []int     `json:"windows"`
	Conductance []float32 `json:"conductance"`
}

func (r Result) shown(v graph.Node) string {
	if r.Shown == nil {
		return r.Sum.Name(v)
	}
	return r.Shown[v]
}

// WriteHTML writes the page.
func (r Result) WriteHTML(w io.Writer) error {
	n, edges := r.Sum.NumNodes(), r.Tree.Edges()
	d := data{Levels: []string{}, Edges: r.Sum.NumEdges(), Weighted: r.Weighted, Parent: slices.Repeat([]graph.Node{-1}, n), Level: make([]int, n), Of: r.Clusters.Of}
	var levels, degrees []int64
	for _, e := range edges {
		levels = append(levels, e.Weight)
	}
	levels = slices.Compact(slices.Sorted(slices.Values(levels)))
	for _, weight := range levels {
		d.Levels = append(d.Levels, r.Scale.Format(weight))
	}
	for _, e := range edges {
		d.Parent[e.U] = e.V
		d.Level[e.U], _ = slices.BinarySearch(levels, e.Weight)
	}
	for v := range graph.Node(n) {
		d.Names, d.Busiest, degrees = append(d.Names, r.shown(v)), append(d.Busiest, v), append(degrees, r.Sum.Degree(v))
	}
	slices.SortStableFunc(d.Busiest, func(u, v graph.Node) int { return cmp.Compare(degrees[v], degrees[u]) })
	for t := range max(1, len(r.Windows)) {
		d.Windows = append(d.Windows, r.WindowLabel(t))
	}
	for _, c := range r.Clusters.Clusters {
		each := clusterData{ID: c.ID, MinCut: r.Scale.Format(c.MinCut), Windows: []int{}}
		for _, conductance := range c.Conductance {
			each.Windows, each.Conductance = append(each.Windows, conductance.Window), append(each.Conductance, float32(conductance.Value))
		}
		d.Clusters = append(d.Clusters, each)
	}
	d.Weak = r.weakLinks(edges)
	return page.Execute(w, struct {
		Title  string
		Style  template.CSS
		Script template.JS
		Data   data
	}{r.Title, template.CSS(style), template.JS(script), d})
}

// Export returns the tree, with the clusters as groups.
func (r Result) Export() export.Graph {
	g := export.Graph{Directed: true}
	for _, c := range r.Clusters.Clusters {
		g.Groups = append(g.Groups, fmt.Sprint(c.ID))
	}
	for v, group := range r.Clusters.Of {
		g.Nodes = append(g.Nodes, export.Node{Name: r.Sum.Name(graph.Node(v)), Caption: r.shown(graph.Node(v)), Group: int(group)})
	}
	for _, e := range r.Tree.Edges() {
		g.Edges = append(g.Edges, export.Edge{From: int(e.U), To: int(e.V), Weight: r.Scale.Format(e.Weight)})
	}
	return g
}
