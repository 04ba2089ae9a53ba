package cluster

import (
	"math"

	"ghsync/internal/team"
)

// model is the degree-corrected planted partition model with a rate per group (Zhang and
// Peixoto, 2020), fitted to one graph. It judges a partition by how briefly the partition
// lets the graph be described. Lengths are in nats, the unit of the natural logarithm.
type model struct {
	// volume is that of all nodes.
	volume float64
	// nodes counts the nodes that have an edge.
	nodes float64
	// dispersion is the weight that counts as one observation. It is the mean square of the
	// edges' weights over their mean. So no unit of weight makes a graph more certain.
	dispersion float64
	// count is the weight of the lightest edge if the weights are whole numbers, and else the
	// dispersion. If it is taken as one observation, each repeated contact adds evidence.
	count float64
}

func newModel(f *flat, wholeWeights bool) model {
	var m model
	for v, volume := range f.volume {
		m.volume += volume
		m.nodes += float64(f.holds[v])
	}
	if m.volume == 0 {
		return model{volume: 1, nodes: 1, dispersion: 1, count: 1}
	}

	var squares float64
	lightest := math.Inf(1)
	for _, a := range f.arcs {
		weight := float64(a.weight)
		squares += weight * weight
		if weight < lightest {
			lightest = weight
		}
	}

	m.dispersion = squares / m.volume
	m.count = m.dispersion
	if wholeWeights {
		m.count = lightest
	}
	return m
}

// evidence is what a partition says of a graph.
type evidence struct {
	// saving is by how much the partition shortens the graph's description, compared to one group.
	saving float64
	// byCounts is the saving if every count is an observation of its own.
	byCounts float64
	// cost is the length of naming the groups. It is already taken off both savings.
	cost float64
	// entropy is that of a node's group: the logarithm of the effective number of groups.
	entropy float64
	// leaving is the share of the weight that lies between the groups.
	leaving float64
	// groups counts the groups that have an edge.
	groups int
}

// evidence weighs labels on the graph or a contraction of it. The saving
// is the log-likelihood ratio, less the cost of naming the groups' members and rates.
func (m model) evidence(f *flat, labels []int32, workers team.Seats) evidence {
	var likelihood, between, expectedBetween float64
	e := evidence{cost: logFactorial(m.nodes)}
	for _, group := range f.groupTotals(compact(labels), workers) {
		if group.nodes == 0 {
			continue
		}
		inside := group.volume - group.cut
		expectedInside := group.volume * group.volume / m.volume
		likelihood += logRatio(inside, expectedInside)
		between += group.cut
		expectedBetween += group.volume * (1 - group.volume/m.volume)

		share := group.nodes / m.nodes
		e.entropy -= share * math.Log(share)
		e.cost -= logFactorial(group.nodes)
		e.groups++
	}
	if e.groups < 2 {
		return evidence{groups: e.groups}
	}

	likelihood += logRatio(between, expectedBetween)
	if between >= expectedBetween {
		// Groups that shun their own members, as in a shattered star, are no clusters.
		likelihood = 0
	}

	e.leaving = between / m.volume
	e.cost += m.costOfSizesAndRates(e.groups)
	e.saving = likelihood/m.dispersion/2 - e.cost
	e.byCounts = likelihood/m.count/2 - e.cost
	return e
}

// costOfSizesAndRates returns the length of saying how many nodes and edges each group has.
func (m model) costOfSizesAndRates(groups int) float64 {
	borders := float64(groups - 1)
	edges := m.volume / m.dispersion / 2

	sizes := logChoose(m.nodes-1, borders)
	order := logFactorial(borders + 1) // The order of the groups need not be said.
	rates := logChoose(edges+borders, borders) / 2
	return sizes - order + rates
}

// groupTotal is what the model needs to know of a group.
type groupTotal struct {
	volume float64
	cut    float64 // the weight that leaves the group
	nodes  float64 // those with an edge
}

func (f *flat) groupTotals(g grouping, workers team.Seats) []groupTotal {
	leaving := make([]float32, f.size())
	inRanges(workers, f.size(), func(from, to int32) {
		for v := from; v < to; v++ {
			var weight float64
			for _, a := range f.arcsOf(v) {
				if g.of[a.head] != g.of[v] {
					weight += float64(a.weight)
				}
			}
			leaving[v] = float32(weight)
		}
	})

	totals := make([]groupTotal, g.count)
	for v, group := range g.of {
		total := &totals[group]
		total.volume += f.volume[v]
		total.cut += float64(leaving[v])
		total.nodes += float64(f.holds[v])
	}
	return totals
}

// logRatio returns what an observed weight adds to the log-likelihood ratio.
func logRatio(observed, expected float64) float64 {
	if observed <= 0 || expected <= 0 {
		return 0
	}
	return observed * math.Log(observed/expected)
}

func logFactorial(n float64) float64 {
	x, _ := math.Lgamma(n + 1)
	return x
}

// logChoose returns the logarithm of the number of ways to choose k things out of n.
func logChoose(n, k float64) float64 {
	return logFactorial(n) - logFactorial(k) - logFactorial(n-k)
}
