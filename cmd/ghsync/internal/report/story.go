package report

import (
	"fmt"
	"strconv"

	"github.com/dustin/go-humanize"

	"ghsync/solver/graph"
	"ghsync/solver/resilience"
)

// story is the top of the page, which needs no script.
type story struct {
	Headline, Lead prose
	Facts          []fact
}

// fact is a number, and what it counts.
type fact struct{ Number, Label string }

// prose is text of which some stands out.
type prose []phrase

type phrase struct {
	Text   string
	Strong bool
}

// say alternates between plain text and text that stands out.
func say(texts ...string) (p prose) {
	for i, text := range texts {
		p = append(p, phrase{text, i%2 == 1})
	}
	return p
}

func comma(n int) string { return humanize.Comma(int64(n)) }

func plural(n int, noun string) string {
	if n == 1 {
		return noun
	}
	return noun + "s"
}

func counted(n int, noun string) string { return comma(n) + " " + plural(n, noun) }

// called keeps a name that is a number from reading as a count.
func (f findings) called(v graph.Node) string {
	if _, err := strconv.ParseUint(f.shown(v), 10, 64); err == nil {
		return "member " + f.shown(v)
	}
	return f.shown(v)
}

func (f findings) story() story {
	s := story{Facts: f.facts()}
	switch {
	case len(f.links) == 0:
		s.Headline = say("Every link weighs 0, so nothing holds this network together")
		return s
	case f.sturdy() && len(f.critical) == 0:
		s.Headline = say("Hard to break: ", "no member’s loss", " would cut anyone off")
		s.Lead = f.linkRisk("At its narrowest, losing ")
	case f.sturdy():
		s.Headline = say("Hard to break: no member’s loss cuts off more than ", counted(int(f.strands[f.critical[0]]), "other"))
		s.Lead = f.nodeRisk("At worst, losing ")
	case f.nodeLeads():
		s.Headline, s.Lead = f.nodeRisk("Losing "), f.linkRisk("Losing ")
	default:
		if s.Headline = f.linkRisk("Losing "); len(f.critical) > 0 {
			s.Lead = f.nodeRisk("Losing ")
		}
	}
	if s.Lead != nil {
		s.Lead = append(s.Lead, say(". ")...)
	}
	s.Lead = append(append(s.Lead, f.pieces()...), f.clusters()...)
	return s
}

func (f findings) nodeRisk(opening string) prose {
	v := f.critical[0]
	return say(opening, f.called(v), " would cut off ", counted(int(f.strands[v]), "other"))
}

func (f findings) linkRisk(opening string) prose {
	l := f.links[f.leading]
	busiest := f.called(resilience.Busiest(f.Sum, f.ranking.Side(l), 1)[0])
	if l.Size == 1 {
		return say(opening, counted(f.crossing, "link"), " would cut off ", busiest)
	}
	return say(opening, counted(f.crossing, "link"), " would cut off ", counted(l.Size, "member"), " around "+busiest)
}

func (f findings) pieces() prose {
	n := f.Sum.NumNodes()
	if f.largest == n {
		return nil
	}
	return say(fmt.Sprintf("The network is in %s already, with %s outside the largest. ", counted(n-len(f.Tree.Edges()), "piece"), counted(n-f.largest, "member")))
}

func (f findings) clusters() prose {
	var inside, total float64
	for e := range f.Sum.Edges() {
		if total += float64(e.Weight); f.Clusters.Of[e.U] == f.Clusters.Of[e.V] {
			inside += float64(e.Weight)
		}
	}
	switch count := len(f.Clusters.Clusters); {
	case count == 1:
		return say("The members form no separate clusters.")
	case !f.Clusters.Significant:
		return say("The "+counted(count, "cluster")+" found are ", "no better than chance", ": random links would give as good ones.")
	default:
		return say("The members form ", counted(count, "cluster"), fmt.Sprintf(", which keep %d%% of the traffic inside.", int(100*inside/total)))
	}
}

func (f findings) facts() []fact {
	count := func(n int, noun, rest string) fact { return fact{comma(n), plural(n, noun) + rest} }
	return []fact{
		count(f.Sum.NumNodes(), "member", ""), count(f.Sum.NumEdges(), "link", ""), count(len(f.Clusters.Clusters), "cluster", ""),
		count(len(f.critical), "member", " whose loss splits it"), count(f.ranking.Bridges(), "link", " whose loss splits it"),
	}
}
