package cactus

import "ghsync/solver/graph"

// A search for a path goes forward from its start and backward from its end.
const (
	forward  = 0
	backward = 1
)

// connects reports whether a flow of the given value passes from u to v. It searches
// from both ends at once, and so touches little of a well-connected graph.
func (m *mutable) connects(u, v graph.Node, value int64) bool {
	var used []int32
	for value > 0 {
		path := m.shortestPath(u, v)
		if path == nil {
			break
		}
		value -= m.augment(path, value)
		used = append(used, path...)
	}

	for _, a := range used {
		m.flow[a] = 0
		m.flow[reverse(a)] = 0
	}
	return value <= 0
}

// residual returns how much more flow an arc can take.
func (m *mutable) residual(a int32) int64 { return m.weights[edgeOf(a)] - m.flow[a] }

// augment sends as much as fits along a path, up to a limit, and returns the amount.
func (m *mutable) augment(path []int32, limit int64) int64 {
	amount := limit
	for _, a := range path {
		amount = min(amount, m.residual(a))
	}
	for _, a := range path {
		m.flow[a] += amount
		m.flow[reverse(a)] -= amount
	}
	return amount
}

// shortestPath returns the arcs, in no order, of a short residual path from u to v, or nil.
func (m *mutable) shortestPath(u, v graph.Node) []int32 {
	m.search += 2
	for direction, end := range [2]graph.Node{forward: u, backward: v} {
		m.queues[direction] = append(m.queues[direction][:0], end)
		m.stamp[end] = m.search + direction
	}

	var next [2]int // per direction, the position in its queue
	for next[forward] < len(m.queues[forward]) && next[backward] < len(m.queues[backward]) {
		// The search that has reached fewer nodes goes on.
		direction := forward
		if len(m.queues[backward]) < len(m.queues[forward]) {
			direction = backward
		}
		stamp := m.search + direction
		from := m.queues[direction][next[direction]]
		next[direction]++

		m.steps += len(m.arcs[from])
		for _, a := range m.arcs[from] {
			to := m.head[a]
			if direction == backward {
				a = reverse(a)
			}
			if m.stamp[to] == stamp || m.residual(a) == 0 {
				continue
			}
			if m.stamp[to] >= m.search { // The other direction has been here.
				return m.pathThrough(a, u, v)
			}
			m.stamp[to] = stamp
			m.via[to] = a
			m.queues[direction] = append(m.queues[direction], to)
		}
	}
	return nil
}

// pathThrough returns the path from u to v, given the arc at which the two searches have met.
func (m *mutable) pathThrough(meeting int32, u, v graph.Node) []int32 {
	path := []int32{meeting}
	for w := m.tail(meeting); w != u; w = m.tail(m.via[w]) {
		path = append(path, m.via[w])
	}
	for w := m.head[meeting]; w != v; w = m.head[m.via[w]] {
		path = append(path, m.via[w])
	}
	return path
}
