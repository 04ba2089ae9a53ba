package nametable

import (
	"hash/maphash"

	"ghsync/connector/internal/literal"
)

// Space is one of two id spaces. Equal names in different spaces get different numbers.
type Space uint32

// Most files have only the first space.
const (
	FirstSpace  Space = 0
	SecondSpace Space = 1
)

const (
	// maxDigits is the length of the longest number that indexes the array, which bounds its size.
	maxDigits = 7
	// maxShort is the length of the longest name that fits into the code of a key.
	maxShort = 8
	// valueTag is the tag of a key whose code is the value of its name.
	valueTag = 1
	// freeTag marks a slot of the hash table that holds no name.
	freeTag = 0
)

// nameSeed keeps a file from choosing names that collide. It changes no result.
var nameSeed = maphash.MakeSeed()

// Key is what a search for a name starts from. Making it needs no table, so it can be done
// ahead of the search, on another goroutine.
type Key struct {
	// code is the value of a small number, the bytes of a short name, or the hash of a long one.
	code uint64
	// tag is valueTag, or else holds the name's id space in its lowest bit, and above that
	// the name's length plus 1.
	tag uint32
	// likely is the number that [Table.Prefetch] expects the name to have.
	likely int32
}

// KeyOf returns the key of a name in an id space.
func KeyOf(name string, space Space) Key {
	length := len(name)
	if space == FirstSpace && mayBeSmallNumber(name) {
		if value, ok := valueOf(name); ok {
			return Key{code: value, tag: valueTag}
		}
	}

	// The parts of a short name may overlap. With the length in the tag they still tell all its bytes.
	var code uint64
	switch {
	case length > maxShort:
		code = maphash.String(nameSeed, name)
	case length >= 4:
		code = fourBytes(name)<<32 | fourBytes(name[length-4:])
	case length > 0:
		code = uint64(name[0])<<16 | uint64(name[length/2])<<8 | uint64(name[length-1])
	}
	return Key{code: code, tag: uint32(length+1)<<1 | uint32(space)}
}

// isLong reports whether the code is only a hash, so that a search must compare the names too.
func (k Key) isLong() bool {
	return k.tag>>1 > maxShort+1
}

// mayBeSmallNumber is false of "007", which is another name than "7".
func mayBeSmallNumber(name string) bool {
	if name == "" || len(name) > maxDigits {
		return false
	}
	return '1' <= name[0] && name[0] <= '9' || name == "0"
}

// valueOf reads a number of up to seven digits. From four digits on it reads them all at
// once, as the bytes of one word.
func valueOf(name string) (value uint64, ok bool) {
	length := len(name)
	if length < 4 {
		for i := range length {
			value = 10*value + uint64(name[i]-'0')
		}
		return value, literal.AllDigits(name)
	}

	const (
		ones     = 0x0101010101010101
		highBits = 0x8080808080808080
		zeros    = '0' * ones
	)
	// Make the word "00012345" of the name "12345". The masks spare the shifts a test of their range.
	front := fourBytes(name) << (8 * (8 - length) & 63)
	back := fourBytes(name[length-4:]) << 32
	padding := uint64(zeros) >> (8 * length & 63)
	digits := (front | back | padding) ^ zeros

	// A byte above 9 has its high bit set, either as it is or once 118 is added.
	aboveNine := (digits | (digits + (0x80-10)*ones)) & highBits

	pairs := (digits*10 + digits>>8) & 0x00ff00ff00ff00ff
	fours := (pairs*100 + pairs>>16) & 0x0000ffff0000ffff
	value = (fours*10000 + fours>>32) & 0xffffffff
	return value, aboveNine == 0
}

// fourBytes returns the first four bytes of a text, the first one lowest. It compiles to one load.
func fourBytes(s string) uint64 {
	_ = s[3]
	return uint64(uint32(s[0]) | uint32(s[1])<<8 | uint32(s[2])<<16 | uint32(s[3])<<24)
}
