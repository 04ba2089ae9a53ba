package resilience

import (
	"math"
	"slices"
)

// mostLinks is the number of links up to which the trade-off goes.
const mostLinks = 20

// tradeOff returns the worst outage that it can put together for each number of links. The weights
// of the terrain must be numbers of links.
//
// The worst three links may be one cut of three, or a bridge here and a cut of two there. So each
// outage is a smaller one with one more of the given cuts added.
func (t *terrain) tradeOff(cuts []candidate) []Outage {
	isTooHeavy := func(cut candidate) bool { return cut.weight > mostLinks }
	cuts = slices.DeleteFunc(slices.Clone(cuts), isTooHeavy)
	r := newRegions(t, cuts)

	worst := []failure{{failed: make([]bool, len(r.edges))}} // by number of links
	var outages []Outage
	for links := int64(1); links <= min(mostLinks, t.totalWeight()); links++ {
		next := worst[links-1]
		for i, cut := range cuts {
			if cut.weight > links {
				continue
			}
			combined := r.fail(worst[links-cut.weight].failed, r.crossing[i])
			if combined.load > next.load {
				next = combined
			}
		}
		worst = append(worst, next)
		outages = append(outages, r.outageOf(next))
	}
	return outages
}

func (t *terrain) totalWeight() (total int64) {
	for e := range t.unmerged.Edges() {
		total += e.Weight
		if total >= mostLinks {
			break
		}
	}
	return total
}

// largestLightTreeCuts returns the largest cuts of the tree for each weight, as many as could fail
// together. It passes over a cut whose side lies within that of a cut that is no heavier.
func (t *terrain) largestLightTreeCuts() []candidate {
	f := &t.forest
	var byWeight [mostLinks + 1][]candidate
	lightestAbove := make([]int64, len(f.up)) // on the path from a node to its root
	for _, v := range f.order {
		if f.up[v] == none {
			lightestAbove[v] = math.MaxInt64
			continue
		}
		weight := f.weight[v]
		above := lightestAbove[f.up[v]]
		lightestAbove[v] = min(above, weight)
		if weight < above && weight <= mostLinks && t.canBeCutOff(v) {
			byWeight[weight] = keepLargest(byWeight[weight], t.treeCut(v), mostLinks/int(weight))
		}
	}
	return slices.Concat(byWeight[:]...)
}

// keepLargest adds a cut to a list that is ordered by falling load, and has room for so many.
func keepLargest(cuts []candidate, cut candidate, room int) []candidate {
	place := len(cuts)
	for place > 0 && cuts[place-1].load < cut.load {
		place--
	}
	if place == room {
		return cuts
	}
	cuts = slices.Insert(cuts, place, cut)
	return cuts[:min(len(cuts), room)]
}
