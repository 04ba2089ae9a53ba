package strengthen

import (
	"cmp"
	"context"
	"slices"

	"ghsync/solver/internal/sets"
)

// cheapestLinks chooses candidates that give each cut k links. The plan is not checked yet.
func (t task) cheapestLinks(ctx context.Context, start classes, k int64) (*Plan, error) {
	first, err := start.mergeAt(ctx, k)
	if err != nil {
		return nil, err
	}
	if k == 1 {
		return t.cheapestForest(first.classes), nil
	}

	c := t.newChooser()
	c.addRows = func(links []Link) (int, error) {
		weak, err := first.with(links).mergeAt(ctx, k)
		if err != nil || weak.count == 1 {
			return 0, err
		}
		cuts, err := newTree(weak.count, weak.tree, weak.home(t.Sources))
		if err != nil {
			return 0, err
		}
		return c.addWeak(ctx, weak.lightCutsAsFamily(cuts, links, k), links)
	}
	return c.run(ctx)
}

// lightCutsAsFamily returns the cuts of the classes' tree, and then those around single classes.
// The classes are those of the network with the given links.
func (c classes) lightCutsAsFamily(cuts tree, links []Link, k int64) cutFamily {
	// A class without children has the same cut twice, and so has a root with one child.
	children := make([]int, c.count)
	for _, class := range cuts.order[1:] {
		children[cuts.parent[class]]++
	}
	children[cuts.order[0]]--

	family := cutFamily{wanted: make([]int64, 2*c.count)}
	family.crossedBy = func(l Link, visit func(cut int32)) {
		ends := [2]int32{c.of[l.U], c.of[l.V]}
		for cut := range cuts.path(ends[0], ends[1]) {
			visit(cut)
		}
		for _, class := range ends {
			if ends[0] != ends[1] && children[class] > 0 {
				visit(int32(c.count) + class)
			}
		}
	}

	for cut, weight := range slices.Concat(cuts.weight, c.degrees()) {
		family.wanted[cut] = k - weight
	}
	for _, l := range links {
		family.crossedBy(l, func(cut int32) { family.wanted[cut]++ })
	}
	return family
}

// cheapestForest joins the classes as far as the candidates can, by Kruskal's method. That is exact.
func (t task) cheapestForest(c classes) *Plan {
	byCost := make([]int32, len(t.Candidates))
	for i := range byCost {
		byCost[i] = int32(i)
	}
	slices.SortStableFunc(byCost, func(a, b int32) int {
		return cmp.Compare(t.Candidates[a].Cost, t.Candidates[b].Cost)
	})

	joined := sets.New(c.count)
	var links []Link
	for _, l := range t.candidatesAt(byCost) {
		if joined.Join(c.of[l.U], c.of[l.V]) {
			links = append(links, l)
		}
	}
	return newPlan(links, newPlan(links, 0).Cost)
}

// cheapestAgainstNodes chooses candidates that leave no critical node. The plan is not checked yet.
func (t task) cheapestAgainstNodes(ctx context.Context) (*Plan, error) {
	c := t.newChooser()
	c.addRows = func(links []Link) (int, error) {
		b, err := t.blocksWith(links)
		if err != nil || b.count == 1 {
			return 0, err
		}
		// The cuts at critical nodes take it for granted that no candidate joins two components.
		added, err := c.addWeak(ctx, b.componentsAsFamily(), links)
		if err != nil || added > 0 {
			return added, err
		}
		places, err := newTree(len(b.degree), b.edges, 0)
		if err != nil {
			return 0, err
		}
		return c.addWeak(ctx, b.piecesAsFamily(places), links)
	}
	return c.run(ctx)
}

// componentsAsFamily returns the cut around each component.
func (b blocks) componentsAsFamily() cutFamily {
	crossedBy := func(l Link, visit func(cut int32)) {
		from := b.component[b.place[l.U]]
		to := b.component[b.place[l.V]]
		if from != to {
			visit(from)
			visit(to)
		}
	}
	return cutFamily{wanted: slices.Repeat([]int64{1}, b.components), crossedBy: crossedBy}
}

// piecesAsFamily returns a cut for each edge of the blocks' tree. Such an edge joins a critical
// node to one of the pieces that the node's loss leaves. A link crosses the cut if it joins that
// piece to another one, so a link that ends at the critical node itself does not.
func (b blocks) piecesAsFamily(places tree) cutFamily {
	crossedBy := func(l Link, visit func(cut int32)) {
		from := b.place[l.U]
		to := b.place[l.V]
		for cut := range places.path(from, to) {
			critical := max(cut, places.parent[cut]) // The blocks have the lower places.
			if critical != from && critical != to {
				visit(cut)
			}
		}
	}
	return cutFamily{wanted: slices.Repeat([]int64{1}, len(b.degree)), crossedBy: crossedBy}
}
