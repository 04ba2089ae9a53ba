package report

import (
	"encoding/binary"
	"maps"
	"slices"
	"strconv"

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
	// Weighted says that a number of links does not tell their weight.
	Weighted bool `json:"weighted"`
	// Parent holds each node's parent in the cut tree, or -1 for a root. Strength holds the rank of
	// the weight of the edge to that parent.
	Parent   []graph.Node `json:"parent"`
	Strength []int        `json:"strength"`

	Sources []graph.Node `json:"sources"`
	// Loads holds each node's load in units of the last decimal place, or is nil if each load is 1.
	Loads        []string `json:"loads"`
	LoadDecimals int      `json:"loadDecimals"`
	// Places is what packPlaces returns.
	Places []byte `json:"places"`
	Flags  string `json:"flags"`

	Rankings map[ranking][]riskData `json:"rankings"`
	// Leading is the risk on which the page opens, or nil.
	Leading *placeInRanking `json:"leading"`
	Plan    *planData       `json:"plan"`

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

// riskData is a failure, and what it cuts off.
type riskData struct {
	Nodes []graph.Node `json:"nodes"`
	// Pairs holds the ends of the edges that fail, and Links counts the links of those edges.
	Pairs [][2]graph.Node `json:"pairs"`
	Links int             `json:"links"`
	Size  int             `json:"size"`
	Load  int64           `json:"load,string"`

	// Only a bottleneck has the other fields. MinimumFor holds two nodes whose minimum cut it is, if any.
	Weight     string       `json:"weight,omitempty"`
	Busiest    []graph.Node `json:"busiest,omitempty"`
	MinimumFor []graph.Node `json:"minimumFor,omitempty"`
}

type placeInRanking struct {
	Ranking  ranking `json:"ranking"`
	Position int     `json:"position"`
}

type clusterData struct {
	MinCut string `json:"minCut"`
	// Windows lists the windows in which the cluster has an edge, and Conductance has a value for each.
	Windows     []int     `json:"windows"`
	Conductance []float32 `json:"conductance"`
}

// pageData leaves no list nil that the scripts declare as a list.
func (p *Page) pageData() pageData {
	d := pageData{Drift: p.Drift, Flags: p.Flags, Plan: p.plan, Places: packPlaces(p.Positions)}
	d.addNames(p.Result)
	d.addGraphAndTree(p.Result)
	d.addSupply(p.Network)
	d.addRisks(p)
	d.addClusters(p.Result)
	d.addWindows(p.Result)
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

	d.Links = packLinks(r.Sum, r.Network, rankOf)
	d.Weighted = r.weighted()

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
// previous one, the rank of the weight, and the number of links.
//
// For example, take node 3 with one link to node 5 (rank 0), and two links to node 9 (rank 7).
// It becomes 2, then 2, 0, 1, and then 4, 7, 2.
func packLinks(g *graph.Graph, network graph.Network, rankOf map[int64]int) []byte {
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
			ofNode = binary.AppendUvarint(ofNode, uint64(network.LinksBetween(u, v)))
			count++
			previous = v
		}
		packed = binary.AppendUvarint(packed, uint64(count))
		packed = append(packed, ofNode...)
	}
	return packed
}

func (d *pageData) addSupply(network graph.Network) {
	d.Sources = append([]graph.Node{}, network.Sources...)
	d.LoadDecimals = network.LoadScale.Decimals
	for _, load := range network.Loads {
		d.Loads = append(d.Loads, strconv.FormatInt(load, 10))
	}
}

func (d *pageData) addRisks(p *Page) {
	d.Rankings = map[ranking][]riskData{}
	for _, name := range []ranking{singleNodes, singleLinks, nodePairs, linkPairs, bottlenecks, tradeOff, hubPair} {
		d.Rankings[name] = []riskData{}
		for _, r := range p.rankings[name] {
			d.Rankings[name] = append(d.Rankings[name], p.riskData(r))
		}
	}
	worst := p.verdict.worst
	if worst != nil {
		d.Leading = &placeInRanking{Ranking: worst.ranking, Position: worst.position}
	}
}

func (p *Page) riskData(r risk) riskData {
	data := riskData{
		Nodes: append([]graph.Node{}, r.Nodes...),
		Pairs: make([][2]graph.Node, len(r.Links)),
		Links: r.links(),
		Size:  r.Size,
		Load:  r.Load,
	}
	for i, e := range r.Links {
		data.Pairs[i] = [2]graph.Node{e.U, e.V}
	}
	if r.cut == nil {
		return data
	}

	const named = 3
	data.Weight = p.Scale.Format(r.cut.Weight)
	data.Busiest = p.busiest(r, named)
	if r.cut.IsMinimum {
		data.MinimumFor = []graph.Node{r.cut.Inside, r.cut.Outside}
	}
	return data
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
