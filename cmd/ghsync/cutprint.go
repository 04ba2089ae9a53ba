package main

import (
	"fmt"

	"ghsync/cmd/ghsync/internal/question"
)

// link returns a link with its weight, as in "a - b (2)". The sign stands between its ends.
func (p *printer) link(l question.Link, sign string) string {
	return fmt.Sprintf("%s %s %s (%s)", p.name(l.Source), sign, p.name(l.Target), l.Weight)
}

// ownLinksHint warns that a cut around one node tells about that node, and nothing about the graph.
func (p *printer) ownLinksHint(side []string, crossing []question.Link) {
	if len(side) == 1 && len(crossing) > 0 {
		p.line("This cut is just the own links of %s. ghsync bottlenecks lists the cuts that many nodes hang on.",
			p.name(side[0]))
	}
}

// perComponent says why an answer comes in pieces, and describes the largest pieces.
func perComponent[T any](p *printer, why string, answers []T, size func(T) int, describe func(T)) {
	const shown = 5
	p.line("%s", why)
	p.line("It has %s of two or more nodes; --largest-component or --core narrows it.",
		count(len(answers), "component"))
	for _, each := range answers[:min(len(answers), shown)] {
		p.line("\nA component of %s:", count(size(each), "node"))
		describe(each)
	}
	if len(answers) > shown {
		p.line("\n--json lists the other %d.", len(answers)-shown)
	}
}
