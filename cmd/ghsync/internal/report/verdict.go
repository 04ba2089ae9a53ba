package report

import (
	"context"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/resilience"
)

// A failure is a major risk if it cuts off this many nodes, or this percentage of the largest
// component, for each node or link that fails. Nearly every graph has a leaf or two that could be
// cut off, and the headline should not raise an alarm over those. With loads, a node stands for the
// mean load of the nodes that have one.
const (
	majorNodesPerLoss   = 10
	majorPercentPerLoss = 1
)

// verdict holds the risks that the top of the page tells of.
type verdict struct {
	// worst cuts off the most for each node or link that fails. It is nil if nothing can be cut off.
	worst *listedRisk
	// next is the worst of the other kind: of nodes if worst is of links, and the reverse. It may be nil.
	next *listedRisk
	// sturdy says that even the worst risk is minor.
	sturdy bool
}

// listedRisk is a risk with its place in a ranking.
type listedRisk struct {
	risk
	ranking  ranking
	position int
}

// harm is the load that is cut off for each node or link that fails. The unit of the weights does not
// affect it, so light links cannot hide that many nodes depend on a few heavy ones.
func (r risk) harm() float64 {
	return float64(r.Load) / float64(max(1, len(r.Nodes)+r.links()))
}

func (p *Page) judge(ctx context.Context) (verdict, error) {
	twoLinks, err := p.worstPair(ctx, linkPairs)
	if err != nil {
		return verdict{}, err
	}
	twoNodes, err := p.worstPair(ctx, nodePairs)
	if err != nil {
		return verdict{}, err
	}
	ofLinks := slices.Concat(p.listed(singleLinks), twoLinks, p.listed(bottlenecks), p.listed(tradeOff))
	ofNodes := slices.Concat(p.listed(singleNodes), twoNodes, p.listed(hubPair))
	major := p.majorHarm()

	// It is no news that nearly everything goes dark when the links around all sources fail.
	// That makes the headline only if there is no other major risk.
	nearlyAll := 0.9 * float64(p.suppliedLoad())
	isObvious := func(r listedRisk) bool { return r.links() > 2 && float64(r.Load) >= nearlyAll }
	v := newVerdict(slices.DeleteFunc(slices.Clone(ofLinks), isObvious), ofNodes, major)
	if v.worst == nil || v.sturdy {
		v = newVerdict(ofLinks, ofNodes, major)
	}
	return v, nil
}

func newVerdict(ofLinks, ofNodes []listedRisk, majorHarm float64) verdict {
	links := mostHarmful(ofLinks)
	nodes := mostHarmful(ofNodes)

	// In a tie the links lead, because the node at their end cuts off much the same nodes.
	v := verdict{worst: links, next: nodes}
	if nodes != nil && (links == nil || nodes.harm() > links.harm()) {
		v = verdict{worst: nodes, next: links}
	}
	v.sturdy = v.worst != nil && v.worst.harm() < majorHarm
	return v
}

// suppliedLoad returns the load of the nodes that reach a source, without that of the sources.
func (p *Page) suppliedLoad() int64 {
	load := p.totalLoad()
	for _, v := range slices.Concat(p.supply.Unsupplied(), p.Network.Sources) {
		load -= p.Network.Load(v)
	}
	return load
}

func (p *Page) listed(name ranking) []listedRisk {
	var listed []listedRisk
	for position, r := range p.rankings[name] {
		listed = append(listed, listedRisk{risk: r, ranking: name, position: position})
	}
	return listed
}

// worstPair returns the listed pair that cuts off the most in all, if there is one. The ranking of
// pairs leaves out what either cuts off alone, but a headline must tell the whole loss.
func (p *Page) worstPair(ctx context.Context, name ranking) ([]listedRisk, error) {
	var failures []resilience.Failure
	for _, r := range p.rankings[name] {
		failures = append(failures, r.Failure)
	}
	worst, err := p.supply.WorstOf(ctx, failures, 1)
	if err != nil || len(worst) == 0 {
		return nil, err
	}
	position := slices.IndexFunc(failures, func(f resilience.Failure) bool {
		return slices.Equal(f.Nodes, worst[0].Nodes) && slices.Equal(f.Links, worst[0].Links)
	})
	return []listedRisk{{risk: risk{Scenario: worst[0]}, ranking: name, position: position}}, nil
}

// mostHarmful returns the most harmful risk of a list, and the first among equals.
// It returns nil if no risk cuts off any load.
func mostHarmful(risks []listedRisk) *listedRisk {
	var worst listedRisk
	for _, r := range risks {
		if r.harm() > worst.harm() {
			worst = r
		}
	}
	if worst.Load == 0 {
		return nil
	}
	return &worst
}

// majorHarm returns the least harm of a major risk. A failure that cuts off fewer nodes than it
// takes is always minor.
func (p *Page) majorHarm() float64 {
	component, count := p.Sum.Components()
	loadOfComponent := make([]int64, count)
	var heaviest, total, loaded int64
	for v, c := range component {
		load := p.Network.Load(graph.Node(v))
		loadOfComponent[c] += load
		heaviest = max(heaviest, loadOfComponent[c])
		total += load
		if load > 0 {
			loaded++
		}
	}

	meanLoad := float64(total) / float64(loaded)
	share := float64(heaviest) * majorPercentPerLoss / 100
	return max(meanLoad, min(majorNodesPerLoss*meanLoad, share))
}
