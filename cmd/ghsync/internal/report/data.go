package report

import (
	"encoding/binary"
	"maps"
	"slices"

	"ghsync/job/drift"
	"ghsync/solver/graph"
)

// data is what the page's script gets; script/network.js has its type too. Weights go as
// exact text and are referred to by rank, since a script's numbers would round large ones.
type data struct {
	Shown []string `json:"shown"`
	// Names is nil where they are what is shown.
	Names []string `json:"names"`
	// Weights are the distinct positive ones of the graph and of the tree, rising.
	Weights []string `json:"weights"`
	// Links holds for each node, as varints, the number of its later neighbours, and for each
	// the step from the one before and the rank of the weight.
	Links    []byte       `json:"links"`
	Parent   []graph.Node `json:"parent"`   // -1 at a root
	Strength []int        `json:"strength"` // of the edge to the parent

	Bottlenecks []bottleneck `json:"bottlenecks"`
	Critical    []graph.Node `json:"critical"`
	Strands     []int32      `json:"strands"`
	// The drawing opens on what the headline tells: the first critical node, or this bottleneck.
	NodeLeads   bool `json:"nodeLeads"`
	LeadingLink int  `json:"leadingLink"`

	// Levels holds each node's cluster ID, by the name of the level.
	Levels      map[string][]int64    `json:"levels"`
	Clusters    map[int64]clusterData `json:"clusters"` // of the default level
	Significant bool                  `json:"significant"`
	Windows     []string              `json:"windows"`
	// Steadiness, in percent, and DriftsTo are nil with just one window.
	Steadiness []int   `json:"steadiness"`
	DriftsTo   []int64 `json:"driftsTo"`

	Drift *drift.Account `json:"drift"`
}

// bottleneck is a minimum cut between two nodes that are neighbours in the tree.
type bottleneck struct {
	Inside  graph.Node `json:"inside"`
	Outside graph.Node `json:"outside"`
}

type clusterData struct {
	MinCut string `json:"minCut"`
	// Windows and Conductance are parallel, for the windows in which it has an edge.
	Windows     []int     `json:"windows"`
	Conductance []float32 `json:"conductance"`
}

func (f findings) data() data {
	d := data{
		Shown: f.Shown, Bottlenecks: []bottleneck{}, Strands: f.strands, Drift: f.Drift,
		Critical:  append([]graph.Node{}, f.critical[:min(len(f.critical), listed)]...),
		NodeLeads: len(f.critical) > 0 && (f.nodeLeads() || f.sturdy()), LeadingLink: f.leading,
	}
	for v := range graph.Node(f.Sum.NumNodes()) {
		d.Names = append(d.Names, f.Sum.Name(v))
	}
	if f.Shown == nil {
		d.Shown, d.Names = d.Names, nil
	}
	for _, l := range f.links {
		d.Bottlenecks = append(d.Bottlenecks, bottleneck{l.Inside, l.Outside})
	}
	f.addGraphAndTree(&d)
	f.addClusters(&d)
	return d
}

func (r Result) addGraphAndTree(d *data) {
	n, tree, rank := r.Sum.NumNodes(), r.Tree.Edges(), map[int64]int{}
	for e := range r.Sum.Edges() {
		rank[e.Weight] = 0
	}
	for _, e := range tree {
		rank[e.Weight] = 0
	}
	delete(rank, 0)
	d.Weights = make([]string, len(rank))
	for i, weight := range slices.Sorted(maps.Keys(rank)) {
		rank[weight], d.Weights[i] = i, r.Scale.Format(weight)
	}
	d.Parent, d.Strength = slices.Repeat([]graph.Node{-1}, n), make([]int, n)
	for _, e := range tree {
		d.Parent[e.U], d.Strength[e.U] = e.V, rank[e.Weight]
	}
	var later []byte
	for u := range graph.Node(n) {
		heads, weights := r.Sum.Neighbors(u)
		count, previous := 0, u
		later = later[:0]
		for i, v := range heads {
			if v > u && weights[i] > 0 {
				later = binary.AppendUvarint(binary.AppendUvarint(later, uint64(v-previous)), uint64(rank[weights[i]]))
				count, previous = count+1, v
			}
		}
		d.Links = append(binary.AppendUvarint(d.Links, uint64(count)), later...)
	}
}

func (r Result) addClusters(d *data) {
	c := r.Clusters
	ids := make([]int64, len(c.Of))
	for v, i := range c.Of {
		ids[v] = c.Clusters[i].ID
	}
	d.Levels, d.Significant = map[string][]int64{"coarse": c.Coarse, "default": ids, "fine": c.Fine}, c.Significant
	d.Clusters = make(map[int64]clusterData, len(c.Clusters))
	for _, each := range c.Clusters {
		cluster := clusterData{MinCut: r.Scale.Format(each.MinCut), Windows: []int{}}
		for _, conductance := range each.Conductance {
			cluster.Windows, cluster.Conductance = append(cluster.Windows, conductance.Window), append(cluster.Conductance, float32(conductance.Value))
		}
		d.Clusters[each.ID] = cluster
	}
	for t := range max(1, len(r.Windows)) {
		d.Windows = append(d.Windows, r.WindowLabel(t))
	}
	if len(r.Windows) > 1 {
		d.DriftsTo = c.DriftsTo
		for _, share := range c.Steadiness {
			d.Steadiness = append(d.Steadiness, int(100*share+0.5))
		}
	}
}
