package compare

import (
	"encoding/binary"
	"encoding/json"
	"slices"

	"ghsync/internal/stablehash"
	"ghsync/job/drift"
	"ghsync/solver/graph"
	"ghsync/solver/resilience"
)

const (
	// sideSampleSize is how many nodes of a bottleneck's side are remembered.
	sideSampleSize = 32
	// restSampleSize is how many other nodes of its component are remembered.
	restSampleSize = 8
)

// Snapshot is what a job remembers of its worst bottlenecks. It takes about 12 kB as JSON.
//
// A side is remembered by a sample of its nodes, not by an edge of the tree. So it is recognised in
// another tree, after nodes have come and gone, and after some ids have passed to other nodes.
type Snapshot struct {
	// Graph is a hash of the names and edges. One graph may have several cut trees, and the
	// differences between those are no drift.
	Graph   uint64    `json:"graph,string"`
	Leading []watched `json:"leading"`
	// Next is the load of the first bottleneck that found no room, if there was one.
	// A bottleneck with no higher load may have been there unseen.
	Next *load `json:"next,omitempty"`
}

// watched is a remembered bottleneck.
type watched struct {
	drift.Bottleneck
	// Inside is the hash of the name of [resilience.Link.Inside].
	Inside uint64 `json:"inside,string"`
	Side   sample `json:"side"`
	Rest   sample `json:"rest"`
}

// TakeSnapshot returns the snapshot for the next sync to compare with, or nil without a tree.
func TakeSnapshot(now Now) *Snapshot {
	if now.Ranking == nil {
		return nil
	}
	hashes := hashNames(now.Sum)
	snapshot := &Snapshot{Graph: hashGraph(now.Family, hashes), Leading: []watched{}}
	for i, link := range leading(now.Ranking, mostListed+1) {
		if i == mostListed {
			snapshot.Next = &load{Value: json.Number(now.Scale.Format(link.Value)), Size: link.Size}
			break
		}
		side := now.Ranking.Side(link)
		component := now.Ranking.Component(link.Inside)
		always := func(graph.Node) bool { return true }
		outsideSide := func(v graph.Node) bool { return !now.Ranking.Holds(link, v) }
		snapshot.Leading = append(snapshot.Leading, watched{
			Bottleneck: now.describeCut(link.Value, side),
			Inside:     hashes[link.Inside],
			Side:       drawSample(side, hashes, sideSampleSize, always),
			Rest:       drawSample(component, hashes, restSampleSize, outsideSide),
		})
	}
	return snapshot
}

// leading returns the worst bottlenecks that cut off more than one node.
// Single nodes come and go every day, and would drown the rest.
func leading(ranking *resilience.Ranking, count int) (links []resilience.Link) {
	for _, link := range ranking.Links {
		if len(links) == count {
			break
		}
		if link.Size > 1 {
			links = append(links, link)
		}
	}
	return links
}

// sample holds the smallest hashes of the names in a set of nodes. That is a bottom-k sketch.
type sample []byte

const bytesPerHash = 8

func (s sample) size() int { return len(s) / bytesPerHash }

func (s sample) hashes() []uint64 {
	hashes := make([]uint64, s.size())
	for i := range hashes {
		hashes[i] = binary.BigEndian.Uint64(s[i*bytesPerHash:])
	}
	return hashes
}

// drawSample samples up to size of the nodes that are eligible.
func drawSample(nodes []graph.Node, hashes []uint64, size int, eligible func(graph.Node) bool) (s sample) {
	var smallest []uint64 // in rising order
	for _, v := range nodes {
		hash := hashes[v]
		hasPlace := len(smallest) < size || hash < smallest[size-1]
		if !hasPlace || !eligible(v) {
			continue
		}
		place, _ := slices.BinarySearch(smallest, hash)
		smallest = slices.Insert(smallest, place, hash)
		smallest = smallest[:min(len(smallest), size)]
	}
	for _, hash := range smallest {
		s = binary.BigEndian.AppendUint64(s, hash)
	}
	return s
}

// hashNames is part of the stored format: with other hashes, no old side would be recognised.
func hashNames(g *graph.Graph) []uint64 {
	hashes := make([]uint64, g.NumNodes())
	for v := range graph.Node(g.NumNodes()) {
		hashes[v] = stablehash.Mix(stablehash.String(g.Name(v)))
	}
	return hashes
}

// hashGraph adds up a hash of each edge, so the order of the nodes does not matter.
func hashGraph(f graph.Family, hashes []uint64) uint64 {
	sum := uint64(f.Scale.Decimals)
	for edge := range f.Sum.Edges() {
		ends := stablehash.Mix(hashes[edge.U] + hashes[edge.V])
		sum += stablehash.Mix(ends + uint64(edge.Weight))
	}
	return sum
}
