// Package suggest finds what a misspelt name may have meant.
package suggest

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"
)

// Nearest returns a clause to append to an error, which lists up to three of the
// known names, the most similar first: those that start with the name, have a word that
// does, or hold it, and then the others by spelling. It is empty if none are known.
func Nearest(name string, known []string) string {
	type candidate struct {
		name               string
		likeness, distance int
	}
	var candidates []candidate
	name = strings.ToLower(name)
	wanted := words(name)
	for _, k := range known {
		lower := strings.ToLower(k)
		candidates = append(candidates, candidate{k, likeness(name, wanted, lower), levenshtein.ComputeDistance(name, lower)})
	}
	if len(candidates) == 0 {
		return ""
	}
	slices.SortFunc(candidates, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(b.likeness, a.likeness), cmp.Compare(a.distance, b.distance), strings.Compare(a.name, b.name))
	})
	candidates = slices.Compact(candidates)
	var quoted []string
	for _, c := range candidates[:min(3, len(candidates))] {
		quoted = append(quoted, strconv.Quote(c.name))
	}
	return "; the nearest that exist: " + strings.Join(quoted, ", ")
}

func words(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// likeness ranks how a name, whose words are given too, is a part of a known one.
func likeness(name string, wanted []string, known string) int {
	if len(wanted) == 0 || slices.ContainsFunc(wanted, func(w string) bool { return !strings.Contains(known, w) }) {
		return 0
	}
	has := words(known)
	all := func(fits func(word, part string) bool) bool {
		return !slices.ContainsFunc(wanted, func(part string) bool {
			return !slices.ContainsFunc(has, func(word string) bool { return fits(word, part) })
		})
	}
	whole, starts := all(func(word, part string) bool { return word == part }), strings.HasPrefix(known, name)
	switch {
	case whole && starts:
		return 5
	case whole:
		return 4
	case starts:
		return 3
	case all(strings.HasPrefix):
		return 2
	}
	return 1
}
