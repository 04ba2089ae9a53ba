// Package idmap maps a server's ids to positions. Most lie close together, and then an array
// finds one with fewer cache misses than a hash table.
package idmap

import "slices"

// Map is safe for concurrent use. The zero value is empty.
type Map struct {
	lowest int64
	dense  []int32 // from lowest on, 1 + the position
	sparse map[int64]int32
}

// New maps each id to its position, or to its last if it has several.
func New(ids []int64) (m Map) {
	const mostSpread = 8
	if len(ids) == 0 {
		return m
	}
	m.lowest = slices.Min(ids)
	if span := uint64(slices.Max(ids) - m.lowest); span/mostSpread < uint64(len(ids)) {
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
	if offset := uint64(id - m.lowest); offset < uint64(len(m.dense)) {
		position = m.dense[offset]
	} else {
		position = m.sparse[id]
	}
	return position - 1, position > 0
}
