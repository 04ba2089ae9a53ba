package flow

import (
	"math"

	"ghsync/solver/graph"
)

// unreachable is the level of a node that has no way to room within the region.
const unreachable = math.MaxInt32

// buckets holds a stack of nodes per level.
type buckets struct {
	top     []int32 // per level, 1 + the position of its last entry
	entries []bucketEntry
}

type bucketEntry struct {
	node  graph.Node
	below int32
}

func (b *buckets) reset(levels int) {
	b.top, b.entries = append(b.top[:0], make([]int32, levels)...), b.entries[:0]
}

func (b *buckets) push(level int32, v graph.Node) {
	b.entries = append(b.entries, bucketEntry{v, b.top[level]})
	b.top[level] = int32(len(b.entries))
}

func (b *buckets) pop(level int32) (graph.Node, bool) {
	if b.top[level] == 0 {
		return 0, false
	}
	e := b.entries[b.top[level]-1]
	b.top[level] = e.below
	return e.node, true
}

// pushRelabel is the first phase of Goldberg and Tarjan's method (1988), within a
// region: the nodes that carry the latest stamp. It discharges the highest node
// first, starts from exact distances to room and returns to them now and then, and
// gives up on all nodes above a level that falls empty (the gap rule).
//
// Invariant: no residual arc in the region leads more than one level down.
type pushRelabel struct {
	*Solver
	region     []graph.Node
	population []int32 // per level
	members    buckets // may hold nodes that have since moved up
	overfull   buckets
	highest    int32 // no overfull node is above it
	tallest    int32 // nor any reachable node above this
	relabels   int
	search     []graph.Node
}

// discharge moves all excess that can reach room within the region, and leaves the
// nodes that keep some as the active ones.
func (s *Solver) discharge(region []graph.Node) {
	p := &s.pushRelabel
	p.Solver, p.region = s, region
	for p.measure(); p.highest >= 0; {
		if v, ok := p.overfull.pop(p.highest); !ok {
			p.highest--
		} else if p.empty(v); p.relabels > len(region) {
			p.measure()
		}
	}
	s.active = s.active[:0]
	for _, v := range region {
		if s.room(v) < 0 {
			s.active = append(s.active, v)
		}
	}
}

// measure sets each level to the node's distance from room.
func (p *pushRelabel) measure() {
	arcs, marks := p.net.arcs, p.marks
	p.population = append(p.population[:0], make([]int32, len(p.region)+1)...)
	p.members.reset(len(p.population))
	p.overfull.reset(len(p.population))
	p.search, p.highest, p.tallest, p.relabels = p.search[:0], -1, 0, 0
	for _, v := range p.region {
		if marks[v].level = unreachable; p.room(v) > 0 {
			marks[v].level, p.search = 0, append(p.search, v)
		}
	}
	for i := 0; i < len(p.search); i++ {
		u := p.search[i]
		at, level := p.net.vertices[u], marks[u].level
		if p.place(u, level, at.live); marks[u].load > at.drain {
			p.activate(u)
		}
		p.work += int(at.end - at.live)
		for a := at.live; a < at.end; a++ {
			if m := &marks[arcs[a].head]; m.level == unreachable && m.stamp == p.stamp && arcs[a].capacity+p.flow[a] > 0 {
				m.level, p.search = level+1, append(p.search, arcs[a].head)
			}
		}
	}
}

func (p *pushRelabel) place(v graph.Node, level, arc int32) {
	p.marks[v].level, p.marks[v].arc = level, arc
	p.population[level]++
	p.members.push(level, v)
	p.tallest = max(p.tallest, level)
}

func (p *pushRelabel) activate(v graph.Node) {
	p.overfull.push(p.marks[v].level, v)
	p.highest = max(p.highest, p.marks[v].level)
}

// empty pushes the excess of u a level down, and lifts u whenever it cannot.
func (p *pushRelabel) empty(u graph.Node) {
	arcs, marks, at := p.net.arcs, p.marks, p.net.vertices[u]
	for own := &marks[u]; own.level != unreachable; p.lift(u) {
		for a := own.arc; a < at.end; a++ {
			v := arcs[a].head
			if m := &marks[v]; m.level != own.level-1 || m.stamp != p.stamp || arcs[a].capacity == p.flow[a] {
				continue
			}
			amount, room := min(own.load-at.drain, p.residual(a)), p.room(v)
			p.push(a, amount)
			if p.addLoad(v, amount); 0 <= room && room < amount {
				p.activate(v)
			}
			if own.load -= amount; own.load == at.drain {
				own.arc = a
				return
			}
		}
	}
}

func (p *pushRelabel) lift(u graph.Node) {
	at, old := p.net.vertices[u], p.marks[u].level
	p.marks[u].level = unreachable
	if p.population[old]--; p.population[old] == 0 {
		p.closeGap(old)
		return
	}
	p.relabels++
	p.work += int(at.end - at.live)
	lowest, first := int32(unreachable), at.live
	for a := at.live; a < at.end; a++ {
		if m := &p.marks[p.net.arcs[a].head]; m.level < lowest && m.stamp == p.stamp && p.residual(a) > 0 {
			lowest, first = m.level, a
		}
	}
	if int(lowest) < len(p.region) {
		p.place(u, lowest+1, first)
	}
}

func (p *pushRelabel) closeGap(gap int32) {
	for ; p.tallest > gap; p.tallest-- {
		for v, ok := p.members.pop(p.tallest); ok; v, ok = p.members.pop(p.tallest) {
			if p.marks[v].level == p.tallest {
				p.marks[v].level = unreachable
			}
		}
		p.population[p.tallest] = 0
	}
}
