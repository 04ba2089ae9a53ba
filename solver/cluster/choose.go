package cluster

import (
	"math"
	"slices"
)

func (l *ladder) best() evidence {
	best := l.rungs[0].evidence
	for _, r := range l.rungs {
		if r.saving > best.saving && !l.crumbles(r.evidence) {
			best = r.evidence
		}
	}
	return best
}

// near reports whether a rung lacks at most a share of what the best one's cuts save.
func (l *ladder) near(r rung, margin float64) bool {
	best := l.best().saving
	return r.saving >= best-margin*max(0, best-l.undivided.saving)
}

// choose returns the rung that the evidence favours, unless finer clusters are exactly the
// same over several rungs. Groups of three or four nodes hardly pay, however clear they are.
func (l *ladder) choose() (rung, scale) {
	const lasting = 3
	chosen, s := l.shortest()
	for last := len(l.rungs) - 1; last >= 0 && l.rungs[last].groups > chosen.groups; last-- {
		first := slices.IndexFunc(l.rungs, func(r rung) bool { return r.evidence == l.rungs[last].evidence })
		if last-first+1 >= lasting && !l.crumbles(l.rungs[last].evidence) {
			resolution := resolutionAt(l.rungs[first].index)
			return l.rungs[first], scale{resolution, min(s.low, resolution), resolutionAt(l.rungs[first+1].index)}
		}
	}
	return chosen, s
}

// loss is by what share a rung's description is longer than the best, plus a charge for
// changing fast with the resolution: real groups last, and slices of a continuum do not.
func (l *ladder) loss(i int, best evidence) float64 {
	const persistence, neutrality = 0.12, 0.001 // the second breaks ties towards the resolution 1
	below, above := l.rungs[max(0, min(i-1, len(l.rungs)-3))], l.rungs[min(len(l.rungs)-1, max(i+1, 2))]
	slope := 2 * math.Abs(above.entropy-below.entropy) / float64(above.index-below.index)
	shortfall := (best.byCounts - l.rungs[i].byCounts) / max(1, best.byCounts-l.undivided.byCounts)
	return shortfall + persistence*slope + neutrality*math.Abs(float64(l.rungs[i].index))
}

// shortest returns the rung of least loss among those near the shortest description.
func (l *ladder) shortest() (chosen rung, s scale) {
	const plausible = 0.08 // the loss that a small change to the graph can make up
	best, least := l.best(), math.Inf(1)
	if !l.pays(best) {
		return l.fallBack()
	}
	for i, r := range l.rungs {
		if l.loss(i, best) < least && l.near(r, choiceMargin) && l.pays(r.evidence) {
			chosen, least = r, l.loss(i, best)
		}
	}
	var rivals []rung
	for i, r := range l.rungs {
		if l.loss(i, best) < least+plausible && l.near(r, rangeMargin) {
			rivals = append(rivals, r)
		}
	}
	return chosen, span(chosen, rivals)
}

// span returns the scale of a rung, with a range that covers its rivals. Of rungs with
// much the same clusters, that needs only the innermost.
func span(chosen rung, rivals []rung) scale {
	const alike = 0.1
	low, high := rivals[0], rivals[len(rivals)-1]
	s := scale{resolution: resolutionAt(chosen.index), low: resolutionAt(low.index), high: resolutionAt(high.index)}
	for _, r := range rivals {
		if r.index <= chosen.index && r.entropy < low.entropy+alike {
			s.low = resolutionAt(r.index)
		}
		if r.index >= chosen.index && r.entropy > high.entropy-alike {
			s.high = min(s.high, resolutionAt(r.index))
		}
	}
	return s
}

// rivalAbove reports whether the next rung pays too, so that a better one may lie between.
func (l *ladder) rivalAbove(chosen rung) bool {
	return slices.ContainsFunc(l.rungs, func(r rung) bool { return r.index == chosen.index+l.stride && l.pays(r.evidence) })
}

// finer returns the lowest resolution tried at which the clusters clearly divide, or 0.
func (l *ladder) finer(chosen rung) float64 {
	for _, r := range l.rungs {
		if r.index > chosen.index && r.entropy > chosen.entropy+clearly {
			return resolutionAt(r.index)
		}
	}
	return 0
}

// fallBack chooses where no rung pays. The shortest description would always be the
// fewest groups, so it takes the rung that recovers the largest share of its cost, which
// is where faint groups show. It goes no higher than the resolution √2.
func (l *ladder) fallBack() (rung, scale) {
	const highest = 1
	chosen, most := l.rungs[0], math.Inf(-1)
	for _, r := range l.rungs {
		recovered := l.recovered(r.evidence)
		if !l.divides(r.evidence) {
			recovered = 0.3 // what a division has to beat
		}
		if recovered >= most && (r.index <= 0 || r.index == highest && recovered > most && !l.crumbles(r.evidence)) {
			chosen, most = r, recovered
		}
	}
	return chosen, scale{resolutionAt(chosen.index), resolutionAt(lowestRung), resolutionAt(max(highest, chosen.index))}
}
