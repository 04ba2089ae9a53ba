package generate

import (
	"errors"
	"slices"

	"ghsync/solver/graph"
)

// Planting describes the groups of [Planted].
type Planting struct {
	// Groups is how many there are, of nearly equal sizes.
	Groups int
	// Mixing is the share of the edges that join two groups.
	Mixing float64
	// Switching is the share of the nodes that change groups halfway through the windows.
	Switching float64
}

// DefaultPlanting returns the groups of the family "planted" or "switching", and false
// for any other.
func DefaultPlanting(kind string) (Planting, bool) {
	p := Planting{Groups: 4, Mixing: 0.1}
	if kind == "switching" {
		p.Switching = 0.1
	}
	return p, kind == "planted" || kind == "switching"
}

// Planted returns windows drawn from a planted partition, each with the mean degree of
// the options, and each node's group in the first window and in the last. Nodes are
// named and shuffled as in [Graph]. A sparse window need not be connected.
func Planted(opts Options, p Planting) (f graph.Family, first, last []int32, err error) {
	m, err := newFamilyMaker(opts)
	switch {
	case err != nil:
		return f, nil, nil, err
	case p.Groups < 1 || p.Groups > m.n:
		return f, nil, nil, errors.New("the number of groups must lie between 1 and the number of nodes")
	case !isShare(p.Mixing) || !isShare(p.Switching):
		return f, nil, nil, errors.New("the shares of mixing and switching must lie between 0 and 1")
	}

	before, after := m.plant(p)
	f, number, err := m.family()
	first = make([]int32, m.n)
	last = make([]int32, m.n)
	for v, shuffled := range number {
		first[shuffled] = before[v]
		last[shuffled] = after[v]
	}
	return f, first, last, err
}

// isShare reports whether x lies between 0 and 1. NaN does not.
func isShare(x float64) bool { return x >= 0 && x <= 1 }

// plantDefault returns the step that makes the family "planted" or "switching".
func plantDefault(kind string) func(*maker) {
	return func(m *maker) {
		p, _ := DefaultPlanting(kind)
		p.Groups = min(p.Groups, m.n)
		m.plant(p)
	}
}

// plant draws the windows, and returns the groups before and after the switch.
func (m *maker) plant(p Planting) (before, after []int32) {
	before = make([]int32, m.n)
	for v := range before {
		before[v] = int32(v % p.Groups)
	}

	after = slices.Clone(before)
	if p.Groups > 1 && m.windowCount > 1 {
		switchers := int(p.Switching * float64(m.n))
		for v := range switchers {
			shift := 1 + m.rng.IntN(p.Groups-1)
			after[v] = int32((v + shift) % p.Groups)
		}
	}

	for t := range m.windowCount {
		if 2*t < m.windowCount {
			m.addPlanted(before, p)
		} else {
			m.addPlanted(after, p)
		}
		m.endWindow()
	}
	return before, after
}

// addPlanted adds the edges of one window, in which node v belongs to group[v].
func (m *maker) addPlanted(group []int32, p Planting) {
	members := make([][]int, p.Groups)
	for v, g := range group {
		members[g] = append(members[g], v)
	}
	for range m.n * m.degree / 2 {
		u := m.rng.IntN(m.n)
		own := members[group[u]]
		v := pick(m.rng, own)
		if len(own) < m.n && m.rng.Float64() < p.Mixing {
			for group[v] == group[u] {
				v = m.rng.IntN(m.n)
			}
		}
		m.add(u, v, 1)
	}
}
