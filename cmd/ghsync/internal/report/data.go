package report

import (
	"encoding/binary"
	"maps"
	"slices"

	"ghsync/job/drift"
	"ghsync/solver/graph"
)

// pageData is what the page's scripts get. script/network.js declares the same type.
//
// A script's numbers would round large weights. So each distinct weight goes once, as exact text,
// and the other fields refer to a weight by its rank: its position in Weights.
type pageData struct {
	// Shown holds what to call each node. Names holds the nodes' names, or is nil if they are the same.
	Shown []string `json:"shown"`
	Names []string `json:"names"`
	// Weights are the distinct positive weights of the graph and of the tree, in rising order.
	Weights []string `json:"weights"`
	// Links is the graph, as packLinks packs it.
	Links []byte `json:"links"`
	// Parent holds each node's parent in the cut tree, or -1 for a root. Strength holds the rank of
	// the weight of the edge to that parent.
	Parent   []graph.Node `json:"parent"`
	Strength []int        `json:"strength"`

	Bottlenecks []bottleneck `json:"bottlenecks"`
	Critical    []graph.Node `json:"critical"`
	Strands     []int32      `json:"strands"`
	// The drawing opens on the risk in the headline. That is the first critical node if NodeLeads is
	// set, and otherwise the bottleneck at the position LeadingLink.
	NodeLeads   bool `json:"nodeLeads"`
	LeadingLink int  `json:"leadingLink"`

	// Levels holds the ID of each node's cluster, by the name of the level.
	Levels map[string][]int64 `json:"levels"`
	// Clusters describes the clusters of the default level, by ID.
	Clusters    map[int64]clusterData `json:"clusters"`
	Significant bool                  `json:"significant"`
	Windows     []string              `json:"windows"`
	// Steadiness is in percent. It and DriftsTo are nil if there is just one window.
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
	// Windows lists the windows in which the cluster has an edge, and Conductance has a value for each.
	Windows     []int     `json:"windows"`
	Conductance []float32 `json:"conductance"`
}

func (f findings) pageData() pageData {
	d := pageData{Drift: f.Drift}
	d.addNames(f.Result)
	d.addGraphAndTree(f.Result)
	d.addRisks(f)
	d.addClusters(f.Result)
	d.addWindows(f.Result)
	return d
}

func (d *pageData) addNames(r Result) {
	names := make([]string, r.Sum.NumNodes())
	for v := range names {
		names[v] = r.Sum.Name(graph.Node(v))
	}
	if r.Shown == nil {
		d.Shown = names
		return
	}
	d.Shown = r.Shown
	d.Names = names
}

func (d *pageData) addGraphAndTree(r Result) {
	treeEdges := r.Tree.Edges()
	weights := distinctWeights(r.Sum, treeEdges)
	rankOf := make(map[int64]int, len(weights))
	d.Weights = make([]string, len(weights))
	for rank, weight := range weights {
		rankOf[weight] = rank
		d.Weights[rank] = r.Scale.Format(weight)
	}

	d.Links = packLinks(r.Sum, rankOf)

	const noParent = -1
	d.Parent = slices.Repeat([]graph.Node{noParent}, r.Sum.NumNodes())
	d.Strength = make([]int, r.Sum.NumNodes())
	for _, e := range treeEdges {
		d.Parent[e.U] = e.V
		d.Strength[e.U] = rankOf[e.Weight]
	}
}

// distinctWeights returns the positive weights of a graph and of its tree, in rising order.
func distinctWeights(g *graph.Graph, treeEdges []graph.Edge) []int64 {
	seen := map[int64]bool{}
	for e := range g.Edges() {
		seen[e.Weight] = true
	}
	for _, e := range treeEdges {
		seen[e.Weight] = true
	}
	delete(seen, 0)
	return slices.Sorted(maps.Keys(seen))
}

// packLinks writes the edges of positive weight as varints. For each node it writes how many
// neighbours have a higher number. For each such neighbour it then writes the step up from the
// previous one, and the rank of the weight.
//
// For example, node 3 with edges to 5 (rank 0) and to 9 (rank 4) becomes 2, 2, 0, 4, 4.
func packLinks(g *graph.Graph, rankOf map[int64]int) []byte {
	var packed, ofNode []byte
	for u := range graph.Node(g.NumNodes()) {
		ofNode = ofNode[:0]
		count := 0
		previous := u
		heads, weights := g.Neighbors(u)
		for i, v := range heads {
			if v <= u || weights[i] == 0 {
				continue
			}
			ofNode = binary.AppendUvarint(ofNode, uint64(v-previous))
			ofNode = binary.AppendUvarint(ofNode, uint64(rankOf[weights[i]]))
			count++
			previous = v
		}
		packed = binary.AppendUvarint(packed, uint64(count))
		packed = append(packed, ofNode...)
	}
	return packed
}

// addRisks leaves no list nil, since the scripts expect an empty list and not null.
func (d *pageData) addRisks(f findings) {
	d.Bottlenecks = make([]bottleneck, len(f.bottlenecks))
	for i, link := range f.bottlenecks {
		d.Bottlenecks[i] = bottleneck{Inside: link.Inside, Outside: link.Outside}
	}
	d.Critical = make([]graph.Node, min(len(f.critical), mostListed))
	copy(d.Critical, f.critical)
	d.Strands = f.strands

	d.NodeLeads = len(f.critical) > 0 && (f.nodeLeads() || f.sturdy())
	d.LeadingLink = f.leading
}

func (d *pageData) addClusters(r Result) {
	clustering := r.Clusters
	ids := make([]int64, len(clustering.Of))
	for v, position := range clustering.Of {
		ids[v] = clustering.Clusters[position].ID
	}
	d.Levels = map[string][]int64{"coarse": clustering.Coarse, "default": ids, "fine": clustering.Fine}
	d.Significant = clustering.Significant

	d.Clusters = make(map[int64]clusterData, len(clustering.Clusters))
	for _, c := range clustering.Clusters {
		described := clusterData{MinCut: r.Scale.Format(c.MinCut), Windows: []int{}}
		for _, conductance := range c.Conductance {
			described.Windows = append(described.Windows, conductance.Window)
			described.Conductance = append(described.Conductance, float32(conductance.Value))
		}
		d.Clusters[c.ID] = described
	}
}

func (d *pageData) addWindows(r Result) {
	for t := range max(1, len(r.Windows)) {
		d.Windows = append(d.Windows, r.WindowLabel(t))
	}
	if len(r.Windows) <= 1 {
		return
	}

	d.DriftsTo = r.Clusters.DriftsTo
	for _, share := range r.Clusters.Steadiness {
		roundedPercent := int(100*share + 0.5)
		d.Steadiness = append(d.Steadiness, roundedPercent)
	}
}
