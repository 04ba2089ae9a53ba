package pairs

import (
	"slices"

	"ghsync/solver/internal/sets"
	"ghsync/solver/resilience/internal/palm"
)

// middles holds the farthest partners in pairs of type 2. The head of a middle is its first
// node, which is a child of the pair's upper node.
//
// Two nodes are a pair of type 2 on two conditions:
//
//  1. The middle is closed: none of its back links leads past upper.
//  2. No branch has both a back link into the middle and one past upper.
type middles struct {
	// top holds for each lower node the upper node that is nearest to the root, or None.
	top []int32
	// bottom holds for each head the lower node that is farthest from the root, or None.
	bottom []int32
}

func findMiddles(b branches, back []palm.BackLink) middles {
	m := middles{
		top:    slices.Repeat([]int32{palm.None}, int(b.Len())),
		bottom: slices.Repeat([]int32{palm.None}, int(b.Len())),
	}
	heads := newClosedHeads(b.Tree, back)
	open := sets.New(int(b.Len())) // skips the heads whose bottom is known

	// record notes the pairs of a lower node whose upper nodes are in a span.
	record := func(lower int32, uppers palm.Span) {
		head := heads.firstAbove(heads.next[lower], uppers.To)
		if b.Parent[head] < uppers.From {
			return
		}
		if m.top[lower] == palm.None {
			m.top[lower] = b.Parent[heads.lastFrom(head, uppers.From)]
		}
		for head = open.Find(head); b.Parent[head] >= uppers.From; head = open.Find(head) {
			m.bottom[head] = lower
			open.Join(heads.next[head], head)
		}
	}

	// The lower nodes of one head lie on a path, so the first to come is the farthest.
	var children []int32
	for lower := b.Len() - 1; lower > palm.Root; lower-- {
		// By condition 2, each branch rules out the upper nodes strictly between its Low and its high.
		from := b.dominator[lower] + 1
		children = b.leaping(lower, children)
		for _, child := range children {
			if from <= b.Low[child] {
				record(lower, palm.Span{From: from, To: b.Low[child] + 1})
			}
			from = max(from, b.high[child])
		}
		record(lower, palm.Span{From: from, To: lower})
	}
	return m
}

// closedHeads lists for each lower node v the heads of its closed middles, from v upwards:
// next[v], next[next[v]] and so on. The root ends every list.
//
// A step down the tree adds nodes to every middle, and their back links open the shortest
// middles. So a node's list is a tail of its parent's, and all lists together form a tree.
type closedHeads struct {
	parent []int32 // in the palm tree
	next   []int32
	// jump leads further along a list, so that a search takes O(log n) steps (Myers, 1983).
	jump   []int32
	length []int32
}

func newClosedHeads(t *palm.Tree, back []palm.BackLink) *closedHeads {
	h := &closedHeads{
		parent: t.Parent,
		next:   make([]int32, t.Len()),
		jump:   make([]int32, t.Len()),
		length: make([]int32, t.Len()),
	}
	lows := findTwoLowest(t, back)
	for v := int32(1); v < t.Len(); v++ {
		parent := t.Parent[v]
		reach := lows[parent].without(t.Low[v]) // of the parent and its other subtrees
		h.prepend(v, h.firstAbove(parent, reach+1))
	}
	return h
}

// prepend makes the list that starts with v and goes on with next.
func (h *closedHeads) prepend(v, next int32) {
	h.next[v] = next
	h.length[v] = h.length[next] + 1
	h.jump[v] = next
	once := h.jump[next]
	twice := h.jump[once]
	if h.length[next]-h.length[once] == h.length[once]-h.length[twice] {
		h.jump[v] = twice
	}
}

// firstAbove returns the first head in a list whose upper node is above limit, or else the root.
func (h *closedHeads) firstAbove(head, limit int32) int32 {
	if h.parent[head] < limit {
		return head
	}
	return h.next[h.lastFrom(head, limit)]
}

// lastFrom returns the last head in a list whose upper node is not above limit. The list's first
// head must be such a one.
func (h *closedHeads) lastFrom(head, limit int32) int32 {
	for h.parent[h.next[head]] >= limit {
		if h.parent[h.jump[head]] >= limit {
			head = h.jump[head]
		} else {
			head = h.next[head]
		}
	}
	return head
}

// twoLowest holds the two lowest of some numbers, which may be equal.
type twoLowest struct{ first, second int32 }

func (l *twoLowest) add(number int32) {
	l.second = min(l.second, max(l.first, number))
	l.first = min(l.first, number)
}

// without returns the lowest number that is left when one of the numbers is taken out.
func (l twoLowest) without(number int32) int32 {
	if number == l.first {
		return l.second
	}
	return l.first
}

// findTwoLowest looks, for each node, at the ends of its own back links and at its children's Low.
func findTwoLowest(t *palm.Tree, back []palm.BackLink) []twoLowest {
	lows := make([]twoLowest, t.Len())
	for v := int32(1); v < t.Len(); v++ {
		lows[v] = twoLowest{v, v}
		lows[t.Parent[v]].add(t.Low[v])
	}
	for _, link := range back {
		lows[link.From].add(link.To)
	}
	return lows
}
