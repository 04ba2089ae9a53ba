package main

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"

	"ghsync/cmd/ghsync/internal/english"
	"ghsync/cmd/ghsync/internal/question"
	"ghsync/job"
)

func (p *printer) bottlenecks(b *question.BottleneckAnswer, minSize int) {
	if len(b.Unsupplied) > 0 {
		p.line("No source is reached by %s. No failure is blamed for that.", p.inline(b.Unsupplied))
	} else if b.Components > 1 {
		p.line("The graph is in %s already. Each is judged by itself.", count(b.Components, "component"))
	}

	if len(b.Links) == 0 {
		p.line("No bottleneck was found with %s or more behind it.", count(minSize, "node"))
	} else {
		p.line("Bottlenecks, the worst first:")
		p.rankedCuts(b.Links)
	}
	p.searchExtent(b.Search)
	p.tradeOff(b.TradeOff)
	p.criticalNodes(b.Nodes)
	p.splitters(b)
}

// rankedCuts gives a run of equally weak single nodes one entry.
func (p *printer) rankedCuts(cuts []question.Bottleneck) {
	for len(cuts) > 0 {
		first := cuts[0]
		differs := func(next question.Bottleneck) bool {
			return next.Size > 1 || next.Value != first.Value || next.Load != first.Load
		}
		tied := slices.IndexFunc(cuts, differs)
		if tied < 0 {
			tied = len(cuts)
		}

		if tied > 1 {
			p.singleNodes(cuts[:tied])
			cuts = cuts[tied:]
		} else {
			p.rankedCut(first)
			cuts = cuts[1:]
		}
	}
}

func (p *printer) singleNodes(cuts []question.Bottleneck) {
	names := firstOf(len(cuts), len(cuts), func(i int) string { return p.name(cuts[i].Side[0]) })
	p.line("  Single nodes, each with links of total weight %s: %s", cuts[0].Value, names)
	p.line("    Each is its own minimum cut. --min-size 2 leaves such cuts out.")
}

func (p *printer) rankedCut(cut question.Bottleneck) {
	const crossingShown = 3
	members := firstOf(cut.Size, len(cut.Busiest), func(i int) string { return p.name(cut.Busiest[i]) })
	crossing := firstOf(len(cut.Crossing), crossingShown, func(i int) string { return p.link(cut.Crossing[i], "-") })
	verb := english.Agree(cut.Size, "depends", "depend")

	p.line("  %s %s on %s: %s", nodesWithLoad(cut.Size, cut.Load), verb, linksWithWeight(cut), members)
	p.line("    The cut crosses %s.", crossing)
	if cut.MinimumFor == nil {
		p.line("    It is the minimum cut of no pair, so the cut tree does not show it.")
	} else {
		p.line("    It is the minimum cut between %s and %s.", p.name(cut.MinimumFor[0]), p.name(cut.MinimumFor[1]))
	}
}

// nodesWithLoad returns "9 nodes", or "9 nodes with a load of 2.5" if the load tells more.
func nodesWithLoad(size int, load json.Number) string {
	if load == "" || load.String() == strconv.Itoa(size) {
		return count(size, "node")
	}
	return fmt.Sprintf("%s with a load of %s", count(size, "node"), load)
}

// linksWithWeight returns "2 links", or "2 links of total weight 5" if the weight tells more.
func linksWithWeight(cut question.Bottleneck) string {
	links := count(int(cut.LinkCount), "link")
	if cut.Value.String() == strconv.FormatInt(cut.LinkCount, 10) {
		return links
	}
	return fmt.Sprintf("%s of %s %s", links, english.Agree(int(cut.LinkCount), "weight", "total weight"), cut.Value)
}

func (p *printer) searchExtent(search question.SearchExtent) {
	p.line("This ranking comes from the cut tree and a search of %s. It is no proof: a worse cut may exist.",
		count(search.Trials, "trial"))
	if search.UnsearchedComponents > 0 {
		p.line("The search left out %s. A higher --effort searches more of them.",
			count(search.UnsearchedComponents, "component"))
	}
}

// tradeOff prints a few points of the trade-off. The JSON has them all.
func (p *printer) tradeOff(points []question.TradeOff) {
	shown := []int{1, 2, 3, 5, 10, 20}
	var lines []string
	var last question.TradeOff
	for _, point := range points {
		isNew := point.Size != last.Size || point.Load != last.Load
		if point.Size > 0 && isNew && slices.Contains(shown, point.Links) {
			lines = append(lines, count(point.Links, "link")+" can cut off "+nodesWithLoad(point.Size, point.Load))
			last = point
		}
	}

	if len(lines) > 0 {
		p.line("The worst failures found, by their number of links:")
		p.list(len(lines), func(i int) string { return lines[i] })
	}
}

func (p *printer) criticalNodes(nodes []question.CriticalNode) {
	if len(nodes) == 0 {
		p.line("No node's loss cuts off another.")
		return
	}
	p.line("Critical nodes, the worst first:")
	for _, n := range nodes {
		p.line("  The loss of %s cuts off %s.", p.name(n.Node), nodesWithLoad(n.Strands, n.Load))
	}
}

// splitters counts all that splits the graph when it fails alone.
func (p *printer) splitters(b *question.BottleneckAnswer) {
	p.line("In all, %s and %s would each split the graph.",
		count(b.SingleLinks, "single link"), count(b.ArticulationPoints, "node"))
	if doubled := b.Bridges - b.SingleLinks; doubled > 0 {
		p.line("%s of nodes would split it only if all parallel links between the two failed.",
			count(doubled, "more pair"))
	}
}

// risk is the line of a sync's summary that tells of the worst cut that the sync has come across.
func (p *printer) risk(worst *job.WorstBottleneck) {
	switch {
	case worst == nil:
	case worst.Size > 1:
		p.line("Risk      A cut of weight %s parts %s from the rest. ghsync bottlenecks searches for worse cuts.",
			worst.Value, count(worst.Size, "node"))
	default:
		p.line("Risk      A sync does not search for weak cuts. ghsync bottlenecks does.")
	}
}
