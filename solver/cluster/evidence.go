package cluster

import "math"

// model is the degree-corrected planted partition model with a rate per group (Zhang and
// Peixoto, 2020), fitted to one graph.
type model struct {
	volume float64 // of all nodes
	nodes  float64 // those with an edge
	// dispersion is the weight that counts as one observation: the mean square of the
	// edges' weights over their mean. So no unit of weight makes a graph more certain.
	dispersion float64
	// count is the weight of the lightest edge if the weights are whole numbers, and else
	// the dispersion. Taken as one observation, it has each repeated contact add evidence.
	count float64
}

func newModel(f *flat, whole bool) model {
	m := model{count: math.Inf(1)}
	var squares float64
	for v, volume := range f.volume {
		m.volume, m.nodes = m.volume+volume, m.nodes+float64(f.holds[v])
	}
	for _, a := range f.arcs {
		squares += float64(a.weight) * float64(a.weight)
		if float64(a.weight) < m.count {
			m.count = float64(a.weight)
		}
	}
	if m.volume == 0 {
		return model{1, 1, 1, 1}
	}
	if m.dispersion = squares / m.volume; !whole {
		m.count = m.dispersion
	}
	return m
}

// evidence is what a partition says of a graph.
type evidence struct {
	// saving is by how many nats it shortens the graph's description, beside one group.
	saving float64
	// byCounts is the saving if every count is an observation of its own.
	byCounts float64
	// cost is that of naming the groups, which both savings have been charged.
	cost float64
	// entropy is that of a node's group: the logarithm of their effective number.
	entropy float64
	groups  int
}

// evidence weighs labels on the graph or a contraction of it. The saving
// is the log-likelihood ratio, less the cost of naming the groups' members and rates.
func (m model) evidence(f *flat, labels []int32, workers crew) (e evidence) {
	type group struct{ volume, cut, nodes float64 }
	g := compact(labels)
	groups, cuts := make([]group, g.count), make([]float32, f.size())
	workers.ranges(f.size(), func(from, to int32) {
		for v := from; v < to; v++ {
			var cut float64
			for _, a := range f.arcsOf(v) {
				if g.of[a.head] != g.of[v] {
					cut += float64(a.weight)
				}
			}
			cuts[v] = float32(cut)
		}
	})
	for v, i := range g.of {
		groups[i] = group{groups[i].volume + f.volume[v], groups[i].cut + float64(cuts[v]), groups[i].nodes + float64(f.holds[v])}
	}
	var likelihood, between, expected float64
	e.cost = logFactorial(m.nodes)
	for _, each := range groups {
		if each.nodes == 0 {
			continue
		}
		likelihood += logRatio(each.volume-each.cut, each.volume*each.volume/m.volume)
		between, expected = between+each.cut, expected+each.volume*(1-each.volume/m.volume)
		e.cost -= logFactorial(each.nodes)
		e.entropy -= each.nodes / m.nodes * math.Log(each.nodes/m.nodes)
		e.groups++
	}
	if e.groups < 2 {
		return evidence{groups: e.groups}
	}
	if likelihood += logRatio(between, expected); between >= expected {
		likelihood = 0 // such groups, as in a shattered star, shun their own members
	}
	others, edges := float64(e.groups-1), m.volume/m.dispersion/2
	e.cost += logChoose(m.nodes-1, others) - logFactorial(others+1) + logChoose(edges+others, others)/2
	e.saving, e.byCounts = likelihood/m.dispersion/2-e.cost, likelihood/m.count/2-e.cost
	return e
}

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

func logChoose(n, k float64) float64 { return logFactorial(n) - logFactorial(k) - logFactorial(n-k) }
