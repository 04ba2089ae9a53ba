package writeback

import (
	"fmt"

	"ghsync/internal/stablehash"
	"ghsync/solver/graph"
)

// digests identify the graph that each part depends on. The tree depends only on the sum of the
// windows, and the other parts on each window too.
//
// A digest goes by the nodes' ids, so that other names for the nodes change nothing. It adds up
// hashes, so that the order of nodes and edges does not matter.
func (r *Result) digests() [numParts]string {
	if r.digested == r.Family.Sum {
		return r.knownDigests
	}

	ofSum := r.hashSum()
	ofFamily := ofSum + r.hashWindows()
	r.digested = r.Family.Sum
	r.knownDigests = [numParts]string{
		treePart:    fmt.Sprintf("%016x", ofSum),
		clusterPart: fmt.Sprintf("%016x", ofFamily),
		cactusPart:  fmt.Sprintf("%016x", ofFamily),
	}
	return r.knownDigests
}

// forgetDigests lets the caller use the result again, with other ids or windows.
func (r *Result) forgetDigests() {
	r.digested = nil
}

func (r *Result) hashSum() uint64 {
	const saltOfSum = 1

	hash := uint64(r.Family.Scale.Decimals)
	for _, id := range r.IDs {
		hash += stablehash.Mix(^uint64(id))
	}
	for e := range r.Family.Sum.Edges() {
		hash += r.hashEdge(e, saltOfSum)
	}
	return hash
}

func (r *Result) hashWindows() uint64 {
	var hash uint64
	for _, window := range r.Family.Windows {
		salt := stablehash.String(window.Label)
		for _, e := range window.Edges {
			hash += r.hashEdge(e, salt)
		}
	}
	return hash
}

// hashEdge gives the same hash for both directions of an edge, and another for each salt.
func (r *Result) hashEdge(e graph.Edge, salt uint64) uint64 {
	u := uint64(r.IDs[e.U])
	v := uint64(r.IDs[e.V])

	hash := stablehash.Mix(salt + min(u, v))
	hash = stablehash.Mix(hash + max(u, v))
	return stablehash.Mix(hash + uint64(e.Weight))
}

// mayBeOf reports whether a part was computed from r's graph. Format 1 has no digests, so there
// it only reports whether the part is complete and the graph has the counts that it had.
func (j Job) mayBeOf(p part, r *Result) bool {
	if j.digests[p] != "" {
		return j.digests[p] == r.digests()[p]
	}
	if *j.state(p) != Complete || !j.sameSize(r.Counts) {
		return false
	}

	_, components := r.Family.Sum.Components()
	return j.Components == components
}
