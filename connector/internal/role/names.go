package role

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"ghsync/connector/internal/literal"
)

var (
	// remark matches the unit in "Weight (kg)".
	remark = regexp.MustCompile(`\s*[(\[].*[)\]]\s*$`)
	// importRole and importType match the suffixes of neo4j-admin import, as in "name:START_ID".
	importRole  = regexp.MustCompile(`^.*:(start_id|end_id|type)$`)
	importType  = regexp.MustCompile(`:(int|long|float|double|string|date|datetime|localdatetime)$`)
	punctuation = regexp.MustCompile(`[\s_\-.*:]+`)
)

// Simplify makes "fromnode" of "From_Node (id)". It drops letter case, punctuation, units,
// and the suffixes of neo4j-admin import.
func Simplify(name string) string {
	name = strings.ToLower(name)
	if !strings.ContainsAny(name, " \t\n\f\r_-.*:([") {
		return name
	}
	name = remark.ReplaceAllString(name, "")
	name = importRole.ReplaceAllString(name, "$1")
	name = importType.ReplaceAllString(name, "")
	return punctuation.ReplaceAllString(name, "")
}

// FindName returns the position in a header of the first of the names that it has, or Absent.
// Of Outlook's "To: (Name)" and "To: (Address)" it takes the second.
func FindName(header []string, names ...string) int {
	best := Absent
	bestRank := len(names)
	for column, cell := range header {
		rank := rankOf(cell, names)
		if rank < 0 || rank > bestRank {
			continue
		}
		if rank < bestRank || strings.HasSuffix(strings.ToLower(cell), "(address)") {
			best = column
			bestRank = rank
		}
	}
	return best
}

// IsNamed reports whether the cell of a header is one of the names.
func IsNamed(cell string, names ...string) bool {
	return rankOf(cell, names) >= 0
}

// rankOf returns the position of the first of the names that the cell of a header matches, or -1.
func rankOf(cell string, names []string) int {
	simple := Simplify(cell)
	return slices.IndexFunc(names, func(name string) bool {
		return name != "" && (strings.EqualFold(cell, name) || simple == name)
	})
}

// wordPattern matches a word in "camelCase", in capitals, or in a script without letter case.
var wordPattern = regexp.MustCompile(`\p{Lu}?\p{Ll}+|\p{Lu}+|\pL+`)

// Words returns the words of a name in lower case: "user" and "id" for "userID_2".
func Words(name string) []string {
	words := wordPattern.FindAllString(name, -1)
	for i, word := range words {
		words[i] = strings.ToLower(word)
	}
	return words
}

var numberedColumn = regexp.MustCompile(`(?i)^((v|x|_?c|col|column|field|unnamed:)[ _]?)?\d+$`)

// OnlyNumbersColumns reports whether a header is like "V1,V2,V3" or ",0,1", as R, pandas and
// Spark write it. The numbers must count up from 0 or 1.
func OnlyNumbersColumns(header []string) bool {
	if header[0] == "" { // the column of the rows' names
		header = header[1:]
	}
	if len(header) == 0 {
		return true
	}

	prefix := strings.TrimRight(header[0], literal.Digits)
	first, _ := strconv.Atoi(header[0][len(prefix):]) // a cell without a number fails below
	if first > 1 {
		return false
	}
	for i, cell := range header {
		if !numberedColumn.MatchString(cell) || cell != prefix+strconv.Itoa(first+i) {
			return false
		}
	}
	return true
}
