package strengthen

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
	"ghsync/solver/strengthen/internal/nearby"
)

const (
	// MostRoutes is the highest K that [AgainstLinks] takes.
	MostRoutes = 1_000_000
	// bytesPerLink is about what a new link takes at the peak, with its place in the output.
	bytesPerLink = 500
)

// AgainstLinks returns the fewest links after which no fewer than k failed links can part any two
// nodes. With sources, the aim is that each node has k routes to the sources with no link in common.
// With candidates it returns the cheapest links that it finds.
//
// If the candidates cannot reach the aim, the plan gives each two nodes as many routes as they can
// get, up to k. [Plan.Remaining] then names the cuts that stay.
func AgainstLinks(ctx context.Context, network graph.Network, k int, opts Options) (*Plan, error) {
	t, err := newTask(network, opts)
	if err != nil {
		return nil, err
	}
	if k < 1 || k > MostRoutes {
		return nil, fmt.Errorf("the number of routes must be from 1 to %d", MostRoutes)
	}
	if t.nodes() == 0 {
		return newPlan(nil, 0), nil
	}

	start := t.classes()
	var plan *Plan
	if t.Candidates == nil {
		plan, err = t.fewestLinks(ctx, start, int64(k))
	} else {
		plan, err = t.cheapestLinks(ctx, start, int64(k))
	}
	if err != nil {
		return nil, err
	}
	sortLinks(plan.Links)
	return plan, t.checkRoutes(ctx, plan, start, int64(k))
}

func sortLinks(links []Link) {
	slices.SortFunc(links, func(a, b Link) int {
		return cmp.Or(cmp.Compare(a.U, b.U), cmp.Compare(a.V, b.V), cmp.Compare(a.Cost, b.Cost))
	})
}

// fewestLinks returns a plan that is not checked yet.
func (t task) fewestLinks(ctx context.Context, start classes, k int64) (*Plan, error) {
	// The classes' own shortfalls are known at once, so a k that is far too high is refused at once.
	var shortfall int64
	for _, degree := range start.degrees() {
		shortfall += max(0, k-degree)
	}
	if err := t.checkMemory(shortfall/2, bytesPerLink, "new links"); err != nil {
		return nil, err
	}

	first, err := start.mergeAt(ctx, k)
	if err != nil {
		return nil, err
	}
	if first.count == 1 {
		return newPlan(nil, 0), nil
	}
	space, err := t.space()
	if err != nil {
		return nil, err
	}
	if k == 1 {
		return newPlan(joinClasses(first.classes, space), int64(first.count-1)), nil
	}

	s := newSplitter(first, k, space)
	fewest := s.stubsLeft() / 2
	if err := t.checkMemory(fewest, bytesPerLink, "new links"); err != nil {
		return nil, err
	}
	links, err := s.run(ctx)
	if err != nil {
		return nil, err
	}

	suffices := func(links []Link) (bool, error) {
		merged, err := first.with(links).mergeAt(ctx, k)
		return merged.count == 1, err
	}
	err = shorten(links, space, len(first.edges)+len(links), suffices)
	return newPlan(links, fewest), err
}

// joinClasses returns short links that make a tree of the classes, by Kruskal's method.
func joinClasses(c classes, space *nearby.Space) (links []Link) {
	joined := sets.New(c.count)
	for _, pair := range space.ClosePairs(func(v graph.Node) int32 { return c.of[v] }) {
		if joined.Join(c.of[pair.U], c.of[pair.V]) {
			links = append(links, newLink(pair.U, pair.V))
		}
	}
	return links
}

// checkRoutes solves the cut tree of the whole network with the plan's links. Its light cuts must be
// just those that stay if all candidates are added. It lists those cuts in the plan.
func (t task) checkRoutes(ctx context.Context, plan *Plan, start classes, k int64) error {
	after, err := start.with(plan.Links).mergeAt(ctx, k)
	if err != nil || after.count == 1 {
		return err
	}
	if t.Candidates == nil {
		return errFailedCheck
	}
	best, err := start.with(t.Candidates).mergeAt(ctx, k)
	if err != nil {
		return err
	}
	if after.count != best.count || totalWeight(after.edges) != totalWeight(best.edges) {
		return errFailedCheck
	}

	plan.Unmet = after.count - 1
	plan.Remaining, err = t.lightCuts(after)
	return err
}

func totalWeight(edges []graph.Edge) (total int64) {
	for _, e := range edges {
		total += e.Weight
	}
	return total
}

// lightCuts returns the lightest cuts between classes, and among equals those with the largest sides.
func (t task) lightCuts(m merger) ([]Weakness, error) {
	cuts, err := newTree(m.count, m.tree, m.home(t.Sources))
	if err != nil {
		return nil, err
	}
	size := sumBelow(cuts, m.sizes())
	tops := slices.Clone(cuts.order[1:])
	slices.SortStableFunc(tops, func(a, b int32) int {
		return cmp.Or(cmp.Compare(cuts.weight[a], cuts.weight[b]), cmp.Compare(size[b], size[a]))
	})

	var weaknesses []Weakness
	for _, top := range tops[:min(len(tops), mostRemaining)] {
		weakness := Weakness{Links: cuts.weight[top]}
		below := cuts.subtree(top)
		for v, class := range m.of {
			if below[class] {
				weakness.Side = append(weakness.Side, graph.Node(v))
			}
		}
		weaknesses = append(weaknesses, weakness)
	}
	return weaknesses, nil
}
