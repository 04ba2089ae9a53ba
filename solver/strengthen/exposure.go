package strengthen

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
	"ghsync/solver/resilience"
	"ghsync/solver/strengthen/internal/lazy"
)

// LowerExposure returns up to n links that lower the exposure most. The exposure is the load that is
// cut off, summed over the failure of each single link. A link that would lower nothing is left out.
//
// The links are the best n together, and are ordered by what each adds to those before it.
// The first few of them need not be the best plan of that smaller size.
//
// With candidates it returns the best that it finds. Their costs only break ties.
func LowerExposure(ctx context.Context, network graph.Network, n int, opts Options) (*Plan, error) {
	t, err := newTask(network, opts)
	if err != nil {
		return nil, err
	}
	if n < 1 {
		return nil, errors.New("the number of links must be 1 or more")
	}
	b, err := t.bridgeForest()
	if err != nil {
		return nil, err
	}
	if b.exposure == 0 {
		return newPlan(nil, 0), nil
	}

	covered, mostGain := b.heaviestSubtrees(n)
	var links []Link
	if t.Candidates == nil {
		links, err = t.linksOver(ctx, b, covered)
	} else {
		links, mostGain, err = t.bestCandidates(ctx, b, n, mostGain)
	}
	if err != nil {
		return nil, err
	}

	plan := newPlan(b.inOrderOfGain(links), b.exposure-mostGain)
	plan.ExposureBefore = b.exposure
	plan.ExposureAfter = b.exposure
	for _, l := range plan.Links {
		plan.ExposureAfter -= l.Protects
	}
	plan.Optimal = plan.ExposureAfter == plan.LowerBound
	return plan, t.checkExposure(plan)
}

// bridgeForest has an edge for each single link whose failure cuts something off. Its nodes are the
// pieces that those links join. A new link protects the edges on the path between its ends.
type bridgeForest struct {
	// tree hangs the components on one root, by edges of weight 0 that stand for no link.
	// Each other edge weighs the load that the link's failure cuts off.
	tree
	pieceOf []int32
	// component numbers the components by piece.
	component []int32
	// bridges holds the ends of each link, with the load that it cuts off as its weight.
	bridges  []graph.Edge
	exposure int64
}

// singleLinks returns each link whose failure cuts off a load, with that load as its weight.
func singleLinks(network graph.Network) (links []graph.Edge, exposure int64, err error) {
	supply, err := resilience.NewSupply(network)
	if err != nil {
		return nil, 0, err
	}
	for _, scenario := range supply.WorstSingles(resilience.OfLinks, 0) {
		if scenario.Load > graph.MaxTotalWeight-exposure {
			return nil, 0, graph.ErrOverflow
		}
		if scenario.Load > 0 {
			exposure += scenario.Load
			links = append(links, graph.Edge{U: scenario.Links[0].U, V: scenario.Links[0].V, Weight: scenario.Load})
		}
	}
	return links, exposure, nil
}

func (t task) bridgeForest() (b bridgeForest, err error) {
	b.bridges, b.exposure, err = singleLinks(t.Network)
	if err != nil || b.exposure == 0 {
		return b, err
	}
	isBridge := map[[2]graph.Node]bool{}
	for _, e := range b.bridges {
		isBridge[[2]graph.Node{e.U, e.V}] = true
	}

	pieces := sets.New(t.nodes())
	for _, source := range t.Sources {
		pieces.Join(t.Sources[0], source)
	}
	for e := range t.Links.Edges() {
		if !isBridge[[2]graph.Node{e.U, e.V}] {
			pieces.Join(e.U, e.V)
		}
	}
	var count int
	b.pieceOf, count = pieces.Number()

	edges := renumberEdges(b.bridges, b.pieceOf)
	components := sets.New(count)
	for _, e := range edges {
		components.Join(e.U, e.V)
	}
	b.component, _ = components.Number()
	b.tree, err = newTree(count, edges, 0)
	return b, err
}

