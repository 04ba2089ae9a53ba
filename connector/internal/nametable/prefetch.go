package nametable

// minPrefetch is the number of names up to which a table stays in the cache by itself.
const minPrefetch = 1000

// Prefetch brings into the cache what the searches for the keys will read. It changes no result.
// [Table.Reserve] must have made room for the keys.
//
// In a large table each search misses the cache, and one search after another waits for each
// miss in turn. Here the reads of a loop do not depend on each other, so their misses overlap.
func (t *Table) Prefetch(keys []Key) {
	if len(t.names) <= minPrefetch {
		return
	}
	t.touched += t.touchHomes(keys)
	if t.filled > 0 {
		t.findLikelyNumbers(keys)
		t.touched += t.touchLongNames(keys)
	}
}

// touchHomes reads the entry of the array, or the first slot, for each key.
func (t *Table) touchHomes(keys []Key) (sum uint32) {
	for _, key := range keys {
		if key.tag != valueTag {
			sum += t.slots[t.home(key.code)].tag
			continue
		}
		page := key.code / pageSize
		if page < uint64(len(t.pages)) && t.pages[page] != nil {
			sum += uint32(t.pages[page][key.code%pageSize])
		}
	}
	return sum
}

// findLikelyNumbers finds the name with which each long name will be compared.
func (t *Table) findLikelyNumbers(keys []Key) {
	for i, key := range keys {
		if !key.isLong() {
			continue
		}
		at := t.home(key.code)
		for t.slots[at].code != key.code && t.slots[at].tag != freeTag {
			at = t.after(at)
		}
		keys[i].likely = t.slots[at].number
	}
}

// touchLongNames reads the names that findLikelyNumbers found. The first loop reads their
// places in the list, and the second their bytes.
func (t *Table) touchLongNames(keys []Key) (sum uint32) {
	for _, key := range keys {
		if key.isLong() {
			sum += uint32(len(t.names[key.likely]))
		}
	}
	for _, key := range keys {
		if key.isLong() {
			name := t.names[key.likely]
			sum += uint32(name[0] + name[len(name)-1])
		}
	}
	return sum
}
