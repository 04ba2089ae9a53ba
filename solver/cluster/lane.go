package cluster

import "slices"

// move gives each node the label that gains most, until no node gains. The label is a
// neighbour's, or an unused one. Only nodes whose neighbours have moved are visited again
// (Traag et al., 2019). Labels are below f.size().
func (m mover) move(f *flat, labels []int32) {
	// Tiny gains go on for long where there is no structure, so the visits have a limit.
	visitsPerNode := 6
	if f.work() > hugeGraph {
		visitsPerNode = 3
	}

	if m.workers != nil && f.work() > largeGraph {
		m.moveInTwoLanes(f, labels, visitsPerNode)
		return
	}
	all := m.newLane(f, labels, 0, int32(f.size()))
	all.visit(visitsPerNode * f.size())
}

// moveInTwoLanes gives each lane the nodes with half of the arcs. In each turn, both lanes
// take in the other's latest moves, and then visit some of their own nodes.
func (m mover) moveInTwoLanes(f *flat, labels []int32, visitsPerNode int) {
	const turnsPerPass = 12 // With fewer turns, a lane would act on staler labels.

	middle, _ := slices.BinarySearch(f.first, f.first[f.size()]/2)
	var lanes [2]*lane
	sideBySide(m.workers,
		func() { lanes[0] = m.newLane(f, labels, 0, int32(middle)) },
		func() { lanes[1] = m.newLane(f, slices.Clone(labels), int32(middle), int32(f.size())) },
	)

	var sent [2]updates // what each lane did in the turn before
	for range visitsPerNode * turnsPerPass {
		waiting := lanes[0].waiting + lanes[1].waiting
		unseen := len(sent[0].moves) + len(sent[1].moves)
		if waiting == 0 && unseen == 0 {
			break
		}

		m.workers.Each(len(lanes), func(i int) {
			lanes[i].apply(sent[1-i])
			lanes[i].visit(1 + len(lanes[i].queue)/turnsPerPass)
		})
		for i, l := range lanes {
			sent[i], l.outbox = l.outbox, sent[i]
			l.outbox.reset()
		}
	}

	// The first lane's labels are the caller's.
	lanes[0].apply(sent[1])
}

// lane moves the nodes of one range, on its own copy of the labels. It sees another lane's
// moves only when they are exchanged, so timing plays no part in the result.
// A position is a node's or a label's distance from the start of the range.
type lane struct {
	mover
	*flat
	labels      []int32
	communities []community // per label
	near        []int32     // room for the labels next to the node at hand
	from        int32       // the start of the range

	// unused is the position at which the search for an unused label goes on.
	unused int32
	// searches bounds the steps of those searches, for a range whose labels are all in use.
	searches int

	queue      []int32 // a ring of the positions that wait for a visit
	head, tail int
	waiting    int
	idle       []bool // per position, whether it is out of the queue

	outbox updates
	_      [64]byte // keeps two lanes off one cache line
}

// updates is what one lane tells the other.
type updates struct {
	// moves holds the nodes that moved, each with its new label.
	moves []labelled
	// nearby holds the other lane's nodes whose neighbour moved, each with that neighbour's new label.
	nearby []labelled
}

type labelled struct{ node, label int32 }

func (u *updates) reset() {
	u.moves = u.moves[:0]
	u.nearby = u.nearby[:0]
}

// newLane returns a lane in which the nodes from to to-1 all wait.
func (m mover) newLane(f *flat, labels []int32, from, to int32) *lane {
	const searchesPerNode = 8
	n := int(to - from)
	return &lane{
		mover:       m,
		flat:        f,
		labels:      labels,
		communities: f.communities(labels),
		near:        make([]int32, f.size()+1),
		from:        from,
		searches:    searchesPerNode * n,
		queue:       shuffled(n, m.seed),
		waiting:     n,
		idle:        make([]bool, n),
	}
}

// visit lets up to so many waiting nodes choose their label.
func (l *lane) visit(visits int) {
	// Local copies stay in registers.
	labels := l.labels
	communities := l.communities
	near := l.near

	for ; visits > 0 && l.waiting > 0; visits-- {
		v := l.from + l.dequeue()
		found := 0
		for _, a := range l.arcsOf(v) {
			// Every label is written, but only a new one is kept. That needs no jump.
			label := labels[a.head]
			c := &communities[label]
			near[found] = label
			if c.adjacent == 0 {
				found++
			}
			c.adjacent += a.weight
		}

		best := l.choose(communities, near[:found], labels[v], l.volume[v])
		if best == none {
			best = l.unusedLabel(labels[v])
		}
		if best != labels[v] {
			l.relabel(v, best)
			l.requeueNeighbors(v, best)
		}
	}
}

// unusedLabel returns an unused label from the lane's range, or else the old label.
func (l *lane) unusedLabel(old int32) int32 {
	for ; l.searches > 0; l.searches-- {
		label := l.from + l.unused
		if l.communities[label].size == 0 {
			return label
		}
		l.unused = (l.unused + 1) % int32(len(l.queue))
	}
	return old
}

func (l *lane) relabel(v, label int32) {
	left := &l.communities[l.labels[v]]
	left.volume -= l.volume[v]
	left.size--

	joined := &l.communities[label]
	joined.volume += l.volume[v]
	joined.size++

	l.labels[v] = label
}

// requeueNeighbors makes the neighbours of a node that moved wait for another visit.
func (l *lane) requeueNeighbors(v, label int32) {
	for _, a := range l.arcsOf(v) {
		position := a.head - l.from
		inOtherLane := uint32(position) >= uint32(len(l.idle)) // A negative position wraps round.
		if inOtherLane {
			l.outbox.nearby = append(l.outbox.nearby, labelled{node: a.head, label: label})
		} else if l.idle[position] && l.labels[a.head] != label {
			l.enqueue(position)
		}
	}

	hasOtherLane := len(l.idle) < len(l.labels)
	if hasOtherLane {
		l.outbox.moves = append(l.outbox.moves, labelled{node: v, label: label})
	}
}

func (l *lane) enqueue(position int32) {
	l.queue[l.tail] = position
	l.idle[position] = false
	l.waiting++
	l.tail++
	if l.tail == len(l.queue) {
		l.tail = 0
	}
}

func (l *lane) dequeue() (position int32) {
	position = l.queue[l.head]
	l.idle[position] = true
	l.waiting--
	l.head++
	if l.head == len(l.queue) {
		l.head = 0
	}
	return position
}

// apply takes in the other lane's moves.
func (l *lane) apply(other updates) {
	for _, move := range other.moves {
		l.relabel(move.node, move.label)
	}
	for _, each := range other.nearby {
		position := each.node - l.from
		if l.idle[position] && l.labels[each.node] != each.label {
			l.enqueue(position)
		}
	}
}
