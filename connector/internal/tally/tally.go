// Package tally counts things, and puts a count into words.
package tally

import "github.com/dustin/go-humanize"

// Count returns how many items pass a test.
func Count[T any](items []T, passes func(T) bool) int {
	count := 0
	for _, item := range items {
		if passes(item) {
			count++
		}
	}
	return count
}

// All reports whether every item passes a test. It is true of an empty list.
func All[T any](items []T, passes func(T) bool) bool {
	for _, item := range items {
		if !passes(item) {
			return false
		}
	}
	return true
}

// Phrase returns a number with its noun, as in "1 row" and "1,200 rows".
func Phrase(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return humanize.Comma(int64(count)) + " " + noun
}

// Lines counts the lines of a file that deserve a note, and remembers the first.
type Lines struct {
	Count int
	First int
}

// Add counts the line that has the given number.
func (l *Lines) Add(line int) {
	if l.Count == 0 {
		l.First = line
	}
	l.Count++
}

// Phrase returns the count with a noun, as in "3 rows".
func (l Lines) Phrase(noun string) string {
	return Phrase(l.Count, noun)
}
