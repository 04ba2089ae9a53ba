package edgefile

import (
	"bytes"
	"fmt"
	"hash/maphash"
	"math"
	"math/bits"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"ghsync/connector/internal/literal"
	"ghsync/connector/internal/tally"
)

// Lookalikes returns a note if some names differ from another only in letter case, in spacing,
// or in how the same letters or the same whole number are written.
func Lookalikes(names []string) []string {
	if !anyFolds(names) {
		return nil
	}

	index := newFoldIndex(names)
	var note string
	alike := 0
	for position, name := range names {
		earlier, found := index.add(position)
		if !found {
			continue
		}
		alike++
		if alike == 1 {
			note = describeLookalikes(earlier, name)
		}
	}

	if alike == 0 {
		return nil
	}
	if alike > 1 {
		note += "; the same goes for " + tally.Phrase(alike-1, "more name")
	}
	return []string{note}
}

func describeLookalikes(first, second string) string {
	_, firstIsDisguised := disguisedWhole(first)
	_, secondIsDisguised := disguisedWhole(second)
	if firstIsDisguised || secondIsDisguised {
		return fmt.Sprintf("the names %+.40q and %+.40q are the same number, but names are text, "+
			"so they are two nodes: a column of ids was saved as floats, as pandas does if one is missing, "+
			"so save it as integers", first, second)
	}
	return fmt.Sprintf("the names %+.40q and %+.40q look alike, but names are text, "+
		"in which letter case and spacing count, so they are two nodes", first, second)
}

// anyFolds reports whether folding changes any name.
func anyFolds(names []string) bool {
	var folded []byte
	return slices.ContainsFunc(names, func(name string) bool {
		if literal.AllDigits(name) {
			return false
		}
		folded = fold(folded[:0], name)
		return string(folded) != name
	})
}

// foldIndex finds the names that fold alike. It is a hash table with linear probing, which
// needs eight bytes for a name, where a map would need a folded copy.
type foldIndex struct {
	names  []string
	slots  []foldSlot // their number is a power of two
	seed   maphash.Seed
	folded []byte // serves one name after another
}

type foldSlot struct {
	check  uint32 // the upper half of the hash
	number uint32 // the position of the name plus 1, or 0 if the slot is free
}

func newFoldIndex(names []string) *foldIndex {
	room := uint(len(names) + len(names)/4)
	return &foldIndex{names: names, slots: make([]foldSlot, 1<<bits.Len(room)), seed: maphash.MakeSeed()}
}

// add enters the name at a position, unless an earlier name folds alike.
func (x *foldIndex) add(position int) (earlier string, found bool) {
	x.folded = fold(x.folded[:0], x.names[position])
	hash := maphash.Bytes(x.seed, x.folded)
	check := uint32(hash >> 32)

	for i := hash; ; i++ {
		slot := &x.slots[i&uint64(len(x.slots)-1)]
		if slot.number == 0 {
			*slot = foldSlot{check: check, number: uint32(position + 1)}
			return "", false
		}
		if slot.check != check {
			continue
		}
		earlier = x.names[slot.number-1]
		if bytes.Equal(x.folded, fold(nil, earlier)) {
			return earlier, true
		}
	}
}

// fold writes a name into an empty buffer: in lower case, and without spaces except between
// digits. A whole number such as 3.0 becomes its digits.
func fold(buffer []byte, name string) []byte {
	if number, isWhole := disguisedWhole(name); isWhole {
		return strconv.AppendInt(buffer, number, 10)
	}
	for i := range len(name) {
		c := name[i]
		switch {
		case c >= utf8.RuneSelf:
			return append(buffer[:0], strings.Map(foldRune, norm.NFKC.String(name))...)
		case 'A' <= c && c <= 'Z':
			buffer = append(buffer, c-'A'+'a')
		case c > ' ':
			buffer = append(buffer, c)
		case endsInDigit(buffer) && i+1 < len(name) && literal.IsDigit(name[i+1]):
			buffer = append(buffer, ' ')
		}
	}
	return buffer
}

func endsInDigit(text []byte) bool {
	return len(text) > 0 && literal.IsDigit(text[len(text)-1])
}

func foldRune(r rune) rune {
	if unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) {
		return -1
	}
	return unicode.ToLower(r)
}

// disguisedWhole reads a whole number that a spreadsheet has written as 3.0 or 1.2E+10.
func disguisedWhole(name string) (number int64, isWhole bool) {
	const exactBelow = 1e15
	if !literal.StartsWithDigit(name) || !strings.ContainsAny(name, ".E") {
		return 0, false
	}
	value, err := strconv.ParseFloat(name, 64)
	return int64(value), err == nil && value == math.Trunc(value) && math.Abs(value) < exactBelow
}
