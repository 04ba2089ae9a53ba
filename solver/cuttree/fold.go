package cuttree

import (
	"math"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
)

// The fewest nodes for which a block is folded, and a part of a folded block.
var minFoldedBlock, minFoldedPart = 128, 16

const (
	// A round of folding is worth its cost if it takes one in roundShare of the nodes.
	roundShare = 20
	// A block's first round must take one in blockShare, which is more, since folding changes
	// the choice among equally light cuts.
	blockShare = 4
	// A node may hold up to heldPerRoot times the square root of the number of terminals.
	heldPerRoot = 4
)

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
	// During the vote, lead is the candidate's lead. After the recount, it is the weight to the
	// candidate less that to all others. So it is positive if the candidate dominates.
	lead int64
}

func (v *vote) cast(neighbour graph.Node, weight int64) {
	if v.candidate == neighbour {
		v.lead += weight
		return
	}
	v.lead -= weight
	if v.lead < 0 {
		v.candidate = neighbour
		v.lead = -v.lead
	}
}

func (v *vote) recount(neighbour graph.Node, weight int64) {
	if v.candidate != neighbour {
		weight = -weight
	}
	v.lead += weight
}

// mayFold reports whether folding is worth a try. With equal weights, no node of a block is
// dominated. A part is folded only if its block was.
func (s *supernode) mayFold() bool {
	if !s.isBlock() {
		return s.folds && s.numNodes() >= minFoldedPart
	}
	differs := func(e graph.Edge) bool { return e.Weight != s.edges[0].Weight }
	return s.numNodes() >= minFoldedBlock && slices.ContainsFunc(s.edges, differs)
}

func (s *supernode) isBlock() bool { return len(s.ends) == 0 }

// fold contracts dominated nodes round after round, in a copy of the supernode. It returns nil
// where too few nodes are dominated.
func (s *supernode) fold(hashes []uint64) *folding {
	if !s.mayFold() {
		return nil
	}
	n := s.numNodes()
	firstShare := roundShare
	if s.isBlock() {
		firstShare = blockShare
	}
	f := newFolding(s)
	groups, taken := f.group(hashes)
	if taken*firstShare < n {
		return nil
	}

	s.folds = true
	f.strategy = s.strategy
	f.place = identity(n)
	// So far f has shared these lists with s, but merge overwrites them.
	f.terminals = slices.Clone(s.terminals)
	f.ends = slices.Clone(s.ends)
	f.edges = slices.Clone(s.edges)

	f.merge(groups)
	for taken*roundShare >= n {
		n = f.numNodes()
		groups, taken = f.group(hashes)
		f.merge(groups)
	}
	return f
}

func newFolding(s *supernode) *folding {
	root := int(math.Sqrt(float64(len(s.terminals))))
	f := &folding{
		supernode: &supernode{terminals: s.terminals, ends: s.ends, edges: s.edges},
		held:      make([]int32, s.numNodes()),
		limit:     int32(min(heldPerRoot*root, len(s.terminals)/2)),
		votes:     make([]vote, s.numNodes()),
	}
	for v := range s.terminals {
		f.held[v] = 1
	}
	return f
}

// group joins each dominated node to its neighbour, and returns how many it has joined.
// All can go at once, since a node's degree only falls as it takes in others.
func (f *folding) group(hashes []uint64) (groups sets.Forest, taken int) {
	f.findDominators()
	groups = sets.New(f.numNodes())
	for v := graph.Node(f.numNodes() - 1); v >= 0; v-- {
		if f.votes[v].lead <= 0 || f.stays(v, hashes) {
			continue
		}
		into := groups.Find(f.votes[v].candidate)
		if f.mayTake(into, v) && groups.Join(into, v) {
			f.held[into] += f.held[v]
			taken++
		}
	}
	return groups, taken
}

// findDominators holds every node's vote, and then the recount.
func (f *folding) findDominators() {
	votes := f.votes[:f.numNodes()]
	clear(votes)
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
	f.work += 4 * len(f.edges) // two passes over two arcs per edge
}

// stays reports whether a dominated node is not to be folded. Of two terminals that dominate
// each other, the one of higher degree stays. That one has the smaller lead.
func (f *folding) stays(v graph.Node, hashes []uint64) bool {
	own := f.votes[v]
	u := own.candidate
	other := f.votes[u]
	mutual := other.candidate == v && other.lead > 0
	if !mutual || !f.isTerminal(v) || !f.isTerminal(u) {
		return false
	}
	if own.lead != other.lead {
		return own.lead < other.lead
	}
	return hashes[f.terminals[v]] > hashes[f.terminals[u]]
}

// mayTake reports whether a group may take in v. A terminal never joins a link end, which could
// not stand for it in a flow.
func (f *folding) mayTake(group, v graph.Node) bool {
	if !f.isTerminal(v) {
		return true
	}
	return f.isTerminal(group) && f.held[group]+f.held[v] <= f.limit
}

// merge leaves one node of each group, in the order that they had.
func (f *folding) merge(groups sets.Forest) {
	number := f.keepLeaders(groups)
	edges := f.edges[:0]
	for _, e := range f.edges {
		e.U = number[e.U]
		e.V = number[e.V]
		if e.U != e.V {
			edges = append(edges, e)
		}
	}
	f.edges = edges
	for v, at := range f.place {
		f.place[v] = number[at]
	}
}

// keepLeaders drops all nodes but the one that stands for each group. It returns for each old
// node the new number of its group.
func (f *folding) keepLeaders(groups sets.Forest) []graph.Node {
	number := make([]graph.Node, len(groups))
	terminals := f.terminals[:0]
	ends := f.ends[:0]
	for v, leader := range groups {
		if int(leader) != v {
			continue
		}
		number[v] = graph.Node(len(terminals) + len(ends))
		f.held[number[v]] = f.held[v]
		if v < len(f.terminals) {
			terminals = append(terminals, f.terminals[v])
		} else {
			ends = append(ends, f.ends[v-len(f.terminals)])
		}
	}
	f.terminals = terminals
	f.ends = ends

	for v := range number {
		number[v] = number[groups.Find(graph.Node(v))]
	}
	return number
}

// unfold carries a sweep's cuts over to the original, if there is one. The network stays the folded one.
func (s *sweep) unfold() {
	if s.original == nil {
		return
	}
	owner := s.place // each entry is overwritten once it has been read
	for v, at := range s.place {
		owner[v] = s.cuts.owner[at]
	}
	s.supernode = s.original
	s.cuts.owner = owner
	s.cuts.top = nil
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
