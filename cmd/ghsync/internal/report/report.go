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

// scriptOrder lists the scripts so that each comes after the scripts that it uses.
var scriptOrder = []string{
	// The data and the helpers:
	"network", "elements", "cuts", "layout", "labels",
	// The section on risks:
	"side", "drawing", "search", "risks",
	// The other sections:
	"clustermap", "clusters", "strength", "drift",
}

// Result is what a report shows.
type Result struct {
	Title string
	graph.Family
	// Shown holds what to call each node. It is nil if the nodes are shown by their names.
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

// pageContent fills the template page.html.
type pageContent struct {
	Title  string
	Story  story
	Style  template.CSS
	Script template.JS
	Data   pageData
}

// WriteHTML writes the page.
func (r Result) WriteHTML(w io.Writer) error {
	script, err := joinScripts()
	if err != nil {
		return err
	}
	f := r.findings()
	return page.Execute(w, pageContent{
		Title:  r.Title,
		Story:  f.story(),
		Style:  template.CSS(style),
		Script: script,
		Data:   f.pageData(),
	})
}

func joinScripts() (template.JS, error) {
	var joined strings.Builder
	for _, name := range scriptOrder {
		text, err := scripts.ReadFile("script/" + name + ".js")
		if err != nil {
			return "", err
		}
		joined.Write(text)
	}
	return template.JS(joined.String()), nil
}

// Export returns the cut tree, with the clusters as groups.
func (r Result) Export() export.Graph {
	g := export.Graph{Directed: true}
	for _, c := range r.Clusters.Clusters {
		g.Groups = append(g.Groups, fmt.Sprint(c.ID))
	}
	for v := range graph.Node(r.Sum.NumNodes()) {
		node := export.Node{Name: r.Sum.Name(v), Caption: r.shown(v), Group: int(r.Clusters.Of[v])}
		g.Nodes = append(g.Nodes, node)
	}
	for _, e := range r.Tree.Edges() {
		edge := export.Edge{From: int(e.U), To: int(e.V), Weight: r.Scale.Format(e.Weight)}
		g.Edges = append(g.Edges, edge)
	}
	return g
}
