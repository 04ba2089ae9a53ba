package flow

import (
	"math"
	"slices"

	"ghsync/solver/graph"
)

// passScans bounds the work of a pass, in scans of the network.
const passScans = 8

// dead is the label of a node that can reach no deficit.
const dead = math.MaxInt32

var (
	// passRelabels is how often a node may be relabelled in a pass before it waits.
	passRelabels uint8 = 5
	// firstRegion is the least number of arcs in a region.
	firstRegion = 64
	// hubArcs is the least number of arcs for which a node may skip labels.
	hubArcs int32 = 64
)

// pushRelabel is the first phase of Goldberg and Tarjan's method (1988), with the
// highest label first. It departs from theirs in four ways.
//
// It starts from the network's labels, so excess heads for the sinks without a search.
//
// It works in passes, in which a node is relabelled only a few times and then waits.
// Excess that is cut off thus cannot starve the rest, which the gap rule does not
// prevent where flow takes two ways, as round a ring.
//
// Its global relabelling covers only a region around the active nodes, which grows with
// the work done. Labels merely steer: a node is dead only if all that it reaches is.
//
// A hub that is relabelled again and again skips labels.
type pushRelabel struct {
	*Solver
	labels []int32
	// labels is a copy of those of this network after so many updates, but for touched.
	copyOf  *Network
	updates int
	touched []savedLabel

	buckets    []graph.Node // per label, 1 + the first active node
	highest    int32        // no active node in a bucket is above it
	queued     int
	pass       uint8
	relabelled int          // the arcs that relabelling has scanned
	stranded   []graph.Node // dead nodes with excess
	seeds      []labelled   // nodes for searchBackwards, or arcs for relabelFar
	backward   []graph.Node
}

type savedLabel struct {
	node  graph.Node
	label int32
}

// run moves the excess of the active nodes, and completes the source's side.
// If whole is set, it starts with a global relabelling of the whole network.
func (p *pushRelabel) run(s *Solver, whole bool) {
	p.begin(s)
	region := 0 // the arcs that the last global relabelling covered
	if whole {
		region = p.relabelAll()
	}
	lastGlobal := 0 // p.relabelled at the last global relabelling
	lastWide := 0   // p.relabelled at the last search for wide paths
	for len(p.active) > 0 {
		p.runPass()
		globalIsDue := 2*(p.relabelled-lastGlobal) >= region
		if len(p.active) == 0 || !globalIsDue {
			continue
		}
		region = max(region, firstRegion+p.relabelled/2)
		lastGlobal = p.relabelled
		if p.relabelled >= 3*lastWide {
			lastWide = p.relabelled
			p.augmentWide(2 * region)
		}
		if len(p.active) > 0 {
			region = p.relabelGlobally(region)
		}
	}
	p.completeSide()
	p.restoreLabels()
}

func (p *pushRelabel) begin(s *Solver) {
	p.Solver = s
	p.pass = 0
	p.relabelled = 0
	p.stranded = p.stranded[:0]
	p.loadLabels()
	for _, v := range p.side {
		p.setLabel(v, dead)
	}
}

// runPass discharges active nodes until all that are left wait for the next pass. All
// wait once it has spent passScans, as when many small excesses each go a long way.
// That counts as relabelling, so new labels follow.
func (p *pushRelabel) runPass() {
	limit := p.work + passScans*p.net.NumArcs()
	p.highest = 0
	p.pass++
	for _, v := range p.active {
		p.activate(v)
	}
	p.active = p.active[:0]
	for ; p.queued > 0; p.queued-- {
		for p.buckets[p.highest] == 0 {
			p.highest--
		}
		v := p.buckets[p.highest] - 1
		p.buckets[p.highest] = p.marks[v].link
		if p.work < limit {
			p.discharge(v)
		} else {
			p.active = append(p.active, v)
		}
	}
	if p.work >= limit {
		p.relabelled += p.net.NumArcs()
	}
}

