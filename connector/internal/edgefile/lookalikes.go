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

	"github.com/dustin/go-humanize"
	"golang.org/x/text/unicode/norm"
)

// Lookalikes returns a note on the names that differ from another only in letter case, in
// spacing, or in how the same letters or whole number are written, if there are any.
func Lookalikes(list []string) []string {
	var this []byte
	if !slices.ContainsFunc(list, func(name string) bool {
		if allDigits(name) {
			return false
		}
		this = fold(this[:0], name)
		return string(this) != name
	}) {
		return nil
	}
	// A slot has half of the hash of a folded name, and 1 + the position of the first that folds to it.
	slots, alike := make([]uint64, 1<<bits.Len(uint(len(list)+len(list)/4))), 0
	var pair [2]string
	for v, name := range list {
		this = fold(this[:0], name)
		hash := maphash.Bytes(nameSeed, this)
		for i := hash; ; i++ {
			s := &slots[i&uint64(len(slots)-1)]
			if *s == 0 {
				*s = hash>>32<<32 | uint64(v+1)
				break
			} else if *s>>32 != hash>>32 {
				continue
			}
			if first := list[uint32(*s)-1]; bytes.Equal(this, fold(nil, first)) {
				if alike++; alike == 1 {
					pair = [2]string{first, name}
				}
				break
			}
		}
	}
	if alike == 0 {
		return nil
	}
	note := fmt.Sprintf("the names %+.40q and %+.40q look alike, but names are text, in which letter case and spacing count, so they are two nodes", pair[0], pair[1])
	if alike > 1 {
		note += "; the same goes for " + count(alike-1, "more name")
	}
	return []string{note}
}

// fold appends a name in lower case without spaces, except between digits, and a whole number as its digits.
func fold(to []byte, name string) []byte {
	for i := range len(name) {
		switch c := name[i]; {
		case c >= utf8.RuneSelf:
			return foldNumber(append(to[:0], strings.Map(foldRune, norm.NFKC.String(name))...), name)
		case 'A' <= c && c <= 'Z':
			to = append(to, c-'A'+'a')
		case c > ' ':
			to = append(to, c)
		case len(to) > 0 && i+1 < len(name) && allDigits(string([]byte{to[len(to)-1], name[i+1]})):
			to = append(to, ' ')
		}
	}
	return foldNumber(to, name)
}

func foldRune(r rune) rune {
	if unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) {
		return -1
	}
	return unicode.ToLower(r)
}

func foldNumber(folded []byte, name string) []byte {
	if allDigits(name) || !startsWithDigit(name) || !strings.ContainsAny(name, ".E") {
		return folded
	}
	if x, err := strconv.ParseFloat(name, 64); err == nil && x == math.Trunc(x) && math.Abs(x) < 1e15 {
		return strconv.AppendInt(folded[:0], int64(x), 10)
	}
	return folded
}

// count returns a number with its noun, as in "1 row" and "1,200 rows".
func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return humanize.Comma(int64(n)) + " " + noun
}
