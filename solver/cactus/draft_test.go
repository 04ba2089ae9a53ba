package cactus

import (
	"reflect"
	"testing"
)

func TestAnEmptyNodeOnThreeCyclesBecomesATriangle(t *testing.T) {
	d := newDraft(3, 2)
	centre := d.newNode()
	for v := range int32(3) {
		d.addCycle(centre, v)
	}
	if c := d.finish(); !reflect.DeepEqual(c.Cycles, [][]int32{{0, 1, 2}}) || len(c.Nodes) != 3 {
		t.Errorf("got %+v", c)
	}
}
