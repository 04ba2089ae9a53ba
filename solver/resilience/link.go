package resilience

import (
	"cmp"
	"math/bits"

	"ghsync/solver/graph"
)

// Link is the cut of one edge of a cut tree. The cut splits a connected component into two
// parts. The smaller part is the link's side, as in [ghsync/solver/cuttree.Cut].
type Link struct {
	// Child and Parent are the edge's ends, as [ghsync/solver/cuttree.Tree.Edges] gives them.
	Child, Parent graph.Node
	// Inside is the end that lies in the side, and Outside is the other end. The link is a
	// minimum cut between the two.
	Inside, Outside graph.Node
	// Value is the total weight of the crossing edges.
	Value int64
	// Size is the number of nodes in the side.
	Size int
}

// Compare returns a negative number if a is a worse bottleneck than b, so that sorting puts
// the worst first. The worse link has the higher Size/Value, which is compared without
// rounding. Among equals the larger side comes first, and then the lower Inside.
func Compare(a, b Link) int {
	order := compareCuts(int64(a.Size), a.Value, int64(b.Size), b.Value)
	return cmp.Or(order, cmp.Compare(a.Inside, b.Inside))
}

// compare is [Compare] with loads in place of sizes.
func (f *forest) compare(a, b Link) int {
	order := compareCuts(f.loadBelow(a.Inside), a.Value, f.loadBelow(b.Inside), b.Value)
	return cmp.Or(order, cmp.Compare(a.Inside, b.Inside))
}

// compareCuts orders two cuts by falling load per weight, and then by falling load.
func compareCuts(aLoad, aWeight, bLoad, bWeight int64) int {
	// The fractions are multiplied out, in 128 bits.
	aHigh, aLow := bits.Mul64(uint64(aLoad), uint64(bWeight))
	bHigh, bLow := bits.Mul64(uint64(bLoad), uint64(aWeight))
	switch {
	case aHigh != bHigh:
		return cmp.Compare(bHigh, aHigh)
	case aLow != bLow:
		return cmp.Compare(bLow, aLow)
	}
	return cmp.Compare(bLoad, aLoad)
}
