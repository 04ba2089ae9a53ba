package flow

import (
	"math"
	"slices"

	"ghsync/solver/graph"
)

// onSide is the stamp of a node on the source's side. It is above every other
// stamp, so all searches take the node as visited.
const onSide = math.MaxUint32

// mark is the part of a node's state that belongs to one solver.
type mark struct {
	// inflow is the net flow into the node. As much as its edges to sinks take
	// leaves that way. The rest is its excess, and what is lacking its deficit.
	inflow int64
	stamp  uint32 // the last search that reached the node
	link   int32  // the arc that led to it (probe), or the next node in its bucket (push-relabel)

	// Push-relabel's, kept here since a cache miss costs more than all else in a push.
	current  int32 // the current arc, counted from the node's first
	pass     uint8 // the last in which the node was relabelled
	relabels uint8 // in that pass
	touched  bool

	listed bool // in usedNodes
}

// Solver computes maximum preflows. It saturates the source's edges, and then
// moves each excess to nodes with a deficit. The source's side is what the excess
// that is left reaches in the residual network.
//
// A flow is undone from lists of what it touched, so nothing costs O(n). The
// zero value is ready to use, on any number of networks, by one goroutine.
type Solver struct {
	net    *Network
	flow   []int64 // per arc; flow[a] == -flow[reverse of a]
	marks  []mark
	stamp  uint32
	work   int
	probed int // the work of the first probes

	usedArcs  []int32
	usedNodes []graph.Node
	side      []graph.Node
	active    []graph.Node // nodes with excess that may yet reach a deficit
	queue     []graph.Node
	preflow   pushRelabel

	_ [128]byte // keeps the solvers of two workers off the same cache lines
}

// Cut returns the value of a minimum cut between source and the sinks, and the
// smallest side that holds source, which comes first in it. The side is valid
// until the next call.
func (s *Solver) Cut(net *Network, source graph.Node) (value int64, side []graph.Node) {
	return s.cut(net, source, false)
}

// CutAlone is [Solver.Cut] for a caller that has the network to itself. If short searches
// do not finish the flow, it first renews the network's labels where they are due.
func (s *Solver) CutAlone(net *Network, source graph.Node) (value int64, side []graph.Node) {
	return s.cut(net, source, true)
}

func (s *Solver) cut(net *Network, source graph.Node, alone bool) (value int64, side []graph.Node) {
	s.start(net, source)
	s.probeAll()
	s.probed = s.work
	s.dropSettled()
	if len(s.active) == 0 {
		return s.result()
	}

	if alone && (len(net.labels) == 0 || net.NeedsLabels()) {
		net.FindLabels()
		net.UseLabels()
	}
	s.preflow.run(s, false)
	if alone {
		net.Charge(s.PushRelabelWork())
	}
	return s.result()
}

// CutByPushRelabel returns what [Solver.Cut] does, by push-relabel on the whole
// network from the start, as the classical methods prescribe.
func (s *Solver) CutByPushRelabel(net *Network, source graph.Node) (value int64, side []graph.Node) {
	s.start(net, source)
	s.preflow.run(s, true)
	return s.result()
}

func (s *Solver) start(net *Network, source graph.Node) {
	s.reset(net)
	s.side = append(s.side, source)
	s.marks[source].stamp = onSide
	s.saturate(source)
}

func (s *Solver) result() (value int64, side []graph.Node) {
	value = s.net.degree[s.side[0]]
	for _, v := range s.side[1:] {
		value -= max(0, s.excess(v))
	}
	return value, s.side
}

// Spread estimates how many nodes the last flow ran through or cut off.
func (s *Solver) Spread() int { return len(s.usedArcs) + len(s.side) }

// Work returns how many arcs the last flow scanned. It depends on the network, its
// sinks and its labels, and not on what the solver did before.
func (s *Solver) Work() int { return s.work }

