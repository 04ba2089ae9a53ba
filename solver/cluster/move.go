package cluster

import "ghsync/solver/internal/tie"

// mover moves single nodes between labels, to raise the modularity: the weight within
// labels, less gamma × the product of the volumes for each pair of nodes within one. Gamma is
// the resolution over the graph's volume.
type mover struct {
	gamma float64
	seed  uint64
	// If minGain is positive, a node leaves others only to gain that share of its
	// volume, both with low and with high as gamma.
	minGain, low, high float64
	// holdsSingletons says that the same holds for a node that is alone, as it is a cluster itself.
	holdsSingletons bool
	// maxSize, if positive, closes labels that have so many nodes.
	maxSize int
	// workers, if set, has a large graph moved in two lanes, however many workers there are.
	workers crew
}

// tolerance, as a share of a node's volume, keeps rounding errors from moving it to and fro.
const tolerance = 1e-6

// community is what a move needs to know of a label, in one cache line.
type community struct {
	volume   float64
	adjacent float32 // the weight of the edges to the node at hand
	size     int32
}

func (f *flat) communities(labels []int32) []community {
	all := make([]community, f.size())
	for v, label := range labels {
		all[label].volume += f.volume[v]
		all[label].size++
	}
	return all
}

// shuffled returns the nodes in an order that is random within runs, which keeps reads close.
func shuffled(n int, seed uint64) []int32 {
	const run = 1024
	order, state := make([]int32, n), tie.Mix(seed, uint64(n))
	for i := range order {
		state = state*6364136223846793005 + 1442695040888963407
		j := i - int((state>>32)*uint64(i%run+1)>>32)
		order[i] = order[j]
		order[j] = int32(i)
	}
	return order
}

// choose returns the best label for a node of the label old, or none if it is best
// alone. It clears the adjacent weights, which only the labels in near have.
func (m *mover) choose(all []community, near []int32, old int32, volume float64) int32 {
	own, cost := all[old], m.gamma*volume
	own.volume -= volume
	best, most, target := old, float64(own.adjacent)-cost*own.volume+tolerance*volume, community{}
	if most < 0 && own.size > 1 {
		best, most = none, 0
	}
	for _, label := range near {
		c := &all[label]
		if gain := float64(c.adjacent) - cost*c.volume; gain > most && label != old && (m.maxSize == 0 || int(c.size) < m.maxSize) {
			best, most, target = label, gain, *c
		}
		c.adjacent = 0
	}
	if m.minGain > 0 && best != old && (own.size > 1 || m.holdsSingletons) {
		growth := target.volume - own.volume
		if float64(target.adjacent-own.adjacent)/volume-max(m.low*growth, m.high*growth) <= m.minGain {
			return old
		}
	}
	return best
}

// refine divides each label into small connected groups: a node that is still alone
// joins the group of its label that gains most. It is Leiden's refinement, made greedy.
func (m mover) refine(f *flat, labels []int32) grouping {
	groups := identity(f.size())
	all, near := f.communities(groups), []int32(nil)
	for _, v := range shuffled(f.size(), m.seed) {
		if all[groups[v]].size > 1 {
			continue
		}
		near = near[:0]
		for _, a := range f.arcsOf(v) {
			if group := groups[a.head]; labels[a.head] == labels[v] {
				if all[group].adjacent == 0 {
					near = append(near, group)
				}
				all[group].adjacent += a.weight
			}
		}
		if best := m.choose(all, near, v, f.volume[v]); best != v {
			groups[v] = best
			all[best].volume += f.volume[v]
			all[best].size++
		}
	}
	return compact(groups)
}
