package writeback

import (
	"encoding/json"
	"fmt"
	"hash/fnv"
	"slices"

	"ghsync/internal/stablehash"
	"ghsync/internal/statement"
)

// seal says what a part's data should add up to. The job's record has a seal for each part, as JSON.
//
// A seal is worked out in three ways, which agree unless the data has been changed:
//
//   - A plan seals what it is about to write.
//   - [Stored.sealAsFound] seals what has been read back. Verify compares that with the record.
//   - An [Audit] has the server add up the same checksums, which is several times quicker.
type seal struct {
	// Decimals is the number of decimal places in the part's weights.
	Decimals int `json:"decimals,omitempty"`

	Marks   rangeSums `json:"marks,omitempty"`
	Edges   rangeSums `json:"edges,omitempty"` // by the range of each child
	Records int64     `json:"records,omitempty"`

	// Roster adds up a hash of the id of each marked node, and RecordCount counts the records.
	// They show that something of the job's has lost the sign by which the job knows it.
	Roster      int64 `json:"roster,omitempty"`
	RecordCount int   `json:"record_count,omitempty"`

	// Names is the digest of the nodes' names when the part was solved. It is empty for a part
	// that was only sealed as it was found.
	Names string `json:"names,omitempty"`
	// Open says that a write has begun to change the part, so that the sums no longer hold.
	Open bool `json:"open,omitempty"`
}

// sameData reports whether two seals are those of the same data.
func (s *seal) sameData(other *seal) bool {
	return s.Records == other.Records && slices.Equal(s.Marks, other.Marks) && slices.Equal(s.Edges, other.Edges)
}

// holds reports whether there is a seal that the data should match.
func (s *seal) holds() bool {
	return s != nil && !s.Open
}

// opened returns the seal of a part that is being written.
func (s *seal) opened() *seal {
	if s == nil {
		return nil
	}
	open := *s
	open.Open = true
	return &open
}

func (s *seal) checksum() statement.Checksum {
	return statement.Checksum{Decimals: s.Decimals}
}

// encode returns the value that the job stores, which is nil for no seal.
func (s *seal) encode() any {
	if s == nil {
		return nil
	}
	text, _ := json.Marshal(s) // A seal holds nothing that could make this fail.
	return string(text)
}

// decodeSeal returns nil for a text that is no seal.
func decodeSeal(text string) *seal {
	var s *seal
	if json.Unmarshal([]byte(text), &s) != nil {
		return nil
	}
	return s
}

// rangeSums holds a checksum for each range of nodes, up to the last range that has any.
// Two results that agree in a range's sum have the same data there.
type rangeSums []int64

// Range r has the nodes for which id / idsPerRun % numRanges is r. So the seal stays small,
// however large or sparse the ids are.
const (
	idsPerRun = 1024
	numRanges = 256
)

// add takes in the row of the node with an id.
func (sums *rangeSums) add(id int64, hash statement.RowHash) {
	r := int(uint64(id) / idsPerRun % numRanges)
	for len(*sums) <= r {
		*sums = append(*sums, 0)
	}
	(*sums)[r] += hash.At(id)
}

func (sums rangeSums) total() int64 {
	var total int64
	for _, sum := range sums {
		total += sum
	}
	return total
}

// onRoster returns what a node adds to [seal.Roster].
func onRoster(id int64) int64 {
	return int64(stablehash.Mix(uint64(id) + 1))
}

// sumOfRecords is the checksum of records. There are few enough of them to be read back, so
// this sum has no twin in Cypher.
func sumOfRecords(all []properties, layout recordLayout) int64 {
	var sum int64
	for _, record := range all {
		hash := fnv.New64a()
		for _, key := range layout.keys() {
			fmt.Fprintf(hash, "%#v;", record[key])
		}
		sum += int64(hash.Sum64())
	}
	return sum
}

// sealAsFound returns the seal of what has been read of a part.
func (s *Stored) sealAsFound(p part) *seal {
	found := &seal{
		Decimals:    s.job.decimals(p),
		Records:     s.records[p].sum(),
		RecordCount: len(s.records[p].nodes),
	}
	for _, n := range s.marks[p].nodes {
		if n.isSigned() {
			found.Marks.add(n.node, n.hash)
		}
		if n.isOwn() {
			found.Roster += onRoster(n.node)
		}
	}

	if layouts[p].mayHaveEdges && s.job.ownsRel {
		for _, e := range s.Tree {
			isSigned := e.Own && !s.unsignedEdges[e.ID]
			found.Edges.add(e.Child, found.checksum().OfEdge(e.Parent, e.Weight, isSigned))
		}
	}
	return found
}

// decimals returns the number of decimal places in a part's stored weights.
func (j Job) decimals(p part) int {
	if j.seals[p] == nil {
		return j.decimalsInFormat2
	}
	return j.seals[p].Decimals
}

// isAltered reports whether a part has been read, and is not as it was sealed.
func (s *Stored) isAltered(p part) bool {
	sealed := s.job.seals[p]
	return s.isRead[p] && sealed.holds() && !sealed.sameData(s.sealAsFound(p))
}
