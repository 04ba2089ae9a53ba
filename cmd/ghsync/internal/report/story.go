package report

import (
	"fmt"
	"slices"
	"strconv"

	"ghsync/cmd/ghsync/internal/english"
	"ghsync/solver/graph"
	"ghsync/solver/resilience"
)

// story is the top of the page, which needs no script. The page calls a node a member, and an
// edge a link.
type story struct {
	Headline prose
	Lead     prose
	Facts    []fact
}

// fact is a number, and what it counts.
type fact struct {
	Number string
	Label  string
}

// prose is text in which some phrases stand out.
type prose []phrase

type phrase struct {
	Text   string
	Strong bool
}

func plain(text string) phrase  { return phrase{Text: text} }
func strong(text string) phrase { return phrase{Text: text, Strong: true} }

func (f findings) story() story {
	if len(f.bottlenecks) == 0 {
		headline := prose{plain("Every link weighs 0, so nothing holds this network together")}
		return story{Headline: headline, Facts: f.facts()}
	}

	headline, nextRisk := f.risks()
	if nextRisk != nil {
		nextRisk = append(nextRisk, plain(". "))
	}
	lead := slices.Concat(nextRisk, f.pieces(), f.clusters())
	return story{Headline: headline, Lead: lead, Facts: f.facts()}
}

// risks returns the headline, and a sentence on the next risk if there is one.
func (f findings) risks() (headline, nextRisk prose) {
	switch {
	case f.sturdy() && len(f.critical) == 0:
		headline = prose{plain("Hard to break: "), strong("no member’s loss"), plain(" would cut anyone off")}
		return headline, f.linkRisk("At the narrowest place, losing ")
	case f.sturdy():
		others := english.Count(f.mostStranded(), "other")
		headline = prose{plain("Hard to break: no member’s loss cuts off more than "), strong(others)}
		return headline, f.nodeRisk("At worst, losing ")
	case f.nodeLeads():
		return f.nodeRisk("Losing "), f.linkRisk("Losing ")
	case len(f.critical) > 0:
		return f.linkRisk("Losing "), f.nodeRisk("Losing ")
	default:
		return f.linkRisk("Losing "), nil
	}
}

// called names a node in a sentence. The name "7" becomes "member 7", so it does not read as a count.
func (f findings) called(v graph.Node) string {
	name := f.shown(v)
	if _, err := strconv.ParseUint(name, 10, 64); err == nil {
		return "member " + name
	}
	return name
}

func (f findings) nodeRisk(opening string) prose {
	node := f.called(f.critical[0])
	others := english.Count(f.mostStranded(), "other")
	return prose{plain(opening), strong(node), plain(" would cut off "), strong(others)}
}

func (f findings) linkRisk(opening string) prose {
	bottleneck := f.bottlenecks[f.leading]
	side := f.ranking.Side(bottleneck)
	busiest := f.called(resilience.Busiest(f.Sum, side, 1)[0])

	links := english.Count(f.leadingEdges, "link")
	start := prose{plain(opening), strong(links), plain(" would cut off ")}
	if bottleneck.Size == 1 {
		return append(start, strong(busiest))
	}
	members := english.Count(bottleneck.Size, "member")
	return append(start, strong(members), plain(" around "+busiest))
}

// pieces says so if the graph is disconnected.
func (f findings) pieces() prose {
	nodes := f.Sum.NumNodes()
	if f.largestComponent == nodes {
		return nil
	}
	pieces := english.Count(nodes-len(f.Tree.Edges()), "piece")
	outside := english.Count(nodes-f.largestComponent, "member")
	return prose{plain(fmt.Sprintf("The network is in %s already, with %s outside the largest. ", pieces, outside))}
}

func (f findings) clusters() prose {
	if len(f.Clusters.Clusters) == 1 {
		return prose{plain("The members form no separate clusters.")}
	}

	clusters := english.Count(len(f.Clusters.Clusters), "cluster")
	if !f.Clusters.Significant {
		return prose{
			plain("The " + clusters + " found are "),
			strong("no better than chance"),
			plain(": random links would form clusters that are just as good."),
		}
	}
	ending := fmt.Sprintf(", and %d%% of the traffic stays within a cluster.", f.percentWithinClusters())
	return prose{plain("The members form "), strong(clusters), plain(ending)}
}

func (f findings) percentWithinClusters() int {
	var within, total float64
	for e := range f.Sum.Edges() {
		total += float64(e.Weight)
		if f.Clusters.Of[e.U] == f.Clusters.Of[e.V] {
			within += float64(e.Weight)
		}
	}
	return int(100 * within / total)
}

func (f findings) facts() []fact {
	count := func(n int, noun, ending string) fact {
		return fact{Number: english.Number(n), Label: english.Plural(n, noun) + ending}
	}
	return []fact{
		count(f.Sum.NumNodes(), "member", ""),
		count(f.Sum.NumEdges(), "link", ""),
		count(len(f.Clusters.Clusters), "cluster", ""),
		count(len(f.critical), "member", " whose loss splits the network"),
		count(f.ranking.Bridges(), "link", " whose loss splits the network"),
	}
}
