package edgefile

import (
	"fmt"
	"strings"
	"testing"

	"ghsync/internal/testgraphs"
)

func TestNamesAreNumberedLikeAMap(t *testing.T) {
	rng, want := testgraphs.Rand(1), map[[2]string]int32{}
	var table names
	for range 50_000 {
		form := []string{"%d", "0%d", "%dx", "%d0000", "1%d:", "9/%d", "9%d9", "-%d", "name %d of many", "%b"}[rng.IntN(10)]
		name, space := fmt.Sprintf(form, rng.IntN(3000)), uint32(rng.IntN(2))
		key := [2]string{name, fmt.Sprint(space)}
		number, known := want[key]
		if got, found := table.find(name, space); found != known || found && got != number {
			t.Fatalf("%q: found %d, %t", key, got, found)
		}
		if !known {
			number, want[key] = int32(len(want)), int32(len(want))
		}
		if got, isNew := table.add(name, space); got != number || isNew == known || table.List[got] != name {
			t.Fatalf("%q: got %d, %t; want %d", key, got, isNew, number)
		}
	}
}

func TestLookalikes(t *testing.T) {
	for list, want := range map[string]bool{
		"Ann|ann": true, "ANN|Ann": true, "Ann Ash|Ann  Ash": true, "AnnAsh|Ann Ash": true, "Zoë|ZOË": true, "3|3.0": true, "a\u200bb|ab": true,
		"Ann|Bob": false, "T 214|T2 14": false, "007|7": false, "1.5|15": false,
	} {
		if notes := Lookalikes(strings.Split(list, "|")); len(notes) > 0 != want {
			t.Errorf("%q: got %q", list, notes)
		}
	}
}

func TestTheEarliestErrorWinsOnAnyNumberOfWorkers(t *testing.T) {
	text := "from,to\n" + strings.Repeat("a,b\n", 20*batchRows) + "a,b,c\n"
	for _, bad := range []int{2, batchRows + 1, 15 * batchRows, 20*batchRows + 1, 30 * batchRows} {
		for workers := 1; workers <= 2; workers++ {
			f, err := Open(t.Context(), strings.NewReader(text), Options{Workers: workers})
			if err == nil {
				err = f.Each(func(row *Row) error { return map[bool]error{true: errFound}[row.Line >= bad] })
			}
			if want := fmt.Sprintf("line %d ", min(bad, 20*batchRows+2)); err == nil || !strings.HasPrefix(err.Error(), want) {
				t.Errorf("%d workers: got %v, want %q", workers, err, want)
			}
		}
	}
}
