package resilience

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"ghsync/internal/team"
	"ghsync/solver/graph"
	"ghsync/solver/resilience/internal/sparse"
)

const (
	// A cut is notable if it holds at least this share of the load per weight of the worst known cut.
	// The search does not look for other cuts, and so it ends soon where the tree's are hard to beat.
	notableShare = 0.25
	// Each component gets the first trials. It gets the further trials, times the effort, if those
	// have found a notable cut beyond the tree, or if the caller asks for more effort.
	firstTrials   = 2
	furtherTrials = 4
	// improvedTreeCuts is how many of the tree's worst cuts are moved about to make them sparser.
	improvedTreeCuts = 8
	// mostComponents, times the effort, limits the components that are searched.
	mostComponents = 16
	// In a component of fewer nodes, the tree holds every cut.
	fewestNodes = 3
)

// harvest is what the search beyond the tree has found.
type harvest struct {
	// sparse holds cuts by weight, and light holds cuts of few links.
	sparse, light []candidate

	trials, unsearched int
}

// explore searches for sparse cuts by weight, and for cuts of few links. The two terrains are the
// same if each link weighs 1, and one search then finds both kinds.
func explore(ctx context.Context, byWeight, byLinks *terrain, treeCuts []Link, opts SearchOptions) harvest {
	forWeight := explorer{terrain: byWeight, opts: opts}
	for _, l := range treeCuts[:min(len(treeCuts), improvedTreeCuts)] {
		forWeight.toImprove = append(forWeight.toImprove, byWeight.treeCut(l.Inside))
	}
	if len(treeCuts) > 0 {
		forWeight.aims.Floor = notableShare * forWeight.toImprove[0].sparsity()
	}
	if byWeight.loads == nil {
		forWeight.aims.MinSize = int64(opts.MinSize)
	}
	forLinks := &forWeight
	if byLinks != byWeight {
		forLinks = &explorer{terrain: byLinks, opts: opts, aims: sparse.Aims{Floor: math.Inf(1)}}
	}
	forLinks.aims.TradeOff = mostLinks
	forLinks.toGrow = byLinks.largestLightTreeCuts()

	explorers := slices.Compact([]*explorer{&forWeight, forLinks})
	progress := &progress{report: opts.Progress}
	for _, e := range explorers {
		e.chooseComponents()
		progress.total += len(e.roots) * e.trialsPerComponent()
	}
	trials := 0
	for _, e := range explorers {
		e.run(ctx, progress)
		trials += e.trials
	}
	return harvest{
		sparse:     forWeight.cuts,
		light:      slices.Concat(forLinks.toGrow, forLinks.grown, forLinks.cuts),
		trials:     trials,
		unsearched: forWeight.unsearched,
	}
}

// explorer searches one terrain.
type explorer struct {
	*terrain
	opts SearchOptions
	aims sparse.Aims
	// toImprove holds cuts of the tree to make sparser, and toGrow holds some to make larger.
	toImprove, toGrow []candidate

	// roots holds the root of each component to search.
	roots      []graph.Node
	unsearched int

	cuts, grown []candidate
	trials      int
}

func (e *explorer) trialsPerComponent() int { return firstTrials + furtherTrials*e.opts.Effort }

// chooseComponents chooses the components that might hold the sparsest cuts. No cut of a component
// holds more than half of its load, or weighs less than its lightest tree edge.
func (e *explorer) chooseComponents() {
	type component struct {
		root  graph.Node
		bound float64
	}
	f := &e.forest
	var notable []component
	heaviest := none
	for root := range f.roots() {
		if !e.canBeCutOff(root) || f.size[root] < fewestNodes {
			continue
		}
		if heaviest == none || f.loadBelow(root) > f.loadBelow(heaviest) {
			heaviest = root
		}
		bound := float64(f.loadBelow(root)/2) / float64(f.lightestBelow(root))
		if bound > e.aims.Floor {
			notable = append(notable, component{root: root, bound: bound})
		}
	}

	slices.SortStableFunc(notable, func(a, b component) int { return cmp.Compare(b.bound, a.bound) })
	chosen := min(len(notable), mostComponents*e.opts.Effort)
	for _, c := range notable[:chosen] {
		e.roots = append(e.roots, c.root)
	}
	e.unsearched = len(notable) - chosen
	if e.aims.TradeOff > 0 && heaviest != none && !slices.Contains(e.roots, heaviest) {
		e.roots = append(e.roots, heaviest)
	}
}

