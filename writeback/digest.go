package writeback

import (
	"fmt"
	"hash/fnv"

	"ghsync/solver/graph"
)

// digests identify the graph that each part depends on: the sum for the tree, and the
// windows too for the others. They go by the nodes' ids, so that naming the nodes otherwise
// changes nothing, and add up hashes, so that their order does not matter.
func (r *Result) digests() [parts]string {
	if r.digested != r.Family.Sum {
		r.digested, r.graphs = r.Family.Sum, r.hashGraphs()
	}
	return r.graphs
}

func (r *Result) hashGraphs() [parts]string {
	hashEdge := func(e graph.Edge, salt uint64) uint64 {
		u, v := uint64(r.IDs[e.U]), uint64(r.IDs[e.V])
		return mix(mix(mix(min(u, v)+salt)+max(u, v)) + uint64(e.Weight))
	}
	sum := uint64(r.Family.Scale.Decimals)
	for _, id := range r.IDs {
		sum += mix(^uint64(id))
	}
	for e := range r.Family.Sum.Edges() {
		sum += hashEdge(e, 1)
	}
	family := sum
	for _, w := range r.Family.Windows {
		label := fnv.New64a()
		_, _ = label.Write([]byte(w.Label)) // a hash takes all
		salt := label.Sum64()
		for _, e := range w.Edges {
			family += hashEdge(e, salt)
		}
	}
	return [parts]string{fmt.Sprintf("%016x", sum), fmt.Sprintf("%016x", family), fmt.Sprintf("%016x", family)}
}

// mayBeOf reports whether a part was computed from a graph or, where format 1 has left that
// open, whether the graph has the size that it had.
func (s *Stored) mayBeOf(part int, r *Result) bool {
	if known := s.job.graphs[part]; known != "" {
		return known == r.digests()[part]
	}
	old, now := s.job.Counts, r.Counts
	if *s.job.states()[part] != Complete || old.Nodes != now.Nodes || old.Edges != now.Edges || old.Windows != now.Windows {
		return false
	}
	_, components := r.Family.Sum.Components()
	return old.Components == components
}
