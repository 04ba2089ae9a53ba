package strengthen

import (
	"cmp"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/strengthen/internal/nearby"
)

const (
	// measuringWork limits the distances that are measured, and checkingWork the edges that are
	// checked. Each takes a few tenths of a second. So a large plan is shortened less than a small one.
	measuringWork = 20_000_000
	checkingWork  = 400_000
	// With fewer checks than fewestChecks, one bad swap would spoil all the others.
	fewestChecks = 8
	// leastGain is the share of their length that two links must lose for a swap to count.
	leastGain = 1e-9
)

// shortener makes a plan's links shorter by swapping their ends. The links a-b and c-d may become
// a-c and b-d. A swap stays only if the plan still suffices.
type shortener struct {
	links  []Link
	length []float64
	space  *nearby.Space

	suffices   func([]Link) (bool, error)
	checksLeft int
	// failed holds the pairs of links that a swap has made, and that did not suffice.
	failed map[[2]Link]bool
}

// swap replaces the links at two places of the plan.
type swap struct {
	at     [2]int
	links  [2]Link
	length [2]float64
}

// shorten changes the links in place. One call of suffices looks at so many edges.
func shorten(links []Link, space *nearby.Space, edges int, suffices func([]Link) (bool, error)) error {
	const fixedWork = 200 // of a check, however small the network
	s := shortener{
		links:      links,
		space:      space,
		suffices:   suffices,
		checksLeft: checkingWork / (edges + fixedWork),
		failed:     map[[2]Link]bool{},
	}
	if s.checksLeft < fewestChecks {
		return nil
	}

	space.Work = 0
	for _, l := range links {
		if s.isSpent() {
			return nil
		}
		s.length = append(s.length, space.Between(l.U, l.V))
	}

	for !s.isSpent() {
		swaps := s.findSwaps()
		if len(swaps) == 0 {
			break
		}
		if err := s.try(swaps); err != nil {
			return err
		}
	}
	return nil
}

func (s *shortener) isSpent() bool { return s.checksLeft == 0 || s.space.Work > measuringWork }

// findSwaps gives each link, the longest first, its best swap with a shorter link that has none yet.
func (s *shortener) findSwaps() (swaps []swap) {
	order := make([]int, len(s.links))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(s.length[j], s.length[i]) })

	// The longest links have the most to gain. They should get a second turn before the work is spent.
	stop := s.space.Work + measuringWork/8
	for len(order) > 1 && s.space.Work < stop {
		longest := order[0]
		order = order[1:]
		if best, found := s.bestSwap(longest, order); found {
			swaps = append(swaps, best)
			order = slices.DeleteFunc(order, func(i int) bool { return i == best.at[1] })
		}
	}
	return swaps
}

func (s *shortener) bestSwap(i int, shorter []int) (best swap, found bool) {
	a := s.links[i].U
	b := s.links[i].V
	fromA, fromB := s.space.Around(a, b, s.length[i])
	s.space.Work += 4 * len(shorter)

	bestGain := 0.0
	for _, j := range shorter {
		before := s.length[i] + s.length[j]
		other := s.links[j]
		for _, ends := range [2][2]graph.Node{{other.U, other.V}, {other.V, other.U}} {
			length := [2]float64{fromA(ends[0]), fromB(ends[1])}
			gain := before - length[0] - length[1]
			if gain <= max(bestGain, leastGain*before) || a == ends[0] || b == ends[1] {
				continue
			}
			links := [2]Link{newLink(a, ends[0]), newLink(b, ends[1])}
			if !s.failed[links] {
				best = swap{at: [2]int{i, j}, links: links, length: length}
				bestGain = gain
			}
		}
	}
	return best, bestGain > 0
}

// try makes all the swaps if the plan then suffices. Otherwise it tries each half of them.
func (s *shortener) try(swaps []swap) error {
	if s.checksLeft == 0 {
		return nil
	}
	s.checksLeft--

	s.exchange(swaps)
	suffices, err := s.suffices(s.links)
	if suffices || err != nil {
		return err
	}
	s.exchange(swaps)

	if len(swaps) == 1 {
		s.failed[swaps[0].links] = true
		return nil
	}
	if err := s.try(swaps[:len(swaps)/2]); err != nil {
		return err
	}
	return s.try(swaps[len(swaps)/2:])
}

// exchange trades the links of the swaps for those of the plan. A second call undoes that.
func (s *shortener) exchange(swaps []swap) {
	for i := range swaps {
		each := &swaps[i]
		for side, at := range each.at {
			s.links[at], each.links[side] = each.links[side], s.links[at]
			s.length[at], each.length[side] = each.length[side], s.length[at]
		}
	}
}
