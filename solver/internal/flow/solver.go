package flow

import (
	"math"

	"ghsync/solver/graph"
)

// trapped is the stamp of a node on the source's side. It is above every other
// stamp, so all searches take the node as visited.
const trapped = math.MaxUint32

// mark is the part of a node's state that belongs to one solver.
type mark struct {
	// load is the net inflow. Up to the node's drain it leaves for the sinks;
	// the rest is excess that has yet to find a way.
	load  int64
	stamp uint32 // the last search that reached the node
	level int32  // its distance in that search
	arc   int32  // the arc that led to it (probe), or its next arc to try (phase)
}

// Solver computes maximum preflows. It saturates the source's edges, and then
// moves each excess to the nearest nodes whose drain has room. Excess that can
// reach no room is trapped, and what it reaches is the source's side.
//
// A flow is undone from lists of what it touched, so nothing costs O(n). The
// zero value is ready to use, on any number of networks, by one goroutine.
type Solver struct {
	net   *Network
	flow  []int64 // per arc; flow[a] == -flow[reverse of a]
	marks []mark
	stamp uint32
	width int64 // the least residual capacity that a phase uses
	work  int

	usedArcs    []int32
	loadedNodes []graph.Node
	side        []graph.Node // the trapped nodes
	active      []graph.Node // the nodes with excess that are not trapped
	queue       []graph.Node
	rooms       []graph.Node
	path        []step
	pushRelabel pushRelabel
}

// Cut returns the value of a minimum cut between source and the sinks, and the
// smallest side that holds source, which comes first in it. The side is valid
// until the next call.
func (s *Solver) Cut(net *Network, source graph.Node) (value int64, side []graph.Node) {
	s.start(net, source)
	s.probeAll()
	s.runRegions(s.runPhases())
	return s.result()
}

// CutByPushRelabel returns what [Solver.Cut] does, by push-relabel on the whole
// network from the start, as the classical methods prescribe.
func (s *Solver) CutByPushRelabel(net *Network, source graph.Node) (value int64, side []graph.Node) {
	s.start(net, source)
	s.runRegions(net.NumNodes())
	return s.result()
}

func (s *Solver) start(net *Network, source graph.Node) {
	s.reset(net)
	s.side = append(s.side, source)
	s.marks[source].stamp = trapped
	s.saturate(source)
}

func (s *Solver) result() (value int64, side []graph.Node) {
	value = s.net.degree[s.side[0]]
	for _, v := range s.side[1:] {
		value -= max(0, -s.room(v))
	}
	return value, s.side
}

// Spread estimates how many nodes the last flow ran through or cut off.
func (s *Solver) Spread() int { return len(s.usedArcs) + len(s.side) }

// Work returns how many arcs the last flow's wider searches scanned.
func (s *Solver) Work() int { return s.work }

// reset undoes the last flow and makes room for one on net.
func (s *Solver) reset(net *Network) {
	for _, a := range s.usedArcs {
		s.flow[a], s.flow[s.net.arcs[a].reverse] = 0, 0
	}
	for _, v := range s.loadedNodes {
		s.marks[v].load = 0
	}
	for _, v := range s.side {
		s.marks[v].stamp = 0
	}
	s.usedArcs, s.loadedNodes, s.side = s.usedArcs[:0], s.loadedNodes[:0], s.side[:0]
	s.net, s.work = net, 0
	if len(s.flow) < len(net.arcs) {
		s.flow = make([]int64, len(net.arcs))
	}
	if len(s.marks) < len(net.vertices) {
		s.marks = make([]mark, len(net.vertices))
	}
}

// saturate fills the edges of source. No search enters source again, so the
// flow on those edges need not be recorded.
func (s *Solver) saturate(source graph.Node) {
	s.active = s.active[:0]
	from := s.net.vertices[source]
	for _, a := range s.net.arcs[from.live:from.end] {
		drain := s.net.vertices[a.head].drain
		if drain == isSink {
			continue
		}
		s.addLoad(a.head, a.capacity)
		if a.capacity > drain {
			s.active = append(s.active, a.head)
		}
	}
}

// room returns how much more v can pass to the sinks, or minus its excess.
func (s *Solver) room(v graph.Node) int64 {
	return s.net.vertices[v].drain - s.marks[v].load
}

func (s *Solver) residual(a int32) int64 { return s.net.arcs[a].capacity - s.flow[a] }

func (s *Solver) addLoad(v graph.Node, amount int64) {
	if s.marks[v].load == 0 {
		s.loadedNodes = append(s.loadedNodes, v)
	}
	s.marks[v].load += amount
}

func (s *Solver) push(a int32, amount int64) {
	if s.flow[a] == 0 {
		s.usedArcs = append(s.usedArcs, a)
	}
	s.flow[a] += amount
	s.flow[s.net.arcs[a].reverse] -= amount
}

// newSearch returns a stamp above that of every node which is not trapped.
func (s *Solver) newSearch() uint32 {
	if s.stamp == trapped-1 {
		for v := range s.marks {
			if s.marks[v].stamp != trapped {
				s.marks[v].stamp = 0
			}
		}
		s.stamp = 0
	}
	s.stamp++
	return s.stamp
}

// trap moves nodes, which have no residual arc to a free node, to the side.
func (s *Solver) trap(nodes []graph.Node) {
	for _, v := range nodes {
		s.marks[v].stamp = trapped
	}
	s.side = append(s.side, nodes...)
}

// settled reports whether v has no excess left that could still move.
func (s *Solver) settled(v graph.Node) bool {
	return s.marks[v].stamp == trapped || s.room(v) >= 0
}
