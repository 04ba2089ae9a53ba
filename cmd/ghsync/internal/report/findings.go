package report

import (
	"ghsync/solver/graph"
	"ghsync/solver/resilience"
)

// mostListed bounds the list of bottlenecks, and the list of critical nodes.
const mostListed = 50

// A loss is a major risk if it cuts off this many nodes, or this percentage of the largest
// component, for each node or edge that is lost. Nearly every graph has a leaf or two that could be
// cut off, and the headline should not raise an alarm over those.
const (
	majorNodesPerLoss   = 10
	majorPercentPerLoss = 1
)

// findings are a result and its risks.
type findings struct {
	Result
	ranking *resilience.Ranking
	// bottlenecks are the ones to list, the worst first.
	bottlenecks []resilience.Link
	// leading is the position of the bottleneck that the story tells of, and leadingEdges
	// counts the edges that cross it.
	leading      int
	leadingEdges int
	// strands holds, for each node, how many others its loss would cut off.
	strands []int32
	// critical are the nodes whose loss would cut off others, the worst first.
	critical []graph.Node
	// largestComponent is the number of nodes in the largest component.
	largestComponent int
}

func (r Result) findings() findings {
	f := findings{Result: r}
	f.ranking = resilience.Rank(r.Sum, r.Tree)
	f.strands = resilience.Strands(r.Sum)
	f.critical = resilience.Critical(f.strands)
	for v := range graph.Node(r.Sum.NumNodes()) {
		f.largestComponent = max(f.largestComponent, len(f.ranking.Component(v)))
	}

	f.bottlenecks = worthListing(f.ranking.Links)
	f.leading, f.leadingEdges = f.leadingBottleneck()
	return f
}

// worthListing returns the worst bottlenecks that cut off several nodes. If there are none, it
// returns the worst that cut off single nodes.
func worthListing(ranked []resilience.Link) []resilience.Link {
	var listed []resilience.Link
	for _, link := range ranked {
		if link.Size > 1 && len(listed) < mostListed {
			listed = append(listed, link)
		}
	}
	if len(listed) > 0 {
		return listed
	}
	return ranked[:min(len(ranked), mostListed)]
}

// leadingBottleneck picks the first bottleneck that is a major risk, or else the first of all.
// Light edges rank high, but they must not hide that many nodes depend on a few heavy ones.
func (f findings) leadingBottleneck() (position, edges int) {
	if len(f.bottlenecks) == 0 {
		return 0, 0
	}
	for i, link := range f.bottlenecks {
		crossing := len(f.ranking.Crossing(link))
		if !f.minor(link.Size, crossing) {
			return i, crossing
		}
	}
	return 0, len(f.ranking.Crossing(f.bottlenecks[0]))
}

// minor reports whether a loss of nodes or edges is a small risk. A loss that cuts off fewer
// nodes than it takes is always minor.
func (f findings) minor(cutOff, lost int) bool {
	perLoss := float64(cutOff) / float64(lost)
	shareOfGraph := float64(f.largestComponent) * majorPercentPerLoss / 100
	return perLoss < 1 || perLoss < min(majorNodesPerLoss, shareOfGraph)
}

// mostStranded returns how many nodes the loss of the worst node would cut off.
func (f findings) mostStranded() int {
	if len(f.critical) == 0 {
		return 0
	}
	return int(f.strands[f.critical[0]])
}

// nodeLeads reports whether the worst node is a larger risk than the leading bottleneck. It compares
// how many nodes are cut off for each node or edge lost, since the unit of weight does not affect
// that. In a tie the bottleneck leads, because the node at its end cuts off much the same nodes.
func (f findings) nodeLeads() bool {
	if len(f.critical) == 0 {
		return false
	}
	return f.mostStranded()*f.leadingEdges > f.bottlenecks[f.leading].Size
}

// sturdy reports whether even the largest risk is minor.
func (f findings) sturdy() bool {
	if f.nodeLeads() {
		return f.minor(f.mostStranded(), 1)
	}
	return f.minor(f.bottlenecks[f.leading].Size, f.leadingEdges)
}
