// Package spreadsheet keeps a name in a CSV file from running as a formula when the file is opened.
package spreadsheet

import (
	"regexp"
	"strconv"
	"strings"
)

// formula matches what a spreadsheet would run, also behind the apostrophes of earlier escapes.
var formula = regexp.MustCompile(`^['\s]*[=+\-@\t\r]`)

// Escape puts an apostrophe before a name that a spreadsheet would run. An integer is harmless.
func Escape(name string) string {
	if _, err := strconv.Atoi(name); err != nil && formula.MatchString(name) {
		return "'" + name
	}
	return name
}

// Unescape undoes [Escape].
func Unescape(cell string) string {
	name, hadApostrophe := strings.CutPrefix(cell, "'")
	if hadApostrophe && formula.MatchString(name) {
		return name
	}
	return cell
}
