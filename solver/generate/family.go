package generate

import (
	"cmp"
	"errors"
	"slices"
	"strconv"

	"ghsync/solver/graph"
)

var familyKinds = []Kind{
	newKind("drifting-cactus", "a cactus-graph, and then a few edits per window", (*maker).driftingCactus),
	newKind("drifting-random", "a random graph, and then a few edits per window", (*maker).driftingRandom),
	newKind("same-cactus", "graphs of one cactus, with the nodes in about the same places", (*maker).sameCactus),
	newKind("shuffled-cactus", "graphs of one cactus, with the nodes in other places each time",
		(*maker).shuffledCactus),
	newKind("unrelated", "random graphs that share only their nodes", (*maker).unrelated),
	newKind("burst", "four teams, two of them tied by heavy traffic in the last window only", (*maker).burst),
	newKind("planted", "equal groups, with a share of the edges between them", plantDefault("planted")),
	newKind("switching", "planted groups, in which some nodes change groups halfway", plantDefault("switching")),
}

// FamilyKinds lists the kinds of [Family].
func FamilyKinds() []Kind { return slices.Clone(familyKinds) }

// Family returns windows of the named kind, whose nodes are named and shuffled as in [Graph].
func Family(kind string, opts Options) (f graph.Family, err error) {
	chosen, err := findKind(familyKinds, kind)
	if err != nil {
		return f, err
	}
	m, err := newFamilyMaker(opts)
	if err != nil {
		return f, err
	}
	chosen.make(m)
	f, _, err = m.family()
	return f, err
}

func newFamilyMaker(opts Options) (*maker, error) {
	m, err := newMaker(opts)
	if err != nil {
		return nil, err
	}
	m.windowCount = cmp.Or(opts.Windows, defaultWindows)
	m.edits = cmp.Or(opts.Edits, defaultEdits)
	most := 2 * maxEdges / m.n / m.degree
	if m.windowCount < 0 || m.edits < 0 || m.windowCount > most || m.edits > most {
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
		renumber(edges, number)
		m.windows[t] = graph.Merge(m.n, edges, graph.Sum)
		f.Windows = append(f.Windows, graph.Window{Label: strconv.Itoa(t), Edges: m.windows[t]})
	}
	f.Sum, err = graph.New(numbers(m.n), slices.Concat(m.windows...))
	return f, number, err
}

// endWindow makes a window of the edges so far, and starts the next one with no edges.
func (m *maker) endWindow() {
	m.windows = append(m.windows, m.edges)
	m.edges = nil
}

func (m *maker) driftingCactus() {
	m.cactusGraph()
	m.drift()
}

func (m *maker) driftingRandom() {
	m.random()
	m.drift()
}

// drift makes the edges so far the first window. Each later window is a few random edits away.
func (m *maker) drift() {
	for range m.windowCount {
		m.windows = append(m.windows, slices.Clone(m.edges))
		for range m.edits {
			m.edit()
		}
	}
}

// edit adds a random edge, or removes one.
func (m *maker) edit() {
	if m.rng.IntN(2) == 0 || len(m.edges) < 2 {
		m.addRandom(1, 0, m.n, one)
		return
	}
	i := m.rng.IntN(len(m.edges))
	m.edges = slices.Delete(m.edges, i, i+1)
}

func (m *maker) sameCactus() {
	shape := m.randomShape(m.shapeNodes(), m.connectivity)
	for range m.windowCount {
		m.realise(shape, m.shapeNodes())
		m.endWindow()
	}
}

func (m *maker) shuffledCactus() {
	shape := m.randomShape(m.shapeNodes(), m.connectivity)
	for range m.windowCount {
		m.realise(shape, m.shapeNodes())
		m.shuffleNodes()
		m.endWindow()
	}
}

func (m *maker) unrelated() {
	for range m.windowCount {
		m.random()
		m.shuffleNodes()
		m.endWindow()
	}
}

// burst lays four teams out in a row. In each window, one edge joins the first two teams, and two
// edges join the other neighbours. The last window adds a burst of edges between the first two.
func (m *maker) burst() {
	const teams = 4
	first := func(team int) int { return team * m.n / teams }
	size := func(team int) int { return first(team+1) - first(team) }
	member := func(team int) int { return first(team) + m.rng.IntN(max(1, size(team))) }

	for t := range m.windowCount {
		for team := range teams {
			m.addCluster(first(team), size(team))
			for range min(team, 2) {
				m.add(member(team-1), member(team), 1)
			}
		}
		if t == m.windowCount-1 {
			for range m.n * m.degree / 2 {
				m.add(member(0), member(1), 1)
			}
		}
		m.endWindow()
	}
}
