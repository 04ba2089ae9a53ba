package cluster

import (
	"math"
	"slices"
)

// A trial is judged by how much it lacks of the best trial's saving, as a share of that saving.
const (
	// choiceMargin is the most that the chosen trial may lack.
	choiceMargin = 0.08
	// rangeMargin is the most that a trial may lack if it could have been chosen before a small change.
	rangeMargin = 0.11
)

// best returns the evidence of the trial that saves most without being fragmented.
func (s *scan) best() evidence {
	best := s.trials[0].evidence
	for _, t := range s.trials {
		if t.saving > best.saving && !s.isFragmented(t.evidence) {
			best = t.evidence
		}
	}
	return best
}

// near reports whether a trial lacks at most a share of what the best one's cuts save.
func (s *scan) near(t trial, share float64) bool {
	best := s.best().saving
	savedByCuts := max(0, best-s.undivided.saving)
	return t.saving >= best-share*savedByCuts
}

// choose returns the trial that the evidence favours, unless finer clusters are exactly the
// same over several trials. Groups of three or four nodes hardly compress, however clear they are.
func (s *scan) choose() (trial, scale) {
	const lastingTrials = 3

	chosen, chosenScale := s.shortest()
	if s.graph != s.flat {
		// The nodes of a contraction last at all high resolutions, so lasting is no sign there.
		return chosen, chosenScale
	}

	for last, finer := range slices.Backward(s.trials) {
		if finer.groups <= chosen.groups {
			break
		}
		first := slices.IndexFunc(s.trials, func(t trial) bool { return t.evidence == finer.evidence })
		if last-first+1 >= lastingTrials && !s.isFragmented(finer.evidence) {
			lasting := s.trials[first]
			return lasting, scale{
				resolution: lasting.resolution(),
				low:        min(chosenScale.low, lasting.resolution()),
				high:       s.trials[first+1].resolution(),
			}
		}
	}
	return chosen, chosenScale
}

// loss is the share by which the i-th trial's description is longer than the best, plus a
// charge for changing fast with the resolution. Real groups persist over a range of
// resolutions, and the arbitrary pieces of a mesh do not.
func (s *scan) loss(i int, best evidence) float64 {
	const (
		persistence = 0.12  // This is the charge for each unit of slope.
		neutrality  = 0.001 // This breaks ties towards the resolution 1.
	)
	t := s.trials[i]
	shortfall := (best.byCounts - t.byCounts) / max(1, best.byCounts-s.undivided.byCounts)
	return shortfall + persistence*s.slope(i) + neutrality*math.Abs(float64(t.index))
}

// slope returns by how much the entropy changes around the i-th trial when the resolution
// doubles. It spans three trials, which at either end of the scan are the outermost three.
func (s *scan) slope(i int) float64 {
	last := len(s.trials) - 1
	below := s.trials[max(0, min(i-1, last-2))]
	above := s.trials[min(last, max(i+1, 2))]
	return 2 * math.Abs(above.entropy-below.entropy) / float64(above.index-below.index)
}

// shortest returns the trial of least loss among those near the shortest description.
func (s *scan) shortest() (trial, scale) {
	const plausible = 0.08 // A small change to the graph can make up this much loss.

	best := s.best()
	if !s.compresses(best) {
		return s.fallBack()
	}

	var chosen trial
	least := math.Inf(1)
	for i, t := range s.trials {
		loss := s.loss(i, best)
		if loss < least && s.near(t, choiceMargin) && s.compresses(t.evidence) {
			chosen = t
			least = loss
		}
	}

	var rivals []trial
	for i, t := range s.trials {
		if s.loss(i, best) < least+plausible && s.near(t, rangeMargin) {
			rivals = append(rivals, t)
		}
	}
	return chosen, span(chosen, rivals)
}

// span returns the scale of a trial, with a range that covers its rivals. Where the outermost
// rivals have much the same clusters, the range ends at the one nearest to the chosen trial.
func span(chosen trial, rivals []trial) scale {
	const alike = 0.1 // Clusters are much the same if their entropies differ by less.

	lowest := rivals[0]
	highest := rivals[len(rivals)-1]
	s := scale{resolution: chosen.resolution(), low: lowest.resolution(), high: highest.resolution()}
	for _, t := range rivals {
		if t.index <= chosen.index && t.entropy < lowest.entropy+alike {
			s.low = t.resolution()
		}
		if t.index >= chosen.index && t.entropy > highest.entropy-alike {
			s.high = min(s.high, t.resolution())
		}
	}
	return s
}

// rivalAbove reports whether the next trial compresses too, so that a better one may lie between.
func (s *scan) rivalAbove(chosen trial) bool {
	return slices.ContainsFunc(s.trials, func(t trial) bool {
		return t.index == chosen.index+s.stride && s.compresses(t.evidence)
	})
}

// finer returns the lowest resolution tried at which the chosen clusters clearly divide, or 0.
func (s *scan) finer(chosen trial) float64 {
	for _, t := range s.trials {
		if t.index > chosen.index && t.entropy > chosen.entropy+clearly {
			return t.resolution()
		}
	}
	return 0
}

// fallBack chooses where no trial compresses. The shortest description would always be the
// fewest groups. So it takes the trial that recovers the largest share of its cost, which
// is where faint groups show.
func (s *scan) fallBack() (trial, scale) {
	const (
		highestIndex = 1   // The choice goes no higher than the resolution √2.
		toBeat       = 0.3 // A division has to recover this much to beat the undivided graph.
	)
	chosen := s.trials[0]
	most := math.Inf(-1)
	for _, t := range s.trials {
		recovered := s.recovered(t.evidence)
		if !s.divides(t.evidence) {
			recovered = toBeat
		}

		// Up to the resolution 1, the higher of two equal trials wins. Above it, a trial must be better.
		wins := t.index < highestIndex && recovered >= most
		if t.index == highestIndex {
			wins = recovered > most && !s.isFragmented(t.evidence)
		}
		if wins {
			chosen = t
			most = recovered
		}
	}

	return chosen, scale{
		resolution: chosen.resolution(),
		low:        resolutionAt(lowestIndex),
		high:       resolutionAt(max(highestIndex, chosen.index)),
	}
}
