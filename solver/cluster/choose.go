package cluster

import (
	"math"
	"slices"
)

func (l *scan) best() evidence {
	best := l.trials[0].evidence
	for _, r := range l.trials {
		if r.saving > best.saving && !l.isFragmented(r.evidence) {
			best = r.evidence
		}
	}
	return best
}

// near reports whether a trial lacks at most a share of what the best one's cuts save.
func (l *scan) near(r trial, margin float64) bool {
	best := l.best().saving
	return r.saving >= best-margin*max(0, best-l.undivided.saving)
}

// choose returns the trial that the evidence favours, unless finer clusters are exactly the
// same over several trials. Groups of three or four nodes hardly compress, however clear they are.
// That is no sign on a contraction, whose own nodes last at all high resolutions.
func (l *scan) choose() (trial, scale) {
	const lasting = 3
	chosen, s := l.shortest()
	if l.graph != l.flat {
		return chosen, s
	}
	for last := len(l.trials) - 1; last >= 0 && l.trials[last].groups > chosen.groups; last-- {
		first := slices.IndexFunc(l.trials, func(r trial) bool { return r.evidence == l.trials[last].evidence })
		if last-first+1 >= lasting && !l.isFragmented(l.trials[last].evidence) {
			resolution := resolutionAt(l.trials[first].index)
			return l.trials[first], scale{resolution, min(s.low, resolution), resolutionAt(l.trials[first+1].index)}
		}
	}
	return chosen, s
}

// loss is by what share a trial's description is longer than the best, plus a charge for
// changing fast with the resolution: real groups persist over a range of resolutions, and the
// arbitrary pieces of a mesh do not.
func (l *scan) loss(i int, best evidence) float64 {
	const persistence, neutrality = 0.12, 0.001 // the second breaks ties towards the resolution 1
	below, above := l.trials[max(0, min(i-1, len(l.trials)-3))], l.trials[min(len(l.trials)-1, max(i+1, 2))]
	slope := 2 * math.Abs(above.entropy-below.entropy) / float64(above.index-below.index)
	shortfall := (best.byCounts - l.trials[i].byCounts) / max(1, best.byCounts-l.undivided.byCounts)
	return shortfall + persistence*slope + neutrality*math.Abs(float64(l.trials[i].index))
}

// shortest returns the trial of least loss among those near the shortest description.
func (l *scan) shortest() (chosen trial, s scale) {
	const plausible = 0.08 // the loss that a small change to the graph can make up
	best, least := l.best(), math.Inf(1)
	if !l.compresses(best) {
		return l.fallBack()
	}
	for i, r := range l.trials {
		if l.loss(i, best) < least && l.near(r, choiceMargin) && l.compresses(r.evidence) {
			chosen, least = r, l.loss(i, best)
		}
	}
	var rivals []trial
	for i, r := range l.trials {
		if l.loss(i, best) < least+plausible && l.near(r, rangeMargin) {
			rivals = append(rivals, r)
		}
	}
	return chosen, span(chosen, rivals)
}

// span returns the scale of a trial, with a range that covers its rivals. Of trials with
// much the same clusters, that needs only the innermost.
func span(chosen trial, rivals []trial) scale {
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

// rivalAbove reports whether the next trial compresses too, so that a better one may lie between.
func (l *scan) rivalAbove(chosen trial) bool {
	return slices.ContainsFunc(l.trials, func(r trial) bool { return r.index == chosen.index+l.stride && l.compresses(r.evidence) })
}

// finer returns the lowest resolution tried at which the clusters clearly divide, or 0.
func (l *scan) finer(chosen trial) float64 {
	for _, r := range l.trials {
		if r.index > chosen.index && r.entropy > chosen.entropy+clearly {
			return resolutionAt(r.index)
		}
	}
	return 0
}

// fallBack chooses where no trial compresses. The shortest description would always be the
// fewest groups, so it takes the trial that recovers the largest share of its cost, which
// is where faint groups show. It goes no higher than the resolution √2.
func (l *scan) fallBack() (trial, scale) {
	const highest = 1
	chosen, most := l.trials[0], math.Inf(-1)
	for _, r := range l.trials {
		recovered := l.recovered(r.evidence)
		if !l.divides(r.evidence) {
			recovered = 0.3 // what a division has to beat
		}
		if recovered >= most && (r.index <= 0 || r.index == highest && recovered > most && !l.isFragmented(r.evidence)) {
			chosen, most = r, recovered
		}
	}
	return chosen, scale{resolutionAt(chosen.index), resolutionAt(lowestIndex), resolutionAt(max(highest, chosen.index))}
}