func (e *explorer) run(ctx context.Context, progress *progress) {
	components := sparse.ComponentsOf(e.graph, e.loads)
	for _, root := range e.roots {
		if ctx.Err() != nil {
			return
		}
		search := components.Search(root, e.opts.Seed, team.Workers(e.opts.Workers))
		e.searchComponent(ctx, search, root, progress)
	}
}

func (e *explorer) searchComponent(ctx context.Context, search *sparse.Search, root graph.Node, progress *progress) {
	trialDone := func() { progress.advance(1) }
	cuts := search.Round(ctx, 0, firstTrials, e.aims, trialDone)
	goesOn := e.opts.Effort > 1 || search.IsSmall() || slices.ContainsFunc(cuts, e.isNews)
	e.raiseFloor(cuts)
	if goesOn {
		cuts = append(cuts, search.Round(ctx, firstTrials, e.trialsPerComponent(), e.aims, trialDone)...)
		e.trials += e.trialsPerComponent()
	} else {
		progress.advance(e.trialsPerComponent() - firstTrials)
		e.trials += firstTrials
	}

	e.toImprove = slices.DeleteFunc(e.toImprove, func(c candidate) bool { return c.sparsity() < e.aims.Floor })
	cuts = append(cuts, search.Improve(ctx, e.sidesIn(root, e.toImprove), e.aims)...)
	e.cuts = appendCuts(e.cuts, cuts)
	e.grown = appendCuts(e.grown, search.Grow(ctx, e.sidesIn(root, e.toGrow), e.aims.TradeOff))
}

// raiseFloor stops the search for cuts that are no longer notable beside the given ones.
func (e *explorer) raiseFloor(cuts []sparse.Cut) {
	for _, cut := range cuts {
		if len(cut.Side) >= e.opts.MinSize {
			e.aims.Floor = max(e.aims.Floor, notableShare*float64(cut.Size)/float64(cut.Weight))
		}
	}
}

func appendCuts(candidates []candidate, cuts []sparse.Cut) []candidate {
	for _, cut := range cuts {
		candidates = append(candidates, candidate{side: cut.Side, load: cut.Size, weight: cut.Weight})
	}
	return candidates
}

// sidesIn returns the sides of the cuts that lie in one component.
func (e *explorer) sidesIn(root graph.Node, cuts []candidate) (sides [][]graph.Node) {
	for _, cut := range cuts {
		if e.forest.root[cut.side[0]] == root {
			sides = append(sides, cut.side)
		}
	}
	return sides
}

// isNews reports whether a cut shows something that the tree does not know.
// That takes a cut that is heavier than each tree edge across it.
func (e *explorer) isNews(cut sparse.Cut) bool {
	isNotable := float64(cut.Size)/float64(cut.Weight) >= e.aims.Floor
	isForTradeOffAlone := math.IsInf(e.aims.Floor, 1)
	if !isNotable && !isForTradeOffAlone {
		return false
	}
	_, _, isMinimum := e.forest.pairWithMinimum(slices.Sorted(slices.Values(cut.Side)), cut.Weight)
	return !isMinimum
}

// progress counts trials for several goroutines.
type progress struct {
	report func(done, total int)

	mutex       sync.Mutex
	done, total int
}

func (p *progress) advance(trials int) {
	if p.report == nil {
		return
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.done += trials
	p.report(p.done, p.total)
}
