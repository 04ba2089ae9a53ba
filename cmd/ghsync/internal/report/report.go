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
	"ghsync/connector"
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

	pageTemplate = template.Must(template.New("page").Parse(pageSource))
)

// scriptOrder lists the scripts so that each comes after the scripts that it uses.
var scriptOrder = []string{
	// The data, and what is computed from it:
	"network", "loads", "cuts", "failure", "routes", "search", "command",
	// Words and pictures:
	"elements", "layout", "labels", "side", "drawing", "places", "painter", "overview", "networkmap",
	// The sections. The stage takes its colours from the clusters.
	"clustermap", "clusters", "stage", "picker", "lookup", "tradeoff", "rankings", "plan", "strength", "drift",
}

// Result is what a report shows.
type Result struct {
	Title string
	graph.Family
	// Shown holds what to call each node. It is nil if the nodes are shown by their names.
	Shown []string
	// Network has the links, sources and loads of the same nodes, and Supply is how the user chose those.
	Network graph.Network
	Supply  connector.Supply
	// Positions is nil if the nodes have none.
	Positions *connector.Positions
	// Flags choose this network on a command line.
	Flags string
	// InDatabase says that a command also needs flags for connecting.
	InDatabase bool

	Tree     *cuttree.Tree
	Clusters *cluster.Clustering
	// Drift is what the last sync found changed, or nil.
	Drift *drift.Account
}

func (r Result) countLinks() int {
	var links int64
	for e := range r.Network.Links.Edges() {
		links += e.Weight
	}
	return int(links)
}

// weighted reports whether the weight of some edge differs from its number of links.
func (r Result) weighted() bool {
	if r.Scale.Decimals > 0 {
		return true
	}
	for e := range r.Sum.Edges() {
		if e.Weight != r.Network.LinksBetween(e.U, e.V) {
			return true
		}
	}
	return false
}

func (r Result) totalLoad() int64 {
	var total int64
	for v := range graph.Node(r.Sum.NumNodes()) {
		total += r.Network.Load(v)
	}
	return total
}

func (r Result) shown(v graph.Node) string {
	if r.Shown == nil {
		return r.Sum.Name(v)
	}
	return r.Shown[v]
}

// pageContent fills the template page.html.
type pageContent struct {
	Title      string
	InDatabase bool
	Story      story
	Style      template.CSS
	Script     template.JS
	Data       pageData
}

// WriteHTML writes the page.
func (p *Page) WriteHTML(w io.Writer) error {
	script, err := joinScripts()
	if err != nil {
		return err
	}
	return pageTemplate.Execute(w, pageContent{
		Title:      p.Title,
		InDatabase: p.InDatabase,
		Story:      p.story(),
		Style:      template.CSS(style),
		Script:     script,
		Data:       p.pageData(),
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
