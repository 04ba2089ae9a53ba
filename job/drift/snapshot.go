package drift

import (
	"encoding/binary"
	"encoding/json"
	"slices"

	"ghsync/solver/graph"
	"ghsync/solver/resilience"
)

// The numbers of nodes in the sample of a side, and of the rest of its component.
const sideSample, restSample = 32, 8

// Snapshot is what a job remembers of its leading bottlenecks, in about 12 kB of JSON. A side
// is remembered by a sample of its nodes, not by a tree edge, so it is recognised in another
// tree, after nodes came and went, and when some of its ids have passed to other nodes.
type Snapshot struct {
	// Graph is a hash of the names and edges. One graph may have several cut trees, whose
	// differences are no drift.
	Graph   uint64    `json:"graph,string"`
	Leading []watched `json:"leading"`
	// Next is the first bottleneck that found no room, if any. Whatever ranks no higher
	// may have been there unseen.
	Next *load `json:"next,omitempty"`
}

// load is how many nodes hang on how much weight.
type load struct {
	Value json.Number `json:"value"`
	Size  int         `json:"size"`
}

type watched struct {
	Bottleneck
	// Inside is the hash of the name of [resilience.Link.Inside].
	Inside uint64 `json:"inside,string"`
	Side   sample `json:"side"`
	Rest   sample `json:"rest"`
}

// sample holds the smallest hashes of a set's names (a bottom-k sketch), in 8 bytes each.
type sample []byte

func (s sample) hashes() (hashes []uint64) {
	for ; len(s) >= 8; s = s[8:] {
		hashes = append(hashes, binary.BigEndian.Uint64(s))
	}
	return hashes
}

// Take returns the snapshot for the next sync to compare with, or nil without a tree.
func Take(now Now) *Snapshot {
	if now.Ranking == nil {
		return nil
	}
	hashes := hashNames(now.Sum)
	s := &Snapshot{Graph: hashGraph(now.Family, hashes), Leading: []watched{}}
	for _, l := range leading(now.Ranking, listed+1) {
		if len(s.Leading) == listed {
			s.Next = &load{json.Number(now.Scale.Format(l.Value)), l.Size}
			break
		}
		side := now.Ranking.Side(l)
		s.Leading = append(s.Leading, watched{
			Bottleneck: now.describe(l.Value, side), Inside: hashes[l.Inside],
			Side: draw(side, hashes, sideSample, func(graph.Node) bool { return true }),
			Rest: draw(now.Ranking.Component(l.Inside), hashes, restSample, func(v graph.Node) bool { return !now.Ranking.Holds(l, v) }),
		})
	}
	return s
}

// leading returns the first bottlenecks that are more than one node's own links. Leaves
// come and go every day, and would drown the rest.
func leading(r *resilience.Ranking, count int) (links []resilience.Link) {
	for i := 0; i < len(r.Links) && len(links) < count; i++ {
		if r.Links[i].Size > 1 {
			links = append(links, r.Links[i])
		}
	}
	return links
}

// draw samples those of the nodes that keep accepts.
func draw(nodes []graph.Node, hashes []uint64, count int, keep func(graph.Node) bool) (s sample) {
	var least []uint64
	for _, v := range nodes {
		if h := hashes[v]; (len(least) < count || h < least[count-1]) && keep(v) {
			at, _ := slices.BinarySearch(least, h)
			least = slices.Insert(least, at, h)[:min(len(least)+1, count)]
		}
	}
	for _, h := range least {
		s = binary.BigEndian.AppendUint64(s, h)
	}
	return s
}

// hashNames is part of the stored format: with other hashes, no old side is recognised.
func hashNames(g *graph.Graph) []uint64 {
	hashes := make([]uint64, g.NumNodes())
	for v := range hashes {
		h := uint64(0xcbf29ce484222325) // FNV-1a, which hash/fnv offers only for bytes
		for _, b := range []byte(g.Name(graph.Node(v))) {
			h = (h ^ uint64(b)) * 0x100000001b3
		}
		hashes[v] = mix(h)
	}
	return hashes
}

// mix is the finaliser of SplitMix64.
func mix(h uint64) uint64 {
	h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>27) * 0x94d049bb133111eb
	return h ^ h>>31
}

// hashGraph does not depend on the order of the nodes.
func hashGraph(f graph.Family, hashes []uint64) uint64 {
	sum := uint64(f.Scale.Decimals)
	for e := range f.Sum.Edges() {
		sum += mix(mix(hashes[e.U]+hashes[e.V]) + uint64(e.Weight))
	}
	return sum
}
