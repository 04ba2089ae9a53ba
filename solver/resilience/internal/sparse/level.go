package sparse

import (
	"math/rand/v2"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/tally"
)

// none stands for no node.
const none int32 = -1

// level is a connected graph whose nodes have sizes. At the finest level a node's size is its load.
// A node of a coarser level stands for a group of finer nodes, and has the sum of their sizes.
type level struct {
	// The arcs of node v are those from first[v] up to first[v+1]. Each edge has two arcs.
	first  []int
	head   []int32
	weight []int64

	size  []int64
	total int64 // of all sizes
	// count holds how many nodes of the finest level each node stands for.
	count      []int32
	totalCount int32

	// finer is the level that this one was made from, and is nil at the finest.
	finer *level
	// groupOf holds, for each node of the finer level, the node of this level that it lies in.
	groupOf []int32
}

func (l *level) nodes() int { return len(l.size) }

func (l *level) arcs() int { return len(l.head) }

func (l *level) neighbours(v int32) ([]int32, []int64) {
	from := l.first[v]
	to := l.first[v+1]
	return l.head[from:to], l.weight[from:to]
}

// finestLevel returns the component of g that holds start, and the node of g for each of its nodes.
// Nodes are numbered in the order of a breadth-first search, so that neighbours lie close in memory.
// The array number has an item for each node of g, which must be none for those of this component.
func finestLevel(g *graph.Graph, loads []int64, start graph.Node, number []int32) (*level, []graph.Node) {
	original := []graph.Node{start}
	number[start] = 0
	arcs := 0
	for i := 0; i < len(original); i++ {
		heads, weights := g.Neighbors(original[i])
		arcs += len(heads)
		for j, v := range heads {
			if weights[j] > 0 && number[v] == none {
				number[v] = int32(len(original))
				original = append(original, v)
			}
		}
	}

	l := &level{
		first:      make([]int, 1, len(original)+1),
		head:       make([]int32, 0, arcs),
		weight:     make([]int64, 0, arcs),
		size:       slices.Repeat([]int64{1}, len(original)),
		count:      slices.Repeat([]int32{1}, len(original)),
		totalCount: int32(len(original)),
	}
	for i, u := range original {
		if loads != nil {
			l.size[i] = loads[u]
		}
		l.total += l.size[i]

		heads, weights := g.Neighbors(u)
		for j, v := range heads {
			if weights[j] > 0 {
				l.head = append(l.head, number[v])
				l.weight = append(l.weight, weights[j])
			}
		}
		l.first = append(l.first, len(l.head))
	}
	return l, original
}

const (
	// fewestGroups limits a group to this share of the nodes and of the total size, so that a
	// coarse level can still be cut in many proportions.
	fewestGroups = 32
	// leastShrinkage is the share of its nodes that a level must lose for coarsening to go on.
	// A star stops shrinking once the group of its hub is full.
	leastShrinkage = 0.1
)

// coarsenTo returns a coarser level of at most so many arcs, or else the coarsest that it can make.
// With a nil generator the nodes are visited in their own order, which is quicker.
func (l *level) coarsenTo(arcs int, rng *rand.Rand) *level {
	for l.arcs() > arcs {
		groupOf, groups := l.formGroups(l.visitingOrder(rng))
		if float64(groups) > (1-leastShrinkage)*float64(l.nodes()) {
			break
		}
		l = l.contract(groupOf, groups)
	}
	return l
}

func (l *level) visitingOrder(rng *rand.Rand) []int32 {
	order := make([]int32, l.nodes())
	for v := range order {
		order[v] = int32(v)
	}
	if rng != nil {
		rng.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
	}
	return order
}

// formGroups lets each node that is still alone join the neighbouring group with which it shares
// most weight for that group's size. On a mesh that makes mostly pairs. Around a hub it makes large
// groups, where a matching would make no progress.
func (l *level) formGroups(order []int32) (groupOf []int32, groups int) {
	leader := make([]int32, l.nodes())
	for v := range leader {
		leader[v] = int32(v)
	}
	groupSize := slices.Clone(l.size) // by leader
	groupCount := slices.Clone(l.count)
	sizeLimit := max(1, l.total/fewestGroups)
	countLimit := max(1, l.totalCount/fewestGroups)

	shared := tally.New[int64](l.nodes())
	for _, u := range order {
		if groupCount[u] > l.count[u] {
			continue // Another node has joined u.
		}
		heads, weights := l.neighbours(u)
		for i, v := range heads {
			shared.Add(leader[v], weights[i])
		}

		best := u
		bestRating := 0.0
		for _, group := range shared.Keys {
			weight := float64(shared.Sums[group])
			rating := weight * weight / float64(groupCount[group])
			if rating <= bestRating {
				continue
			}
			if groupSize[group]+l.size[u] <= sizeLimit && groupCount[group]+l.count[u] <= countLimit {
				best = group
				bestRating = rating
			}
		}
		shared.Reset()

		if best != u {
			leader[u] = best
			groupSize[best] += l.size[u]
			groupCount[best] += l.count[u]
		}
	}
	return numberGroups(leader)
}

// numberGroups numbers the groups in the order of their leaders.
func numberGroups(leader []int32) (groupOf []int32, groups int) {
	groupOf = make([]int32, len(leader))
	for v, own := range leader {
		if own == int32(v) {
			groupOf[v] = int32(groups)
			groups++
		}
	}
	for v, own := range leader {
		groupOf[v] = groupOf[own]
	}
	return groupOf, groups
}

// contract returns the level that has a node for each group.
func (l *level) contract(groupOf []int32, groups int) *level {
	// The members of each group form a linked list.
	firstMember := slices.Repeat([]int32{none}, groups)
	nextMember := make([]int32, l.nodes())
	for v, group := range groupOf {
		nextMember[v] = firstMember[group]
		firstMember[group] = int32(v)
	}

	coarse := &level{
		first:      make([]int, 1, groups+1),
		head:       make([]int32, 0, l.arcs()/2),
		weight:     make([]int64, 0, l.arcs()/2),
		size:       make([]int64, groups),
		total:      l.total,
		count:      make([]int32, groups),
		totalCount: l.totalCount,
		finer:      l,
		groupOf:    groupOf,
	}
	shared := tally.New[int64](groups)
	for group := range int32(groups) {
		for u := firstMember[group]; u != none; u = nextMember[u] {
			coarse.size[group] += l.size[u]
			coarse.count[group] += l.count[u]
			heads, weights := l.neighbours(u)
			for i, v := range heads {
				if groupOf[v] != group {
					shared.Add(groupOf[v], weights[i])
				}
			}
		}
		for _, other := range shared.Keys {
			coarse.head = append(coarse.head, other)
			coarse.weight = append(coarse.weight, shared.Sums[other])
		}
		coarse.first = append(coarse.first, len(coarse.head))
		shared.Reset()
	}
	return coarse
}
