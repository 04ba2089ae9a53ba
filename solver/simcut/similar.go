package simcut

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"ghsync/solver/cactus"
	"ghsync/solver/graph"
)

// Choice is one minimum cut per window.
type Choice struct {
	// Sides holds the smaller side of each.
	Sides [][]graph.Node
	// Distance is the measure f4 of [Measures]. Greedy is what the heuristic reached,
	// and Exact says that no choice has a lower distance.
	Distance, Greedy int64
	Exact            bool
}

// MostSimilar chooses a minimum cut from each of the cacti, which are on one node set,
// so that the cuts are as alike as possible. A greedy choice with repeated improvement
// comes first, and then branch and bound, both within the budget. Where a cactus has
// more cuts than the budget can hold, the first ones are taken and the result is not
// exact. It fails without cacti, and when ctx ends.
func MostSimilar(ctx context.Context, cacti []*cactus.Cactus, opts Options) (Choice, error) {
	if len(cacti) == 0 || slices.Contains(cacti, nil) || opts.Budget < 0 {
		return Choice{}, errors.New("similar cuts need a cactus for each of one or more windows, and a positive budget")
	}
	c := chooser{search: search{n: len(cacti[0].NodeOf), budget: cmp.Or(opts.Budget, DefaultBudget)}, least: math.MaxInt64}
	if slices.ContainsFunc(cacti, func(other *cactus.Cactus) bool { return len(other.NodeOf) != c.n }) {
		return Choice{}, errors.New("the cacti are on different node sets")
	}
	complete := c.list(cacti)
	kept := c.budget / 2
	c.budget -= kept
	c.greedily(ctx)
	c.budget += kept
	greedy := c.least
	exact := c.branch(ctx, nil, c.unsplit()) && complete || c.least == 0
	if err := ctx.Err(); err != nil {
		return Choice{}, err
	}
	choice := Choice{Sides: make([][]graph.Node, len(cacti)), Distance: c.least, Greedy: greedy, Exact: exact}
	for level, w := range c.options {
		choice.Sides[w.window] = w.cuts[c.chosen[level]]
	}
	return choice, nil
}

type chooser struct {
	search
	options []option // the windows with the fewest cuts first
	chosen  []int
	least   int64
}

type option struct {
	window int
	cuts   [][]graph.Node
}

// list takes the cuts from the cacti, and reports whether there was room for all.
func (c *chooser) list(cacti []*cactus.Cactus) (complete bool) {
	complete = true
	for t, each := range cacti {
		o, room := option{window: t}, min(c.budget/4, 1<<26)/int64(len(cacti))
		for side := range each.Cuts() {
			o.cuts = append(o.cuts, side)
			if room -= int64(len(side) + c.n/16); room < 0 {
				break
			}
		}
		complete, c.options = complete && int64(len(o.cuts)) == each.Count(), append(c.options, o)
	}
	slices.SortStableFunc(c.options, func(a, b option) int { return len(a.cuts) - len(b.cuts) })
	return complete
}

func (c *chooser) unsplit() *cells { return newCells(c.n) }

// rank returns the cuts of a level with the distance that each would lead to.
func (c *chooser) rank(before *cells, level int) (order []int, distance []int64) {
	for i, side := range c.options[level].cuts {
		d, steps := before.distanceWith(side)
		order, distance, c.budget = append(order, i), append(distance, d), c.budget-int64(steps)
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(distance[a], distance[b]) })
	return order, distance
}

func (c *chooser) with(before *cells, level, cut int) *cells {
	after := before.with(c.options[level].cuts[cut])
	c.budget -= int64(c.n + len(after.size)*len(after.size))
	return after
}

