package compare

import (
	"slices"

	"ghsync/job/drift"
	"ghsync/solver/resilience"
)

func noBottleneckChanges() *drift.BottleneckChanges {
	return &drift.BottleneckChanges{
		Appeared:     []drift.Bottleneck{},
		Went:         []drift.Bottleneck{},
		Weakened:     []drift.Change{},
		Strengthened: []drift.Change{},
	}
}

func compareBottlenecks(old *Snapshot, now Now) *drift.BottleneckChanges {
	changes := noBottleneckChanges()
	hashes := hashNames(now.Sum)
	if old.Graph == hashGraph(now.Family, hashes) {
		return changes
	}

	// Follow each old bottleneck into the new tree.
	matcher := newMatcher(old, now.Ranking, hashes)
	var followed []resilience.Link
	for _, was := range old.Leading {
		if side := matcher.cameLoose(was); side != nil {
			noteChange(changes, was.Bottleneck, now.describeCut(0, side))
			continue
		}
		link, found := matcher.find(was)
		if !found {
			changes.Went = append(changes.Went, was.Bottleneck)
			continue
		}
		followed = append(followed, link)
		noteChange(changes, was.Bottleneck, now.describeCut(link.Value, now.Ranking.Side(link)))
	}
	slices.SortStableFunc(changes.Weakened, func(a, b drift.Change) int {
		return loadOf(b.Bottleneck).compare(loadOf(a.Bottleneck))
	})

	// Any other bottleneck is new, unless the last snapshot may have had no room for it.
	for _, link := range leading(now.Ranking, mostListed) {
		if slices.Contains(followed, link) {
			continue
		}
		is := now.describeCut(link.Value, now.Ranking.Side(link))
		if old.Next == nil || loadOf(is).compare(*old.Next) > 0 {
			changes.Appeared = append(changes.Appeared, is)
		}
	}
	return changes
}

// noteChange lists a bottleneck as weakened or strengthened, if it is either.
func noteChange(changes *drift.BottleneckChanges, was, is drift.Bottleneck) {
	change := drift.Change{Bottleneck: is, OldValue: was.Value, OldSize: was.Size}
	switch {
	case loadOf(is).weakerThan(loadOf(was)):
		changes.Weakened = append(changes.Weakened, change)
	case loadOf(was).weakerThan(loadOf(is)):
		changes.Strengthened = append(changes.Strengthened, change)
	}
}
