package simcut

import (
	"context"

	"ghsync/solver/graph"
)

// forecast gives f4 with one more cut, in time that depends only on that cut's side.
//
// Start from a cut that parts nothing. Each pair that the real cut parts then adds 1 if most cuts
// so far keep the pair together. It takes away 1 if most part the pair, and nothing at a tie.
type forecast struct {
	*cells
	// base is f4 with a cut that parts nothing.
	base int64
	// alone holds per cell what it would add to part one of its nodes from all nodes, itself too.
	alone []int64

	inside  []int64 // per cell, its nodes in the side at hand
	touched []int   // the cells that have such nodes
}

// gain returns what it adds to f4 if one more cut parts a pair that so many cuts part already.
func (c *cells) gain(parted int) int64 {
	together := c.cuts - parted
	return int64(max(-1, min(1, together-parted)))
}

// forecast costs [cells.pairSteps]. The result means nothing if ctx has ended.
func (c *cells) forecast(ctx context.Context) *forecast {
	f := &forecast{cells: c, alone: make([]int64, len(c.size)), inside: make([]int64, len(c.size))}
	for a := 0; a < len(c.size) && ctx.Err() == nil; a++ {
		f.alone[a] += c.size[a] * c.gain(0)
		for b, size := range c.size[:a] {
			parted := c.parted(a, b)
			f.base += c.size[a] * size * minority(parted, c.cuts+1)
			f.alone[a] += size * c.gain(parted)
			f.alone[b] += c.size[a] * c.gain(parted)
		}
	}
	return f
}

// distanceWith returns f4 with one more cut, and the steps that it took.
func (f *forecast) distanceWith(side []graph.Node) (f4 int64, steps int) {
	f.touched = f.touched[:0]
	for _, v := range side {
		cell := f.of[v]
		if f.inside[cell] == 0 {
			f.touched = append(f.touched, int(cell))
		}
		f.inside[cell]++
	}

	f4 = f.base
	for i, a := range f.touched {
		// The pairs within the side are counted in alone, but the cut does not part them.
		within := f.inside[a] * f.gain(0)
		for _, b := range f.touched[:i] {
			within += 2 * f.inside[b] * f.gain(f.parted(a, b))
		}
		f4 += f.inside[a] * (f.alone[a] - within)
	}

	for _, a := range f.touched {
		f.inside[a] = 0
	}
	pairs := len(f.touched) * len(f.touched) / 2
	return f4, 1 + len(side) + pairs*f.words()
}
