package edgefile

import (
	"hash/maphash"
	"math/bits"
	"math/rand/v2"
	"strings"
)

// names numbers texts as they first appear. Small whole numbers, which most files have for
// names, index an array. The others are in a hash table with linear probing, in which a
// name of up to eight bytes is its own key, so that finding it touches one cache line where
// a map would touch three. The zero value is ready.
type names struct {
	List   []string           // by number
	pages  []*[pageSize]int32 // by a name's value, 1 + its number; each is made when it is first used
	slots  []slot
	filled int
	store  strings.Builder // holds the latest names, so that they keep no block of lines alive
}

const (
	maxDigits, pageSize = 7, 1024
	// isValue is the tag of a key that is the value of its name.
	isValue = 1
)

type slot struct {
	key    uint64
	tag    uint32 // the name's length and id space, or 0 in a free slot
	number int32
}

// The seeds keep a file from choosing names that collide. They change no result.
var nameSeed, slotSeed = maphash.MakeSeed(), rand.Uint64()

// keyOf returns what a slot holds of a name in the id space 0 or 1.
func keyOf(name string, space uint32) (key uint64, tag uint32) {
	if n := len(name); n > 0 && n <= maxDigits && space == 0 && (name[0]-'1' < 9 || name == "0") {
		if value, is := valueOf(name); is {
			return value, isValue
		}
	}
	switch n := len(name); {
	case n > 8:
		key = maphash.String(nameSeed, name)
	case n >= 4:
		key = fourBytes(name)<<32 | fourBytes(name[n-4:])
	case n > 0:
		key = uint64(name[0])<<16 | uint64(name[n/2])<<8 | uint64(name[n-1])
	}
	return key, uint32(len(name)+1)<<1 | space
}

// valueOf reads up to seven digits. From four on it takes them all at once, in pairs and then fours.
func valueOf(name string) (value uint64, is bool) {
	n := len(name)
	if n < 4 {
		for i := range n {
			value = 10*value + uint64(name[i]-'0')
		}
		return value, allDigits(name)
	}
	const zeros = '0' * ones
	word := (fourBytes(name)<<(8*(8-n)&63) | fourBytes(name[n-4:])<<32 | zeros>>(8*n&63)) ^ zeros
	value = (word*10 + word>>8) & 0x00ff00ff00ff00ff
	value = (value*100 + value>>16) & 0x0000ffff0000ffff
	return (value*10000 + value>>32) & 0xffffffff, (word|(word+(0x80-10)*ones))&highBits == 0
}

func fourBytes(s string) uint64 {
	_ = s[3]
	return uint64(uint32(s[0]) | uint32(s[1])<<8 | uint32(s[2])<<16 | uint32(s[3])<<24)
}

// home returns the slot at which the search for a key starts.
func (n *names) home(key uint64) int {
	high, low := bits.Mul64(key^slotSeed, 0x9E3779B97F4A7C15)
	return int((high ^ low) & uint64(len(n.slots)-1))
}

// probe returns the slot that holds a name, or the free one that would.
func (n *names) probe(name string, key uint64, tag uint32) *slot {
	for i := n.home(key); ; i = (i + 1) & (len(n.slots) - 1) {
		if s := &n.slots[i]; s.tag == 0 || s.key == key && s.tag == tag && (len(name) <= 8 || n.List[s.number] == name) {
			return s
		}
	}
}

// cell returns the place in the array for a value.
func (n *names) cell(value uint64) *int32 {
	page := int(value / pageSize)
	if page >= len(n.pages) {
		n.pages = append(n.pages, make([]*[pageSize]int32, page+1-len(n.pages))...)
	}
	if n.pages[page] == nil {
		n.pages[page] = new([pageSize]int32)
	}
	return &n.pages[page][value%pageSize]
}

// find returns the number of a name, if it has one.
func (n *names) find(name string, space uint32) (number int32, found bool) {
	if len(n.List) == 0 {
		return 0, false
	}
	key, tag := keyOf(name, space)
	if tag == isValue {
		number = *n.cell(key)
		return number - 1, number > 0
	}
	s := n.probe(name, key, tag)
	return s.number, s.tag != 0
}

// add returns the number of a name, and whether it is new.
func (n *names) add(name string, space uint32) (number int32, isNew bool) {
	n.reserve(1)
	key, tag := keyOf(name, space)
	return n.addKeyed(name, key, tag)
}

// addKeyed is add for a name whose key is known, and for which there is room.
func (n *names) addKeyed(name string, key uint64, tag uint32) (number int32, isNew bool) {
	if tag == isValue {
		cell := n.cell(key)
		if isNew = *cell == 0; isNew {
			*cell = n.keep(name) + 1
		}
		return *cell - 1, isNew
	}
	s := n.probe(name, key, tag)
	if isNew = s.tag == 0; isNew {
		*s, n.filled = slot{key, tag, n.keep(name)}, n.filled+1
	}
	return s.number, isNew
}

// keep appends a copy of a name to the list, and returns its number.
func (n *names) keep(name string) int32 {
	if n.store.Cap()-n.store.Len() < len(name) {
		size := max(len(name), min(2*n.store.Cap()+64, bufferSize))
		n.store.Reset()
		n.store.Grow(size)
	}
	if len(n.List) == cap(n.List) { // append would grow a long list by only a quarter
		n.List = append(make([]string, 0, 2*len(n.List)+8), n.List...)
	}
	n.store.WriteString(name)
	n.List = append(n.List, n.store.String()[n.store.Len()-len(name):])
	return int32(len(n.List) - 1)
}

// prefetch reads what finding the keys will, in loops whose cache misses overlap, as those
// of one search after another do not. It returns a sum, so that the reads are not optimised away.
func (n *names) prefetch(keys []slot) (sum uint32) {
	for _, k := range keys {
		if page := k.key / pageSize; k.tag != isValue {
			sum += n.slots[n.home(k.key)].tag
		} else if page < uint64(len(n.pages)) && n.pages[page] != nil {
			sum += uint32(n.pages[page][k.key%pageSize])
		}
	}
	if n.filled == 0 {
		return sum
	}
	isLong := func(k slot) bool { return k.tag>>1 > 8+1 } // such a name is compared with its copy
	for i, k := range keys {
		if isLong(k) {
			at := n.home(k.key)
			for n.slots[at].key != k.key && n.slots[at].tag != 0 {
				at = (at + 1) & (len(n.slots) - 1)
			}
			keys[i].number = n.slots[at].number
		}
	}
	for _, k := range keys {
		if isLong(k) {
			sum += uint32(len(n.List[k.number]))
		}
	}
	for _, k := range keys {
		if isLong(k) {
			name := n.List[k.number]
			sum += uint32(name[0] + name[len(name)-1])
		}
	}
	return sum
}

// reserve makes room for more names, so that the table stays at most half full.
func (n *names) reserve(more int) {
	if 2*(n.filled+more) <= len(n.slots) {
		return
	}
	old := n.slots
	n.slots = make([]slot, 1<<bits.Len(uint(2*(n.filled+more))))
	for _, s := range old {
		if s.tag == 0 {
			continue
		}
		i := n.home(s.key)
		for n.slots[i].tag != 0 {
			i = (i + 1) & (len(n.slots) - 1)
		}
		n.slots[i] = s
	}
}
