// Package nametable numbers names from 0, in the order in which they first appear.
//
// It does the job of a map[string]int32, but faster, as every row of a file needs it twice.
// Small whole numbers, which most files have for names, index an array. Other names are in
// a hash table with linear probing. There a name of up to eight bytes is its own key, so
// that finding it touches one cache line where a map would touch three.
package nametable

import (
	"math/bits"
	"math/rand/v2"
	"strings"
)

const (
	// pageSize is how many entries of the array are allocated at once.
	pageSize = 1024
	// maxStoreSize bounds the blocks into which the names are copied.
	maxStoreSize = 64 << 10
)

// slotSeed keeps a file from choosing names that collide. It changes no result.
var slotSeed = rand.Uint64()

// Table numbers names. The zero value is an empty table.
type Table struct {
	names []string // by number

	// pages is the array. At the value of a name it holds the name's number plus 1, or else 0.
	// A page is allocated when it is first used.
	pages []*[pageSize]int32

	// slots is the hash table. Its length is a power of two, and it is at most half full.
	slots  []slot
	filled int

	// store holds copies of the latest names, so that a name keeps no block of lines alive.
	store strings.Builder
	// touched adds up what Prefetch reads, so that the compiler cannot drop the reads.
	touched uint32
}

// slot holds the code and the tag of a name's key, and the name's number.
type slot struct {
	code   uint64
	tag    uint32
	number int32
}

// Names returns the names by their numbers.
func (t *Table) Names() []string {
	return t.names
}

// Find returns the number of a name in an id space, if it has one.
func (t *Table) Find(name string, space Space) (number int32, found bool) {
	if len(t.names) == 0 {
		return 0, false
	}
	key := KeyOf(name, space)
	if key.tag == valueTag {
		entry := *t.entry(key.code)
		return entry - 1, entry > 0
	}
	s := t.probe(name, key)
	return s.number, s.tag != freeTag
}

// Add returns the number of a name in the first id space, and whether the name is new.
func (t *Table) Add(name string) (number int32, isNew bool) {
	t.Reserve(1)
	return t.AddKeyed(name, KeyOf(name, FirstSpace))
}

// AddKeyed is Add for a name whose key is known, and for which [Table.Reserve] has made room.
func (t *Table) AddKeyed(name string, key Key) (number int32, isNew bool) {
	if key.tag == valueTag {
		entry := t.entry(key.code)
		isNew = *entry == 0
		if isNew {
			*entry = t.keep(name) + 1
		}
		return *entry - 1, isNew
	}

	s := t.probe(name, key)
	isNew = s.tag == freeTag
	if isNew {
		*s = slot{code: key.code, tag: key.tag, number: t.keep(name)}
		t.filled++
	}
	return s.number, isNew
}

// Reserve makes room for more names.
func (t *Table) Reserve(more int) {
	needed := 2 * (t.filled + more)
	if needed <= len(t.slots) {
		return
	}

	old := t.slots
	t.slots = make([]slot, 1<<bits.Len(uint(needed)))
	for _, s := range old {
		if s.tag == freeTag {
			continue
		}
		i := t.home(s.code)
		for t.slots[i].tag != freeTag {
			i = t.after(i)
		}
		t.slots[i] = s
	}
}

// entry returns the place in the array for a value.
func (t *Table) entry(value uint64) *int32 {
	page := int(value / pageSize)
	if page >= len(t.pages) {
		t.pages = append(t.pages, make([]*[pageSize]int32, page+1-len(t.pages))...)
	}
	if t.pages[page] == nil {
		t.pages[page] = new([pageSize]int32)
	}
	return &t.pages[page][value%pageSize]
}

// home returns the slot at which the search for a code starts.
func (t *Table) home(code uint64) int {
	const goldenRatio = 0x9E3779B97F4A7C15 // the multiplier of Fibonacci hashing
	high, low := bits.Mul64(code^slotSeed, goldenRatio)
	return int((high ^ low) & uint64(len(t.slots)-1))
}

// after returns the slot at which a search goes on.
func (t *Table) after(i int) int {
	return (i + 1) & (len(t.slots) - 1)
}

// probe returns the slot that holds a name, or else the free slot that would.
func (t *Table) probe(name string, key Key) *slot {
	for i := t.home(key.code); ; i = t.after(i) {
		s := &t.slots[i]
		if s.tag == freeTag {
			return s
		}
		sameKey := s.code == key.code && s.tag == key.tag
		if sameKey && (len(name) <= maxShort || t.names[s.number] == name) {
			return s
		}
	}
}

// keep appends a copy of a name to the list, and returns its number.
func (t *Table) keep(name string) int32 {
	if t.store.Cap()-t.store.Len() < len(name) {
		size := min(2*t.store.Cap()+64, maxStoreSize)
		t.store.Reset()
		t.store.Grow(max(size, len(name)))
	}
	start := t.store.Len()
	t.store.WriteString(name)

	if len(t.names) == cap(t.names) { // append would grow a long list by only a quarter
		doubled := make([]string, 0, 2*len(t.names)+8)
		t.names = append(doubled, t.names...)
	}
	t.names = append(t.names, t.store.String()[start:])
	return int32(len(t.names) - 1)
}
