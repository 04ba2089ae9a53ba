package idmap_test

import (
	"math"
	"slices"
	"testing"

	"ghsync/internal/idmap"
)

func TestFindsWhatASearchFinds(t *testing.T) {
	lists := [][]int64{
		nil,
		{0},
		{7, 3, 5, 20},
		{1<<47 + 2, 1 << 47},
		{4, 1 << 47, 9},
		{math.MaxInt64, -1, math.MinInt64},
	}
	for _, ids := range lists {
		m := idmap.New(ids)
		for _, near := range append([]int64{0}, ids...) {
			for _, id := range []int64{near - 1, near, near + 1} {
				got, found := m.Find(id)
				if int(got) != slices.Index(ids, id) || found != slices.Contains(ids, id) {
					t.Errorf("%d in %v: got %d, %v", id, ids, got, found)
				}
			}
		}
	}
}
