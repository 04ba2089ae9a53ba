package cuttree

import (
	"math"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
)

// The fewest nodes for which a block is folded, and a part of a folded block.
var minFoldedBlock, minFoldedPart = 128, 16

// A round of folding is worth its cost if it takes one in so many nodes. A block's first must
// take more, since folding changes the choice among equally light cuts.
const roundShare, blockShare = 20, 4

// folding is a supernode in which dominated nodes are contracted. A node is dominated by
// a neighbour that has more than half of its degree. Taking it to that neighbour's side
// makes any cut lighter, so every minimum cut between two other nodes has it there
// (Padberg and Rinaldi, 1990). Cuts between the terminals that are left are thus minimum
// cuts of the original, and the folded terminals get theirs in the parts.
//
// Where weights are spread widely, that leaves a much smaller graph for the first flows,
// which are the wide ones, and its degrees are close to the cuts.
type folding struct {
	*supernode
	// place is the number here of each node of the original.
	place []graph.Node
	// held is how many of the original's terminals each node holds. That is at most limit,
	// so that a ring is not folded into one node.
	held  []int32
	limit int32
	votes []vote
	// work is the number of arcs that the rounds have scanned.
	work int
}

// vote is a node's search for a neighbour that dominates it, among edges that may be
// parallel: the majority vote of Boyer and Moore (1991), with weights.
type vote struct {
	candidate graph.Node
	// lead is first the candidate's in the vote, and then its weight less that of all others.
	lead int64
}

func (v *vote) cast(neighbour graph.Node, weight int64) {
	if v.candidate == neighbour {
		v.lead += weight
	} else if v.lead -= weight; v.lead < 0 {
		v.candidate, v.lead = neighbour, -v.lead
	}
}

func (v *vote) recount(neighbour graph.Node, weight int64) {
	if v.candidate != neighbour {
		weight = -weight
	}
	v.lead += weight
}

// fold returns nil where too few nodes are dominated.
func (s *supernode) fold(hashes []uint64) *folding {
	n, share := s.numNodes(), roundShare
	if isBlock := len(s.ends) == 0; isBlock {
		if share = blockShare; n < minFoldedBlock || !slices.ContainsFunc(s.edges, func(e graph.Edge) bool { return e.Weight != s.edges[0].Weight }) {
			return nil
		}
	} else if !s.folds || n < minFoldedPart {
		return nil
	}
	f := &folding{
		supernode: &supernode{terminals: s.terminals, ends: s.ends, edges: s.edges},
		held:      make([]int32, n),
		limit:     int32(min(4*int(math.Sqrt(float64(len(s.terminals)))), len(s.terminals)/2)),
		votes:     make([]vote, n),
	}
	for v := range s.terminals {
		f.held[v] = 1
	}
	groups, taken := f.group(hashes)
	if taken*share < n {
		return nil
	}
	s.folds = true
	f.terminals, f.ends, f.edges = slices.Clone(s.terminals), slices.Clone(s.ends), slices.Clone(s.edges) // merge overwrites them
	f.strategy, f.place = s.strategy, identity(n)
	for f.merge(groups); taken*roundShare >= n; f.merge(groups) {
		n = f.numNodes()
		groups, taken = f.group(hashes)
	}
	return f
}

// group joins each dominated node to its neighbour, and returns how many it has joined.
// All can go at once, since a node's degree only falls as it takes in others. A terminal
// never joins an end, which could not stand for it in a flow.
func (f *folding) group(hashes []uint64) (groups sets.Forest, taken int) {
	votes, terminals := f.votes[:f.numNodes()], graph.Node(len(f.terminals))
	clear(votes)
	f.work += 4 * len(f.edges)
	for _, e := range f.edges {
		votes[e.U].cast(e.V, e.Weight)
		votes[e.V].cast(e.U, e.Weight)
	}
	for v := range votes {
		votes[v].lead = 0
	}
	for _, e := range f.edges {
		votes[e.U].recount(e.V, e.Weight)
		votes[e.V].recount(e.U, e.Weight)
	}
	// Of two terminals that dominate each other, the one of higher degree stays.
	stays := func(v, u graph.Node) bool {
		if max(v, u) >= terminals || votes[u].candidate != v || votes[u].lead <= 0 {
			return false
		}
		return votes[v].lead < votes[u].lead || votes[v].lead == votes[u].lead && hashes[f.terminals[v]] > hashes[f.terminals[u]]
	}
	groups = sets.New(len(votes))
	for v := graph.Node(len(votes) - 1); v >= 0; v-- {
		if votes[v].lead <= 0 || stays(v, votes[v].candidate) {
			continue
		}
		into := groups.Find(votes[v].candidate)
		if (v >= terminals || into < terminals && f.held[into]+f.held[v] <= f.limit) && groups.Join(into, v) {
			f.held[into] += f.held[v]
			taken++
		}
	}
	return groups, taken
}

// merge leaves one node of each group, in the order that they had.
func (f *folding) merge(groups sets.Forest) {
	number, terminals, ends := make([]graph.Node, len(groups)), f.terminals[:0], f.ends[:0]
	for v, into := range groups {
		if int(into) != v {
			continue
		}
		number[v] = graph.Node(len(terminals) + len(ends))
		if f.held[number[v]] = f.held[v]; v < len(f.terminals) {
			terminals = append(terminals, f.terminals[v])
		} else {
			ends = append(ends, f.ends[v-len(f.terminals)])
		}
	}
	for v := range number {
		number[v] = number[groups.Find(graph.Node(v))]
	}
	edges := f.edges[:0]
	for _, e := range f.edges {
		if e.U, e.V = number[e.U], number[e.V]; e.U != e.V {
			edges = append(edges, e)
		}
	}
	for v, at := range f.place {
		f.place[v] = number[at]
	}
	f.terminals, f.ends, f.edges = terminals, ends, edges
}

// unfold carries a sweep's cuts over to the original, if there is one. The network stays the folded one.
func (s *sweep) unfold() {
	if s.original == nil {
		return
	}
	for v, at := range s.place {
		s.place[v] = s.cuts.owner[at]
	}
	s.supernode, s.cuts.owner, s.cuts.top = s.original, s.place, nil
}

// tally has for each node of a supernode its degree, and how many edges make that up.
type tally []struct {
	degree int64
	edges  int
}

func (s *supernode) tally() tally {
	t := make(tally, s.numNodes())
	for _, e := range s.edges {
		for _, v := range [2]graph.Node{e.U, e.V} {
			t[v].degree += e.Weight
			t[v].edges++
		}
	}
	return t
}

func (t tally) Degree(v graph.Node) int64     { return t[v].degree }
func (t tally) NumNeighbors(v graph.Node) int { return t[v].edges }
