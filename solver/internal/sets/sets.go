// Package sets keeps disjoint sets of nodes.
package sets

// Forest holds each node's parent. A node that is its own parent stands for its set.
type Forest []int32

// New returns n sets of one node each.
func New(n int) Forest {
	f := make(Forest, n)
	for v := range f {
		f[v] = int32(v)
	}
	return f
}

// Find returns the node that stands for the set of v.
func (f Forest) Find(v int32) int32 {
	for ; f[v] != v; v = f[v] {
		f[v] = f[f[v]]
	}
	return v
}

// Join adds the set of v to that of u, and reports whether they were two.
func (f Forest) Join(u, v int32) bool {
	u, v = f.Find(u), f.Find(v)
	f[v] = u
	return u != v
}

// Number numbers the sets from zero in the order of their first nodes, and returns
// each node's number and how many there are.
func (f Forest) Number() (number []int32, count int) {
	number = make([]int32, len(f))
	for v := range number {
		number[v] = -1
	}
	for v := range number {
		root := f.Find(int32(v))
		if number[root] < 0 {
			number[root] = int32(count)
			count++
		}
		number[v] = number[root]
	}
	return number, count
}
