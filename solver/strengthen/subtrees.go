package strengthen

import (
	"cmp"
	"slices"

	"ghsync/solver/graph"
)

// leg is a path of the bridge forest. It leads from a leaf up to a heavier leg, or to the root.
type leg struct {
	leaf, top int32
	weight    int64
}

// step is what one more link can protect in a component: the first leg, or else the next two.
type step struct {
	legs []leg
	gain int64
}

// heaviestSubtrees returns the edges that the best n links protect, and their total weight.
// An edge is marked at its lower end.
//
// Any subtree with 2n leaves can be protected by n links, and no more can. The heaviest such subtree
// holds an end of the heaviest path. With that end as the root, it is made of the 2n-1 heaviest legs.
func (b bridgeForest) heaviestSubtrees(n int) (covered []bool, gain int64) {
	forest := b.rootedAtEnds()
	legsOf := map[int32][]leg{} // by component
	var components []int32
	for _, l := range forest.legs() {
		component := b.component[l.leaf]
		if legsOf[component] == nil {
			components = append(components, component)
		}
		legsOf[component] = append(legsOf[component], l)
	}

	// In each component, a step gains no more than the step before it.
	var steps []step
	for _, component := range components {
		legs := legsOf[component]
		steps = append(steps, newStep(legs[:1]))
		for two := range slices.Chunk(legs[1:], 2) {
			steps = append(steps, newStep(two))
		}
	}
	slices.SortStableFunc(steps, func(a, b step) int { return cmp.Compare(b.gain, a.gain) })

	covered = make([]bool, len(b.parent))
	for _, s := range steps[:min(n, len(steps))] {
		gain += s.gain
		for _, l := range s.legs {
			for v := l.leaf; v != l.top; v = forest.parent[v] {
				covered[b.lowerOf(v, forest.parent[v])] = true
			}
		}
	}
	return covered, gain
}

func newStep(legs []leg) step {
	s := step{legs: legs}
	for _, l := range legs {
		s.gain += l.weight
	}
	return s
}

func (t tree) lowerOf(u, v int32) int32 {
	if t.depth[u] > t.depth[v] {
		return u
	}
	return v
}

// rootedAtEnds returns the forest with each component hung from an end of its heaviest path.
// Such an end is the piece that lies farthest from any other. The root is an added node.
func (b bridgeForest) rootedAtEnds() tree {
	distance := make([]int64, len(b.parent)) // from the top of the component
	farthest := slices.Repeat([]int32{none}, int(slices.Max(b.component))+1)
	for _, v := range b.order {
		if b.weight[v] > 0 {
			distance[v] = distance[b.parent[v]] + b.weight[v]
		}
		end := &farthest[b.component[v]]
		if *end == none || distance[v] > distance[*end] {
			*end = v
		}
	}

	root := int32(len(b.parent))
	edges := renumberEdges(b.bridges, b.pieceOf)
	for _, end := range farthest {
		edges = append(edges, graph.Edge{U: root, V: end})
	}
	// The weights are those of the forest, so they cannot overflow.
	forest, _ := newTree(len(b.parent)+1, edges, root)
	return forest
}

// legs divides the edges of positive weight into legs, and returns the heaviest first.
// Of the paths that meet at a node from below, the heaviest one goes on, and the others end there.
func (t tree) legs() (legs []leg) {
	rising := make([]leg, len(t.parent)) // the heaviest path from a leaf to each node
	for _, v := range slices.Backward(t.order[1:]) {
		path := rising[v]
		if path.weight == 0 {
			path.leaf = v
		}
		if t.weight[v] > 0 {
			path.top = t.parent[v]
			path.weight += t.weight[v]
			if path.weight > rising[path.top].weight {
				path, rising[path.top] = rising[path.top], path
			}
		}
		if path.weight > 0 {
			legs = append(legs, path)
		}
	}
	// Among legs of equal weight, the higher must come first.
	slices.SortStableFunc(legs, func(a, b leg) int {
		return cmp.Or(cmp.Compare(b.weight, a.weight), cmp.Compare(t.depth[a.top], t.depth[b.top]))
	})
	return legs
}
