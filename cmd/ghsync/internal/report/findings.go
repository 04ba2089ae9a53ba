package report

import (
	"ghsync/solver/graph"
	"ghsync/solver/resilience"
)

// listed bounds the lists of bottlenecks and of critical nodes.
const listed = 50

// findings are a result and its risks.
type findings struct {
	Result
	ranking *resilience.Ranking
	// links are the leading bottlenecks with several nodes behind them or, if there is no
	// such, those of single nodes.
	links    []resilience.Link
	strands  []int32
	critical []graph.Node
	largest  int // the nodes in the largest component
	// leading is the first of the links that is not minor, or else 0. crossing counts its edges.
	leading, crossing int
}

func (r Result) findings() findings {
	f := findings{Result: r, ranking: resilience.Rank(r.Sum, r.Tree), strands: resilience.Strands(r.Sum)}
	f.critical = resilience.Critical(f.strands)
	for v := range graph.Node(r.Sum.NumNodes()) {
		f.largest = max(f.largest, len(f.ranking.Component(v)))
	}
	for _, l := range f.ranking.Links {
		if l.Size > 1 && len(f.links) < listed {
			f.links = append(f.links, l)
		}
	}
	if f.links == nil {
		f.links = f.ranking.Links[:min(len(f.ranking.Links), listed)]
	}
	// Light links rank high, and must not hide that much hangs on a few heavy ones.
	for i, l := range f.links {
		crossing := len(f.ranking.Crossing(l))
		minor := f.minor(l.Size, crossing)
		if i == 0 || !minor {
			f.leading, f.crossing = i, crossing
		}
		if !minor {
			break
		}
	}
	return f
}

// minor reports whether a risk is small: for each thing lost it cuts off less than one node,
// or less than both ten and a hundredth of the largest component.
func (f findings) minor(cutOff, lost int) bool {
	return float64(cutOff)/float64(lost) < max(1, min(10, float64(f.largest)/100))
}

// nodeLeads reports whether the worst node is a larger risk than the leading bottleneck. The
// yardstick is how many are cut off for each thing lost, which no unit of weight affects.
// Among equals the link leads, as its end then strands much the same nodes.
func (f findings) nodeLeads() bool {
	return len(f.critical) > 0 && int(f.strands[f.critical[0]])*f.crossing > f.links[f.leading].Size
}

// sturdy reports whether even the largest risk is minor.
func (f findings) sturdy() bool {
	if f.nodeLeads() {
		return f.minor(int(f.strands[f.critical[0]]), 1)
	}
	return f.minor(f.links[f.leading].Size, f.crossing)
}
