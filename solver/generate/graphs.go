package generate

import (
	"math"

	"ghsync/solver/graph"
)

// simplify leaves one unit edge per pair.
func (m *maker) simplify() {
	m.edges = graph.Merge(m.n, m.edges, func(_, _ int64) int64 { return 1 })
}

// addTree joins count nodes from first on by a random tree.
func (m *maker) addTree(first, count int, weight func() int64) {
	for v := 1; v < count; v++ {
		m.add(first+v, first+m.rng.IntN(v), weight())
	}
}

// addRandom adds edges between random pairs of count nodes from first on.
func (m *maker) addRandom(edges, first, count int, weight func() int64) {
	for range edges {
		m.add(first+m.rng.IntN(count), first+m.rng.IntN(count), weight())
	}
}

// one is the weight of a unit edge.
func one() int64 { return 1 }

// upTo returns a source of random weights from 1 to limit.
func (m *maker) upTo(limit int64) func() int64 {
	return func() int64 { return 1 + m.rng.Int64N(limit) }
}

// addCluster connects count nodes from first on by random unit edges, at the maker's mean degree.
func (m *maker) addCluster(first, count int) {
	m.addTree(first, count, one)
	m.addRandom(count*(m.degree-2)/2, first, count, one)
}

func (m *maker) random() {
	m.addCluster(0, m.n)
	m.simplify()
}

// powerLaw follows Barabási and Albert: a new node links to the ends of random edges.
func (m *maker) powerLaw() {
	m.add(0, 1, 1)
	for v := 2; v < m.n; v++ {
		before := len(m.edges)
		for range m.degree / 2 {
			e := pick(m.rng, m.edges[:before])
			end := pick(m.rng, []graph.Node{e.U, e.V})
			m.add(v, int(end), 1)
		}
	}
	m.simplify()
}

func (m *maker) path() {
	for v := 1; v < m.n; v++ {
		m.add(v-1, v, 1)
	}
}

// addRing links each node to the one that is step places on.
func (m *maker) addRing(step int, weight func(v int) int64) {
	for v := range m.n {
		m.add(v, (v+step)%m.n, weight(v))
	}
}

func (m *maker) ring() { m.addRing(1, func(int) int64 { return 1 }) }

func (m *maker) risingRing() { m.addRing(1, func(v int) int64 { return int64(v + 1) }) }

func (m *maker) ringWithChords() {
	m.addRing(1, func(int) int64 { return 1000 })
	m.addRandom(m.n/2, 0, m.n, m.upTo(10))
}

// doubleCycle hides one minimum cut, of 2000, among very many that are nearly as light.
// It crosses two opposite ring edges that are lighter by 3. At each of their four ends, the
// light edge that leads away from the cut makes up for that, so no degree gives it away.
func (m *maker) doubleCycle() {
	half := m.n / 2
	isCut := func(v int) bool { return v%m.n == 0 || v%m.n == half }
	m.addRing(1, func(v int) int64 {
		if isCut(v) {
			return 997
		}
		return 1000
	})
	m.addRing(3, func(v int) int64 {
		if isCut(v+3) || isCut(v+m.n-1) {
			return 4
		}
		return 1
	})
}

// treeSeeded links pairs that a tree with capacities still connects, and charges
// each link to the lightest tree edge between them. Grau draws a pair from a whole
// component; here it is the ends of a random walk, which takes linear time.
func (m *maker) treeSeeded() {
	// A tree edge has the number of its lower end.
	type treeArc struct{ to, edge int }
	arcs := make([][]treeArc, m.n)
	capacity := make([]int, m.n)

	// A parent is one of the few nodes just before its child, which makes the tree deep.
	const parentChoices = 8
	for v := 1; v < m.n; v++ {
		parent := v - 1 - m.rng.IntN(min(v, parentChoices))
		arcs[v] = append(arcs[v], treeArc{to: parent, edge: v})
		arcs[parent] = append(arcs[parent], treeArc{to: v, edge: v})
		capacity[v] = m.rng.IntN(m.degree)
		m.add(v, parent, 1)
	}

	// walk returns where a random walk ends, and the lightest tree edge that it has met.
	walk := func(start int) (end, lightest int) {
		end = start
		lightest = start
		steps := 1 + m.rng.IntN(4*m.degree)
		for range steps {
			a := pick(m.rng, arcs[end])
			if capacity[a.edge] <= 0 {
				continue
			}
			end = a.to
			if capacity[a.edge] < capacity[lightest] {
				lightest = a.edge
			}
		}
		return end, lightest
	}
	for _, start := range m.rng.Perm(m.n) {
		for capacity[start] > 0 {
			end, lightest := walk(start)
			capacity[lightest]--
			m.add(start, end, 1)
		}
	}
	m.simplify()
}

// eachGridEdge lays count places out in rows of the given width, and visits each pair of neighbours.
func eachGridEdge(count, width int, visit func(u, v int)) {
	for v := range count {
		if v%width > 0 {
			visit(v-1, v)
		}
		if v >= width {
			visit(v-width, v)
		}
	}
}

func squareWidth(count int) int { return int(math.Ceil(math.Sqrt(float64(count)))) }

func (m *maker) clusterGrid() {
	const size = 25
	clusters := (m.n + size - 1) / size
	sizeOf := func(c int) int { return min(size, m.n-c*size) }
	member := func(c int) int { return c*size + m.rng.IntN(sizeOf(c)) }

	for c := range clusters {
		m.addCluster(c*size, sizeOf(c))
	}
	eachGridEdge(clusters, squareWidth(clusters), func(a, b int) {
		for range 1 + m.rng.IntN(3) {
			m.add(member(a), member(b), 1)
		}
	})
	m.simplify()
}

func (m *maker) uniformGrid() {
	weight := m.upTo(100)
	eachGridEdge(m.n, squareWidth(m.n), func(u, v int) { m.add(u, v, weight()) })
}

func (m *maker) lognormalGrid() {
	const median, sigma = 100, 2
	eachGridEdge(m.n, squareWidth(m.n), func(u, v int) {
		weight := median * math.Exp(sigma*m.rng.NormFloat64())
		m.add(u, v, 1+int64(weight))
	})
}

func (m *maker) risingLadder() {
	eachGridEdge(m.n, 2, func(u, v int) { m.add(u, v, int64(u/2+1)) })
}

func (m *maker) heavyTree() {
	m.addTree(0, m.n, m.upTo(10_000))
	m.addRandom(m.n*(m.degree-2)/2, 0, m.n, m.upTo(10))
}
