package notation

import (
	"fmt"
	"slices"
	"testing"

	"ghsync/connector/internal/format"
	"ghsync/internal/testgraphs"
)

// asInAFile returns the rewritten rows in the order of their lines, or nil if they are refused.
func asInAFile(t *testing.T, rows []format.Row) []string {
	rewriter := NewRewriter(&format.Request{Report: &format.Report{}, Context: t.Context()}, ',', true)
	result := make([]string, len(rows))
	keep := func(row format.Row) error {
		result[row.Line] = row.Weight + " " + row.Time
		return nil
	}
	for _, row := range rows {
		if rewriter.Pass(row, keep) != nil {
			return nil
		}
	}
	if rewriter.Finish(keep) != nil {
		return nil
	}
	return result
}

func asInADatabase(rows []format.Row) []string {
	shared := NewShared("", "")
	result := make([]string, len(rows))
	for again := true; again; again = shared.Settle() {
		for _, row := range rows {
			weight, weightErr := shared.Weight(row.Weight)
			time, timeErr := shared.Time(row.Time)
			if weightErr != nil || timeErr != nil {
				return nil
			}
			result[row.Line] = weight + " " + time
		}
	}
	return result
}

func TestADatabaseInAnyOrderReadsLikeAFile(t *testing.T) {
	weights := []string{"7", "7", "1.234", "1,234", "0,5", "2.5", "1 000", "NA"}
	times := []string{"27/08/2017", "01/02/2017", "03/03/2017", "08/27/2017", "20170827", "1700000000", "3 May 2017"}
	outcomes := map[bool]int{}

	for seed := range testgraphs.Seeds(2000) {
		rng := testgraphs.Rand(seed)
		rows := make([]format.Row, 1+rng.IntN(4))
		for i := range rows {
			rows[i] = format.Row{Line: i, Weight: weights[rng.IntN(len(weights))], Time: times[rng.IntN(len(times))]}
		}
		want := asInAFile(t, rows)
		outcomes[want == nil]++

		rng.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
		if got := asInADatabase(rows); !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", fmt.Sprint(rows), got, want)
		}
	}
	if len(outcomes) != 2 {
		t.Errorf("the rows were all read, or all refused: %v", outcomes)
	}
}
