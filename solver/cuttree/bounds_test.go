package cuttree

import (
	"math"
	"testing"
)

// One heavy edge makes most of a degree here, so degrees say little about the cuts.
func TestOrderedCutsSaveWorkWhereDegreesMislead(t *testing.T) {
	g := shape(t, "random", "log-uniform", 3000, 1)
	_, with := counted(t, g, 1)
	defer func(usual int) { stallWaiting = usual }(stallWaiting)
	stallWaiting = math.MaxInt32
	if _, without := counted(t, g, 1); 4*with > 3*without {
		t.Errorf("%d arcs were scanned with ordered cuts, and %d without", with, without)
	}
}
