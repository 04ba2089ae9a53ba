package main

import (
	"fmt"

	"ghsync/cmd/ghsync/internal/english"
	"ghsync/cmd/ghsync/internal/question"
)

func (p *printer) impact(result *question.ImpactAnswer) {
	p.baseline(result.Baseline, nil)
	failure := p.failure(result.Scenario)
	if result.Size == 0 {
		p.line("The failure of %s cuts off no node.", failure)
	} else {
		p.line("The failure of %s cuts off %s:", failure, nodesWithLoad(result.Size, result.Load))
		p.lostNodes(result.Scenario)
	}

	exposed := len(result.Exposed)
	if exposed == 0 {
		p.line("No survivor has lost its second route.")
		return
	}
	p.line("%s had two routes, and now %s on a single link:",
		count(exposed, "survivor"), english.Agree(exposed, "depends", "depend"))
	p.names(result.Exposed)
}

// lostNodes lists the lost nodes. It adds their loads unless each load is 1.
func (p *printer) lostNodes(s question.Scenario) {
	hasLoads := false
	for i := range s.Lost {
		hasLoads = hasLoads || s.LoadOf(i) != "1"
	}
	p.list(s.Size, func(i int) string {
		if !hasLoads {
			return p.name(s.Lost[i])
		}
		return fmt.Sprintf("%s (%s)", p.name(s.Lost[i]), s.LoadOf(i))
	})
}

// baseline says what stands in for missing sources, and which nodes have no supply to lose.
func (p *printer) baseline(b question.Baseline, assumedSources []string) {
	switch {
	case len(assumedSources) > 0:
		p.line("No source was given, so the best-connected node of each component is taken as one: %s.",
			abridge(assumedSources, p.name))
	case b.Sources == 0:
		p.line("No source was given, so the heaviest remaining piece of each component stands in for one.")
	case len(b.Unsupplied) > 0:
		p.line("No source is reached by %s. No failure is blamed for that.", p.inline(b.Unsupplied))
	}
}

func (p *printer) failureRanking(r *question.FailureRanking, opts question.ImpactOptions) {
	p.baseline(r.Baseline, r.AssumedSources)
	switch {
	case opts.Each != "":
		p.line("The failure of all %s that share a value of %s, the worst first:", r.Of, plain(opts.Each))
	case opts.Worst == 1 && len(r.Scenarios) == 0:
		p.line("None of the %s cuts off a node when it fails alone.", r.Of)
	case opts.Worst == 1:
		p.line("Single %s that cut off nodes, the worst first:", r.Of)
	case len(r.Scenarios) == 0:
		p.line("No two %s together cut off a node that neither cuts off alone.", r.Of)
	default:
		p.line("Pairs of %s that cut off nodes together, the worst first:", r.Of)
	}

	for _, s := range r.Scenarios {
		p.scenario(s)
	}
	if r.Truncated {
		p.line("A higher --limit lists more.")
	}
	if opts.Worst == 2 {
		p.line("What one failure cuts off alone is not counted here. --worst 1 ranks that.")
	}
}

func (p *printer) scenario(s question.Scenario) {
	const lostShown = 5
	failure := p.failure(s)
	failed := len(s.FailedNodes) + len(s.FailedLinks)
	verb := english.Agree(failed, "cuts", "cut")
	if s.Value != nil {
		noun := "link"
		if len(s.FailedNodes) > 0 {
			noun = "node"
		}
		failure = fmt.Sprintf("%s (%s)", plain(*s.Value), count(failed, noun))
		verb = "cuts"
	}

	if s.Size == 0 {
		p.line("  %s %s off no node.", failure, verb)
		return
	}
	lost := firstOf(s.Size, lostShown, func(i int) string { return p.name(s.Lost[i]) })
	p.line("  %s %s off %s: %s", failure, verb, nodesWithLoad(s.Size, s.Load), lost)
}

// failure names what fails in a scenario, as in "a and b - c".
func (p *printer) failure(s question.Scenario) string {
	var items []string
	for _, name := range s.FailedNodes {
		items = append(items, p.name(name))
	}
	for links := s.FailedLinks; len(links) > 0; {
		same := 1
		for same < len(links) && links[same] == links[0] {
			same++
		}
		items = append(items, p.failedLinks(links[0], same))
		links = links[same:]
	}

	if len(items) == 2 {
		return items[0] + " and " + items[1]
	}
	return abridge(items, func(item string) string { return item })
}

// failedLinks names some of the links between two nodes, as in "1 of the 2 links a - b".
func (p *printer) failedLinks(link question.FailedLink, failed int) string {
	ends := p.name(link.Source) + " - " + p.name(link.Target)
	parallel := int(link.Parallel)
	switch {
	case parallel == 0:
		return ends
	case failed < parallel:
		return fmt.Sprintf("%s of the %s %s", english.Number(failed), count(parallel, "link"), ends)
	case parallel == 2:
		return "both links " + ends
	}
	return fmt.Sprintf("all %s %s", count(parallel, "link"), ends)
}
