package main

import (
	"fmt"
	"strings"

	"github.com/dustin/go-humanize"

	"ghsync/cmd/ghsync/internal/english"
	"ghsync/cmd/ghsync/internal/question"
)

func (p *printer) plan(plan *question.PlanAnswer, opts question.StrengthenOptions) {
	if opts.Links > 0 {
		p.planForBudget(plan, opts)
	} else {
		p.planForAim(plan, opts)
	}
}

func (p *printer) planForAim(plan *question.PlanAnswer, opts question.StrengthenOptions) {
	hasCosts := opts.Candidates != ""
	links := count(len(plan.Links), "new link")
	if hasCosts {
		links += " at a cost of " + plan.Cost.String()
	}
	switch {
	case plan.Unmet > 0 && len(plan.Links) == 0:
		p.line("The candidates cannot reach the aim, and none of them helps.")
	case plan.Unmet > 0:
		p.line("The candidates cannot reach the aim. They do all that they can with %s:", links)
	case len(plan.Links) == 0:
		p.line("No link is needed: %s.", aimOf(plan, opts))
	default:
		p.line("With %s, %s:", links, aimOf(plan, opts))
	}
	p.newLinks(plan, hasCosts)

	switch {
	case len(plan.Links) == 0:
	case !hasCosts:
		p.line("This is optimal: no plan has fewer links.")
	case plan.Optimal:
		p.line("This is optimal: no choice of the candidates does as much for less.")
	default:
		p.line("A cheaper choice may exist, but none costs less than %s.", plan.LowerBound)
	}
	if opts.AgainstNodes() && plan.Sources == 1 {
		p.line("There is only one source. No link can make up for its own failure.")
	}
	p.remaining(plan)
}

// aimOf says what holds once the aim is reached.
func aimOf(plan *question.PlanAnswer, opts question.StrengthenOptions) string {
	harm := "part the network"
	if plan.Sources > 0 {
		harm = "cut a node off from " + english.Agree(plan.Sources, "the source", "the sources")
	}
	switch {
	case opts.AgainstNodes():
		return "no single failed node can " + harm
	case opts.To == 1 && plan.Sources > 0:
		return "every node reaches a source"
	case opts.To == 1:
		return "the network is connected"
	}
	return fmt.Sprintf("it takes at least %d failed links to %s", opts.To, harm)
}

func (p *printer) planForBudget(plan *question.PlanAnswer, opts question.StrengthenOptions) {
	if len(plan.Unsupplied) > 0 {
		p.line("No source is reached by %s.", p.inline(plan.Unsupplied))
		p.line("Such nodes are left out here. --to 1 connects them.")
	}
	switch {
	case plan.ExposureBefore == "0":
		p.line("No link is needed: the failure of no single link cuts off any load.")
		return
	case len(plan.Links) == 0:
		p.line("No candidate alone lowers the exposure of %s.", plan.ExposureBefore)
	default:
		verb := english.Agree(len(plan.Links), "lowers", "lower")
		p.line("%s %s the exposure from %s to %s:",
			count(len(plan.Links), "new link"), verb, plan.ExposureBefore, plan.ExposureAfter)
	}
	p.newLinks(plan, opts.Candidates != "")

	if plan.Optimal {
		p.line("This is optimal: no plan of %s does better.", count(opts.Links, "link"))
	} else {
		p.line("A better choice may exist, but none leaves less than %s.", plan.LowerBound)
	}
	p.line("The exposure is the load that is cut off, summed over the failure of each single link.")
}

func (p *printer) newLinks(plan *question.PlanAnswer, hasCosts bool) {
	p.list(len(plan.Links), func(i int) string {
		l := plan.Links[i]
		var details []string
		if l.Protects != "" {
			details = append(details, "protects "+l.Protects.String())
		}
		if hasCosts {
			details = append(details, "cost "+l.Cost.String())
		}
		if l.Length != nil {
			details = append(details, strings.TrimSpace("length "+roughly(*l.Length)+" "+plan.LengthUnit))
		}
		if l.Parallel {
			details = append(details, "beside another link")
		}

		ends := p.name(l.Source) + " - " + p.name(l.Target)
		if len(details) == 0 {
			return ends
		}
		return ends + " (" + strings.Join(details, ", ") + ")"
	})
}

// roughly writes a length with about three digits.
func roughly(length float64) string {
	if length >= 100 {
		return humanize.CommafWithDigits(length, 0)
	}
	return fmt.Sprintf("%.3g", length)
}

func (p *printer) remaining(plan *question.PlanAnswer) {
	const shown = 10
	if plan.Unmet == 0 {
		return
	}
	p.line("%s %s:", count(plan.Unmet, "weak place"), english.Agree(plan.Unmet, "stays", "stay"))
	for _, weakness := range plan.Remaining[:min(shown, len(plan.Remaining))] {
		switch {
		case weakness.Node != nil:
			p.line("  The loss of %s cuts off %s", p.name(*weakness.Node), p.inline(weakness.Side))
		case weakness.Links == 0:
			p.line("  No link leads to %s", p.inline(weakness.Side))
		default:
			p.line("  The loss of %s cuts off %s", count(int(weakness.Links), "link"), p.inline(weakness.Side))
		}
	}
	if plan.Unmet > shown {
		p.line("  and %s more; --json lists the first %d", english.Number(plan.Unmet-shown), len(plan.Remaining))
	}
}
