// Package boundary looks at the boundaries of clusters as cuts. A sync has its clusters anyway,
// and their boundaries often show a sparse cut that the cut tree lacks.
package boundary

import (
	"ghsync/solver/cluster"
	"ghsync/solver/graph"
	"ghsync/solver/resilience"
)

// Sparsest returns the boundary with the most nodes on its smaller side per unit of weight.
// It looks at each cluster, and at each larger part that a cluster lies in. Of the result, only
// Size and Value are set. It reports false if each cluster is a whole component.
func Sparsest(g *graph.Graph, clustering *cluster.Clustering) (sparsest resilience.Link, found bool) {
	clusters := clustering.Clusters
	sizes := map[int64]int{} // by the ID of a part
	for _, c := range clusters {
		for _, part := range c.Path {
			sizes[part] += c.Size
		}
	}

	weights := boundaryWeights(g, clustering)
	for _, c := range clusters {
		component := c.Path[0]
		for _, part := range c.Path[1:] {
			cut := resilience.Link{Size: min(sizes[part], sizes[component]-sizes[part]), Value: weights[part]}
			if cut.Value > 0 && (!found || resilience.Compare(cut, sparsest) < 0) {
				sparsest = cut
				found = true
			}
		}
	}
	return sparsest, found
}

// boundaryWeights returns the weight that leaves each part, by the part's ID.
func boundaryWeights(g *graph.Graph, clustering *cluster.Clustering) map[int64]int64 {
	// leaving[c][depth] is the weight from cluster c to the clusters whose paths first differ at that depth.
	leaving := make([][]int64, len(clustering.Clusters))
	for u, own := range clustering.Of {
		path := clustering.Clusters[own].Path
		if leaving[own] == nil {
			leaving[own] = make([]int64, len(path)+1)
		}
		heads, weights := g.Neighbors(graph.Node(u))
		for i, v := range heads {
			if other := clustering.Of[v]; other != own {
				leaving[own][commonDepth(path, clustering.Clusters[other].Path)] += weights[i]
			}
		}
	}

	weights := map[int64]int64{}
	for i, c := range clustering.Clusters {
		// An edge that leaves a part also leaves each smaller part within it.
		var weight int64
		for depth, part := range c.Path {
			weight += leaving[i][depth]
			weights[part] += weight
		}
	}
	return weights
}

func commonDepth(a, b []int64) (depth int) {
	for depth < len(a) && depth < len(b) && a[depth] == b[depth] {
		depth++
	}
	return depth
}
