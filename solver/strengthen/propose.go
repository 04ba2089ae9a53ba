package strengthen

import (
	"cmp"
	"slices"

	"ghsync/solver/graph"
)

const (
	// mostPasses limits how often the stubs that are left over look for partners again.
	mostPasses = 10
	// The passes end once this share of the stubs has partners. The rest wait for the next round,
	// in which the stubs that are taken back may offer them closer ones.
	enoughPaired = 0.8
)

// propose pairs up the stubs, of which there are twice the wanted number. It may leave some out.
func (s *splitter) propose(wanted int) []Link {
	if s.spread >= wanted && s.spread > 1 {
		return s.pairAtRandom(s.allEnds())
	}
	links := s.pairNearby(wanted)
	if s.spread == 1 && len(links) > 0 {
		return links
	}
	if len(links) == 0 {
		return s.pairAtRandom(s.allEnds())
	}

	slices.SortStableFunc(links, func(a, b Link) int { return cmp.Compare(s.space.Rank(a.U), s.space.Rank(b.U)) })
	var shuffled []Link
	for nearbyLinks := range slices.Chunk(links, s.spread) {
		var ends []graph.Node
		for _, l := range nearbyLinks {
			ends = append(ends, l.U, l.V)
		}
		shuffled = append(shuffled, s.pairAtRandom(ends)...)
	}
	return shuffled
}

// pairNearby links the closest stubs of different teams first.
func (s *splitter) pairNearby(wanted int) (links []Link) {
	free := slices.Clone(s.stubs)
	teamOf := func(v graph.Node) int32 {
		if free[s.of[v]] == 0 {
			return none
		}
		return s.team[s.of[v]]
	}

	for pass := 0; pass < mostPasses && float64(len(links)) < enoughPaired*float64(wanted); pass++ {
		pairs := s.space.ClosePairs(teamOf)
		if len(pairs) == 0 {
			break
		}
		isLinked := map[[2]int32]bool{}
		for _, pair := range pairs {
			a := min(s.of[pair.U], s.of[pair.V])
			b := max(s.of[pair.U], s.of[pair.V])
			// Two classes that gave each other all their stubs would have none for the rest.
			count := (min(free[a], free[b]) + 1) / 2
			if count == 0 || isLinked[[2]int32{a, b}] {
				continue
			}
			free[a] -= count
			free[b] -= count
			if min(free[a], free[b]) > 0 {
				isLinked[[2]int32{a, b}] = true
			}
			for range count {
				links = append(links, newLink(pair.U, pair.V))
			}
		}
	}
	return links
}

// allEnds returns a node for each stub.
func (s *splitter) allEnds() (ends []graph.Node) {
	free := slices.Clone(s.stubs)
	for v, class := range s.of {
		for ; free[class] > 0; free[class]-- {
			ends = append(ends, graph.Node(v))
		}
	}
	return ends
}

// pairAtRandom leaves out the pairs that fall within one class.
func (s *splitter) pairAtRandom(ends []graph.Node) (links []Link) {
	s.rng.Shuffle(len(ends), func(i, j int) { ends[i], ends[j] = ends[j], ends[i] })
	for pair := range slices.Chunk(ends, 2) {
		if s.of[pair[0]] != s.of[pair[1]] {
			links = append(links, newLink(pair[0], pair[1]))
		}
	}
	return links
}
