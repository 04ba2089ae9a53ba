package stcut

import (
	"cmp"
	"slices"

	"ghsync/solver/graph"
)

// reach is a search of the residual network of a maximum preflow. Back from the sinks it finds
// the smallest sink side of a minimum cut. From the sources and the nodes with excess, which
// would go back to them, it finds the smallest source side.
type reach struct {
	*network
	fromSinks bool
	// countedHalf is the parity of the nodes that stand for a node of the graph, or -1 for all.
	countedHalf int32
	seen        []bool
	queue       []int32
	done, size  int
}

func (r *reach) visit(v int32) {
	r.seen[v], r.queue = true, append(r.queue, v)
	if r.countedHalf < 0 || v&1 == r.countedHalf {
		r.size++
	}
}

// grow searches on until the side is larger than a size, and reports whether it ended before.
func (r *reach) grow(size int) (complete bool) {
	for ; r.done < len(r.queue) && r.size <= size; r.done++ {
		v := r.queue[r.done]
		for a, end := r.first[v], r.first[v+1]; a < end; a++ {
			if w := r.head[a]; !r.seen[w] && (r.fromSinks && r.residual[r.reverse[a]] > 0 || !r.fromSinks && r.residual[a] > 0) {
				r.visit(w)
			}
		}
	}
	return r.size <= size
}

// smallerSide grows the two sides in turn, so as to search little of the larger. In a split
// network a node is in a side if its half that is farther from the side's terminals is.
func (p problem) smallerSide(net *network, excess []int64) (inside []bool, isTo bool) {
	from := &reach{network: net, countedHalf: -1, seen: make([]bool, len(net.roles))}
	to := &reach{network: net, countedHalf: -1, seen: make([]bool, len(net.roles)), fromSinks: true}
	if p.RemoveNodes {
		from.countedHalf, to.countedHalf = exit(0), entrance(0)
	}
	for v, role := range net.roles {
		if role == sink {
			to.visit(int32(v))
		} else if role == source || excess != nil && excess[v] > 0 {
			from.visit(int32(v))
		}
	}
	smaller := from
	for size := 1; ; size *= 2 {
		if fromEnded, toEnded := from.grow(size), to.grow(size); fromEnded || toEnded {
			if to.size < from.size {
				smaller = to
			}
			break
		}
	}
	if !p.RemoveNodes {
		return smaller.seen, smaller.fromSinks
	}
	inside = make([]bool, p.n)
	for v := range graph.Node(p.n) {
		inside[v] = smaller.seen[2*v+smaller.countedHalf]
	}
	return inside, smaller.fromSinks
}

// nearestCut reads from a maximum preflow the minimum cut with the smallest side. The excess
// of a flow is nil.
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
		far[e.U], far[e.V] = !inside[e.U], !inside[e.V]
	}
	return marked(far)
}

func marked(marks []bool) (nodes []graph.Node) {
	for v, mark := range marks {
		if mark {
			nodes = append(nodes, graph.Node(v))
		}
	}
	return nodes
}
