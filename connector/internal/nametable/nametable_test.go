package nametable

import (
	"fmt"
	"testing"

	"ghsync/internal/testgraphs"
)

func TestNamesAreNumberedLikeAMap(t *testing.T) {
	type entry struct {
		name  string
		space Space
	}
	forms := []string{"%d", "0%d", "%dx", "%d0000", "1%d:", "9/%d", "9%d9", "-%d", "name %d of many", "%b"}
	rng := testgraphs.Rand(1)
	numbers := map[entry]int32{}
	var table Table

	for range 50_000 {
		form := forms[rng.IntN(len(forms))]
		e := entry{name: fmt.Sprintf(form, rng.IntN(3000)), space: Space(rng.IntN(2))}
		want, known := numbers[e]
		if got, found := table.Find(e.name, e.space); found != known || found && got != want {
			t.Fatalf("%v: found %d, %t", e, got, found)
		}
		if !known {
			want = int32(len(numbers))
			numbers[e] = want
		}

		table.Reserve(1)
		got, isNew := table.AddKeyed(e.name, KeyOf(e.name, e.space))
		if got != want || isNew == known || table.Names()[got] != e.name {
			t.Fatalf("%v: got %d, %t; want %d", e, got, isNew, want)
		}
	}
}
