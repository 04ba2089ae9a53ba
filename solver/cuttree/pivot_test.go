package cuttree

import (
	"math"
	"testing"

	"ghsync/solver/generate/shapes"
)

// Were the source taken instead, each switch would advance by one node along a ramp.
func TestAPivotIsDrawnEvenBelowAllThatFailed(t *testing.T) {
	b := newBuilder(shape(t, "rising-band", shapes.Own, 1000, 1), Options{})
	blocks, _ := b.splitIntoBlocks()
	s := newSweep(b, blocks[0], b.first)
	s.randomPivot = true
	s.failedDraw = math.MaxInt64
	try := &attempt{source: s.order[1], side: s.order[1:]}
	s.choosePivot(try, len(s.order)/8)
	if s.pivot == try.source || s.pivot == s.order[0] {
		t.Errorf("the pivot is %d, and the source %d", s.pivot, try.source)
	}
}
