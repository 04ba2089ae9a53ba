package pairs

import (
	"cmp"
	"iter"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/resilience/internal/palm"
)

// Nodes yields each outermost pair of nodes, with the nodes that only both together cut off.
// It takes O(m + n log n) time, but for the disjoint sets.
//
// Of two such nodes one is an ancestor of the other. Call them upper and lower. Their failure
// breaks the tree into these parts:
//
//	 root
//	   |
//	 upper
//	   |
//	 middle      the subtree of upper's child, without the subtree of lower
//	   |
//	 lower
//	 /   \
//	branches     the subtrees of lower's children
//
// Hopcroft and Tarjan (1973) show that there are two types of pairs. In type 1, all back links
// that leave a branch past lower lead to upper. That branch is tied to upper, and is lost.
// In type 2 the middle is lost, with every branch that has no back link past upper.
//
// This departs from their paper, which goes on to split the graph into triconnected components.
// Here middles.go finds the farthest partners of type 2 for each node, which is all that the
// outermost pairs need.
func Nodes(t *palm.Tree) iter.Seq2[[]graph.Node, []palm.Span] {
	return func(yield func([]graph.Node, []palm.Span) bool) {
		s := newNodeSearch(t)
		for lower := int32(1); lower < t.Len(); lower++ {
			s.enter(lower)
			for _, p := range s.candidates(lower) {
				if s.lowerCanMoveOut(p.upper, lower) {
					continue
				}
				nodes := []graph.Node{t.Node[p.upper], t.Node[lower]}
				slices.Sort(nodes)
				if !yield(nodes, p.lost) {
					return
				}
			}
		}
	}
}

// branches tells where the back links of each subtree lead.
type branches struct {
	*palm.Tree
	// high is the nearest ancestor above a node's parent that its subtree has a back link to.
	high []int32
	// dominator is the nearest ancestor whose failure alone cuts a node off, or else the root.
	// A node's partners in a pair lie below its dominator.
	dominator []int32
}

func newBranches(t *palm.Tree, back []palm.BackLink) branches {
	b := branches{
		Tree:      t,
		high:      t.High(back, func(v int32) int32 { return t.Parent[v] }),
		dominator: make([]int32, t.Len()),
	}
	for v := int32(1); v < t.Len(); v++ {
		if t.HangsOnParent(v) {
			b.dominator[v] = t.Parent[v]
		} else {
			b.dominator[v] = b.dominator[t.Parent[v]]
		}
	}
	return b
}

// isTied reports whether the parent of v and Low[v] are a pair of type 1 that cuts off v.
func (b branches) isTied(v int32) bool {
	return b.Low[v] == b.high[v] && b.Low[v] > b.dominator[v]
}

// leaping returns the children of v whose subtrees have a back link past v, by rising Low.
// It reuses buffer.
func (b branches) leaping(v int32, buffer []int32) []int32 {
	children := buffer[:0]
	for child := range b.Children(v) {
		if b.Low[child] < v {
			children = append(children, child)
		}
	}
	slices.SortFunc(children, func(x, y int32) int { return cmp.Compare(b.Low[x], b.Low[y]) })
	return children
}

// nodeSearch visits the nodes in the tree's order, and takes each as the lower node of a pair.
type nodeSearch struct {
	branches
	middles
	// toward holds for each ancestor of the current node its child on the way there.
	toward []int32
	// tiedUntil holds for each node the end of the visited branches that are tied to it.
	tiedUntil []int32
	children  []int32
}

func newNodeSearch(t *palm.Tree) *nodeSearch {
	back := t.BackLinks()
	b := newBranches(t, back)
	return &nodeSearch{
		branches:  b,
		middles:   findMiddles(b, back),
		toward:    make([]int32, t.Len()),
		tiedUntil: make([]int32, t.Len()),
	}
}

func (s *nodeSearch) enter(v int32) {
	s.toward[s.Parent[v]] = v
	if s.isTied(v) {
		upper := s.Low[v]
		s.tiedUntil[upper] = max(s.tiedUntil[upper], s.End[v])
	}
}

// candidate is the upper node of a pair, and what the pair cuts off.
type candidate struct {
	upper int32
	lost  []palm.Span
}

// candidates returns the pairs of a lower node in which no exchange of the upper node cuts off
// more. Those are the pair of type 2 with the longest middle, and the pairs of type 1 above it.
func (s *nodeSearch) candidates(lower int32) []candidate {
	top := s.top[lower]
	var found []candidate
	var withMiddle []palm.Span
	s.children = s.leaping(lower, s.children)
	for _, child := range s.children {
		upper := s.Low[child]
		switch {
		case top != palm.None && upper >= top:
			withMiddle = append(withMiddle, s.Subtree(child))
		case s.isTied(child):
			if len(found) == 0 || found[len(found)-1].upper != upper {
				found = append(found, candidate{upper: upper})
			}
			last := &found[len(found)-1]
			last.lost = append(last.lost, s.Subtree(child))
		}
	}
	if top != palm.None {
		middle := s.Between(s.toward[top], lower)
		found = append(found, candidate{upper: top, lost: append(middle, withMiddle...)})
	}
	return found
}

// lowerCanMoveOut reports whether upper and some third node cut off lower. That pair then also
// cuts off all that upper and lower do. The lower node must be the current one.
func (s *nodeSearch) lowerCanMoveOut(upper, lower int32) bool {
	// The third node may lie above upper. Then lower is in one of upper's branches.
	branch := s.toward[upper]
	if s.isTied(branch) {
		return true
	}
	if s.top[upper] != palm.None && s.Low[branch] >= s.top[upper] {
		return true
	}

	// Or the third node lies below upper, in a pair of type 1.
	if lower < s.tiedUntil[upper] {
		return true
	}

	// Or it lies below upper in a pair of type 2, of which the one with the longest middle loses most.
	third := s.bottom[branch]
	if third == palm.None || third == lower {
		return false
	}
	inMiddle := !s.Subtree(third).Holds(lower)
	return inMiddle || s.Low[s.toward[third]] >= upper
}