func (p *pushRelabel) activate(v graph.Node) {
	label := p.labels[v]
	if int(label) >= len(p.buckets) {
		p.buckets = append(p.buckets, make([]graph.Node, int(label)+1-len(p.buckets))...)
	}
	p.marks[v].link = p.buckets[label]
	p.buckets[label] = v + 1
	p.highest = max(p.highest, label)
	p.queued++
}

// discharge pushes the excess of u along admissible arcs, and relabels u whenever
// there is none, as often as a pass allows. It is one function because most time is spent in it.
func (p *pushRelabel) discharge(u graph.Node) {
	arcs := p.net.arcs
	vertices := p.net.vertices
	labels := p.labels
	flow := p.flow
	at := vertices[u]
	own := p.touch(u)
	for {
		// One scan, from the current arc round to it, both pushes and finds the next label.
		label := labels[u]
		lowest := int32(dead) // the lowest label beyond a residual arc that is not admissible
		toLowest := at.live
		a := at.live + own.current - 1
		for left := at.end - at.live; left > 0; left-- {
			a++
			if a == at.end {
				a = at.live
			}
			v := arcs[a].head
			if labels[v] >= lowest || arcs[a].capacity == flow[a] {
				continue
			}
			if labels[v] >= label {
				lowest = labels[v]
				toLowest = a
				continue
			}
			if vertices[v].toSinks == isSink { // v became a sink after the labels were found
				p.setLabel(v, dead)
				continue
			}

			amount := min(own.inflow-at.toSinks, arcs[a].capacity-flow[a])
			deficit := p.deficit(v)
			p.push(a, amount)
			p.addInflow(v, amount)
			if 0 <= deficit && deficit < amount { // v had no excess, and has one now
				p.activate(v)
			}
			own.inflow -= amount
			if own.inflow == at.toSinks {
				own.current = a - at.live
				p.work += int(at.end-at.live-left) + 1
				return
			}
		}

		p.work += int(at.end - at.live)
		p.relabelled += int(at.end - at.live)
		if lowest == dead {
			labels[u] = dead
			p.stranded = append(p.stranded, u)
			return
		}
		labels[u] = lowest + 1
		own.current = toLowest - at.live
		own.countRelabel(p.pass)
		if own.relabels >= passRelabels {
			p.active = append(p.active, u)
			return
		}
		if own.relabels == passRelabels-1 && at.end-at.live >= hubArcs {
			p.relabelFar(u)
		}
	}
}

// countRelabel counts one more relabelling of a node in the given pass.
func (m *mark) countRelabel(pass uint8) {
	if m.pass != pass {
		m.pass = pass
		m.relabels = 0
	}
	m.relabels++
}

// relabelFar lifts a node past all labels whose arcs its excess would saturate one after the
// other. A hub whose neighbours lie along a path would else scan its arcs once for each.
func (p *pushRelabel) relabelFar(u graph.Node) {
	at := p.net.vertices[u]
	p.seeds = p.seeds[:0]
	for a := at.live; a < at.end; a++ {
		label := p.labels[p.net.arcs[a].head]
		if label != dead && p.residual(a) > 0 {
			p.seeds = append(p.seeds, withLabel(label, a))
		}
	}
	slices.Sort(p.seeds)
	excess := p.excess(u)
	for _, next := range p.seeds {
		p.labels[u] = max(p.labels[u], next.label())
		excess -= p.residual(next.item())
		if excess <= 0 {
			break
		}
	}
	p.work += int(at.end - at.live)
}

// completeSide adds all that the stranded excess reaches to the source's side.
func (p *pushRelabel) completeSide() {
	first := len(p.side)
	p.addToSide(p.stranded)
	for i := first; i < len(p.side); i++ {
		at := p.net.vertices[p.side[i]]
		p.work += int(at.end - at.live)
		for a := at.live; a < at.end; a++ {
			v := p.net.arcs[a].head
			if p.marks[v].stamp != onSide && p.residual(a) > 0 && p.net.vertices[v].toSinks != isSink {
				p.marks[v].stamp = onSide
				p.side = append(p.side, v)
			}
		}
	}
}
