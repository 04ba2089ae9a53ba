package writeback

import (
	"fmt"
	"hash/fnv"

	"ghsync/internal/statement"
)

// checksums say what a job's complete tree and clusters should add up to. The server works
// them out in one pass, which is several times quicker than reading the parts back.
// The cactus has no checksum.
type checksums struct {
	statement.Checksum
	marks    [numParts]int64 // of each part's properties on the user's nodes
	edges    int64           // of the tree's relationships
	measures int64           // of the clusters' records
}

// The positions in the list that the job stores.
const (
	decimalsAt = iota
	treeMarksAt
	clusterMarksAt
	edgesAt
	measuresAt
	numChecksums
)

func (c checksums) encode() []int64 {
	return []int64{
		decimalsAt:     int64(c.Decimals),
		treeMarksAt:    c.marks[treePart],
		clusterMarksAt: c.marks[clusterPart],
		edgesAt:        c.edges,
		measuresAt:     c.measures,
	}
}

// decodeChecksums undoes [checksums.encode]. A list of another length gives zeros.
func decodeChecksums(list []int64) checksums {
	var c checksums
	if len(list) != numChecksums {
		return c
	}

	c.Decimals = int(list[decimalsAt])
	c.marks[treePart] = list[treeMarksAt]
	c.marks[clusterPart] = list[clusterMarksAt]
	c.edges = list[edgesAt]
	c.measures = list[measuresAt]
	return c
}

// sumOfRecords is the checksum of records. There are few enough of them to be read back, so
// this sum has no twin in Cypher.
func sumOfRecords(all []properties, keys recordKeys) int64 {
	var sum int64
	for _, record := range all {
		hash := fnv.New64a()
		for _, key := range keys.all() {
			fmt.Fprintf(hash, "%#v;", record[key])
		}
		sum += int64(hash.Sum64())
	}
	return sum
}
