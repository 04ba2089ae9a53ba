package stcut_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"ghsync/internal/testgraphs"
	"ghsync/solver/graph"
	"ghsync/solver/internal/graphtest"
	"ghsync/solver/stcut"
)

// instance is a question, and a graph with each undirected edge as two arcs.
type instance struct {
	stcut.Question
	n        int
	edges    []graph.Edge
	directed bool
	arcs     map[[2]graph.Node]int64
}

// draw takes the kind of question from the seed's last two bits.
func draw(seed int, rng *rand.Rand, n int, edges []graph.Edge) instance {
	in := instance{n: n, edges: testgraphs.Shuffled(rng, edges), directed: seed&1 == 1, arcs: map[[2]graph.Node]int64{}}
	in.RemoveNodes = seed&2 == 2
	in.Paths = true
	order := rng.Perm(n)
	most := max(1, n/[]int{3, 10, n}[rng.IntN(3)])
	for i := range 1 + rng.IntN(most) {
		in.From = append(in.From, graph.Node(order[i]))
	}
	for i := range 1 + rng.IntN(most) {
		in.To = append(in.To, graph.Node(order[n-1-i]))
	}
	if in.RemoveNodes && rng.IntN(8) > 0 {
		in.edges = slices.DeleteFunc(in.edges, func(e graph.Edge) bool {
			forward := slices.Contains(in.From, e.U) && slices.Contains(in.To, e.V)
			backward := slices.Contains(in.From, e.V) && slices.Contains(in.To, e.U)
			return forward || backward
		})
	}
	for _, e := range in.edges {
		if e.Weight > 0 && e.U != e.V {
			in.arcs[[2]graph.Node{e.U, e.V}] += e.Weight
			if !in.directed {
				in.arcs[[2]graph.Node{e.V, e.U}] += e.Weight
			}
		}
	}
	return in
}

// solve leaves the flow to push-relabel, to both methods or to Dinitz's, by the seed.
func (in instance) solve(t *testing.T, seed int) (stcut.Cut, error) {
	defer stcut.SetBlockingBudget([]int{0, 2 * len(in.edges), math.MaxInt}[seed/4%3])()
	if in.directed {
		return stcut.Directed(t.Context(), in.n, in.edges, in.Question)
	}
	return stcut.Undirected(t.Context(), graphtest.New(t, in.n, in.edges), in.Question)
}

// bruteForce tries every set as the side of From and as that of To. It returns the least
// value, and the fewest nodes that a side has at that value.
func (in instance) bruteForce() (best int64, smallest int) {
	best = math.MaxInt64
	terminals := [2]int{testgraphs.Bits(in.From), testgraphs.Bits(in.To)}
	for end, own := range terminals {
		other := terminals[1-end]
		for side := range 1 << in.n {
			if side&own != own || side&other != 0 {
				continue
			}
			value := int64(0)
			border := 0
			for arc, weight := range in.arcs {
				if side>>arc[end]&1 == 1 && side>>arc[1-end]&1 == 0 {
					value += weight
					border |= 1 << arc[1-end]
				}
			}
			if in.RemoveNodes {
				value = int64(bits.OnesCount(uint(border)))
				if border&other != 0 {
					continue
				}
			}
			if size := bits.OnesCount(uint(side)); value < best || value == best && size < smallest {
				best = value
				smallest = size
			}
		}
	}
	return best, smallest
}

// checkCut shows that the cut parts the sets, at its value and around its side.
func (in instance) checkCut(cut stcut.Cut) error {
	removed := map[[2]graph.Node]bool{}
	value := int64(len(cut.Nodes)) + testgraphs.Total(cut.Crossing)
	for _, e := range cut.Crossing {
		if cut.SideIsTo && !in.directed {
			e.U, e.V = e.V, e.U
		}
		removed[[2]graph.Node{e.U, e.V}] = true
	}
	end := 0
	reached := slices.Clone(in.From)
	far := in.To
	if cut.SideIsTo {
		end = 1
		reached = slices.Clone(in.To)
		far = in.From
	}
	next := map[graph.Node][]graph.Node{}
	lost := int64(0)
	for arc, weight := range in.arcs {
		if removed[arc] {
			lost += weight
		} else if !slices.Contains(cut.Nodes, arc[1-end]) {
			next[arc[end]] = append(next[arc[end]], arc[1-end])
		}
	}
	for i := 0; i < len(reached); i++ {
		for _, v := range next[reached[i]] {
			if !slices.Contains(reached, v) {
				reached = append(reached, v)
			}
		}
	}
	slices.Sort(reached)
	touchesFar := slices.ContainsFunc(far, func(v graph.Node) bool {
		return slices.Contains(reached, v) || slices.Contains(cut.Nodes, v)
	})
	if value != cut.Value || lost != testgraphs.Total(cut.Crossing) || !slices.Equal(reached, cut.Side) || touchesFar {
		return fmt.Errorf("removing it costs %d, and leaves the side %v", value, reached)
	}
	return nil
}

