package writeback

import (
	"ghsync/internal/statement"
	"ghsync/solver/graph"
)

// This file describes what a job stores, together with the columns in package statement. The code
// that reads, writes, checks and removes a result follows that description, and names no property
// itself. So whatever is added here is written, checked, repaired and removed.

// part is the tree, the clusters, the cactus or the supply of a result. Each has a state of its own.
type part int

const (
	treePart part = iota
	clusterPart
	cactusPart
	supplyPart
	numParts
)

// layout says how a part is stored. It can have data in three places: as marks, which are
// properties on the user's nodes; as relationships between those nodes; and as records, which are
// nodes of the job's own.
type layout struct {
	// name is what messages call the part.
	name string
	// flag chooses the base name of the marks.
	flag string

	columns statement.Columns
	// mayHaveEdges says that the part can have relationships.
	mayHaveEdges bool
	// records has no label if the part has no records.
	records recordLayout

	// keyPrefix starts the keys of the part's properties on the job's own node.
	keyPrefix string
	// markedKey is the key that says how many nodes have the part's marks.
	markedKey string
}

var layouts = [numParts]layout{
	treePart: {
		name:         "cut tree",
		flag:         "--tree-property",
		columns:      statement.TreeColumns,
		mayHaveEdges: true,
		keyPrefix:    "tree",
		markedKey:    "treeNodes",
	},
	clusterPart: {
		name:    "clustering",
		flag:    "--cluster-property",
		columns: statement.ClusterColumns,
		records: recordLayout{
			label:  statement.ClusterLabel,
			weight: "minCut",
			others: []string{"size", "windows", "conductance"},
		},
		keyPrefix: "cluster",
		markedKey: "clusteredNodes",
	},
	cactusPart: {
		name:    "cactus",
		flag:    "--cactus-property",
		columns: statement.CactusColumns,
		records: recordLayout{
			label:  statement.CycleLabel,
			weight: "value",
			others: []string{"window", "places"},
		},
		keyPrefix: "cactus",
		markedKey: "cactusNodes",
	},
	supplyPart: {
		name:      "supply",
		flag:      "--tree-property",
		columns:   statement.SupplyColumns,
		keyPrefix: "supply",
		markedKey: "supplyNodes",
	},
}

// treeRelFlag chooses the type of a tree's relationships.
const treeRelFlag = "--tree-rel"

// The keys of a part's State, of the base name of its marks, of the digest of its graph, and of its seal.
func (l layout) stateKey() string  { return l.keyPrefix + "State" }
func (l layout) nameKey() string   { return l.keyPrefix + "Property" }
func (l layout) digestKey() string { return l.keyPrefix + "Graph" }
func (l layout) sealKey() string   { return l.keyPrefix + "Seal" }

// content is what a part should hold in each of the three places. The zero value is nothing.
type content struct {
	// rowOf gives the marks of each node of the result.
	rowOf rowSource
	// edges run from a child U to its parent V.
	edges   []graph.Edge
	records []properties
}

// row has a node's value for each column of a part. A nil value means that the node should not
// have that property.
type row = []any

// rowSource returns the row that a node should hold.
type rowSource func(graph.Node) row

// contentOf returns what a part of a result is stored as. It keeps the stored numbers of nodes
// and components where it can.
func (s *Stored) contentOf(p part, r *Result) content {
	switch p {
	case treePart:
		return s.treeContent(r)
	case clusterPart:
		return content{rowOf: clusterRows(r.Clusters), records: clusterRecords(s.job.Name, r)}
	case cactusPart:
		return content{rowOf: r.Cacti.rows(len(r.IDs)), records: r.Cacti.records(s.job.Name, r.Family.Scale)}
	default:
		return content{rowOf: s.supplyRows(r)}
	}
}
