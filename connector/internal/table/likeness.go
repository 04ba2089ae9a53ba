package table

import (
	"slices"
	"strings"
	"unicode"

	"ghsync/connector/internal/literal"
	"ghsync/connector/internal/tally"
)

// Names agree by chance. It takes a few of them to show that a rare trait is their rule,
// and many to show it of a common trait.
const (
	fewNames  = 2
	manyNames = 20
)

// likeness compares a name with the other names of its column.
type likeness struct {
	sibling      bool // it differs from one of them only in its digits
	like         bool // it shares all that they have in common, and that is more than being letters
	odd          bool // it differs from them in something in which they all agree
	unlike       bool // it is odd, and they are too many for that to be chance
	headsNumbers bool // it reads like the name of a column, and they are all numbers
}

// trait is something that names of one kind have in common.
type trait struct {
	has  func(name string) bool
	rare bool // plain words seldom have it
}

var traits = []trait{
	{has: literal.HasDigit, rare: true},
	{has: func(name string) bool { return strings.ContainsAny(name, "@/:") }, rare: true},
	{has: isOneCharacter, rare: true},
	{has: func(name string) bool { return strings.Contains(name, ".") }},
	{has: func(name string) bool { return strings.Contains(name, " ") }},
	{has: func(name string) bool { return strings.ContainsFunc(name, unicode.IsUpper) }},
	{has: hasLowerCase},
}

func isOneCharacter(name string) bool {
	return len(name) == 1
}

func hasLowerCase(name string) bool {
	return strings.ContainsFunc(name, unicode.IsLower)
}

func compareName(name string, others []string) likeness {
	var l likeness
	allShareRareTrait := false
	for _, t := range traits {
		have := tally.Count(others, t.has)
		allHave := have == len(others)
		if allHave && t.rare {
			allShareRareTrait = true
		}

		switch {
		case t.has(name) && have == 0:
			l.odd = true
		case !t.has(name) && allHave:
			l.odd = true
			if have >= manyNames || t.rare && have >= fewNames {
				l.unlike = true
			}
		}
	}

	enough := len(others) >= fewNames
	if enough && isOneCharacter(name) && !slices.ContainsFunc(others, isOneCharacter) { // as in "X,Y"
		l.unlike = true
	}
	l.like = !l.odd && (allShareRareTrait || areCodes(name, others))
	l.headsNumbers = enough && !literal.HasDigit(name) && tally.All(others, literal.IsNumber) && namesColumn(name)
	l.sibling = hasSibling(name, others)
	return l
}

// areCodes reports whether all names have one length, as those of airports do. A few words
// in lower case may have that by chance.
func areCodes(name string, others []string) bool {
	sameLength := tally.All(others, func(other string) bool { return len(other) == len(name) })
	if !sameLength || len(others) < fewNames {
		return false
	}
	return len(others) >= manyNames || !hasLowerCase(name)
}

// hasSibling is true of "P1" beside "P27".
func hasSibling(name string, others []string) bool {
	if !literal.HasDigit(name) {
		return false
	}
	letters := withoutDigits(name)
	return slices.ContainsFunc(others, func(other string) bool {
		return other != letters && withoutDigits(other) == letters
	})
}

func withoutDigits(name string) string {
	return strings.Map(func(r rune) rune {
		if '0' <= r && r <= '9' {
			return -1
		}
		return r
	}, name)
}
