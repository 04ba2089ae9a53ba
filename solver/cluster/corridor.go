package cluster

import (
	"math"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/internal/flow"
)

// A corridor is the nodes of two clusters that lie nearest to their boundary. Its network has
// two terminals, which stand for the rest of the clusters. The corridor's nodes follow them.
const (
	source    = 0
	sink      = 1
	terminals = 2
)

// sideVolume returns the volume of the cluster on one side of a boundary.
func (r *flowRefiner) sideVolume(b boundary, side int) float64 {
	return r.clusters[b.sides[side]].volume
}

// width returns the volume that a corridor may take from one side.
func (r *flowRefiner) width(b boundary, side int) float64 {
	const (
		perCutWeight = 24  // This keeps the work in proportion to the cut.
		ofCluster    = 0.4 // Most of a cluster stays with its terminal, so the cluster cannot vanish.
	)
	return min(perCutWeight*b.weight, ofCluster*r.sideVolume(b, side))
}

// cost estimates the arcs in a corridor.
func (r *flowRefiner) cost(b boundary) int {
	volume := r.width(b, source) + r.width(b, sink)
	cutEdges := float64(len(b.nodes) / 2)
	return len(b.nodes) + int(volume/b.weight*cutEdges)
}

// improve returns the nodes that a minimum cut of the corridor puts on the other side of a
// boundary. It returns nil unless moving them raises the modularity.
func (r *flowRefiner) improve(b boundary) []int32 {
	nodes := r.corridor(b)
	if len(nodes) == 0 {
		return nil
	}

	sides := r.minimumCut(b, nodes)
	moves, gain := r.movesTo(sides, b, nodes)
	for _, v := range nodes {
		r.local[v] = 0
	}

	if gain <= tolerance*b.weight {
		return nil
	}
	return moves
}

// corridor numbers the nodes nearest to a boundary, breadth first, and returns them.
func (r *flowRefiner) corridor(b boundary) (nodes []int32) {
	allowance := [terminals]float64{source: r.width(b, source), sink: r.width(b, sink)}
	add := func(v int32) {
		side := b.sideOf(r.labels[v])
		if side != none && r.local[v] == 0 && r.volume[v] <= allowance[side] {
			allowance[side] -= r.volume[v]
			r.local[v] = int32(terminals + len(nodes))
			nodes = append(nodes, v)
		}
	}

	for _, v := range b.nodes {
		add(v)
	}
	for i := 0; i < len(nodes); i++ {
		for _, a := range r.arcsOf(nodes[i]) {
			add(a.head)
		}
	}
	return nodes
}

// minimumCut returns source or sink for each node of a corridor's network.
func (r *flowRefiner) minimumCut(b boundary, nodes []int32) []int32 {
	size := terminals + len(nodes)
	net := flow.NewNetwork(size, r.network(b, nodes))
	net.AddSink(sink)
	_, sourceSide := new(flow.Solver).Cut(net, source)

	sides := slices.Repeat([]int32{sink}, size)
	for _, v := range sourceSide {
		sides[v] = source
	}
	return sides
}

// capacityUnit returns the weight that a capacity of 1 stands for. Flows need whole numbers.
func (r *flowRefiner) capacityUnit(b boundary) float64 {
	// All capacities together come to about so many units. That is precise, and far from overflow.
	const totalCapacity = 1 << 40

	volume := r.width(b, source) + r.width(b, sink)
	strongestPull := max(1, r.gamma*r.sideVolume(b, source), r.gamma*r.sideVolume(b, sink))
	return volume * strongestPull / totalCapacity
}

// network returns a corridor's edges. Modularity also rewards equal volumes. To the first
// order, that reward is an edge that pulls each node to the lighter cluster's terminal.
func (r *flowRefiner) network(b boundary, nodes []int32) (edges []graph.Edge) {
	unit := r.capacityUnit(b)
	link := func(u, v int32, weight float64) {
		if capacity := int64(weight / unit); capacity > 0 {
			edges = append(edges, graph.Edge{U: u, V: v, Weight: capacity})
		}
	}

	pull := r.gamma * (r.sideVolume(b, source) - r.sideVolume(b, sink))
	lighter := sink
	if pull < 0 {
		lighter = source
	}

	for _, v := range nodes {
		var toTerminal [terminals]float64
		toTerminal[lighter] = math.Abs(pull) * r.volume[v]
		for _, a := range r.arcsOf(v) {
			side := b.sideOf(r.labels[a.head])
			if side == none {
				continue
			}
			if r.local[a.head] == 0 {
				toTerminal[side] += float64(a.weight)
			} else if v < a.head {
				link(r.local[v], r.local[a.head], float64(a.weight))
			}
		}

		// Every cut crosses one of the two edges, so only their difference counts.
		link(r.local[v], source, toTerminal[source]-toTerminal[sink])
		link(r.local[v], sink, toTerminal[sink]-toTerminal[source])
	}
	return edges
}

// movesTo returns the nodes of a corridor that must move to be on the given sides,
// and the modularity that those moves gain.
func (r *flowRefiner) movesTo(sides []int32, b boundary, nodes []int32) (moves []int32, gain float64) {
	isMoved := func(v int32) bool {
		local := r.local[v]
		return local != 0 && b.sides[sides[local]] != r.labels[v]
	}

	var lightened float64 // by how much the cut gets lighter
	var shifted float64   // the volume that goes from the source's cluster to the sink's
	for _, v := range nodes {
		if !isMoved(v) {
			continue
		}
		moves = append(moves, v)
		if sides[r.local[v]] == sink {
			shifted += r.volume[v]
		} else {
			shifted -= r.volume[v]
		}

		for _, a := range r.arcsOf(v) {
			if b.sideOf(r.labels[a.head]) == none || isMoved(a.head) {
				continue
			}
			if r.labels[a.head] == r.labels[v] {
				lightened -= float64(a.weight)
			} else {
				lightened += float64(a.weight)
			}
		}
	}

	imbalance := r.sideVolume(b, source) - r.sideVolume(b, sink)
	return moves, lightened + r.gamma*shifted*(imbalance-shifted)
}
