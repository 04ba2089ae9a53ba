package cluster

import "slices"

// move gives nodes the label that gains most, until none gains: a neighbour's, or an
// unused one. Only nodes whose neighbours have moved are visited again (Traag et al., 2019).
// Labels are below f.size().
func (m mover) move(f *flat, labels []int32) {
	const exchanges = 12 // how often two lanes exchange their moves during one pass
	// Visits per node on average, as tiny gains go on for long where there is no structure.
	n, maxVisits := int32(f.size()), 6
	if f.work() > hugeGraph {
		maxVisits = 3
	}
	if m.workers == nil || f.work() <= largeGraph {
		m.newLane(f, labels, 0, n).visit(maxVisits * int(n))
		return
	}
	var lanes [2]*lane
	middle, _ := slices.BinarySearch(f.first, f.first[n]/2)
	m.workers.all(
		func() { lanes[0] = m.newLane(f, labels, 0, int32(middle)) },
		func() { lanes[1] = m.newLane(f, slices.Clone(labels), int32(middle), n) },
	)
	var outbox [2]updates
	for turn := 0; turn < maxVisits*exchanges && lanes[0].waiting+lanes[1].waiting+len(outbox[0].moves)+len(outbox[1].moves) > 0; turn++ {
		m.workers.each(2, func(i int) {
			lanes[i].apply(outbox[1-i])
			lanes[i].visit(1 + len(lanes[i].queue)/exchanges)
		})
		for i, l := range lanes {
			outbox[i], l.outbox = l.outbox, updates{outbox[i].moves[:0], outbox[i].nearby[:0]}
		}
	}
	lanes[0].apply(outbox[1])
}

// lane moves the nodes of one range, on its own copy of the labels. It sees another lane's
// moves only when they are exchanged, so timing plays no part in the result.
type lane struct {
	mover
	*flat
	labels []int32
	all    []community
	near   []int32
	from   int32
	unused int32 // where the search for an unused label goes on, within the range
	// searches bounds the steps of those searches, for a range whose labels are all in use.
	searches int

	queue               []int32 // a ring of positions in the range
	head, tail, waiting int
	idle                []bool
	outbox              updates
	_                   [64]byte // keeps two lanes off one cache line
}

// updates holds a lane's moves, and the other lane's nodes next to them with the label moved to.
type updates struct{ moves, nearby []labelled }

type labelled struct{ node, label int32 }

func (m mover) newLane(f *flat, labels []int32, from, to int32) *lane {
	n := int(to - from)
	return &lane{
		mover: m, flat: f, labels: labels, all: f.communities(labels), near: make([]int32, f.size()+1),
		from: from, searches: 8 * n, queue: shuffled(n, m.seed), waiting: n, idle: make([]bool, n),
	}
}

// visit lets up to so many waiting nodes choose their label.
func (l *lane) visit(visits int) {
	labels, all, near := l.labels, l.all, l.near
	for ; visits > 0 && l.waiting > 0; visits-- {
		i := l.queue[l.head]
		if l.head, l.waiting, l.idle[i] = l.head+1, l.waiting-1, true; l.head == len(l.queue) {
			l.head = 0
		}
		v, found := l.from+i, 0
		for _, a := range l.arcsOf(v) {
			label := labels[a.head]
			c := &all[label]
			if near[found] = label; c.adjacent == 0 {
				found++
			}
			c.adjacent += a.weight
		}
		best := l.choose(all, near[:found], labels[v], l.volume[v])
		if best == none {
			best = l.unusedLabel(labels[v])
		}
		if best != labels[v] {
			l.relabel(v, best)
			l.requeueNeighbors(v, best)
		}
	}
}

// unusedLabel returns one from the lane's range, or else the old one.
func (l *lane) unusedLabel(old int32) int32 {
	for ; l.searches > 0; l.searches-- {
		if l.all[l.from+l.unused].size == 0 {
			return l.from + l.unused
		}
		l.unused = (l.unused + 1) % int32(len(l.queue))
	}
	return old
}

func (l *lane) relabel(v, label int32) {
	old, now := &l.all[l.labels[v]], &l.all[label]
	old.volume, old.size = old.volume-l.volume[v], old.size-1
	now.volume, now.size = now.volume+l.volume[v], now.size+1
	l.labels[v] = label
}

// requeueNeighbors has the neighbours of a node that moved visited again.
func (l *lane) requeueNeighbors(v, label int32) {
	for _, a := range l.arcsOf(v) {
		if i := a.head - l.from; uint32(i) >= uint32(len(l.idle)) {
			l.outbox.nearby = append(l.outbox.nearby, labelled{a.head, label})
		} else if l.idle[i] && l.labels[a.head] != label {
			l.enqueue(i)
		}
	}
	if len(l.idle) < len(l.labels) {
		l.outbox.moves = append(l.outbox.moves, labelled{v, label})
	}
}

func (l *lane) enqueue(i int32) {
	l.queue[l.tail], l.idle[i], l.waiting = i, false, l.waiting+1
	if l.tail++; l.tail == len(l.queue) {
		l.tail = 0
	}
}

// apply takes in the other lane's moves.
func (l *lane) apply(outbox updates) {
	for _, move := range outbox.moves {
		l.relabel(move.node, move.label)
	}
	for _, each := range outbox.nearby {
		if i := each.node - l.from; l.idle[i] && l.labels[each.node] != each.label {
			l.enqueue(i)
		}
	}
}
