package strengthen

import (
	"context"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
	"ghsync/solver/resilience"
	"ghsync/solver/strengthen/internal/nearby"
)

// AgainstNodes returns the fewest links after which the network is connected, and the failure of no
// one node can part it. With sources, the aim is that no node's failure cuts another off from all
// sources. If there is only one source, its own failure is beyond help and is left out.
// With candidates it returns the cheapest links that it finds.
//
// If the candidates cannot reach the aim, the plan does all that they can.
// [Plan.Remaining] then names the critical nodes that stay.
func AgainstNodes(ctx context.Context, network graph.Network, opts Options) (*Plan, error) {
	t, err := newTask(network, opts)
	if err != nil {
		return nil, err
	}
	if t.nodes() == 0 {
		return newPlan(nil, 0), nil
	}

	var plan *Plan
	if t.Candidates == nil {
		plan, err = t.fewestAgainstNodes(ctx)
	} else {
		plan, err = t.cheapestAgainstNodes(ctx)
	}
	if err != nil {
		return nil, err
	}
	sortLinks(plan.Links)
	return plan, t.checkNodes(plan)
}

// biconnector adds links until one block is left. Each link lowers [blocks.fewestLinks] by one.
type biconnector struct {
	task
	space  *nearby.Space
	links  []Link
	blocks blocks
}

func (t task) fewestAgainstNodes(ctx context.Context) (*Plan, error) {
	space, err := t.space()
	if err != nil {
		return nil, err
	}
	b := &biconnector{task: t, space: space}
	if err := b.add(t.loneNodesToOnlySource()); err != nil {
		return nil, err
	}
	fewest := len(b.links) + b.blocks.fewestLinks()

	for b.blocks.components > 1 && ctx.Err() == nil {
		if err := b.add(b.betweenComponents()); err != nil {
			return nil, err
		}
	}
	if err := b.linkNearby(ctx); err != nil {
		return nil, err
	}
	rest, err := acrossTheCentre(b.blocks)
	if err != nil {
		return nil, err
	}
	links := slices.Concat(b.links, rest)

	suffices := func(links []Link) (bool, error) {
		after, err := t.blocksWith(links)
		if err != nil {
			return false, err
		}
		return after.count == 1, ctx.Err()
	}
	// A search for blocks costs a fraction of a cut tree.
	const cheaper = 4
	err = shorten(links, space, (t.Links.NumEdges()+len(links))/cheaper, suffices)
	return newPlan(links, int64(fewest)), err
}

func (b *biconnector) add(links []Link) (err error) {
	b.links = append(b.links, links...)
	b.blocks, err = b.blocksWith(b.links)
	return err
}

// loneNodesToOnlySource links each node that has no link to the source, if there is just one.
// That one link is all that such a node needs, since the source's own failure is left out.
func (t task) loneNodesToOnlySource() (links []Link) {
	if len(t.Sources) != 1 {
		return nil
	}
	for v := range graph.Node(t.nodes()) {
		if v != t.Sources[0] && t.Links.Degree(v) == 0 {
			links = append(links, newLink(v, t.Sources[0]))
		}
	}
	return links
}

// betweenComponents returns short links that join components without closing a cycle.
// Each has its ends in exposed blocks, and no block gets two.
func (b *biconnector) betweenComponents() (links []Link) {
	place := b.blocks.place
	componentOf := func(v graph.Node) int32 {
		if !b.blocks.isExposed(place[v]) {
			return none
		}
		return b.blocks.component[place[v]]
	}

	joined := sets.New(b.blocks.components)
	used := make([]bool, b.blocks.count)
	for _, pair := range b.space.ClosePairs(componentOf) {
		if !used[place[pair.U]] && !used[place[pair.V]] && joined.Join(componentOf(pair.U), componentOf(pair.V)) {
			used[place[pair.U]] = true
			used[place[pair.V]] = true
			links = append(links, newLink(pair.U, pair.V))
		}
	}
	return links
}

const (
	// nearbyRounds limits the rounds of short links. What is left then gets links of any length.
	nearbyRounds = 16
	// mostRetries limits how often the links of a round are thinned out before the round is given up.
	mostRetries = 6
)

