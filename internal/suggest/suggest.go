// Package suggest finds what a misspelt name may have meant.
package suggest

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Nearest returns a clause to append to an error, which lists up to three of the
// known names, the most similar first. It is empty if none are known.
func Nearest(name string, known []string) string {
	type candidate struct {
		name     string
		distance int
	}
	var candidates []candidate
	for _, k := range known {
		candidates = append(candidates, candidate{k, levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(k))})
	}
	if len(candidates) == 0 {
		return ""
	}
	slices.SortFunc(candidates, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(a.distance, b.distance), strings.Compare(a.name, b.name))
	})
	var quoted []string
	for _, c := range candidates[:min(3, len(candidates))] {
		quoted = append(quoted, strconv.Quote(c.name))
	}
	return "; the nearest that exist: " + strings.Join(quoted, ", ")
}
