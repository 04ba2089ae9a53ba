package flow

import (
	"cmp"
	"slices"

	"ghsync/solver/graph"
)

// Charge notes the work of push-relabel on the present labels.
func (net *Network) Charge(work int) { net.charged += work }

// NeedsLabels reports whether that has come to twice the cost of finding labels.
func (net *Network) NeedsLabels() bool { return net.charged >= 2*cmp.Or(net.labelWork, len(net.arcs)) }

// UseLabels makes flows start from the labels that [Network.FindLabels] has just found.
func (net *Network) UseLabels() {
	net.labels, net.nextLabels = net.nextLabels, net.labels
	net.charged, net.updates = 0, net.updates+1
}

// FindLabels finds each node's distance from the sinks. It searches only the nodes that
// the latest sinks have brought nearer, and may run beside flows. Stale labels, or none,
// cost time but change no cut.
func (net *Network) FindLabels() {
	n := len(net.vertices)
	labels, queue := slices.Grow(net.nextLabels[:0], n)[:n], slices.Grow(net.queue[:0], n)
	for v := copy(labels, net.labels); v < n; v++ {
		labels[v] = int32(n)
	}
	work := n
	for v, at := range net.vertices {
		if at.toSinks == isSink {
			labels[v] = dead
		} else if at.toSinks > 0 && labels[v] > 0 {
			labels[v], queue = 0, append(queue, graph.Node(v))
		}
	}
	for i := 0; i < len(queue); i++ {
		at, label := net.vertices[queue[i]], labels[queue[i]]+1
		work += int(at.end - at.live)
		for _, a := range net.arcs[at.live:at.end] {
			if labels[a.head] > label && labels[a.head] != dead {
				labels[a.head], queue = label, append(queue, a.head)
			}
		}
	}
	net.nextLabels, net.queue, net.labelWork = labels, queue, work
}

// loadLabels copies the network's labels, unless the copy is up to date.
func (p *pushRelabel) loadLabels() {
	if p.copyOf == p.net && p.updates == p.net.updates {
		return
	}
	n := p.net.NumNodes()
	if len(p.labels) < n {
		p.labels = make([]int32, n)
	}
	clear(p.labels[copy(p.labels, p.net.labels):n])
	p.copyOf, p.updates = p.net, p.net.updates
}

// restoreLabels undoes what a flow did to the copy.
func (p *pushRelabel) restoreLabels() {
	for _, saved := range p.touched {
		m := &p.marks[saved.node]
		p.labels[saved.node], m.current, m.pass, m.relabels, m.touched = saved.label, 0, 0, 0, false
	}
	p.touched = p.touched[:0]
}

// touch returns the mark of a node whose label or current arc is about to change.
func (p *pushRelabel) touch(v graph.Node) *mark {
	m := &p.marks[v]
	if !m.touched {
		m.touched, p.touched = true, append(p.touched, savedLabel{v, p.labels[v]})
	}
	return m
}

func (p *pushRelabel) setLabel(v graph.Node, label int32) {
	p.touch(v)
	p.labels[v] = label
}

// unlabelled marks the nodes of a region until the backward search finds them.
const unlabelled = dead - 1

// relabelRegion is a global relabelling within the nodes nearest to the active ones
// that have about so many arcs, and returns how many they have. Nodes outside keep their
// labels, as in the region relabelling of Delong and Boykov (2008). Those inside that
// reach neither a deficit nor the outside are dead.
func (p *pushRelabel) relabelRegion(arcs int) int {
	size, rim, arcs := p.growRegion(arcs)
	region := p.queue[:size]
	for _, v := range region {
		p.setLabel(v, unlabelled)
	}
	p.seeds = p.seeds[:0]
	for _, u := range region[rim:] {
		at, lowest := p.net.vertices[u], int32(unlabelled)
		p.work += int(at.end - at.live)
		for a := at.live; a < at.end; a++ {
			if v := p.net.arcs[a].head; p.labels[v] < lowest && p.residual(a) > 0 && p.net.vertices[v].toSinks != isSink {
				lowest = p.labels[v]
			}
		}
		if lowest < unlabelled {
			p.seeds = append(p.seeds, uint64(lowest+1)<<32|uint64(u))
		}
	}
	slices.Sort(p.seeds)
	p.backward = p.backward[:0]
	for _, v := range region {
		if p.deficit(v) > 0 {
			p.labels[v], p.backward = 0, append(p.backward, v)
		}
	}
	p.searchBackwards()
	for _, v := range region {
		if p.labels[v] == unlabelled {
			p.labels[v] = dead
		}
	}
	p.dropDead()
	return arcs
}

