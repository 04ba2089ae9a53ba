// Package report writes a result as one HTML page that works offline, for a reader who
// has never heard of a cut tree.
package report

import (
	"embed"
	"fmt"
	"html/template"
	"io"
	"strings"

	"ghsync/cmd/ghsync/internal/export"
	"ghsync/job/drift"
	"ghsync/solver/cluster"
	"ghsync/solver/cuttree"
	"ghsync/solver/graph"
)

var (
	//go:embed page.html
	pageSource string
	//go:embed page.css
	style string
	//go:embed script/*.js
	scripts embed.FS

	page = template.Must(template.New("page").Parse(pageSource))
)

// scriptOrder lists the scripts so that each follows those that it uses.
var scriptOrder = []string{"network", "elements", "cuts", "layout", "drawing", "search", "risks", "clustermap", "clusters", "strength", "drift"}

// Result is what a report shows.
type Result struct {
	Title string
	graph.Family
	// Shown holds what to call each node, and is nil where the names serve.
	Shown    []string
	Tree     *cuttree.Tree
	Clusters *cluster.Clustering
	// Drift is what the last sync found changed, or nil.
	Drift *drift.Account
}

func (r Result) shown(v graph.Node) string {
	if r.Shown == nil {
		return r.Sum.Name(v)
	}
	return r.Shown[v]
}

// WriteHTML writes the page.
func (r Result) WriteHTML(w io.Writer) error {
	var script strings.Builder
	for _, name := range scriptOrder {
		text, err := scripts.ReadFile("script/" + name + ".js")
		if err != nil {
			return err
		}
		script.Write(text)
	}
	f := r.findings()
	return page.Execute(w, struct {
		Title  string
		Story  story
		Style  template.CSS
		Script template.JS
		Data   data
	}{r.Title, f.story(), template.CSS(style), template.JS(script.String()), f.data()})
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
