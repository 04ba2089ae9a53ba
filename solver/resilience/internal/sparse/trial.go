package sparse

import (
	"context"
	"math/rand/v2"
	"slices"
)

const (
	// pairsPerTrial is how many pairs of nodes a trial runs a cutter between.
	pairsPerTrial = 3
	// trialPasses limits each cutter's work, in passes over the coarse level's arcs.
	trialPasses = 150
	// cutsPerTrial is how many cuts a trial refines for their sparsity.
	cutsPerTrial = 2
	// coarseSlack is how many times sparser a coarse cut may yet become through refinement.
	coarseSlack = 2
)

// coarsestArcs lists the sizes to which the trials coarsen, in turn. A small level shows the large
// shape of a graph. A large one still shows single light links, such as bridges over a river.
var coarsestArcs = []int{16_000, 1_000, 4_000, 2_000}

// trial coarsens the base level at random, cuts the coarse level, and refines the best cuts back
// to the base level.
func (s *Search) trial(ctx context.Context, number int, aims Aims) []*split {
	rng := rand.New(rand.NewPCG(s.seed, uint64(number)))
	coarse := s.base.coarsenTo(coarsestArcs[number%len(coarsestArcs)], rng)

	var pool []*split
	for pair := range pairsPerTrial {
		if ctx.Err() != nil {
			return nil
		}
		farApart := pair == 0
		pool = append(pool, cutBetweenPair(coarse, farApart, rng, aims)...)
	}

	r := newRefiner(s.base.nodes())
	for l := coarse; ; l = l.finer {
		pool = append(pool, sparsestGroup(l, aims)...)
		pool = aims.shortlist(pool, cutsPerTrial)
		for _, cut := range pool {
			r.refine(ctx, cut)
		}
		if l == s.base {
			return pool
		}
		for _, cut := range pool {
			cut.project()
		}
	}
}

// cutBetweenPair runs a cutter between two random nodes. It returns the sparsest cut that the cutter
// passes, and each that is light enough for the trade-off.
func cutBetweenPair(l *level, farApart bool, rng *rand.Rand, aims Aims) (cuts []*split) {
	source, sink := l.choosePair(farApart, rng)
	position, _ := l.distancesFrom(source)
	fromSink, _ := l.distancesFrom(sink)
	for v := range position {
		position[v] -= fromSink[v]
	}

	c := newCutter(networkOf(l), source, sink, position)
	maxWeight := max(aims.TradeOff, heaviestWith(aims.Floor/coarseSlack, l.total))
	stages := c.run(maxWeight, trialPasses*l.arcs())
	if len(stages) == 0 {
		return nil
	}

	sparse := aims.sparseGoal()
	sparsest := stages[0]
	for _, stage := range stages {
		if sparse.score(stage.measure) > sparse.score(sparsest.measure) {
			sparsest = stage
		}
		if stage.weight <= aims.TradeOff {
			cuts = append(cuts, newSplit(l, c.sideOf(stage), goal{maxWeight: stage.weight}))
		}
	}
	return append(cuts, newSplit(l, c.sideOf(sparsest), sparse))
}

// choosePair returns two different nodes. A node with more than half of the total size is on the
// larger side of every cut, so that node is always one of the two.
func (l *level) choosePair(farApart bool, rng *rand.Rand) (source, sink int32) {
	source = rng.Int32N(int32(l.nodes()))
	sink = rng.Int32N(int32(l.nodes()))
	if farApart {
		_, source = l.distancesFrom(source)
	}
	if largest := slices.Max(l.size); largest > l.total-largest {
		source = int32(slices.Index(l.size, largest))
	}
	if farApart || source == sink {
		_, sink = l.distancesFrom(source)
	}
	return source, sink
}

// distancesFrom returns each node's number of steps from a start, and a node that lies farthest.
func (l *level) distancesFrom(start int32) (distance []int32, farthest int32) {
	distance = slices.Repeat([]int32{none}, l.nodes())
	distance[start] = 0
	queue := append(make([]int32, 0, l.nodes()), start)
	for i := 0; i < len(queue); i++ {
		u := queue[i]
		heads, _ := l.neighbours(u)
		for _, v := range heads {
			if distance[v] == none {
				distance[v] = distance[u] + 1
				queue = append(queue, v)
			}
		}
	}
	return distance, queue[len(queue)-1]
}

// sparsestGroup returns the cut around the sparsest single node of a level, if it is worth refining.
// That finds a small group, which a cutter between random nodes is likely to miss.
func sparsestGroup(l *level, aims Aims) []*split {
	sparse := aims.sparseGoal()
	best := none
	bestScore := aims.Floor / coarseSlack
	for v := range int32(l.nodes()) {
		var degree int64
		_, weights := l.neighbours(v)
		for _, weight := range weights {
			degree += weight
		}
		score := sparse.score(measureOf(degree, l.size[v], l.total))
		if score > bestScore {
			best = v
			bestScore = score
		}
	}
	if best == none {
		return nil
	}
	return []*split{newSplit(l, []int32{best}, sparse)}
}
