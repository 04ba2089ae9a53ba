package edgefile

import (
	"fmt"
	"strings"
	"testing"
)

func TestLookalikes(t *testing.T) {
	for list, want := range map[string]bool{
		"Ann|ann":          true,
		"ANN|Ann":          true,
		"Ann Ash|Ann  Ash": true,
		"AnnAsh|Ann Ash":   true,
		"Zoë|ZOË":          true,
		"3|3.0":            true,
		"a\u200bb|ab":      true,
		"Ann|Bob":          false, "T 214|T2 14": false, "007|7": false, "1.5|15": false,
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
				err = f.Each(func(row *Row) error {
					if row.Line >= bad {
						return errFound
					}
					return nil
				})
			}
			want := fmt.Sprintf("line %d ", min(bad, 20*batchRows+2))
			if err == nil || !strings.HasPrefix(err.Error(), want) {
				t.Errorf("%d workers: got %v, want %q", workers, err, want)
			}
		}
	}
}