// PushRelabelWork returns the part of that work which better labels might have lessened.
func (s *Solver) PushRelabelWork() int { return s.work - s.probed }

// reset undoes the last flow and makes room for one on net.
func (s *Solver) reset(net *Network) {
	s.undoFlow()
	s.net = net
	s.work = 0
	s.probed = 0
	if s.side == nil {
		s.makeLists()
	}
	if len(s.flow) < len(net.arcs) {
		s.flow = make([]int64, len(net.arcs))
	}
	if len(s.marks) < len(net.vertices) {
		s.marks = make([]mark, len(net.vertices))
	}
}

func (s *Solver) undoFlow() {
	for _, a := range s.usedArcs {
		s.flow[a] = 0
		s.flow[s.net.arcs[a].reverse] = 0
	}
	for _, v := range s.usedNodes {
		s.marks[v].inflow = 0
		s.marks[v].listed = false
	}
	for _, v := range s.side {
		s.marks[v].stamp = 0
	}
	s.usedArcs = s.usedArcs[:0]
	s.usedNodes = s.usedNodes[:0]
	s.side = s.side[:0]
}

// makeLists gives each list cache lines of its own, since every flow writes a list's first entries.
func (s *Solver) makeLists() {
	const size = 128
	s.usedArcs = make([]int32, 0, size)
	s.usedNodes = make([]graph.Node, 0, size)
	s.side = make([]graph.Node, 0, size)
	s.active = make([]graph.Node, 0, size)
	s.queue = make([]graph.Node, 0, size)
}

// saturate fills the edges of source. No search enters source again, so the
// flow on those edges need not be recorded.
func (s *Solver) saturate(source graph.Node) {
	s.active = s.active[:0]
	from := s.net.vertices[source]
	for _, a := range s.net.arcs[from.live:from.end] {
		toSinks := s.net.vertices[a.head].toSinks
		if toSinks == isSink {
			continue
		}
		s.addInflow(a.head, a.capacity)
		if a.capacity > toSinks {
			s.active = append(s.active, a.head)
		}
	}
}

// excess is negative at a node with a deficit, and deficit at one with an excess.
func (s *Solver) excess(v graph.Node) int64  { return s.marks[v].inflow - s.net.vertices[v].toSinks }
func (s *Solver) deficit(v graph.Node) int64 { return -s.excess(v) }

func (s *Solver) residual(a int32) int64 { return s.net.arcs[a].capacity - s.flow[a] }

func (s *Solver) addInflow(v graph.Node, amount int64) {
	m := &s.marks[v]
	m.inflow += amount
	if !m.listed {
		m.listed = true
		s.usedNodes = append(s.usedNodes, v)
	}
}

func (s *Solver) push(a int32, amount int64) {
	if s.flow[a] == 0 {
		s.usedArcs = append(s.usedArcs, a)
	}
	s.flow[a] += amount
	s.flow[s.net.arcs[a].reverse] -= amount
}

// newSearch returns a stamp above that of every node which is not on the source's side.
func (s *Solver) newSearch() uint32 {
	if s.stamp == onSide-1 {
		for v := range s.marks {
			if s.marks[v].stamp != onSide {
				s.marks[v].stamp = 0
			}
		}
		s.stamp = 0
	}
	s.stamp++
	return s.stamp
}

// addToSide puts nodes on the source's side.
func (s *Solver) addToSide(nodes []graph.Node) {
	for _, v := range nodes {
		s.marks[v].stamp = onSide
	}
	s.side = append(s.side, nodes...)
}

// dropSettled keeps only the active nodes in their list.
func (s *Solver) dropSettled() {
	s.active = slices.DeleteFunc(s.active, func(v graph.Node) bool { return !s.isActive(v) })
}

// isActive reports whether v has excess that could still move.
func (s *Solver) isActive(v graph.Node) bool {
	return s.marks[v].stamp != onSide && s.excess(v) > 0
}
