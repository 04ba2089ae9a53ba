package cluster

import "slices"

// hierarchy is a forest of parts, with the graph's nodes at its leaves.
// Each part has a higher number than its parent.
type hierarchy struct {
	parent []int32 // per part; none for a connected component
	leafOf []int32 // per node
}

func newHierarchy(nodes int) *hierarchy { return &hierarchy{leafOf: make([]int32, nodes)} }

// add returns a new part below parent.
func (h *hierarchy) add(parent int32) int32 {
	h.parent = append(h.parent, parent)
	return int32(len(h.parent) - 1)
}

// fill puts pieces of nodes into a part. One piece makes the part a leaf.
// Several pieces each get a leaf below the part.
func (h *hierarchy) fill(part int32, pieces [][]int32) {
	for _, nodes := range pieces {
		leaf := part
		if len(pieces) > 1 {
			leaf = h.add(part)
		}
		for _, v := range nodes {
			h.leafOf[v] = leaf
		}
	}
}

// sizes returns the number of nodes in each part.
func (h *hierarchy) sizes() []int {
	sizes := countLabels(h.leafOf, len(h.parent))
	for part, parent := range slices.Backward(h.parent) {
		if parent != none {
			sizes[parent] += sizes[part]
		}
	}
	return sizes
}

// number gives the parts their IDs, and returns the leaves as clusters. A part inherits
// an ID from the previous paths if it can. The others get new IDs, from nextID on.
func (h *hierarchy) number(previous [][]int64, nextID int64) *Clustering {
	sizes := h.sizes()
	ids := h.inherit(previous, sizes)
	c := &Clustering{Of: make([]int32, len(h.leafOf)), NextID: nextID}

	position := slices.Repeat([]int32{none}, len(h.parent)) // per leaf, in c.Clusters
	for v, leaf := range h.leafOf {
		if position[leaf] == none {
			var path []int64
			for part := leaf; part != none; part = h.parent[part] {
				if ids[part] == none {
					ids[part] = c.newID()
				}
				path = append(path, ids[part])
			}
			slices.Reverse(path)

			position[leaf] = int32(len(c.Clusters))
			c.Clusters = append(c.Clusters, Cluster{ID: ids[leaf], Path: path, Size: sizes[leaf]})
		}
		c.Of[v] = position[leaf]
	}
	return c
}

// levelsInPath is the most parts that [threeLevels] puts in a path: a component, a coarse
// cluster and a cluster. Longer paths come from [Smallest], or from database format 1.
const levelsInPath = 3

// belowComponent returns the position of the coarse level in a path that [threeLevels] made.
func belowComponent(path []int64) int { return min(1, len(path)-1) }

// threeLevels returns the hierarchy of components, coarse clusters and clusters. The first
// two are groupings of the clusters, and the last is a grouping of the nodes.
func threeLevels(components, coarse, clusters grouping) *hierarchy {
	// In a component of up to so many nodes, a level that divides nothing adds no part.
	// In a larger one it does, or one new cluster could change the length of every path.
	const smallComponent = 100

	componentOfCoarse := coarse.lift(components.of)
	coarseIn := countLabels(componentOfCoarse, components.count)
	clustersIn := countLabels(components.of, components.count)
	nodesIn := make([]int, components.count)
	for _, cluster := range clusters.of {
		nodesIn[components.of[cluster]]++
	}

	// The components come first, so each has its own number as a part.
	h := &hierarchy{}
	for range components.count {
		h.add(none)
	}

	partOfCoarse := slices.Clone(componentOfCoarse)
	for i, component := range componentOfCoarse {
		if coarseIn[component] > 1 {
			partOfCoarse[i] = h.add(component)
		}
	}

	leafOfCluster := make([]int32, clusters.count)
	for i, component := range components.of {
		part := partOfCoarse[coarse.of[i]]
		divides := clustersIn[component] > coarseIn[component]
		isLarge := coarseIn[component] > 1 && nodesIn[component] > smallComponent
		if divides || isLarge {
			part = h.add(part)
		}
		leafOfCluster[i] = part
	}

	h.leafOf = clusters.project(leafOfCluster)
	return h
}