// linkNearby links exposed blocks that lie close together, as far as no link is wasted by that.
func (b *biconnector) linkNearby(ctx context.Context) error {
	// Nodes of the same team have been linked in vain. A team of none is as good as one of its own.
	team := slices.Repeat([]int32{none}, b.nodes())
	for round := 0; round < nearbyRounds && b.blocks.count > 1 && ctx.Err() == nil; round++ {
		proposed := b.pairExposed(team)
		if len(proposed) == 0 {
			break
		}
		for range mostRetries {
			after, err := b.blocksWith(slices.Concat(b.links, proposed))
			if err != nil {
				return err
			}
			if after.fewestLinks() == b.blocks.fewestLinks()-len(proposed) {
				b.links = append(b.links, proposed...)
				b.blocks = after
				break
			}
			proposed = withoutWasted(proposed, after, team)
		}
	}
	return ctx.Err()
}

// pairExposed gives each exposed block at most one link, to a close one of another team.
func (b *biconnector) pairExposed(team []int32) (links []Link) {
	place := b.blocks.place
	used := make([]bool, b.blocks.count)
	teamOf := func(v graph.Node) int32 {
		switch {
		case !b.blocks.isExposed(place[v]):
			return none
		case team[v] != none:
			return int32(b.blocks.count) + team[v]
		}
		return place[v]
	}
	for _, pair := range b.space.ClosePairs(teamOf) {
		if place[pair.U] != place[pair.V] && !used[place[pair.U]] && !used[place[pair.V]] {
			used[place[pair.U]] = true
			used[place[pair.V]] = true
			links = append(links, newLink(pair.U, pair.V))
		}
	}
	return links
}

// withoutWasted drops one link from each block that is still exposed, and makes that block a team.
// If there is no such link, then a critical node has too many pieces left, and half of the links go.
func withoutWasted(proposed []Link, after blocks, team []int32) []Link {
	firstEnd := map[int32]graph.Node{} // by block
	kept := slices.DeleteFunc(slices.Clone(proposed), func(l Link) bool {
		block := after.place[l.U]
		if _, dropped := firstEnd[block]; dropped || !after.isExposed(block) {
			return false
		}
		firstEnd[block] = l.U
		return true
	})
	if len(kept) == len(proposed) {
		return proposed[:len(proposed)/2]
	}

	for v, block := range after.place {
		if end, dropped := firstEnd[block]; dropped {
			team[v] = end
		}
	}
	return kept
}

// checkNodes tries the failure of each node in the network with the plan's links. What can still be
// cut off must be just what can be with all candidates. It lists those weak places in the plan.
func (t task) checkNodes(plan *Plan) error {
	weaknesses, count, harm, err := t.nodeWeaknessesWith(plan.Links)
	if err != nil || count == 0 {
		return err
	}
	if t.Candidates == nil {
		return errFailedCheck
	}
	_, leastCount, leastHarm, err := t.nodeWeaknessesWith(t.Candidates)
	if err != nil {
		return err
	}
	if count != leastCount || harm != leastHarm {
		return errFailedCheck
	}
	plan.Unmet = count
	plan.Remaining = weaknesses
	return nil
}

// nodeWeaknessesWith returns the first few parts that are apart and critical nodes. It also counts them
// all, and adds up the nodes that the critical ones cut off.
func (t task) nodeWeaknessesWith(links []Link) (first []Weakness, count, harm int, err error) {
	network, err := t.with(links)
	if err != nil {
		return nil, 0, 0, err
	}
	network.Loads = nil
	supply, err := resilience.NewSupply(network)
	if err != nil {
		return nil, 0, 0, err
	}

	for _, side := range partsApart(network) {
		first = append(first, Weakness{Side: side})
	}
	count = len(first)
	for _, scenario := range supply.WorstSingles(resilience.OfNodes, 0) {
		if slices.Equal(scenario.Nodes, t.Sources) {
			continue
		}
		count++
		harm += scenario.Size
		if len(first) < mostRemaining {
			first = append(first, Weakness{Side: scenario.Lost(), Critical: scenario.Nodes})
		}
	}
	return first[:min(len(first), mostRemaining)], count, harm, nil
}

// partsApart returns the components that have no source. Without sources it returns all but the largest.
func partsApart(network graph.Network) [][]graph.Node {
	component, count := network.Links.Components()
	parts := sets.Members(component, count)
	for _, source := range network.Sources {
		parts[component[source]] = nil
	}
	slices.SortStableFunc(parts, func(a, b []graph.Node) int { return len(b) - len(a) })
	if len(network.Sources) == 0 {
		return parts[1:]
	}
	return slices.DeleteFunc(parts, func(part []graph.Node) bool { return part == nil })
}
