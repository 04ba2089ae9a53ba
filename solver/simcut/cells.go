package simcut

import (
	"context"
	"math/bits"
	"slices"

	"ghsync/solver/graph"
)

// cells are the classes of nodes that none of some cuts parts. A cell's signature has a bit per
// cut, for the side that it is on, so two cells are parted by as many cuts as their signatures
// have different bits. The measure f4 is a sum over pairs of cells, which are seldom many.
type cells struct {
	of         []int32
	size       []int64
	signatures []uint64 // of words() words each
	cuts       int
}

func newCells(n int) *cells {
	return &cells{of: make([]int32, n), size: []int64{int64(n)}, signatures: []uint64{0}}
}

func (c *cells) words() int { return 1 + c.cuts/64 }

func (c *cells) signature(cell int) []uint64 {
	return c.signatures[cell*c.words() : (cell+1)*c.words()]
}

// with returns the cells that one more cut leaves.
func (c *cells) with(side []graph.Node) *cells {
	next := &cells{of: make([]int32, len(c.of)), cuts: c.cuts + 1}
	for _, v := range side {
		next.of[v] = 1
	}
	number := make([]int32, 2*len(c.size)) // per half of an old cell, counted from 1
	for v, old := range c.of {
		half := &number[2*old+next.of[v]]
		if *half == 0 {
			next.size, next.signatures = append(next.size, 0), append(next.signatures, c.signature(int(old))...)
			next.signatures[len(next.signatures)-1] |= uint64(next.of[v]) << (c.cuts % 64)
			if *half = int32(len(next.size)); next.words() > c.words() {
				next.signatures = append(next.signatures, 0)
			}
		}
		next.of[v] = *half - 1
		next.size[*half-1]++
	}
	return next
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

// distance returns f4. The result means nothing if ctx has ended.
func (c *cells) distance(ctx context.Context) (f4 int64) {
	const maxTransformed = 21 // cuts, for a table of 16 MiB
	if c.cuts <= maxTransformed && c.cuts<<c.cuts < c.pairSteps() && len(c.of) < 1<<((62-c.cuts)/2) {
		return c.distanceByTransform()
	}
	for a := 0; a < len(c.size) && ctx.Err() == nil; a++ {
		var sum int64
		for b, size := range c.size[:a] {
			parted := c.parted(a, b)
			sum += size * int64(min(parted, c.cuts-parted))
		}
		f4 += sum * c.size[a]
	}
	return f4
}

// distanceByTransform counts the pairs of nodes for each difference of signatures. That is the
// convolution of the cells' sizes with themselves, which the Walsh-Hadamard transform turns into
// squares, in time that does not depend on the number of cells.
func (c *cells) distanceByTransform() (f4 int64) {
	table := make([]int64, 1<<c.cuts)
	transform := func() {
		for bit := 1; bit < len(table); bit *= 2 {
			for i := range table {
				if i&bit == 0 {
					table[i], table[i|bit] = table[i]+table[i|bit], table[i]-table[i|bit]
				}
			}
		}
	}
	for cell, signature := range c.signatures {
		table[signature] = c.size[cell]
	}
	transform()
	for i := range table {
		table[i] *= table[i]
	}
	transform()
	for difference, pairs := range table {
		parted := bits.OnesCount(uint(difference))
		f4 += pairs >> (c.cuts + 1) * int64(min(parted, c.cuts-parted))
	}
	return f4
}

// agreeing returns the most nodes that are in all sides or in none, however the cuts are turned.
// Those are one cell, and the cell that every cut parts from it.
func (c *cells) agreeing() int64 {
	sizes := map[string]int64{}
	most := slices.Max(c.size)
	for cell, size := range c.size {
		signature, turned := c.signature(cell), make([]byte, (c.cuts+7)/8)
		for cut := range c.cuts { // so that opposite cells become equal
			turned[cut/8] |= byte((signature[cut/64]>>(cut%64)^signature[0])&1) << (cut % 8)
		}
		sizes[string(turned)] += size
		most = max(most, sizes[string(turned)])
	}
	return most
}

// forecast gives f4 with one more cut, in time that depends only on that cut's side.
//
// Start from a cut that parts nothing. Each pair that the real one parts then adds 1 if most cuts
// so far keep it together, takes away 1 if most part it, and changes nothing at a tie.
type forecast struct {
	*cells
	base    int64   // with a cut that parts nothing
	alone   []int64 // per cell, what parting one of its nodes from all nodes, itself too, would add
	inside  []int64 // scratch, per cell
	touched []int
}

func (c *cells) gain(parted int) int64 { return int64(max(-1, min(1, c.cuts-2*parted))) }

// forecast takes pairSteps. The result means nothing if ctx has ended.
func (c *cells) forecast(ctx context.Context) *forecast {
	f := &forecast{cells: c, alone: make([]int64, len(c.size)), inside: make([]int64, len(c.size))}
	for a := 0; a < len(c.size) && ctx.Err() == nil; a++ {
		f.alone[a] += c.size[a] * c.gain(0)
		for b, size := range c.size[:a] {
			parted := c.parted(a, b)
			f.base += c.size[a] * size * int64(min(parted, c.cuts+1-parted))
			f.alone[a] += size * c.gain(parted)
			f.alone[b] += c.size[a] * c.gain(parted)
		}
	}
	return f
}

// distanceWith returns f4 with the cut, and the steps that took.
func (f *forecast) distanceWith(side []graph.Node) (f4 int64, steps int) {
	f.touched = f.touched[:0]
	for _, v := range side {
		if f.inside[f.of[v]]++; f.inside[f.of[v]] == 1 {
			f.touched = append(f.touched, int(f.of[v]))
		}
	}
	f4 = f.base
	for i, a := range f.touched {
		within := f.inside[a] * f.gain(0) // pairs in the side are not parted after all
		for _, b := range f.touched[:i] {
			within += 2 * f.inside[b] * f.gain(f.parted(a, b))
		}
		f4 += f.inside[a] * (f.alone[a] - within)
	}
	for _, a := range f.touched {
		f.inside[a] = 0
	}
	return f4, 1 + len(side) + len(f.touched)*len(f.touched)/2*f.words()
}
