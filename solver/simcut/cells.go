package simcut

import (
	"context"
	"math/bits"
	"slices"

	"ghsync/solver/graph"
)

// wordBits is the number of cuts that one word of a signature covers.
const wordBits = 64

// cells are the classes of nodes that none of some cuts parts. A cell's signature has a bit per
// cut, for the side that the cell is on. So two cells are parted by as many cuts as their signatures
// have different bits. The measure f4 is a sum over pairs of cells, which are seldom many.
type cells struct {
	of         []int32  // per node
	size       []int64  // per cell
	signatures []uint64 // words() words per cell
	cuts       int
}

// newCells returns one cell of n nodes, before any cut.
func newCells(n int) *cells {
	return &cells{of: make([]int32, n), size: []int64{int64(n)}, signatures: []uint64{0}}
}

// words returns the length of a signature. Its last word always has room for one more cut.
func (c *cells) words() int { return 1 + c.cuts/wordBits }

func (c *cells) signature(cell int) []uint64 {
	return c.signatures[cell*c.words() : (cell+1)*c.words()]
}

// with returns the cells that one more cut leaves.
func (c *cells) with(side []graph.Node) *cells {
	// Until a node gets its new cell, next.of holds 1 if the node is in the side, and else 0.
	next := &cells{of: make([]int32, len(c.of)), cuts: c.cuts + 1}
	for _, v := range side {
		next.of[v] = 1
	}

	number := make([]int32, 2*len(c.size)) // per half of an old cell, 1 + its new cell, or 0
	for v, old := range c.of {
		inSide := next.of[v]
		half := 2*old + inSide
		if number[half] == 0 {
			next.addCell(c.signature(int(old)), uint64(inSide))
			number[half] = int32(len(next.size))
		}
		cell := number[half] - 1
		next.of[v] = cell
		next.size[cell]++
	}
	return next
}

// addCell adds an empty cell, given its signature without the latest cut and its bit for that cut.
func (c *cells) addCell(earlier []uint64, bit uint64) {
	latest := c.cuts - 1
	c.size = append(c.size, 0)
	c.signatures = append(c.signatures, earlier...)
	c.signatures[len(c.signatures)-1] |= bit << (latest % wordBits)
	if c.words() > len(earlier) {
		c.signatures = append(c.signatures, 0)
	}
}

// parted returns how many of the cuts part two cells.
func (c *cells) parted(a, b int) (cuts int) {
	words := c.words()
	for i := range words {
		cuts += bits.OnesCount64(c.signatures[a*words+i] ^ c.signatures[b*words+i])
	}
	return cuts
}

// pairSteps is the cost of going through all pairs of cells.
func (c *cells) pairSteps() int { return len(c.size) * len(c.size) / 2 * c.words() }

// minority returns how many of some cuts disagree with the majority on a pair that so many part.
func minority(parted, cuts int) int64 { return int64(min(parted, cuts-parted)) }

// distance returns f4. The result means nothing if ctx has ended.
func (c *cells) distance(ctx context.Context) (f4 int64) {
	if c.suitsTransform() {
		return c.distanceByTransform()
	}
	for a := 0; a < len(c.size) && ctx.Err() == nil; a++ {
		var sum int64
		for b, size := range c.size[:a] {
			sum += size * minority(c.parted(a, b), c.cuts)
		}
		f4 += sum * c.size[a]
	}
	return f4
}

// suitsTransform reports whether the transform fits, and is quicker than going through all pairs.
func (c *cells) suitsTransform() bool {
	const (
		mostCuts = 21 // The table then takes 16 MiB.
		safeBits = 62 // The table's entries reach 2^cuts times the square of the number of nodes.
	)
	if c.cuts > mostCuts {
		return false
	}
	steps := c.cuts << c.cuts
	nodeLimit := 1 << ((safeBits - c.cuts) / 2)
	return steps < c.pairSteps() && len(c.of) < nodeLimit
}

// distanceByTransform counts the pairs of nodes for each difference of signatures. That is the
// convolution of the cells' sizes with themselves. The Walsh-Hadamard transform turns it into
// squares, in time that does not depend on the number of cells.
func (c *cells) distanceByTransform() (f4 int64) {
	table := make([]int64, 1<<c.cuts)
	for cell, signature := range c.signatures {
		table[signature] = c.size[cell]
	}

	walshHadamard(table)
	for i := range table {
		table[i] *= table[i]
	}
	walshHadamard(table)

	for difference, scaled := range table {
		// The two transforms have scaled the count by 2^cuts, and it has each pair in both orders.
		pairs := scaled >> (c.cuts + 1)
		parted := bits.OnesCount(uint(difference))
		f4 += pairs * minority(parted, c.cuts)
	}
	return f4
}

// walshHadamard transforms a table in place. Its length is a power of two.
func walshHadamard(table []int64) {
	for bit := 1; bit < len(table); bit *= 2 {
		for i := range table {
			if i&bit == 0 {
				low := table[i]
				high := table[i|bit]
				table[i] = low + high
				table[i|bit] = low - high
			}
		}
	}
}

// agreeing returns the most nodes that are in all sides or in none, however the cuts are turned.
// Those nodes are one cell and its opposite, which is the cell that every cut parts from it.
func (c *cells) agreeing() int64 {
	sizes := map[string]int64{}
	most := slices.Max(c.size)
	for cell, size := range c.size {
		key := c.keyWithOpposite(cell)
		sizes[key] += size
		most = max(most, sizes[key])
	}
	return most
}

// keyWithOpposite returns a key that a cell shares only with its opposite.
// It is the signature, with all bits flipped if the first is set.
func (c *cells) keyWithOpposite(cell int) string {
	signature := c.signature(cell)
	first := signature[0] & 1
	key := make([]byte, (c.cuts+7)/8)
	for cut := range c.cuts {
		bit := (signature[cut/wordBits] >> (cut % wordBits)) & 1
		key[cut/8] |= byte(bit^first) << (cut % 8)
	}
	return string(key)
}
