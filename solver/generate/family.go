package generate

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"ghsync/solver/graph"
)

var familyKinds = []Kind{
	{"drifting-cactus", "a cactus-graph, and then a few edits per window", func(m *maker) { m.drift((*maker).cactusGraph) }},
	{"drifting-random", "a random graph, and then a few edits per window", func(m *maker) { m.drift((*maker).random) }},
	{"same-cactus", "graphs of one cactus, with the nodes in about the same places", func(m *maker) { m.ofOneShape(false) }},
	{"shuffled-cactus", "graphs of one cactus, with the nodes in other places each time", func(m *maker) { m.ofOneShape(true) }},
	{"unrelated", "random graphs that share only their nodes", (*maker).unrelated},
	{"burst", "four teams, two of them tied by heavy traffic in the last window only", (*maker).burst},
	{"planted", "equal groups, with a share of the edges between them", plantDefault("planted")},
	{"switching", "planted groups, in which some nodes change groups halfway", plantDefault("switching")},
}

// FamilyKinds lists the kinds of [Family].
func FamilyKinds() []Kind { return slices.Clone(familyKinds) }

// Family returns windows of the named kind, whose nodes are named and shuffled as in [Graph].
func Family(kind string, opts Options) (f graph.Family, err error) {
	i := slices.IndexFunc(familyKinds, func(k Kind) bool { return k.Name == kind })
	if i < 0 {
		return f, fmt.Errorf("there is no family %q", kind)
	}
	m, err := newFamilyMaker(opts)
	if err != nil {
		return f, err
	}
	familyKinds[i].make(m)
	f, _, err = m.family()
	return f, err
}

func newFamilyMaker(opts Options) (*maker, error) {
	m, err := newMaker(opts)
	if err != nil {
		return nil, err
	}
	if m.count, m.edits = cmp.Or(opts.Windows, 5), cmp.Or(opts.Edits, 5); m.count < 0 || m.edits < 0 || max(m.count, m.edits) > 2*maxEdges/m.n/m.degree {
		return nil, errors.New("the numbers of windows and edits must be positive, and not too large")
	}
	return m, nil
}

// family returns the windows with their nodes shuffled, and each node's new number.
func (m *maker) family() (f graph.Family, number []int, err error) {
	if err := m.sizes.failure(); err != nil {
		return f, nil, err
	}
	number = m.rng.Perm(m.n)
	for t, edges := range m.windows {
		shuffle(number, edges)
		m.windows[t] = graph.Merge(m.n, edges, graph.Sum)
		f.Windows = append(f.Windows, graph.Window{Label: strconv.Itoa(t), Edges: m.windows[t]})
	}
	f.Sum, err = graph.New(numbers(m.n), slices.Concat(m.windows...))
	return f, number, err
}

func (m *maker) endWindow() { m.windows, m.edges = append(m.windows, m.edges), nil }

func (m *maker) drift(first func(*maker)) {
	for first(m); len(m.windows) < m.count; {
		m.windows = append(m.windows, slices.Clone(m.edges))
		for range m.edits {
			if m.rng.IntN(2) == 0 || len(m.edges) < 2 {
				m.addRandom(1, 0, m.n, one)
			} else {
				i := m.rng.IntN(len(m.edges))
				m.edges = slices.Delete(m.edges, i, i+1)
			}
		}
	}
}

func (m *maker) ofOneShape(shuffled bool) {
	shape := m.randomShape(m.shapeNodes(), m.connectivity)
	for range m.count {
		if m.realise(shape, m.shapeNodes()); shuffled {
			shuffle(m.rng.Perm(m.n), m.edges)
		}
		m.endWindow()
	}
}

func (m *maker) unrelated() {
	for range m.count {
		m.random()
		shuffle(m.rng.Perm(m.n), m.edges)
		m.endWindow()
	}
}

// burst lays the teams out in a row, with one edge between the first two in each
// window, and two between other neighbours. The last window adds the burst.
func (m *maker) burst() {
	const teams = 4
	first := func(team int) int { return team * m.n / teams }
	member := func(team int) int { return first(team) + m.rng.IntN(max(1, first(team+1)-first(team))) }
	for t := range m.count {
		for team := range teams {
			m.addCluster(first(team), first(team+1)-first(team))
			for range min(team, 2) {
				m.add(member(team-1), member(team), 1)
			}
		}
		for i := 0; t == m.count-1 && i < m.n*m.degree/2; i++ {
			m.add(member(0), member(1), 1)
		}
		m.endWindow()
	}
}
