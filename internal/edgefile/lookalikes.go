package edgefile

import (
	"fmt"
	"math"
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
	var folded names
	var first []string // by the number of a folded name, the first that folds to it
	var pair [2]string
	alike := 0
	found := func(a, b string) {
		if alike++; alike == 1 {
			pair = [2]string{a, b}
		}
	}
	var buffer []byte
	for _, name := range list {
		if buffer = fold(buffer[:0], name); string(buffer) == name {
			continue
		}
		if number, isNew := folded.add(string(buffer), 0); isNew {
			first = append(first, name)
		} else {
			found(first[number], name)
		}
	}
	for _, name := range list {
		if number, is := folded.find(name, 0); is && first[number] != name {
			found(name, first[number])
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
