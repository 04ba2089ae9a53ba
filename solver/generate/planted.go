package generate

import (
	"errors"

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
	case !(p.Mixing >= 0 && p.Mixing <= 1 && p.Switching >= 0 && p.Switching <= 1):
		return f, nil, nil, errors.New("the shares of mixing and switching must lie between 0 and 1")
	}
	before, after := m.plant(p)
	f, number, err := m.family()
	first, last = make([]int32, m.n), make([]int32, m.n)
	for v, name := range number {
		first[name], last[name] = before[v], after[v]
	}
	return f, first, last, err
}

func plantDefault(kind string) func(*maker) {
	return func(m *maker) {
		p, _ := DefaultPlanting(kind)
		p.Groups = min(p.Groups, m.n)
		m.plant(p)
	}
}

// plant draws the windows, and returns the groups before and after the switch.
func (m *maker) plant(p Planting) (before, after []int32) {
	before, after = make([]int32, m.n), make([]int32, m.n)
	for v := range before {
		before[v] = int32(v % p.Groups)
		if after[v] = before[v]; v < int(p.Switching*float64(m.n)) && p.Groups > 1 && m.count > 1 {
			after[v] = int32((v + 1 + m.rng.IntN(p.Groups-1)) % p.Groups)
		}
	}
	for t := range m.count {
		if 2*t < m.count {
			m.addPlanted(before, p)
		} else {
			m.addPlanted(after, p)
		}
		m.endWindow()
	}
	return before, after
}

func (m *maker) addPlanted(group []int32, p Planting) {
	members := make([][]int, p.Groups)
	for v, g := range group {
		members[g] = append(members[g], v)
	}
	for range m.n * m.degree / 2 {
		u := m.rng.IntN(m.n)
		own := members[group[u]]
		v := own[m.rng.IntN(len(own))]
		if len(own) < m.n && m.rng.Float64() < p.Mixing {
			for group[v] == group[u] {
				v = m.rng.IntN(m.n)
			}
		}
		m.add(u, v, 1)
	}
}
