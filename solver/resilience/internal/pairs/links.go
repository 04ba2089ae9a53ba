// Package pairs finds the pairs of links, and of nodes, whose failure together cuts off what
// neither cuts off alone.
//
// A ring of n links has about n²/2 such pairs, so not all can be listed. A pair is left out if
// exchanging one of its two members gives a pair that cuts off the same nodes and more. The pairs
// that remain are called outermost. There are O(n) of them, and a worst pair is always among them.
//
// Both searches are exact, use no chance, and read only the depth-first tree of package palm.
package pairs

import (
	"iter"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/resilience/internal/palm"
)

// Links yields each outermost pair of links, with the nodes that it cuts off. A pair of
// parallel links is one edge of weight 2. It takes almost linear time.
//
// The cover of a tree link is the set of back links that leave the subtree under it. Two tree
// links part the network exactly if they have the same cover, and then cut off what lies between
// them. A tree link also parts the network together with a back link that is its whole cover.
// So the tree links of one cover form a chain, and only the chain's two ends are outermost.
func Links(t *palm.Tree) iter.Seq2[[]graph.Edge, []palm.Span] {
	return func(yield func([]graph.Edge, []palm.Span) bool) {
		back := t.BackLinks()
		covers := findCovers(t, back)
		for first, last := range chainEnds(t, back, covers) {
			var other graph.Edge
			var lost []palm.Span
			switch {
			case last == palm.None:
				continue
			case covers[first].size == 1:
				only := back[covers[first].indexes]
				other = t.Link(only.From, only.To)
				lost = []palm.Span{t.Subtree(int32(first))}
			case last != int32(first):
				other = t.LinkAbove(last)
				lost = t.Between(int32(first), last)
			default:
				continue
			}
			links := graph.Merge(len(t.Number), []graph.Edge{t.LinkAbove(int32(first)), other}, graph.Sum)
			if !yield(links, lost) {
				return
			}
		}
	}
}

// cover sums up the cover of the link above a node.
type cover struct {
	size int
	// indexes is the XOR of the back links' indexes. In a cover of one link it is that link's index.
	indexes int
}

func (c *cover) add(other cover) {
	c.size += other.size
	c.indexes ^= other.indexes
}

// findCovers adds a back link at its lower end, and takes it away at its upper end. The sum
// over a subtree then holds just the back links that leave the subtree.
func findCovers(t *palm.Tree, back []palm.BackLink) []cover {
	covers := make([]cover, t.Len())
	for i, link := range back {
		covers[link.From].add(cover{size: int(link.Count), indexes: i})
		covers[link.To].add(cover{size: -int(link.Count), indexes: i})
	}
	for v := t.Len() - 1; v > palm.Root; v-- {
		covers[t.Parent[v]].add(covers[v])
	}
	return covers
}

// chainEnds names each tree link by the node under it. It returns for the first link of each
// chain the last one, and None for all other links.
//
// A link continues the chain of the nearest link above it whose cover has the same size, if its
// own cover passes over that link too.
func chainEnds(t *palm.Tree, back []palm.BackLink, covers []cover) []int32 {
	high := t.High(back, func(v int32) int32 { return v })
	last := slices.Repeat([]int32{palm.None}, len(covers))
	first := make([]int32, len(covers))
	sameSizeAbove := make([]int32, len(covers)) // the root if there is none
	latestOfSize := map[int]int32{}
	for v := int32(1); v < t.Len(); v++ {
		size := covers[v].size
		if size == 0 {
			continue
		}
		above := latestOfSize[size]
		for !t.Subtree(above).Holds(v) {
			above = sameSizeAbove[above]
		}
		sameSizeAbove[v] = above
		latestOfSize[size] = v

		first[v] = v
		if high[v] < above {
			first[v] = first[above]
		}
		last[first[v]] = v
	}
	return last
}
