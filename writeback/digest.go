package writeback

import (
	"fmt"

	"ghsync/internal/stablehash"
	"ghsync/solver/graph"
)

// digests identify a graph. They add up hashes, so the order of nodes and edges does not matter.
type digests struct {
	// ofPart identifies all that a part depends on. It goes by the nodes' ids, so a part stays
	// right under other names. The tree depends on the sum of the windows, the clusters and the
	// cactus on each window too, and the supply on the links and the sources.
	ofPart [numParts]string
	// ofNames identifies the name of each node.
	ofNames string
}

// noGraph is the digest of a part that can no longer be right for any graph.
const noGraph = "none"

func (r *Result) digests() digests {
	if r.digested == r.Family.Sum {
		return r.knownDigests
	}

	ofSum := r.hashSum()
	ofFamily := ofSum + r.hashWindows()
	r.digested = r.Family.Sum
	r.knownDigests = digests{
		ofPart: [numParts]string{
			treePart:    hex(ofSum),
			clusterPart: hex(ofFamily),
			cactusPart:  hex(ofFamily),
			supplyPart:  hex(ofSum + r.hashNetwork()),
		},
		ofNames: hex(r.hashNames()),
	}
	return r.knownDigests
}

func hex(hash uint64) string {
	return fmt.Sprintf("%016x", hash)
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

func (r *Result) hashNetwork() uint64 {
	const saltOfLinks = 2
	const saltOfSources = 3
	if len(r.Network.Sources) == 0 {
		return 0
	}

	var hash uint64
	for _, source := range r.Network.Sources {
		hash += r.hashEdge(graph.Edge{U: source, V: source}, saltOfSources)
	}
	for e := range r.Network.Links.Edges() {
		hash += r.hashEdge(e, saltOfLinks)
	}
	return hash
}

func (r *Result) hashNames() uint64 {
	var hash uint64
	for v, id := range r.IDs {
		name := r.Family.Sum.Name(graph.Node(v))
		hash += stablehash.Mix(stablehash.String(name) + stablehash.Mix(uint64(id)))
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
		return j.digests[p] == r.digests().ofPart[p]
	}
	if *j.state(p) != Complete || !j.sameSize(r.Counts) {
		return false
	}

	_, components := r.Family.Sum.Components()
	return j.Components == components
}
