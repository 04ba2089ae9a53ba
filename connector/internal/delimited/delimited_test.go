package delimited

import (
	"slices"
	"strings"
	"testing"

	"ghsync/internal/testgraphs"
)

// splitsLikeTheGeneralWay holds for any line.
func splitsLikeTheGeneralWay(t *testing.T, line string) {
	line = strings.NewReplacer("\r", "", "\n", "").Replace(line)
	for _, delimiter := range []byte(Delimiters) {
		splitter := Splitter{Delimiter: delimiter}
		got, err := splitter.Split(line)
		want, wantErr := splitter.splitAsCSV(line)
		want = dropEmptyEnd(want)

		agree := err != nil && wantErr != nil || err == nil && wantErr == nil && slices.Equal(got, want)
		if !agree && strings.TrimSpace(line) != "" {
			t.Errorf("%q at %q: got %q, %v; want %q, %v", line, delimiter, got, err, want, wantErr)
		}
	}
}

func TestQuickSplitAgreesWithCSV(t *testing.T) {
	pieces := []string{"a", "bc", `"`, `"`, ",", ",", " ", "\t", ";", "é", "\u00a0", `""`}
	for seed := range testgraphs.Seeds(5000) {
		rng := testgraphs.Rand(seed)
		var line string
		for range rng.IntN(9) {
			line += pieces[rng.IntN(len(pieces))]
		}
		splitsLikeTheGeneralWay(t, line)
	}
}

func FuzzCells(f *testing.F) {
	f.Add(`a, "b" ,"c""d";"e f"	g`)
	f.Fuzz(splitsLikeTheGeneralWay)
}
