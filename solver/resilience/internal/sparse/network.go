package sparse

import "slices"

// The two ends of a flow. Each indexes the arrays that have an item per end.
const (
	sourceEnd = 0
	sinkEnd   = 1
)

// edge is an undirected edge of a network that is being built.
type edge struct {
	u, v   int32
	weight int64
}

// network is an undirected graph that carries a flow. Its nodes have sizes, as a level's do.
type network struct {
	first []int
	head  []int32
	twin  []int32 // the same edge's arc in the other direction
	// room[sourceEnd][a] is how much more can flow along arc a, and room[sinkEnd][a] how much more
	// can flow against it. So a search from either end reads only its own array.
	room [2][]int64

	size  []int64
	total int64

	// closed marks the nodes that no further flow may use.
	closed []bool
	// work counts the arcs that have been looked at.
	work int

	// These are scratch space for augment. Between its calls, all depths are none.
	depth   []int32
	nextArc []int
	visited []int32
	path    []int32
}

func newNetwork(size []int64, edges []edge) *network {
	n := len(size)
	net := &network{
		first:   make([]int, n+1),
		head:    make([]int32, 2*len(edges)),
		twin:    make([]int32, 2*len(edges)),
		size:    size,
		closed:  make([]bool, n),
		depth:   slices.Repeat([]int32{none}, n),
		nextArc: make([]int, n),
	}
	for _, e := range edges {
		net.first[e.u+1]++
		net.first[e.v+1]++
	}
	for v := range n {
		net.first[v+1] += net.first[v]
		net.total += size[v]
	}

	capacity := make([]int64, 2*len(edges))
	free := slices.Clone(net.first)
	for _, e := range edges {
		forward := free[e.u]
		backward := free[e.v]
		free[e.u]++
		free[e.v]++
		net.head[forward] = e.v
		net.head[backward] = e.u
		net.twin[forward] = int32(backward)
		net.twin[backward] = int32(forward)
		capacity[forward] = e.weight
		capacity[backward] = e.weight
	}
	net.room = [2][]int64{capacity, slices.Clone(capacity)}
	return net
}

// networkOf returns the network of a whole level.
func networkOf(l *level) *network {
	edges := make([]edge, 0, l.arcs()/2)
	for u := range int32(l.nodes()) {
		heads, weights := l.neighbours(u)
		for i, v := range heads {
			if u < v {
				edges = append(edges, edge{u, v, weights[i]})
			}
		}
	}
	return newNetwork(l.size, edges)
}

// augment adds flow between two nodes, by Dinitz's algorithm, and returns how much it added.
// The node from belongs to the given end. The flow is a maximum one unless it has passed the limit.
func (net *network) augment(end int, from, to int32, limit int64) (added int64) {
	for added <= limit {
		connected := net.layer(end, from, to)
		if connected {
			added += net.saturate(end, from, to)
		}
		for _, v := range net.visited {
			net.depth[v] = none
		}
		if !connected {
			break
		}
	}
	return added
}

// layer gives each node its distance from one node, until it meets another. It reports whether it did.
func (net *network) layer(end int, from, to int32) bool {
	room := net.room[end]
	net.depth[from] = 0
	net.nextArc[from] = net.first[from]
	net.visited = append(net.visited[:0], from)
	for i := 0; i < len(net.visited); i++ {
		u := net.visited[i]
		net.work += net.first[u+1] - net.first[u]
		for a := net.first[u]; a < net.first[u+1]; a++ {
			v := net.head[a]
			if room[a] == 0 || net.depth[v] != none || net.closed[v] {
				continue
			}
			net.depth[v] = net.depth[u] + 1
			net.nextArc[v] = net.first[v]
			net.visited = append(net.visited, v)
			if v == to {
				return true
			}
		}
	}
	return false
}

// saturate sends flow along shortest paths until each has a full arc. It walks backwards, from the
// node to, since every layered node has a way back and so few steps are wasted.
func (net *network) saturate(end int, from, to int32) (added int64) {
	net.path = net.path[:0]
	for v := to; ; {
		if v == from {
			added += net.push(end)
			v = to
			continue
		}
		if a, found := net.stepBack(end, v); found {
			net.path = append(net.path, int32(a))
			v = net.head[a]
			continue
		}
		if v == to {
			return added
		}
		// The node v is a dead end. Return to the node before it, and pass over the arc.
		last := net.path[len(net.path)-1]
		net.path = net.path[:len(net.path)-1]
		v = net.head[net.twin[last]]
		net.nextArc[v]++
	}
}

// stepBack returns an arc from v to the layer before it, against which more can flow.
func (net *network) stepBack(end int, v int32) (arc int, found bool) {
	roomAgainst := net.room[1-end]
	for a := net.nextArc[v]; a < net.first[v+1]; a++ {
		net.work++
		if roomAgainst[a] > 0 && net.depth[net.head[a]] == net.depth[v]-1 {
			net.nextArc[v] = a
			return a, true
		}
	}
	net.nextArc[v] = net.first[v+1]
	return 0, false
}

// push sends as much as fits against the arcs of the path, and empties the path.
func (net *network) push(end int) int64 {
	along := net.room[end]
	against := net.room[1-end]
	amount := against[net.path[0]]
	for _, a := range net.path {
		amount = min(amount, against[a])
	}
	for _, a := range net.path {
		twin := net.twin[a]
		against[a] -= amount
		against[twin] += amount
		along[a] += amount
		along[twin] -= amount
	}
	net.path = net.path[:0]
	return amount
}
