package sparse

import "container/heap"

// A pass of moves is that of Fiduccia and Mattheyses (1982), with sparsity as its aim. It moves one
// node after another across the cut, also where that makes the cut worse. Then it goes back to the
// best cut that it has seen. Moves help where flows cannot: in graphs whose boundary is most of a side.

// leastPatience is how many moves a pass makes beyond its best cut. A long boundary allows as many
// moves as it has nodes.
const leastPatience = 50

// mover is a node that a pass has looked at.
type mover struct {
	node int32
	// gain is how much lighter the cut becomes if the node moves.
	gain  int64
	moved bool
}

// pass holds the state of one pass.
type pass struct {
	split  *split
	movers []mover
	// slot holds each node's index in movers, or none.
	slot []int32
	// queues holds the candidates of the outside and of the inside.
	queues [2]offers
	clock  int32
}

// improveByMoves makes one pass, and reports whether the cut is better.
func (r *refiner) improveByMoves(s *split) bool {
	p := pass{split: s, slot: r.slots}
	defer p.release()
	for _, v := range s.boundary {
		p.lookAt(v)
	}

	var moves []int32
	movesKept := 0
	bestScore := s.score()
	weightBefore := s.weight
	patience := max(leastPatience, len(s.boundary))
	for len(moves)-movesKept < patience {
		v := p.chooseMove()
		if v == none {
			break
		}
		p.apply(v)
		moves = append(moves, v)
		if s.score() > bestScore {
			bestScore = s.score()
			movesKept = len(moves)
		}
	}

	for _, v := range moves[movesKept:] {
		s.flip(v)
	}
	if movesKept == 0 {
		s.weight = weightBefore
		return false
	}
	s.updateAfterFlips(moves[:movesKept])
	return true
}

func (p *pass) lookAt(v int32) {
	across, within := p.split.weightsAt(v)
	p.slot[v] = int32(len(p.movers))
	p.movers = append(p.movers, mover{node: v, gain: across - within})
	p.enqueue(v)
}

func (p *pass) enqueue(v int32) {
	queue := &p.queues[0]
	if p.split.inside[v] {
		queue = &p.queues[1]
	}
	p.clock++
	*queue = append(*queue, offer{gain: p.movers[p.slot[v]].gain, node: v, time: p.clock})
	heap.Fix(queue, len(*queue)-1)
}

// chooseMove takes the node of highest gain on each side, and returns the one whose move leaves the
// sparser cut. It returns none if no move is left.
func (p *pass) chooseMove() int32 {
	s := p.split
	best := none
	bestSparsity := 0.0
	for side := range p.queues {
		top, found := p.top(&p.queues[side])
		if !found {
			continue
		}
		change := s.level.size[top.node]
		if s.inside[top.node] {
			change = -change
		}
		sparsity := measureOf(s.weight-top.gain, s.insideSize+change, s.level.total).sparsity()
		if sparsity > bestSparsity {
			best = top.node
			bestSparsity = sparsity
		}
	}
	return best
}

// top drops the offers that are out of date, and returns the best of the others.
func (p *pass) top(queue *offers) (offer, bool) {
	for len(*queue) > 0 {
		top := (*queue)[0]
		current := p.movers[p.slot[top.node]]
		if !current.moved && current.gain == top.gain {
			return top, true
		}
		heap.Pop(queue)
	}
	return offer{}, false
}

// apply moves a node, and updates the cut's weight and the gains of the neighbours.
func (p *pass) apply(u int32) {
	s := p.split
	p.movers[p.slot[u]].moved = true
	s.weight -= p.movers[p.slot[u]].gain
	s.flip(u)

	heads, weights := s.level.neighbours(u)
	for i, v := range heads {
		if p.slot[v] == none {
			p.lookAt(v)
			continue
		}
		neighbour := &p.movers[p.slot[v]]
		if neighbour.moved {
			continue
		}
		if s.inside[v] == s.inside[u] {
			neighbour.gain -= 2 * weights[i]
		} else {
			neighbour.gain += 2 * weights[i]
		}
		p.enqueue(v)
	}
}

// release leaves the shared array of slots as it was found.
func (p *pass) release() {
	for _, m := range p.movers {
		p.slot[m.node] = none
	}
}

// offer is a node's gain at some time.
type offer struct {
	gain       int64
	node, time int32
}

// offers is a heap with the highest gain on top. Among equal gains the latest wins, so that a pass
// goes on where it has just been.
type offers []offer

func (q offers) Len() int      { return len(q) }
func (q offers) Swap(i, j int) { q[i], q[j] = q[j], q[i] }

func (q offers) Less(i, j int) bool {
	if q[i].gain != q[j].gain {
		return q[i].gain > q[j].gain
	}
	return q[i].time > q[j].time
}

// Push is there for heap.Interface. A pass appends and calls heap.Fix, which allocates nothing.
func (q *offers) Push(x any) { *q = append(*q, x.(offer)) }

// Pop returns nothing, since a pass reads the top before it pops.
func (q *offers) Pop() any {
	*q = (*q)[:len(*q)-1]
	return nil
}
