package cluster

import (
	"ghsync/internal/team"
	"ghsync/solver/internal/tie"
)

// mover moves single nodes between labels, to raise the modularity. The modularity is the weight
// within labels, less gamma × the product of the volumes for each pair of nodes with one label.
type mover struct {
	// gamma is the resolution over the graph's volume.
	gamma float64
	seed  uint64

	// If minGain is positive, a node leaves others only to gain that share of its
	// volume, both with lowGamma and with highGamma.
	minGain             float64
	lowGamma, highGamma float64
	// holdsSingletons asks the same gain of a node that is alone, because it is a cluster itself.
	holdsSingletons bool

	// maxSize, if positive, closes the labels that have so many nodes.
	maxSize int
	// If workers is set, a large graph is moved in two lanes, however many workers there are.
	workers team.Seats
}

// tolerance is the least gain that counts, as a share of a node's volume.
// It keeps rounding errors from moving a node to and fro.
const tolerance = 1e-6

// community is what a move needs to know of a label. It fits in one cache line.
type community struct {
	volume   float64
	adjacent float32 // the weight of the edges to the node at hand
	size     int32
}

// communities returns the volume and size of each label.
func (f *flat) communities(labels []int32) []community {
	all := make([]community, f.size())
	for v, label := range labels {
		all[label].volume += f.volume[v]
		all[label].size++
	}
	return all
}

// shuffled returns the nodes 0 to n-1 in an order that is random within runs of nodes.
// That keeps reads close together in memory. The order decides the clusters, so the
// generator is spelt out here and cannot change with the standard library.
func shuffled(n int, seed uint64) []int32 {
	const (
		run = 1024
		// These are the constants of Knuth's linear congruential generator.
		multiplier = 6364136223846793005
		increment  = 1442695040888963407
	)
	order := make([]int32, n)
	state := tie.Mix(seed, uint64(n))
	for i := range order {
		state = state*multiplier + increment
		random := state >> 32

		// Node i takes a random one of its run's places so far (Fisher and Yates).
		places := uint64(i%run + 1)
		j := i - int((random*places)>>32)
		order[i] = order[j]
		order[j] = int32(i)
	}
	return order
}

// choose returns the best label for a node that has the label old, or none if the node is best
// alone. Near lists the labels that have an adjacent weight, and choose clears those weights.
func (m *mover) choose(all []community, near []int32, old int32, volume float64) int32 {
	own := all[old]
	own.volume -= volume
	costPerVolume := m.gamma * volume

	best := old
	most := float64(own.adjacent) - costPerVolume*own.volume + tolerance*volume
	if most < 0 && own.size > 1 {
		best = none
		most = 0
	}

	var target community
	for _, label := range near {
		c := &all[label]
		gain := float64(c.adjacent) - costPerVolume*c.volume
		if gain > most && label != old && m.hasRoom(c) {
			best = label
			most = gain
			target = *c
		}
		c.adjacent = 0
	}

	needsClearGain := m.minGain > 0 && (own.size > 1 || m.holdsSingletons)
	if needsClearGain && best != old && m.leastGain(own, target, volume) <= m.minGain {
		return old
	}
	return best
}

// hasRoom reports whether another node may join a community.
func (m *mover) hasRoom(c *community) bool {
	return m.maxSize == 0 || int(c.size) < m.maxSize
}

// leastGain returns what a node gains by a move at the worse end of the range of gammas,
// as a share of its volume. Neither community includes the node's volume.
func (m *mover) leastGain(from, to community, volume float64) float64 {
	growth := to.volume - from.volume
	cost := max(m.lowGamma*growth, m.highGamma*growth)
	return float64(to.adjacent-from.adjacent)/volume - cost
}

// refine divides each label into small connected groups. A node that is still alone
// joins the group of its label that gains most. This is Leiden's refinement, made greedy.
func (m mover) refine(f *flat, labels []int32) grouping {
	groups := identity(f.size())
	all := f.communities(groups)
	var near []int32
	for _, v := range shuffled(f.size(), m.seed) {
		if all[groups[v]].size > 1 {
			continue
		}

		near = near[:0]
		for _, a := range f.arcsOf(v) {
			if labels[a.head] != labels[v] {
				continue
			}
			group := groups[a.head]
			if all[group].adjacent == 0 {
				near = append(near, group)
			}
			all[group].adjacent += a.weight
		}

		best := m.choose(all, near, v, f.volume[v])
		if best != v {
			groups[v] = best
			all[best].volume += f.volume[v]
			all[best].size++
		}
	}
	return compact(groups)
}
