package stcut

import (
	"cmp"
	"slices"

	"ghsync/solver/graph"
)

// reach is a search of the residual network of a maximum preflow. Back from the sinks, it finds
// the smallest sink side of a minimum cut. Forward from the sources, it finds the smallest source
// side. The forward search also starts at each node with excess, because a flow would return that
// excess to the sources.
type reach struct {
	*network
	fromSinks bool
	// countedHalf says which nodes of the network count toward size. In a split network, a node of
	// the graph lies in a side if its half that is farther from the side's terminals does.
	countedHalf int32
	seen        []bool
	queue       []int32
	done        int // how many nodes of the queue have been scanned
	size        int // how many nodes of the graph the side holds so far
}

// The values of countedHalf. In a split network, they are the remainder of a node's number by 2.
const (
	notSplit  = -1
	entrances = 0
	exits     = 1
)

func (p problem) newReach(net *network, fromSinks bool) *reach {
	r := &reach{network: net, fromSinks: fromSinks, seen: make([]bool, len(net.roles))}
	switch {
	case !p.RemoveNodes:
		r.countedHalf = notSplit
	case fromSinks:
		r.countedHalf = entrances
	default:
		r.countedHalf = exits
	}
	return r
}

func (r *reach) visit(v int32) {
	r.seen[v] = true
	r.queue = append(r.queue, v)
	if r.countedHalf == notSplit || v%2 == r.countedHalf {
		r.size++
	}
}

// canFollow reports whether the search may go from the tail of an arc to its head.
func (r *reach) canFollow(a int32) bool {
	if r.fromSinks {
		return r.residual[r.reverse[a]] > 0
	}
	return r.residual[a] > 0
}

// grow searches on until the side is larger than limit, and reports whether the search ended first.
func (r *reach) grow(limit int) (complete bool) {
	for ; r.done < len(r.queue) && r.size <= limit; r.done++ {
		v := r.queue[r.done]
		for a, end := r.first[v], r.first[v+1]; a < end; a++ {
			if w := r.head[a]; !r.seen[w] && r.canFollow(a) {
				r.visit(w)
			}
		}
	}
	return r.size <= limit
}

// race grows two sides in turn, so as to search little of the larger. It returns the smaller
// side, or from if they tie.
func race(from, to *reach) *reach {
	for limit := 1; ; limit *= 2 {
		fromEnded := from.grow(limit)
		toEnded := to.grow(limit)
		if fromEnded || toEnded {
			break
		}
	}
	if to.size < from.size {
		return to
	}
	return from
}

// smallerSide marks the graph's nodes in the smallest side of any minimum cut, and reports whether
// that is the side of the sinks.
func (p problem) smallerSide(net *network, excess []int64) (inside []bool, isTo bool) {
	from := p.newReach(net, false)
	to := p.newReach(net, true)
	for v, role := range net.roles {
		hasExcess := excess != nil && excess[v] > 0
		if role == sink {
			to.visit(int32(v))
		} else if role == source || hasExcess {
			from.visit(int32(v))
		}
	}

	smaller := race(from, to)
	if !p.RemoveNodes {
		return smaller.seen, smaller.fromSinks
	}
	inside = make([]bool, p.n)
	for v := range graph.Node(p.n) {
		inside[v] = smaller.seen[2*v+smaller.countedHalf]
	}
	return inside, smaller.fromSinks
}

// nearestCut reads from a maximum preflow the minimum cut with the smallest side. If the preflow
// is a flow, excess is nil.
func (p problem) nearestCut(net *network, excess []int64) (cut Cut) {
	inside, isTo := p.smallerSide(net, excess)
	cut.SideIsTo = isTo
	cut.Side = marked(inside)
	if p.RemoveNodes {
		cut.Nodes = p.border(inside, cut.SideIsTo)
		cut.Value = int64(len(cut.Nodes))
		return cut
	}
	for e := range p.crossing(inside, cut.SideIsTo) {
		cut.Crossing = append(cut.Crossing, e)
		cut.Value += e.Weight
	}
	slices.SortFunc(cut.Crossing, func(a, b graph.Edge) int {
		return cmp.Or(cmp.Compare(a.U, b.U), cmp.Compare(a.V, b.V), cmp.Compare(a.Weight, b.Weight))
	})
	return cut
}

// crossing yields the edges across a side, as [Cut.Crossing] has them.
func (p problem) crossing(inside []bool, sideIsTo bool) func(yield func(graph.Edge) bool) {
	return func(yield func(graph.Edge) bool) {
		for e := range p.links {
			if inside[e.U] == inside[e.V] || p.directed && inside[e.U] == sideIsTo {
				continue
			}
			if !p.directed && inside[e.V] {
				e.U, e.V = e.V, e.U
			}
			if !yield(e) {
				return
			}
		}
	}
}

// border returns the far ends of the edges across a side.
func (p problem) border(inside []bool, sideIsTo bool) []graph.Node {
	far := make([]bool, p.n)
	for e := range p.crossing(inside, sideIsTo) {
		far[e.U] = !inside[e.U]
		far[e.V] = !inside[e.V]
	}
	return marked(far)
}

// marked lists the nodes whose mark is set, in rising order.
func marked(marks []bool) (nodes []graph.Node) {
	for v, mark := range marks {
		if mark {
			nodes = append(nodes, graph.Node(v))
		}
	}
	return nodes
}
