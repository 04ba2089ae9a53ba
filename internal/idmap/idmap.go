// Package idmap maps a server's ids to positions. Most lie close together, and then an array
// finds one with fewer cache misses than a hash table.
package idmap

import "slices"

// Map is safe for concurrent use. The zero value is empty.
type Map struct {
	// Either dense or sparse is used. Both hold each position plus 1, so that 0 stands for none.
	// The first item of dense belongs to the lowest id.
	lowest int64
	dense  []int32
	sparse map[int64]int32
}

// New maps each id to its position, or to its last if it has several.
func New(ids []int64) (m Map) {
	const mostSpread = 8 // The array may have so many items for each id.
	if len(ids) == 0 {
		return m
	}
	m.lowest = slices.Min(ids)
	span := uint64(slices.Max(ids) - m.lowest)
	if span/mostSpread < uint64(len(ids)) {
		m.dense = make([]int32, span+1)
		for i, id := range ids {
			m.dense[id-m.lowest] = int32(i) + 1
		}
		return m
	}
	m.sparse = make(map[int64]int32, len(ids))
	for i, id := range ids {
		m.sparse[id] = int32(i) + 1
	}
	return m
}

// Find returns the position of an id, if it has one.
func (m *Map) Find(id int64) (position int32, found bool) {
	offset := uint64(id - m.lowest)
	if offset < uint64(len(m.dense)) {
		position = m.dense[offset]
	} else {
		position = m.sparse[id]
	}
	return position - 1, position > 0
}
