package strengthen

import (
	"context"
	"math/rand/v2"
	"slices"

	"ghsync/solver/strengthen/internal/nearby"
)

// splitter finds the fewest links that give every cut k of them, for a k of 2 or more. It follows
// Frank (1992), but splits off many pairs at once.
//
// A stub is one end of a link that is still to be made. The splitter first places the fewest stubs
// that keep this invariant: for each set of classes, its stubs and the links that leave it add up to k.
// No plan can have fewer ends than that. It then turns pairs of stubs into links, in rounds.
// A round proposes links for all stubs, and takes back those that break the invariant.
//
// While stubs are left, some pair can be linked (Lovász, 1979). In fact at least a third of all
// pairs can, so the rounds end soon once their proposals are random enough.
type splitter struct {
	classes
	k int64
	// stubs counts the stubs of each class.
	stubs []int64
	// team is the same for classes whose stubs are known to make no valid link with each other.
	team []int32

	space *nearby.Space
	rng   *rand.Rand
	// spread is the number of nearby proposals whose ends are shuffled. With 1, none are.
	spread int
}

func newSplitter(m merger, k int64, space *nearby.Space) *splitter {
	s := &splitter{classes: m.classes, k: k, space: space, rng: rand.New(rand.NewPCG(1, 1)), spread: 1}
	s.placeStubs(newGroups(m.classes, m.tree))
	return s
}

// placeStubs gives each group what it still lacks, the smallest groups first. The stubs go to the
// group's largest class, which leaves the most choice for the ends of links.
func (s *splitter) placeStubs(g groups) {
	s.stubs = make([]int64, s.count)
	size := s.sizes()
	within := make([]int64, len(g.parent)) // the stubs of each group
	largest := slices.Repeat([]int32{none}, len(g.parent))
	for class := range s.count {
		largest[class] = int32(class)
	}

	for group, parent := range g.parent[:g.whole()] {
		lacking := max(0, s.k-g.leaving[group]-within[group])
		s.stubs[largest[group]] += lacking
		within[group] += lacking
		within[parent] += within[group]
		if largest[parent] == none || size[largest[group]] > size[largest[parent]] {
			largest[parent] = largest[group]
		}
	}
	s.stubs[largest[g.whole()]] += within[g.whole()] % 2
	s.formTeams(g, within)
}

// formTeams makes a team of each group that cannot spare two stubs for a link within itself.
func (s *splitter) formTeams(g groups, within []int64) {
	s.team = g.largestAmong(func(group int) bool { return g.leaving[group]+within[group] < s.k+2 })
}

func (s *splitter) stubsLeft() (total int64) {
	for _, count := range s.stubs {
		total += count
	}
	return total
}

func (s *splitter) run(ctx context.Context) (links []Link, err error) {
	for wanted := int(s.stubsLeft() / 2); wanted > 0; {
		kept, err := s.keepValid(ctx, s.propose(wanted))
		if err != nil {
			return nil, err
		}
		links = append(links, kept...)

		// Close neighbours often share their weak cuts. Partners from further away do not.
		if 3*len(kept) < wanted {
			s.spread = min(2*s.spread, wanted)
		} else if 3*len(kept) > 2*wanted {
			s.spread = max(1, s.spread/2)
		}
		wanted -= len(kept)
		if wanted > 0 && len(kept) > 0 {
			if err := s.adopt(ctx, kept); err != nil {
				return nil, err
			}
		}
	}
	return links, nil
}

// keepValid uses up the stubs of the proposed links, but for those that it must take back.
//
// A link within a group has used two of the group's stubs, and does not leave the group. So a group
// that now lacks something holds such a link, and gains 2 when that link is taken back.
func (s *splitter) keepValid(ctx context.Context, proposed []Link) ([]Link, error) {
	trial := s.with(proposed)
	cutTree, err := trial.cutTree(ctx)
	if err != nil {
		return nil, err
	}
	g := newGroups(trial, cutTree)

	inside := newLinkLists(len(g.parent), len(proposed))
	for i, l := range proposed {
		s.stubs[s.of[l.U]]--
		s.stubs[s.of[l.V]]--
		inside.push(g.smallestWith(s.of[l.U], s.of[l.V]), i)
	}

	within := append(slices.Clone(s.stubs), make([]int64, s.count-1)...)
	takenBack := make([]bool, len(proposed))
	for group, parent := range g.parent[:g.whole()] {
		for g.leaving[group]+within[group] < s.k {
			takenBack[inside.pop(int32(group))] = true
			within[group] += 2
		}
		within[parent] += within[group]
		inside.moveAll(int32(group), parent)
	}
	s.formTeams(g, within)

	var kept []Link
	for i, l := range proposed {
		if takenBack[i] {
			s.stubs[s.of[l.U]]++
			s.stubs[s.of[l.V]]++
		} else {
			kept = append(kept, l)
		}
	}
	return kept, nil
}

// adopt adds links for good. Many classes then merge, which makes the next round cheap.
func (s *splitter) adopt(ctx context.Context, links []Link) error {
	merged, err := s.with(links).mergeAt(ctx, s.k)
	if err != nil {
		return err
	}
	stubs := make([]int64, merged.count)
	team := make([]int32, merged.count)
	for class, count := range s.stubs {
		if count > 0 {
			stubs[merged.number[class]] += count
			team[merged.number[class]] = s.team[class]
		}
	}
	s.classes = merged.classes
	s.stubs = stubs
	s.team = team
	return nil
}

// linkLists holds a list of links for each group. Each step takes constant time.
type linkLists struct {
	first, last []int
	next        []int
}

func newLinkLists(groups, links int) linkLists {
	return linkLists{first: slices.Repeat([]int{none}, groups), last: make([]int, groups), next: make([]int, links)}
}

func (l linkLists) push(group int32, link int) {
	if l.first[group] == none {
		l.last[group] = link
	}
	l.next[link] = l.first[group]
	l.first[group] = link
}

func (l linkLists) pop(group int32) int {
	link := l.first[group]
	l.first[group] = l.next[link]
	return link
}

// moveAll puts the links of one group at the end of another's list.
func (l linkLists) moveAll(from, to int32) {
	if l.first[from] == none {
		return
	}
	if l.first[to] == none {
		l.first[to] = l.first[from]
	} else {
		l.next[l.last[to]] = l.first[from]
	}
	l.last[to] = l.last[from]
}
