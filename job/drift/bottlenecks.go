package drift

import (
	"encoding/json"
	"math/big"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/resilience"
)

// BottleneckChanges tells of the bottlenecks that lead now, or led before, worst first. The
// load of a bottleneck is its size/value.
type BottleneckChanges struct {
	// Appeared are new among the leading ones, at a load that the last sync would have noted.
	Appeared []Bottleneck `json:"appeared"`
	// Went are as they were. No cut of the tree, of whatever rank, has such a side now.
	Went []Bottleneck `json:"went"`
	// Weakened have a higher load, by a lower value or else by a quarter or more.
	Weakened []Change `json:"weakened"`
	// Strengthened is the reverse of Weakened.
	Strengthened []Change `json:"strengthened"`
}

// Change is a bottleneck as it is now, and its measures before.
type Change struct {
	Bottleneck
	OldValue json.Number `json:"old_value"`
	OldSize  int         `json:"old_size"`
}

// value is exact, since the two syncs may count weights in different units.
func (l load) value() *big.Rat {
	if x, ok := new(big.Rat).SetString(string(l.Value)); ok {
		return x
	}
	return new(big.Rat)
}

// compare compares the load with another that is multiplied by a factor.
func (l load) compare(other load, factor *big.Rat) int {
	left, right := big.NewRat(int64(l.Size), 1), big.NewRat(int64(other.Size), 1)
	return left.Mul(left, other.value()).Cmp(right.Mul(right, l.value()).Mul(right, factor))
}

func (l load) exceeds(other load) bool { return l.compare(other, big.NewRat(1, 1)) > 0 }

func (l load) weakerThan(other load) bool {
	return l.exceeds(other) && (l.value().Cmp(other.value()) < 0 || l.compare(other, big.NewRat(5, 4)) >= 0)
}

func (b Bottleneck) load() load { return load{b.Value, b.Size} }

func compareBottlenecks(old *Snapshot, now Now) *BottleneckChanges {
	c := Nothing(true, false).Bottlenecks
	hashes := hashNames(now.Sum)
	if old.Graph == hashGraph(now.Family, hashes) {
		return c
	}
	m := newMatcher(old, now.Ranking, hashes)
	var known []resilience.Link
	for _, w := range old.Leading {
		var is Bottleneck
		if side := m.cameLoose(w); side != nil {
			is = now.describe(0, side)
		} else if l, found := m.find(w); found {
			is, known = now.describe(l.Value, now.Ranking.Side(l)), append(known, l)
		} else {
			c.Went = append(c.Went, w.Bottleneck)
			continue
		}
		if change := (Change{is, w.Value, w.Size}); is.load().weakerThan(w.load()) {
			c.Weakened = append(c.Weakened, change)
		} else if w.load().weakerThan(is.load()) {
			c.Strengthened = append(c.Strengthened, change)
		}
	}
	slices.SortStableFunc(c.Weakened, func(a, b Change) int { return b.load().compare(a.load(), big.NewRat(1, 1)) })
	for _, l := range leading(now.Ranking, listed) {
		if slices.Contains(known, l) {
			continue
		}
		if is := now.describe(l.Value, now.Ranking.Side(l)); old.Next == nil || is.load().exceeds(*old.Next) {
			c.Appeared = append(c.Appeared, is)
		}
	}
	return c
}

// matcher finds old sides among the cuts of a new tree.
type matcher struct {
	*resilience.Ranking
	hashes []uint64
	nodeOf map[uint64]graph.Node // for the sampled hashes; -1 if the node has left
}

func newMatcher(old *Snapshot, r *resilience.Ranking, hashes []uint64) matcher {
	m := matcher{r, hashes, map[uint64]graph.Node{}}
	for _, w := range old.Leading {
		for _, h := range append(w.Side.hashes(), w.Rest.hashes()...) {
			m.nodeOf[h] = -1
		}
	}
	for v, h := range hashes {
		if _, sampled := m.nodeOf[h]; sampled {
			m.nodeOf[h] = graph.Node(v)
		}
	}
	return m
}

// survivors returns the sampled nodes that are still there.
func (m matcher) survivors(s sample) (nodes []graph.Node) {
	for _, h := range s.hashes() {
		if v := m.nodeOf[h]; v >= 0 {
			nodes = append(nodes, v)
		}
	}
	return nodes
}

// within counts the nodes that are in the component of v.
func (m matcher) within(nodes []graph.Node, v graph.Node) (count int) {
	for _, u := range nodes {
		if m.Connected(u, v) {
			count++
		}
	}
	return count
}

// likeness estimates the Jaccard index of the old side and a set of some size, which holds
// so many of the sample.
func (w watched) likeness(hits, size int) float64 {
	shared := min(float64(hits)*float64(w.Size)/float64(len(w.Side)/8), float64(size))
	return shared / (float64(w.Size+size) - shared)
}

// cameLoose returns the component that an old side has become, if it has.
func (m matcher) cameLoose(w watched) []graph.Node {
	side, rest := m.survivors(w.Side), m.survivors(w.Rest)
	for _, v := range side {
		component := m.Component(v)
		if len(component) > 1 && w.likeness(m.within(side, v), len(component)) >= 0.5 && 2*m.within(rest, v) < len(rest) {
			return slices.Sorted(slices.Values(component))
		}
	}
	return nil
}

// find returns the cut that an old side has become. Of the cuts with much the same side that
// is the worst, as in the ranking. Two other cases are known: a side that has grown past half
// of its component, and one that has grown or shrunk a lot behind the same node.
func (m matcher) find(w watched) (best resilience.Link, found bool) {
	side := m.survivors(w.Side)
	if len(side) == 0 {
		return best, false
	}
	count := m.Counter(side)
	var turned, resized resilience.Link
	bestLikeness, turnedLikeness := 0.0, 0.8
	for l := range m.All() {
		if l.Size < 2 {
			continue
		}
		if m.hashes[l.Inside] == w.Inside && count(l) > max(1, len(side)/2) {
			resized = l
		}
		if l.Size <= 2*w.Size && w.Size <= 2*l.Size {
			if likeness := w.likeness(count(l), l.Size); likeness >= 0.5 {
				if bestLikeness = max(bestLikeness, likeness); !found || resilience.Compare(l, best) < 0 {
					best, found = l, true
				}
			}
		}
		if other := len(m.Component(l.Inside)) - l.Size; 4*other <= 5*w.Size && w.Size <= 2*l.Size {
			if likeness := w.likeness(m.within(side, l.Inside)-count(l), other); likeness > turnedLikeness {
				turned, turnedLikeness = l, likeness
			}
		}
	}
	switch {
	case turned.Size > 0 && turnedLikeness > bestLikeness:
		return turned, true
	case found:
		return best, true
	}
	return resized, resized.Size > 0
}
