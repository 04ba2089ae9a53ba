package suggest

import (
	"strings"
	"testing"
)

func TestPrefixesAndPartsComeBeforeSpelling(t *testing.T) {
	known := []string{
		"Jory", "Jon-Snow", "Ron", "Joy", "Jonos-Bracken", "Jon-Arryn", "Kevin Bacon", "Kevin Bacon", "Baron", "Person",
	}
	for name, want := range map[string]string{
		"Jon":        `"Jon-Snow", "Jon-Arryn", "Jonos-Bracken"`,
		"snow":       `"Jon-Snow"`,
		"jon snow":   `"Jon-Snow"`,
		"Bacon":      `"Kevin Bacon", "Baron"`,
		"Bacon, Kev": `"Kevin Bacon"`,
		"Persn":      `"Person"`,
	} {
		if got := Nearest(name, known); !strings.HasPrefix(got, "; the nearest that exist: "+want) {
			t.Errorf("%s: got %s, want %s first", name, got, want)
		}
	}
}
