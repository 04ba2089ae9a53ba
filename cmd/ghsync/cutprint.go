package main

import (
	"fmt"

	"ghsync/cmd/ghsync/internal/english"
	"ghsync/cmd/ghsync/internal/question"
)

// link returns a link with its weight, as in "a - b (2)". The sign stands between its ends.
func (p *printer) link(l question.Link, sign string) string {
	return fmt.Sprintf("%s %s %s (%s)", p.name(l.Source), sign, p.name(l.Target), l.Weight)
}

func (p *printer) links(links []question.Link, sign string) {
	p.list(len(links), func(i int) string { return p.link(links[i], sign) })
}

// side lists one side of a cut. The subject starts the sentence, as in "The smaller side".
func (p *printer) side(subject string, nodes []string) {
	p.line("%s has %s:", subject, count(len(nodes), "node"))
	p.names(nodes)
}

func (p *printer) crossing(links []question.Link, sign string) {
	if len(links) == 0 {
		p.line("No edge crosses the cut.")
		return
	}
	p.line("%s %s the cut:", count(len(links), "edge"), english.Agree(len(links), "crosses", "cross"))
	p.links(links, sign)
}

// ownLinksHint warns that a cut around one node tells about that node, and nothing about the graph.
func (p *printer) ownLinksHint(side []string, crossing []question.Link) {
	if len(side) == 1 && len(crossing) > 0 {
		p.line("This cut only separates %s. ghsync bottlenecks lists the cuts that many nodes depend on.",
			p.name(side[0]))
	}
}

// perComponent says why an answer comes in pieces, and describes the largest pieces.
func perComponent[T any](p *printer, why string, answers []T, size func(T) int, describe func(T)) {
	const shown = 5
	p.line("%s", why)
	p.line("It has %s of two or more nodes. For a single answer, give --largest-component.",
		count(len(answers), "component"))
	for _, each := range answers[:min(len(answers), shown)] {
		p.line("\nA component of %s:", count(size(each), "node"))
		describe(each)
	}
	if len(answers) > shown {
		p.line("\n--json lists the other %d.", len(answers)-shown)
	}
}
