package simcut

import (
	"context"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/sets"
	"ghsync/solver/internal/shrink"
)

// kernel is a family in which nodes are merged that no cut worth finding parts.
type kernel struct {
	windows []window
	members [][]graph.Node // per node, the graph's nodes that it stands for
}

// kernel contracts the family, round after round. The result means nothing if ctx has ended.
func (s *search) kernel(ctx context.Context) kernel {
	// Another round is worth its cost only if the last left less than this of the nodes.
	const mostPercentLeft = 95

	windows := slices.Clone(s.windows)
	nodeOf := sets.New(s.n)
	count := s.n
	var scan shrink.Scan
	for count > 1 {
		joined := sets.New(count)
		for _, w := range windows {
			if len(w.edges) > 0 && ctx.Err() == nil {
				s.joinInseparable(&scan, w, joined)
			}
		}

		into, left := joined.Number()
		for v, now := range nodeOf {
			nodeOf[v] = into[now]
		}
		for t, w := range windows {
			windows[t].edges = contractEdges(w.edges, into, left)
		}

		stalled := 100*int64(left) >= mostPercentLeft*int64(count)
		count = left
		if stalled {
			break
		}
	}
	return kernel{windows: windows, members: sets.Members(nodeOf, count)}
}

// joinInseparable joins nodes that one window connects too well for a cut worth finding.
func (s *search) joinInseparable(scan *shrink.Scan, w window, joined sets.Forest) {
	g, nodes := activeGraph(w.edges)
	tooHeavy := s.best.heaviest(w.minimum, s.ties) + 1
	inWindow := sets.New(len(nodes))
	scan.JoinInseparable(g, tooHeavy, inWindow)

	for i, v := range nodes {
		representative := nodes[inWindow.Find(int32(i))]
		joined.Join(representative, v)
	}
}

// contractEdges moves the ends of edges to their contracted nodes, and merges parallel edges.
func contractEdges(edges []graph.Edge, into []graph.Node, count int) []graph.Edge {
	contracted := make([]graph.Edge, len(edges))
	for i, e := range edges {
		contracted[i] = graph.Edge{U: into[e.U], V: into[e.V], Weight: e.Weight}
	}
	return graph.Merge(count, contracted, graph.Sum)
}

// sizeOf counts the graph's nodes in a side of the kernel.
func (k kernel) sizeOf(inside []bool) (size int) {
	for v, members := range k.members {
		if inside[v] {
			size += len(members)
		}
	}
	return size
}

// offerKernel offers a cut of the kernel, whose side holds size nodes of the graph.
func (s *search) offerKernel(k kernel, ratio Ratio, inside []bool, size int) {
	s.offer(ratio, size, func() (side []graph.Node) {
		for v, members := range k.members {
			if inside[v] {
				side = append(side, members...)
			}
		}
		return side
	})
}
