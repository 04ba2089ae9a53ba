// Package english puts numbers and lists into words, for the commands' output and the report.
package english

import (
	"math"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"
)

// Number returns a number as in "1,200".
func Number(n int) string {
	return humanize.Comma(int64(n))
}

// Rounded returns a number of zero or more with at most two decimal places, as in "1,040.59".
// A number below 1 keeps three significant digits.
func Rounded(x float64) string {
	if x < 1 {
		return strconv.FormatFloat(x, 'g', 3, 64)
	}
	return humanize.Commaf(math.Round(100*x) / 100)
}

// Agree returns the form of a word that goes with the number n, as in "is" or "are".
func Agree(n int, singular, plural string) string {
	return english.PluralWord(n, singular, plural)
}

// Plural returns the form of a regular noun that goes with the number n.
func Plural(n int, noun string) string {
	return Agree(n, noun, noun+"s")
}

// Count returns a number with its noun, as in "1 node" and "1,200 nodes".
func Count(n int, noun string) string {
	return Number(n) + " " + Plural(n, noun)
}

// FirstOf joins the first items of a list that has total items, as in "a, b and 7 more".
func FirstOf(total int, first []string) string {
	text := strings.Join(first, ", ")
	if total > len(first) {
		text += " and " + Number(total-len(first)) + " more"
	}
	return text
}
