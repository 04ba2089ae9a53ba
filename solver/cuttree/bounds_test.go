package cuttree

import (
	"math"
	"testing"
)

// One heavy edge makes most of a degree here, so degrees say little about the cuts.
// Folding would cure that by itself, so it is left out.
func TestOrderedCutsSaveWorkWhereDegreesMislead(t *testing.T) {
	defer func(usual int) { minFoldedBlock = usual }(minFoldedBlock)
	minFoldedBlock = math.MaxInt
	g := shape(t, "random", "log-uniform", 3000, 1)
	_, with := counted(t, g, 1)
	defer func(usual int) { stallWaiting = usual }(stallWaiting)
	stallWaiting = math.MaxInt32
	if _, without := counted(t, g, 1); 4*with > 3*without {
		t.Errorf("%d arcs were scanned with ordered cuts, and %d without", with, without)
	}
}