// linksOver returns the fewest links that protect some bridges, and prefers short ones. In a network
// in which all other links are doubled, those are the links that give each cut two.
func (t task) linksOver(ctx context.Context, b bridgeForest, covered []bool) (links []Link, err error) {
	joined := sets.New(len(b.parent))
	for _, piece := range b.order[1:] {
		if b.weight[piece] > 0 && !covered[piece] {
			joined.Join(piece, b.parent[piece])
		}
	}
	classOf, _ := joined.Number()

	componentOf := make([]int32, t.nodes())
	for v, piece := range b.pieceOf {
		componentOf[v] = b.component[piece]
	}
	members := sets.Members(componentOf, int(slices.Max(b.component))+1)
	isNeeded := make([]bool, len(members))
	for piece, isCovered := range covered {
		isNeeded[b.component[piece]] = isNeeded[b.component[piece]] || isCovered
	}

	numberIn := make([]graph.Node, t.nodes()) // its own component
	for component, nodes := range members {
		if !isNeeded[component] {
			continue
		}
		part, err := t.partOn(nodes, numberIn)
		if err != nil {
			return nil, err
		}
		start := part.classes().renumbered(denseNumbers(nodes, func(v graph.Node) int32 {
			return classOf[b.pieceOf[v]]
		}))
		plan, err := part.fewestLinks(ctx, start, 2)
		if err != nil {
			return nil, err
		}
		for _, l := range plan.Links {
			links = append(links, newLink(nodes[l.U], nodes[l.V]))
		}
	}
	sortLinks(links)
	return links, nil
}

// partOn returns the task on whole components, without sources and loads. It fills numberIn for their nodes.
func (t task) partOn(nodes, numberIn []graph.Node) (part task, err error) {
	for i, v := range nodes {
		numberIn[v] = graph.Node(i)
	}
	var edges []graph.Edge
	for _, u := range nodes {
		heads, weights := t.Links.Neighbors(u)
		for i, v := range heads {
			if u < v && weights[i] > 0 {
				edges = append(edges, graph.Edge{U: numberIn[u], V: numberIn[v], Weight: weights[i]})
			}
		}
	}

	part.Options = t.Options
	if whole := t.Positions; whole != nil {
		part.Positions = &Positions{Geographic: whole.Geographic}
		for _, v := range nodes {
			part.Positions.X = append(part.Positions.X, whole.X[v])
			part.Positions.Y = append(part.Positions.Y, whole.Y[v])
		}
	}
	part.Links, err = graph.New(make([]string, len(nodes)), edges)
	return part, err
}

// denseNumbers numbers the keys of some nodes from zero.
func denseNumbers(nodes []graph.Node, keyOf func(graph.Node) int32) (number []int32, count int) {
	numberOf := map[int32]int32{}
	for _, v := range nodes {
		key := keyOf(v)
		if _, known := numberOf[key]; !known {
			numberOf[key] = int32(len(numberOf))
		}
		number = append(number, numberOf[key])
	}
	return number, len(numberOf)
}

// inOrderOfGain puts that link next which protects the most beyond those before it.
// It leaves out a link that protects nothing more.
func (b bridgeForest) inOrderOfGain(links []Link) (ordered []Link) {
	left := slices.Clone(b.weight)
	gainOf := func(l Link) (gain int64) {
		for edge := range b.path(b.pieceOf[l.U], b.pieceOf[l.V]) {
			gain += left[edge]
		}
		return gain
	}
	merit := func(i int32) (float64, bool) {
		gain := gainOf(links[i])
		return float64(gain), gain > 0
	}

	slices.SortStableFunc(links, func(a, b Link) int { return cmp.Compare(a.Cost, b.Cost) })
	for i := range lazy.BestFirst(len(links), merit) {
		l := links[i]
		l.Protects = gainOf(l)
		ordered = append(ordered, l)
		for edge := range b.path(b.pieceOf[l.U], b.pieceOf[l.V]) {
			left[edge] = 0
		}
	}
	return ordered
}

// checkExposure fails each single link of the network with the plan's links.
func (t task) checkExposure(plan *Plan) error {
	network, err := t.with(plan.Links)
	if err != nil {
		return err
	}
	_, exposure, err := singleLinks(network)
	if err == nil && exposure != plan.ExposureAfter {
		return errFailedCheck
	}
	return err
}