// checkPaths shows that no cut is lighter.
func (in instance) checkPaths(cut stcut.Cut) error {
	carried := map[[2]graph.Node]int64{}
	passed := map[graph.Node]int64{}
	total := int64(0)
	for _, p := range cut.Paths {
		last := len(p.Nodes) - 1
		total += p.Weight
		if p.Weight <= 0 || !slices.Contains(in.From, p.Nodes[0]) || !slices.Contains(in.To, p.Nodes[last]) ||
			len(slices.Compact(slices.Sorted(slices.Values(p.Nodes)))) <= last {
			return fmt.Errorf("%v is no path between the sets", p)
		}
		for i, v := range p.Nodes[1:] {
			arc := [2]graph.Node{p.Nodes[i], v}
			if !in.directed {
				slices.Sort(arc[:])
			}
			carried[arc] += p.Weight
			passed[v] += p.Weight
			if carried[arc] > in.arcs[arc] || in.RemoveNodes && i+1 < last && passed[v] > 1 {
				return fmt.Errorf("%v overloads %v", p, arc)
			}
		}
	}
	if total != cut.Value {
		return fmt.Errorf("the paths add up to %d", total)
	}
	return nil
}

func TestAgainstBruteForce(t *testing.T) {
	for seed := range testgraphs.Seeds(9000) {
		rng := testgraphs.Rand(seed)
		n, edges := testgraphs.Random[graph.Edge](rng, 10)
		if n < 2 {
			continue
		}
		in := draw(seed, rng, n, edges)
		cut, err := in.solve(t, seed)
		best, smallest := in.bruteForce()
		var adjacent stcut.AdjacentError
		if errors.As(err, &adjacent) && best == math.MaxInt64 {
			linked := in.arcs[[2]graph.Node{adjacent.From, adjacent.To}] > 0
			if linked && slices.Contains(in.From, adjacent.From) {
				continue
			}
		}
		err = errors.Join(err, in.checkCut(cut), in.checkPaths(cut))
		if err != nil || cut.Value != best || len(cut.Side) != smallest {
			t.Fatalf("seed %d: %+v\ngot %+v, want %d around %d nodes: %v", seed, in, cut, best, smallest, err)
		}
	}
}

// A cut and paths of one value prove each other, at sizes where gaps and cycles occur.
func TestLargerAnswersProveThemselves(t *testing.T) {
	for seed := range testgraphs.Seeds(900) {
		rng := testgraphs.Rand(seed)
		n, edges := testgraphs.Connected[graph.Edge](rng, 400, []int64{1, 5, 1 << 40}[rng.IntN(3)])
		for range n * rng.IntN(3) {
			u := rng.Int32N(int32(n))
			v := rng.Int32N(int32(n))
			edges = append(edges, graph.Edge{U: u, V: v, Weight: 1 + rng.Int64N(edges[0].Weight)})
		}
		in := draw(seed, rng, n, edges)
		cut, err := in.solve(t, seed)
		if errors.As(err, new(stcut.AdjacentError)) {
			continue
		}
		err = errors.Join(err, in.checkCut(cut), in.checkPaths(cut))
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func TestTheHeaviestWeights(t *testing.T) {
	const half = graph.MaxTotalWeight / 2
	g := graphtest.New(t, 3, []graph.Edge{{U: 0, V: 1, Weight: half + 1}, {U: 1, V: 2, Weight: half}})
	question := stcut.Question{From: []graph.Node{0}, To: []graph.Node{2}, Paths: true}
	cut, err := stcut.Undirected(t.Context(), g, question)
	if err != nil || cut.Value != half || cut.Paths[0].Weight != half {
		t.Errorf("got %+v, %v", cut, err)
	}
}

func TestBadQuestions(t *testing.T) {
	ask := func(ctx context.Context, from, to []graph.Node, arcs ...graph.Edge) error {
		_, err := stcut.Directed(ctx, 3, arcs, stcut.Question{From: from, To: to})
		return err
	}
	ctx := t.Context()
	a := []graph.Node{0}
	b := []graph.Node{1, 2}
	ended, cancel := context.WithCancel(ctx)
	cancel()
	heavy := graph.Edge{U: 0, V: 1, Weight: graph.MaxTotalWeight}
	for name, refused := range map[string]bool{
		"no source":       ask(ctx, nil, b) != nil,
		"an unknown node": ask(ctx, a, []graph.Node{3}) != nil,
		"an unknown end":  ask(ctx, a, b, graph.Edge{U: -1}) != nil,
		"negative":        ask(ctx, a, b, graph.Edge{V: 1, Weight: -1}) != nil,
		"overlap":         errors.Is(ask(ctx, b, b[1:]), stcut.OverlapError{Node: 2}),
		"overflow":        errors.Is(ask(ctx, a, b, heavy, heavy), graph.ErrOverflow),
		"cancelled":       errors.Is(ask(ended, a, b), context.Canceled),
	} {
		if !refused {
			t.Errorf("%s was not refused", name)
		}
	}
}
