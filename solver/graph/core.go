package graph

// Core returns the k-core: the largest part of s in which every node has at least k
// neighbours in the sum. An edge of weight zero makes no neighbours. Core reports false if that
// part has fewer than two nodes. It takes linear time.
func (s Subfamily) Core(k int) (core Subfamily, found bool) {
	parts := s.Parts(s.Sum.peel(k), 1)
	if len(parts) == 0 {
		return Subfamily{}, false
	}
	return parts[0], true
}

// peel drops nodes that have fewer than k neighbours left, until no such node remains.
// It returns part 0 for each node that stays, and noPart for the others.
func (g *Graph) peel(k int) []int32 {
	neighborsLeft := make([]int, g.NumNodes())
	for e := range g.Edges() {
		if e.Weight > 0 {
			neighborsLeft[e.U]++
			neighborsLeft[e.V]++
		}
	}

	part := make([]int32, g.NumNodes())
	var dropped []Node
	dropIfWeak := func(v Node) {
		if neighborsLeft[v] < k && part[v] != noPart {
			part[v] = noPart
			dropped = append(dropped, v)
		}
	}
	for v := range Node(g.NumNodes()) {
		dropIfWeak(v)
	}
	for next := 0; next < len(dropped); next++ {
		heads, weights := g.Neighbors(dropped[next])
		for i, v := range heads {
			if weights[i] > 0 {
				neighborsLeft[v]--
				dropIfWeak(v)
			}
		}
	}
	return part
}