// relabelAll is the global relabelling of the whole network. It returns its cost.
func (p *pushRelabel) relabelAll() int {
	labels, before := p.labels[:p.net.NumNodes()], p.work
	p.copyOf, p.seeds, p.backward = nil, p.seeds[:0], p.backward[:0]
	for v, at := range p.net.vertices {
		switch {
		case at.toSinks == isSink || labels[v] == dead:
			labels[v] = dead
		case at.toSinks > 0 && at.toSinks > p.marks[v].inflow:
			labels[v], p.backward = 0, append(p.backward, graph.Node(v))
		default:
			labels[v] = unlabelled
		}
	}
	p.searchBackwards()
	for v, label := range labels {
		if label == unlabelled {
			labels[v] = dead
		}
	}
	p.dropDead()
	p.work += len(labels) / 4
	return p.work - before
}

// dropDead strands the active nodes that are dead.
func (p *pushRelabel) dropDead() {
	p.active = slices.DeleteFunc(p.active, func(v graph.Node) bool {
		if p.labels[v] == dead {
			p.stranded = append(p.stranded, v)
		}
		return p.labels[v] == dead
	})
}

// growRegion searches the residual network from the active nodes until it has scanned
// limit arcs. The region is the first size nodes of the queue, and only those from rim
// on have residual arcs that leave it.
func (p *pushRelabel) growRegion(limit int) (size, rim, scanned int) {
	stamp, arcs, vertices, marks := p.newSearch(), p.net.arcs, p.net.vertices, p.marks
	p.queue = append(p.queue[:0], p.active...)
	queue := p.queue
	for _, v := range queue {
		marks[v].stamp = stamp
	}
	for layer, nextLayer := 0, len(queue); size < len(queue) && (scanned < limit || size < len(p.active)); size++ {
		if size == nextLayer {
			rim, layer, nextLayer = layer, nextLayer, len(queue)
		}
		at := vertices[queue[size]]
		scanned += int(at.end - at.live)
		for a := at.live; a < at.end; a++ {
			if v := arcs[a].head; marks[v].stamp < stamp && arcs[a].capacity != p.flow[a] && p.labels[v] != dead && vertices[v].toSinks != isSink {
				marks[v].stamp, queue = stamp, append(queue, v)
			}
		}
	}
	if size == len(queue) {
		rim = size
	}
	p.queue, p.work = queue, p.work+scanned
	return size, rim, scanned
}

// searchBackwards labels the unlabelled nodes from the deficits, which are queued, and
// from the seeds. A seed is a node on the region's rim in its lower half, and the label
// that the outside gives it in the upper. They are in rising order.
func (p *pushRelabel) searchBackwards() {
	arcs, labels, seeds, queue := p.net.arcs, p.labels, p.seeds, p.backward
	for i := 0; i < len(queue) || len(seeds) > 0; i++ {
		for len(seeds) > 0 && (i == len(queue) || int32(seeds[0]>>32) <= labels[queue[i]]+1) {
			if v := graph.Node(seeds[0]); labels[v] == unlabelled {
				labels[v], queue = int32(seeds[0]>>32), append(queue, v)
			}
			seeds = seeds[1:]
		}
		if i == len(queue) {
			break
		}
		at, label := p.net.vertices[queue[i]], labels[queue[i]]+1
		p.work += int(at.end - at.live)
		for a := at.live; a < at.end; a++ {
			if v := arcs[a].head; labels[v] == unlabelled && arcs[a].capacity+p.flow[a] > 0 {
				labels[v], queue = label, append(queue, v)
			}
		}
	}
	p.backward = queue
}