// greedily starts from each cut of the first window, and takes the best fit in each
// next one. Then it replaces one cut of the best choice after another while that helps.
func (c *chooser) greedily(ctx context.Context) {
	for first := 0; first < len(c.options[0].cuts) && c.least > 0 && (first == 0 || c.spend(ctx, 0)); first++ {
		chosen, now := []int{first}, c.with(c.unsplit(), 0, first)
		for level := 1; level < len(c.options); level++ {
			order, _ := c.rank(now, level)
			chosen, now = append(chosen, order[0]), c.with(now, level, order[0])
		}
		if now.distance < c.least {
			c.chosen, c.least = chosen, now.distance
		}
	}
	for level, unchanged := 0, 0; unchanged < len(c.options) && c.least > 0 && c.spend(ctx, 0); level = (level + 1) % len(c.options) {
		others := c.unsplit()
		for other, cut := range c.chosen {
			if other != level {
				others = c.with(others, other, cut)
			}
		}
		if order, distance := c.rank(others, level); distance[order[0]] < c.least {
			c.chosen[level], c.least, unchanged = order[0], distance[order[0]], 0
		}
		unchanged++
	}
}

// branch tries the cuts of the next window, the most promising first. A further cut
// never lowers the distance, which is the bound. It returns false if the budget ran out.
func (c *chooser) branch(ctx context.Context, chosen []int, now *cells) bool {
	level := len(chosen)
	if level == len(c.options) {
		c.chosen, c.least = slices.Clone(chosen), now.distance
		return true
	}
	order, distance := c.rank(now, level)
	for _, cut := range order {
		if distance[cut] >= c.least {
			break
		}
		if !c.spend(ctx, 1) || !c.branch(ctx, append(chosen, cut), c.with(now, level, cut)) {
			return false
		}
	}
	return true
}

// cells are the classes of nodes that some cuts do not part. The measure f4 is a sum
// over pairs of cells, of which there are far fewer than pairs of nodes.
type cells struct {
	of       []int32
	size     []int64
	parted   [][]int32 // per pair of cells, the lower second: by how many of the cuts
	cuts     int32
	distance int64
	inside   []int64 // scratch, per cell
}

func newCells(n int) *cells {
	return &cells{of: make([]int32, n), size: []int64{int64(n)}, parted: [][]int32{{0}}, inside: []int64{0}}
}

// distanceWith returns f4 with one more cut, and the steps that took.
func (c *cells) distanceWith(side []graph.Node) (distance int64, steps int) {
	clear(c.inside)
	for _, v := range side {
		c.inside[c.of[v]]++
	}
	for a, row := range c.parted {
		inA, outA := c.inside[a], c.size[a]-c.inside[a]
		distance += inA * outA * int64(min(1, c.cuts))
		for b, parted := range row[:a] {
			split := inA*(c.size[b]-c.inside[b]) + outA*c.inside[b]
			distance += split*int64(min(parted+1, c.cuts-parted)) + (c.size[a]*c.size[b]-split)*int64(min(parted, c.cuts+1-parted))
		}
	}
	return distance, len(side) + len(c.size)*len(c.size)/2
}

func (c *cells) with(side []graph.Node) *cells {
	next := &cells{of: make([]int32, len(c.of)), cuts: c.cuts + 1}
	next.distance, _ = c.distanceWith(side)
	for _, v := range side {
		next.of[v] = 1
	}
	number := slices.Repeat([]int32{-1}, 2*len(c.size))
	var halves []int32 // per new cell: twice the old one, plus 1 if it is inside
	for v, old := range c.of {
		half := 2*old + next.of[v]
		if number[half] < 0 {
			number[half], halves, next.size = int32(len(halves)), append(halves, half), append(next.size, 0)
		}
		next.of[v] = number[half]
		next.size[number[half]]++
	}
	for a, x := range halves {
		row := make([]int32, a+1)
		for b, y := range halves[:a] {
			row[b] = c.parted[max(x, y)/2][min(x, y)/2] + (x^y)&1
		}
		next.parted = append(next.parted, row)
	}
	next.inside = make([]int64, len(halves))
	return next
}
