// Package sets keeps disjoint sets of nodes.
package sets

import "slices"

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
	u = f.Find(u)
	v = f.Find(v)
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

// Members lists in rising order the nodes that have each of count numbers.
func Members(number []int32, count int) [][]int32 {
	sizes := make([]int32, count)
	for _, set := range number {
		sizes[set]++
	}
	lists := make([][]int32, count)
	store := make([]int32, len(number))
	for set, size := range sizes {
		lists[set] = store[:0:size]
		store = store[size:]
	}
	for v, set := range number {
		lists[set] = append(lists[set], int32(v))
	}
	return lists
}

// Complement returns in rising order the nodes below n that are not among the given.
func Complement(nodes []int32, n int) []int32 {
	given := make([]bool, n)
	for _, v := range nodes {
		given[v] = true
	}
	others := make([]int32, 0, n-len(nodes))
	for v, is := range given {
		if !is {
			others = append(others, int32(v))
		}
	}
	return others
}

// Smaller returns in rising order the smaller side of a cut of n nodes, and of two
// halves the one without node 0.
func Smaller(side []int32, n int) []int32 {
	switch {
	case 2*len(side) > n || 2*len(side) == n && slices.Contains(side, 0):
		return Complement(side, n)
	case 32*len(side) > n: // two passes over all nodes are quicker than sorting
		return Complement(Complement(side, n), n)
	}
	return slices.Sorted(slices.Values(side))
}
