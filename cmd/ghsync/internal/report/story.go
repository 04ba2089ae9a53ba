package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"ghsync/cmd/ghsync/internal/english"
	"ghsync/solver/graph"
)

// story holds the words of the page that need no script.
type story struct {
	Headline prose
	Lead     prose
	Facts    []fact
	Terms    string
	// Search says how far the search for bottlenecks has looked.
	Search string
	// Harm is what the rankings measure: "nodes" or "load".
	Harm             string
	HasSources       bool
	LeavesOutSingles bool
	Weighted         bool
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

func (p *Page) story() story {
	headline, nextRisks := p.risks()
	s := story{
		Headline:         headline,
		Lead:             slices.Concat(nextRisks, p.pieces(), p.clusters()),
		Facts:            p.facts(),
		Terms:            p.terms(),
		Search:           p.searchExtent(),
		Harm:             "nodes",
		HasSources:       len(p.Network.Sources) > 0,
		LeavesOutSingles: p.leavesOutSingles,
		Weighted:         p.weighted(),
	}
	if p.Network.Loads != nil {
		s.Harm = "load"
	}
	return s
}

// risks returns the headline, and the sentences on risks that follow it.
func (p *Page) risks() (headline, following prose) {
	v := p.verdict
	switch {
	case p.countLinks() == 0:
		return prose{plain("Every link weighs 0, so nothing holds this network together")}, nil
	case v.worst == nil && p.Network.Loads != nil:
		return prose{plain("No failure was found that would cut off any load")}, nil
	case v.worst == nil:
		return prose{plain("No failure was found that would cut off any node")}, nil
	case v.sturdy:
		headline = prose{plain("Hard to break, "), strong("as far as a search can tell")}
		return headline, p.evidence()
	case v.next == nil:
		return p.describe("Losing ", v.worst.risk), nil
	}
	return p.describe("Losing ", v.worst.risk), append(p.describe("Losing ", v.next.risk), plain(". "))
}

// evidence says what stands behind "hard to break": what is proven, and what was only searched for.
func (p *Page) evidence() prose {
	proven := "No single node’s loss would cut off another. "
	critical := p.rankings[singleNodes]
	if len(critical) > 0 {
		proven = "No single node’s loss would cut off more than " + p.amount(critical[0]) + ". "
	}
	return slices.Concat(
		prose{plain(proven)},
		p.describe("At the weakest place found, losing ", p.verdict.worst.risk),
		prose{plain(". " + p.searchExtent() + " ")},
	)
}

func (p *Page) searchExtent() string {
	text := "The bottlenecks come from the cut tree and a search of " + english.Count(p.search.Trials, "trial") + ". " +
		"That is no proof: a worse cut may exist."
	if p.search.Unsearched > 0 {
		text += " The trials left out " + english.Count(p.search.Unsearched, "component") + "."
	}
	return text
}

// amount returns how much a risk cuts off, as in "6 nodes" or "a load of 1,612".
func (p *Page) amount(r risk) string {
	if p.Network.Loads == nil {
		return english.Count(r.Size, "node")
	}
	return "a load of " + p.loadText(r.Load)
}

// loadText rounds a load to two decimal places, or to three digits if it is small.
func (p *Page) loadText(units int64) string {
	return english.Rounded(p.Network.LoadScale.Float(units))
}

// called names a node in a sentence. The name "7" becomes "node 7", so it does not read as a count.
func (p *Page) called(v graph.Node) string {
	name := p.shown(v)
	if _, err := strconv.ParseUint(name, 10, 64); err == nil {
		return "node " + name
	}
	return name
}

// describe returns a sentence such as "Losing 2 links would cut off 9 nodes around Ann".
func (p *Page) describe(opening string, r risk) prose {
	sentence := prose{plain(opening), strong(p.whatFails(r)), plain(" would cut off ")}
	switch {
	case r.Size == 1:
		sentence = append(sentence, strong(p.called(r.Lost()[0])))
	case r.Size == 0 || len(r.Nodes) > 0 || p.Network.Loads != nil:
		sentence = append(sentence, strong(english.Count(r.Size, "node")))
	default:
		around := p.called(p.busiest(r, 1)[0])
		sentence = append(sentence, strong(english.Count(r.Size, "node")), plain(" around "+around))
	}
	if p.Network.Loads != nil {
		sentence = append(sentence, plain(", with "), strong(p.amount(r)))
	}
	return sentence
}

func (p *Page) whatFails(r risk) string {
	if r.links() == 1 && len(p.Network.Sources) > 0 {
		const longestForAHeadline = 30
		ends := p.shown(r.Links[0].U) + " – " + p.shown(r.Links[0].V)
		if len(ends) <= longestForAHeadline {
			return "the link " + ends
		}
	}
	if len(r.Nodes) == 0 {
		return english.Count(r.links(), "link")
	}
	var names []string
	for _, v := range r.Nodes {
		names = append(names, p.called(v))
	}
	return strings.Join(names, " and ")
}

// pieces says so if some nodes are cut off before anything fails.
func (p *Page) pieces() prose {
	if len(p.Network.Sources) > 0 {
		return p.unsupplied()
	}
	component, count := p.Sum.Components()
	if count == 1 {
		return nil
	}
	sizes := make([]int, count)
	for _, c := range component {
		sizes[c]++
	}
	pieces := english.Count(count, "piece")
	outside := english.Count(len(component)-slices.Max(sizes), "node")
	return prose{plain(fmt.Sprintf("The network is in %s already, with %s outside the largest. ", pieces, outside))}
}

func (p *Page) unsupplied() prose {
	const mostNamed = 5
	nodes := p.supply.Unsupplied()
	if len(nodes) == 0 {
		return nil
	}
	var names []string
	for _, v := range nodes[:min(len(nodes), mostNamed)] {
		names = append(names, p.shown(v))
	}
	reach := english.Agree(len(nodes), " reaches", " reach")
	return prose{
		plain("Even when nothing fails, "),
		strong(english.Count(len(nodes), "node")),
		plain(reach + " no source: " + english.FirstOf(len(nodes), names) + ". "),
		plain("No failure is blamed for that. "),
	}
}

func (p *Page) clusters() prose {
	if p.countLinks() == 0 {
		return nil
	}
	if len(p.Clusters.Clusters) == 1 {
		return prose{plain("The nodes form no separate clusters.")}
	}

	clusters := english.Count(len(p.Clusters.Clusters), "cluster")
	if !p.Clusters.Significant {
		return prose{
			plain("The " + clusters + " found are "),
			strong("no better than chance"),
			plain(": random links would form clusters that are just as good."),
		}
	}
	measure := "links stay"
	if p.weighted() {
		measure = "link weight stays"
	}
	ending := fmt.Sprintf(", and %d%% of the %s within a cluster.", p.percentWithinClusters(), measure)
	return prose{plain("The nodes form "), strong(clusters), plain(ending)}
}

func (p *Page) percentWithinClusters() int {
	var within, total float64
	for e := range p.Sum.Edges() {
		total += float64(e.Weight)
		if p.Clusters.Of[e.U] == p.Clusters.Of[e.V] {
			within += float64(e.Weight)
		}
	}
	return int(100 * within / total)
}

// terms explains the words of the page's top. It tells the load in the user's own flags.
func (p *Page) terms() string {
	sentences := []string{"A critical node’s loss cuts off others, and a bridge is all that joins two parts."}
	if len(p.Network.Sources) > 0 {
		sentences = append(sentences, "A node is cut off if it reaches no source.")
	}
	weight := "A node’s load is the value of “" + p.Supply.NodeWeight + "”"
	counted := strings.Join(p.Supply.CountWhere, " or ")
	switch {
	case p.Supply.NodeWeight != "" && counted != "":
		sentences = append(sentences, weight+" if "+counted+", and otherwise 0.")
	case p.Supply.NodeWeight != "":
		sentences = append(sentences, weight+".")
	case counted != "":
		sentences = append(sentences, "The load counts the nodes for which "+counted+".")
	}
	return strings.Join(sentences, " ")
}

func (p *Page) facts() []fact {
	count := func(n int, noun, ending string) fact {
		return fact{Number: english.Number(n), Label: english.Plural(n, noun) + ending}
	}
	facts := []fact{
		count(p.Sum.NumNodes(), "node", ""),
		count(p.countLinks(), "link", ""),
	}
	if len(p.Network.Sources) > 0 {
		facts = append(facts, count(len(p.Network.Sources), "source", ""))
	}
	if p.Network.Loads != nil {
		facts = append(facts, fact{Number: p.loadText(p.totalLoad()), Label: "load in all"})
	}
	facts = append(facts,
		count(p.criticalNodes, "critical node", ""),
		count(p.search.SingleLinks, "bridge", " of a single link"),
	)
	doubled := p.search.Bridges - p.search.SingleLinks
	if doubled > 0 {
		facts = append(facts, count(doubled, "bridge", " of parallel links"))
	}
	return facts
}
