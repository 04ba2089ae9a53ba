package shrink

import (
	"math"

	"ghsync/solver/graph"
	"ghsync/solver/internal/adjacency"
	"ghsync/solver/internal/sets"
)

// Scan is a pass over a graph in maximum adjacency order.
type Scan struct {
	// Order holds all nodes, and its first Prefix of them are the side of the
	// lightest cut that the pass saw, which weighs Lightest.
	Order    []graph.Node
	Prefix   int
	Lightest int64

	queue adjacency.Queue
}

// JoinInseparable joins ends of edges that no cut lighter than limit parts
// (Nagamochi, Ono and Ibaraki, 1994). If no degree is below limit it joins some.
func (s *Scan) JoinInseparable(g *Graph, limit int64, joined sets.Forest) {
	s.Order = s.Order[:0]
	s.Lightest = math.MaxInt64
	s.queue.Reset(g.NumNodes(), 0, limit)
	var cut int64
	var unseen graph.Node // all nodes below it are visited
	for len(s.Order) < g.NumNodes() {
		u, ok := s.queue.Next()
		if !ok { // on to the next component
			for s.queue.Visited(unseen) {
				unseen++
			}
			s.queue.Attach(unseen, 0)
			continue
		}
		s.Order = append(s.Order, u)
		cut += g.Degree[u] - 2*s.queue.Attachment(u)
		if cut < s.Lightest && len(s.Order) < g.NumNodes() {
			s.Lightest = cut
			s.Prefix = len(s.Order)
		}
		heads, weights := g.Neighbors(u)
		for i, v := range heads {
			if s.queue.Visited(v) {
				continue
			}
			attachment := s.queue.Attach(v, weights[i])
			if attachment >= limit {
				joined.Join(u, v)
			}
		}
	}
}

// JoinDominated applies the rules of Padberg and Rinaldi (1990), which keep some cut
// lighter than limit if there is one, given that no degree is below limit. They join
// the ends of an edge that is half of one end's degree, and two neighbours whose edge
// and paths through common neighbours together carry the limit.
func JoinDominated(g *Graph, limit int64, joined sets.Forest) {
	touched := make([]bool, g.NumNodes())
	for u := range graph.Node(g.NumNodes()) {
		heads, weights := g.Neighbors(u)
		for i := 0; i < len(heads) && !touched[u]; i++ {
			if weights[i] >= g.Degree[u]-weights[i] {
				touched[u] = true
				touched[heads[i]] = true
				joined.Join(heads[i], u)
			}
		}
	}
	JoinByTriangles(g, limit, joined)
}

// JoinByTriangles applies the last of those rules. It tests each node once, so that it takes linear time.
func JoinByTriangles(g *Graph, limit int64, joined sets.Forest) {
	tested := make([]bool, g.NumNodes())
	toU := make([]int64, g.NumNodes())
	for u := range graph.Node(g.NumNodes()) {
		if tested[u] {
			continue
		}
		heads, weights := g.Neighbors(u)
		for i, v := range heads {
			toU[v] = weights[i]
		}
		tested[u] = true
		for i, v := range heads {
			if tested[v] {
				continue
			}
			tested[v] = true
			carried := weights[i]
			common, toV := g.Neighbors(v)
			for j := 0; j < len(common) && carried < limit; j++ {
				carried += min(toV[j], toU[common[j]])
			}
			if carried >= limit {
				joined.Join(u, v)
			}
		}
		for _, v := range heads {
			toU[v] = 0
		}
	}
}

// Kernel contracts g, as far as that is quick, but keeps every cut lighter than limit.
func Kernel(g *Graph, limit int64) (kernel *Graph, history History) {
	var scan Scan
	for shrinking := true; shrinking && g.NumNodes() > 1; {
		joined := sets.New(g.NumNodes())
		scan.JoinInseparable(g, limit, joined)
		into, count := joined.Number()
		shrinking = 20*count < 19*g.NumNodes()
		g = g.Contract(into, count)
		history = append(history, into)
	}
	return g, history
}
