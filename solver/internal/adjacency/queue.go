// Package adjacency orders nodes by maximum adjacency (Nagamochi and Ibaraki, 1992):
// the next node is always the one with the largest attachment: the weight of its edges to
// the nodes before it.
package adjacency

import "ghsync/solver/graph"

// Queue hands out the nodes of a connected graph in such an order.
type Queue struct {
	heap []entry
	// slot is 1 + a node's position in heap, 0 before it is attached, and -1 once it is visited.
	slot       []int32
	attachment []int64
	cap        int64
}

type entry struct {
	key  int64
	node graph.Node
}

// Reset starts an order of n nodes at first. An attachment above limit counts as limit, which
// saves work and keeps what the order says about cuts up to that weight.
func (q *Queue) Reset(n int, first graph.Node, limit int64) {
	q.slot = append(q.slot[:0], make([]int32, n)...)
	q.attachment = append(q.attachment[:0], make([]int64, n)...)
	q.heap = append(q.heap[:0], entry{node: first})
	q.slot[first] = 1
	q.cap = limit
}

// Visited reports whether Next has returned v.
func (q *Queue) Visited(v graph.Node) bool { return q.slot[v] < 0 }

// Attachment returns the weight of the edges from visited nodes to v.
func (q *Queue) Attachment(v graph.Node) int64 { return q.attachment[v] }

// Attach adds an edge from the latest node to v, which is not visited, and returns the
// new attachment. No cut lighter than that, or than the limit, parts the two.
func (q *Queue) Attach(v graph.Node, weight int64) int64 {
	before := q.attachment[v]
	q.attachment[v] += weight
	i := q.slot[v] - 1
	if i < 0 {
		i = int32(len(q.heap))
		q.heap = append(q.heap, entry{})
	} else if before >= q.cap {
		return q.attachment[v]
	}
	moved := entry{min(q.attachment[v], q.cap), v}
	for ; i > 0 && q.heap[(i-1)/2].key < moved.key; i = (i - 1) / 2 {
		q.put(i, q.heap[(i-1)/2])
	}
	q.put(i, moved)
	return q.attachment[v]
}

// Next returns the next node, and false when no other is attached to the visited ones.
func (q *Queue) Next() (graph.Node, bool) {
	if len(q.heap) == 0 {
		return 0, false
	}
	next := q.heap[0].node

	// The heap's last entry sinks from the top to its place.
	last := int32(len(q.heap) - 1)
	moved := q.heap[last]
	var i int32
	for child := int32(1); child < last; child = 2*i + 1 {
		if child+1 < last && q.heap[child+1].key > q.heap[child].key {
			child++
		}
		if q.heap[child].key <= moved.key {
			break
		}
		q.put(i, q.heap[child])
		i = child
	}
	q.put(i, moved)
	q.heap = q.heap[:last]
	q.slot[next] = -1
	return next, true
}

func (q *Queue) put(i int32, e entry) {
	q.heap[i] = e
	q.slot[e.node] = i + 1
}
