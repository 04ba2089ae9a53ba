// Package tie gives nodes a random-looking order that depends on their names
// alone. Solvers break ties by it, so a small change to a graph moves little.
//
// Changing these functions rewrites every stored tree at its next sync.
package tie

import "ghsync/solver/graph"

// Hashes returns a hash of each node's name: FNV-1a, then [Mix] with the seed.
func Hashes(g *graph.Graph, seed uint64) []uint64 {
	hashes := make([]uint64, g.NumNodes())
	for v := range hashes {
		name := g.Name(graph.Node(v))
		h := uint64(14695981039346656037)
		for i := range len(name) {
			h = (h ^ uint64(name[i])) * 1099511628211
		}
		hashes[v] = Mix(h, seed)
	}
	return hashes
}

// Mix derives an unrelated hash from h for each salt, as SplitMix64 does.
func Mix(h, salt uint64) uint64 {
	h += (salt + 1) * 0x9e3779b97f4a7c15
	h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>27) * 0x94d049bb133111eb
	return h ^ h>>31
}

// Shuffled returns the nodes 0 to n-1 in an order that looks random, and is always the same.
func Shuffled(n int) []graph.Node {
	order := make([]graph.Node, n)
	for i := range order {
		j := Mix(uint64(i), 0) % uint64(i+1)
		order[i] = order[j]
		order[j] = graph.Node(i)
	}
	return order
}
