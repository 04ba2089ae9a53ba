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

// mostSuggestions is how many names a clause lists.
const mostSuggestions = 3

// Nearest returns a clause to append to an error, which lists the known names that are most like
// the given one. Names that contain the given one come first, and the others follow by spelling.
// The clause is empty if no names are known.
func Nearest(name string, known []string) string {
	if len(known) == 0 {
		return ""
	}
	name = strings.ToLower(name)
	parts := words(name)

	candidates := make([]candidate, len(known))
	for i, other := range known {
		lower := strings.ToLower(other)
		candidates[i] = candidate{
			name:     other,
			likeness: likenessOf(name, parts, lower),
			distance: levenshtein.ComputeDistance(name, lower),
		}
	}
	slices.SortFunc(candidates, bestFirst)
	candidates = slices.Compact(candidates)

	var quoted []string
	for _, c := range candidates[:min(mostSuggestions, len(candidates))] {
		quoted = append(quoted, strconv.Quote(c.name))
	}
	return "; the nearest that exist: " + strings.Join(quoted, ", ")
}

// candidate is a known name, compared with the given one.
type candidate struct {
	name     string
	likeness likeness
	// distance counts the letters that must change to turn one name into the other.
	distance int
}

func bestFirst(a, b candidate) int {
	return cmp.Or(
		cmp.Compare(b.likeness, a.likeness),
		cmp.Compare(a.distance, b.distance),
		strings.Compare(a.name, b.name),
	)
}

// likeness says how a known name contains the given one. The examples are for the given name "jon".
type likeness int

const (
	notContained   likeness = iota // Ron
	insideWords                    // Dijon
	startsWords                    // Tom Jones
	startsName                     // Jonos Bracken
	wholeWords                     // Little Jon
	wholeFirstWord                 // Jon Snow
)

// likenessOf compares a name, whose words are the parts, with a known name. All are in lower case.
func likenessOf(name string, parts []string, known string) likeness {
	if len(parts) == 0 || !eachFits(parts, []string{known}, strings.Contains) {
		return notContained
	}

	knownWords := words(known)
	areWords := eachFits(parts, knownWords, func(word, part string) bool { return word == part })
	isStart := strings.HasPrefix(known, name)
	switch {
	case areWords && isStart:
		return wholeFirstWord
	case areWords:
		return wholeWords
	case isStart:
		return startsName
	case eachFits(parts, knownWords, strings.HasPrefix):
		return startsWords
	}
	return insideWords
}

// eachFits reports whether each part fits at least one of the texts.
func eachFits(parts, texts []string, fits func(text, part string) bool) bool {
	for _, part := range parts {
		if !slices.ContainsFunc(texts, func(text string) bool { return fits(text, part) }) {
			return false
		}
	}
	return true
}

func words(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}
