// Package lazy makes greedy choices among items whose merits only fall (Minoux, 1978).
// An old merit is then an upper bound, so only the item that seems best must be looked at again.
package lazy

import (
	"container/heap"
	"iter"
)

// BestFirst yields the items from 0 to n-1 by falling merit, and the lowest first among equals.
// The caller may lower merits between two items. An item that is not useful is dropped for good.
func BestFirst(n int, merit func(item int32) (merit float64, useful bool)) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		var q queue
		for item := range int32(n) {
			if value, useful := merit(item); useful {
				q = append(q, entry{merit: value, item: item})
			}
		}
		heap.Init(&q)

		for len(q) > 0 {
			top := q[0]
			value, useful := merit(top.item)
			if useful && value < top.merit {
				q[0].merit = value
				heap.Fix(&q, 0)
				continue
			}
			heap.Pop(&q)
			if useful && !yield(top.item) {
				return
			}
		}
	}
}

type entry struct {
	merit float64
	item  int32
}

// queue is a heap with the highest merit on top.
type queue []entry

func (q queue) Len() int      { return len(q) }
func (q queue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(x any)   { *q = append(*q, x.(entry)) }

func (q queue) Less(i, j int) bool {
	if q[i].merit != q[j].merit {
		return q[i].merit > q[j].merit
	}
	return q[i].item < q[j].item
}

// Pop returns nothing, since the top is read before it is popped.
func (q *queue) Pop() any {
	*q = (*q)[:len(*q)-1]
	return nil
}
