package compare

import (
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/resilience"
)

// The likeness of two sets of nodes is the share of their union that is in both.
const (
	// sameSideLikeness is the likeness from which a new side counts as the old one.
	sameSideLikeness = 0.5
	// turnedLikeness is what the larger side of a new cut must exceed to count as the old side.
	// It is stricter, because the larger sides of many cuts look alike.
	turnedLikeness = 0.8
)

// gone stands for a sampled node that is no longer in the graph.
const gone graph.Node = -1

// matcher finds the sides of old bottlenecks among the cuts of a new tree.
type matcher struct {
	ranking *resilience.Ranking
	// hashes holds the hash of each node's name.
	hashes []uint64
	// nodeOf finds the nodes of the old samples by their hashes.
	nodeOf map[uint64]graph.Node
}

func newMatcher(old *Snapshot, ranking *resilience.Ranking, hashes []uint64) matcher {
	nodeOf := map[uint64]graph.Node{}
	for _, was := range old.Leading {
		for _, hash := range slices.Concat(was.Side.hashes(), was.Rest.hashes()) {
			nodeOf[hash] = gone
		}
	}
	for v, hash := range hashes {
		if _, sampled := nodeOf[hash]; sampled {
			nodeOf[hash] = graph.Node(v)
		}
	}
	return matcher{ranking: ranking, hashes: hashes, nodeOf: nodeOf}
}

// survivors returns the sampled nodes that are still in the graph.
func (m matcher) survivors(s sample) (nodes []graph.Node) {
	for _, hash := range s.hashes() {
		if v := m.nodeOf[hash]; v != gone {
			nodes = append(nodes, v)
		}
	}
	return nodes
}

// countConnected counts the nodes that are in the component of v.
func (m matcher) countConnected(nodes []graph.Node, v graph.Node) (count int) {
	for _, u := range nodes {
		if m.ranking.Connected(u, v) {
			count++
		}
	}
	return count
}

// likeness estimates how alike the old side and a new set are. The set has the given size,
// and holds so many of the side's sampled nodes.
func (was watched) likeness(sampledInSet, setSize int) float64 {
	shared := float64(sampledInSet) * float64(was.Size) / float64(was.Side.size())
	shared = min(shared, float64(setSize))
	union := float64(was.Size+setSize) - shared
	return shared / union
}

// cameLoose returns the component that an old side has become, or nil if it is still attached.
func (m matcher) cameLoose(was watched) []graph.Node {
	side := m.survivors(was.Side)
	rest := m.survivors(was.Rest)
	for _, v := range side {
		component := m.ranking.Component(v)
		isOldSide := was.likeness(m.countConnected(side, v), len(component)) >= sameSideLikeness
		lacksMostOfRest := 2*m.countConnected(rest, v) < len(rest)
		if len(component) > 1 && isOldSide && lacksMostOfRest {
			return slices.Sorted(slices.Values(component))
		}
	}
	return nil
}

// candidate is a new cut that an old side may have become. Its link is zero while there is none.
type candidate struct {
	link     resilience.Link
	likeness float64
}

func (c candidate) exists() bool { return c.link.Size > 0 }

// find returns the cut that an old side has become. It looks for three kinds of candidate:
//
//   - similar: the cut's side is much the same as the old one. The worst such cut counts, as in the ranking.
//   - turned: the old side has grown past half of its component, so it is now the cut's larger side.
//   - resized: the side has grown or shrunk a lot, but still starts at the same node.
func (m matcher) find(was watched) (link resilience.Link, found bool) {
	side := m.survivors(was.Side)
	if len(side) == 0 {
		return link, false
	}
	countInSide := m.ranking.Counter(side)

	var similar, resized candidate
	turned := candidate{likeness: turnedLikeness}
	for link := range m.ranking.All() {
		if link.Size < 2 {
			continue
		}
		if m.hashes[link.Inside] == was.Inside && countInSide(link) > max(1, len(side)/2) {
			resized.link = link
		}
		if 2*link.Size < was.Size {
			continue
		}
		if link.Size <= 2*was.Size {
			similar.offerSimilar(link, was.likeness(countInSide(link), link.Size))
		}
		largerSize := len(m.ranking.Component(link.Inside)) - link.Size
		if 4*largerSize <= 5*was.Size {
			inLargerSide := m.countConnected(side, link.Inside) - countInSide(link)
			likeness := was.likeness(inLargerSide, largerSize)
			if likeness > turned.likeness {
				turned = candidate{link: link, likeness: likeness}
			}
		}
	}

	switch {
	case turned.exists() && turned.likeness > similar.likeness:
		return turned.link, true
	case similar.exists():
		return similar.link, true
	}
	return resized.link, resized.exists()
}

// offerSimilar keeps the worst of the cuts that are alike enough, and the highest likeness among them.
func (c *candidate) offerSimilar(link resilience.Link, likeness float64) {
	if likeness < sameSideLikeness {
		return
	}
	c.likeness = max(c.likeness, likeness)
	if !c.exists() || resilience.Compare(link, c.link) < 0 {
		c.link = link
	}
}
