package flow

import (
	"slices"

	"ghsync/solver/graph"
)

// unlabelled marks the nodes of a region until the backward search finds them.
const unlabelled = dead - 1

// labelled holds a label and an item, which is a node or an arc. It sorts by the label.
type labelled uint64

func withLabel(label, item int32) labelled { return labelled(label)<<32 | labelled(item) }

func (l labelled) label() int32 { return int32(l >> 32) }
func (l labelled) item() int32  { return int32(l) }

// relabelGlobally relabels a region of about so many arcs, or the whole network if that costs
// no more. It returns how many arcs it covered.
func (p *pushRelabel) relabelGlobally(arcs int) int {
	if 3*arcs < p.net.NumArcs() { // a region is scanned up to three times
		return p.relabelRegion(arcs)
	}
	return p.relabelAll()
}

// relabelRegion is a global relabelling within a region: the nodes nearest to the active ones,
// with about limit arcs. It returns how many arcs the region has. Nodes outside keep their
// labels, as in the region relabelling of Delong and Boykov (2008). A node inside is dead
// if it reaches neither a deficit nor the outside.
func (p *pushRelabel) relabelRegion(limit int) int {
	size, rim, arcs := p.growRegion(limit)
	region := p.queue[:size]
	for _, v := range region {
		p.setLabel(v, unlabelled)
	}
	p.seedRim(region[rim:])
	p.backward = p.backward[:0]
	for _, v := range region {
		if p.deficit(v) > 0 {
			p.labels[v] = 0
			p.backward = append(p.backward, v)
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

// seedRim lists the seeds by rising label. A seed is a node on the region's rim, with the
// label that the nodes outside give it.
func (p *pushRelabel) seedRim(rim []graph.Node) {
	p.seeds = p.seeds[:0]
	for _, u := range rim {
		at := p.net.vertices[u]
		p.work += int(at.end - at.live)
		lowest := int32(unlabelled)
		for a := at.live; a < at.end; a++ {
			v := p.net.arcs[a].head
			if p.labels[v] < lowest && p.residual(a) > 0 && p.net.vertices[v].toSinks != isSink {
				lowest = p.labels[v]
			}
		}
		if lowest < unlabelled {
			p.seeds = append(p.seeds, withLabel(lowest+1, u))
		}
	}
	slices.Sort(p.seeds)
}

// relabelAll is the global relabelling of the whole network. It returns its cost.
func (p *pushRelabel) relabelAll() int {
	before := p.work
	labels := p.labels[:p.net.NumNodes()]
	p.copyOf = nil
	p.seeds = p.seeds[:0]
	p.backward = p.backward[:0]
	for v, at := range p.net.vertices {
		switch {
		case at.toSinks == isSink || labels[v] == dead:
			labels[v] = dead
		case at.toSinks > 0 && at.toSinks > p.marks[v].inflow:
			labels[v] = 0
			p.backward = append(p.backward, graph.Node(v))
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
	alive := p.active[:0]
	for _, v := range p.active {
		if p.labels[v] == dead {
			p.stranded = append(p.stranded, v)
		} else {
			alive = append(alive, v)
		}
	}
	p.active = alive
}

// growRegion searches the residual network from the active nodes until it has scanned
// limit arcs. The region is the first size nodes of the queue. Only the nodes from position
// rim on have residual arcs that leave the region.
func (p *pushRelabel) growRegion(limit int) (size, rim, scanned int) {
	arcs := p.net.arcs
	vertices := p.net.vertices
	marks := p.marks
	stamp := p.newSearch()
	p.queue = append(p.queue[:0], p.active...)
	queue := p.queue
	for _, v := range queue {
		marks[v].stamp = stamp
	}

	layer := 0 // where the present layer of the search starts in the queue
	nextLayer := len(queue)
	for ; size < len(queue) && (scanned < limit || size < len(p.active)); size++ {
		if size == nextLayer {
			rim = layer
			layer = nextLayer
			nextLayer = len(queue)
		}
		at := vertices[queue[size]]
		scanned += int(at.end - at.live)
		for a := at.live; a < at.end; a++ {
			v := arcs[a].head
			if marks[v].stamp >= stamp || arcs[a].capacity == p.flow[a] {
				continue
			}
			if p.labels[v] != dead && vertices[v].toSinks != isSink {
				marks[v].stamp = stamp
				queue = append(queue, v)
			}
		}
	}
	if size == len(queue) {
		rim = size
	}
	p.queue = queue
	p.work += scanned
	return size, rim, scanned
}

// searchBackwards labels the unlabelled nodes from the deficits, which are queued, and
// from the seeds. A seed joins the queue when the search has come to the seed's label.
func (p *pushRelabel) searchBackwards() {
	arcs := p.net.arcs
	labels := p.labels
	seeds := p.seeds
	queue := p.backward
	for i := 0; i < len(queue) || len(seeds) > 0; i++ {
		for len(seeds) > 0 && (i == len(queue) || seeds[0].label() <= labels[queue[i]]+1) {
			v := seeds[0].item()
			if labels[v] == unlabelled {
				labels[v] = seeds[0].label()
				queue = append(queue, v)
			}
			seeds = seeds[1:]
		}
		if i == len(queue) {
			break
		}
		at := p.net.vertices[queue[i]]
		label := labels[queue[i]] + 1
		p.work += int(at.end - at.live)
		for a := at.live; a < at.end; a++ {
			v := arcs[a].head
			if labels[v] == unlabelled && arcs[a].capacity+p.flow[a] > 0 {
				labels[v] = label
				queue = append(queue, v)
			}
		}
	}
	p.backward = queue
}
