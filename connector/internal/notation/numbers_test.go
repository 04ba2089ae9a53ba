package notation

import (
	"strings"
	"testing"
)

func TestAColumnShowsItsDecimalMark(t *testing.T) {
	for column, want := range map[string]string{
		"1.234|7|NA":   "1.234|7|",
		"1.234|0,5":    "1234|0.5",
		"1,234|0.5|x":  "1234|0.5|x",
		"7|1,234":      "refused: 1,234",
		"0,5|1 000|.5": "refused: .5",
	} {
		cells := strings.Split(column, "|")
		position, err := RewriteNumbers(cells, "")
		got := strings.Join(cells, "|")
		if err != nil {
			got = "refused: " + cells[position]
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", column, got, want)
		}
	}
}
