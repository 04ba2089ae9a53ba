package writeback

import (
	"ghsync/internal/statement"
	"ghsync/solver/graph"
)

// part is one of the three parts of a result. Each has a state of its own, and can be written
// without the others.
type part int

const (
	treePart part = iota
	clusterPart
	cactusPart
	numParts
)

// layout says how a part is stored.
type layout struct {
	// columns are the part's properties on the user's nodes, which are called its marks.
	columns statement.Columns
	// flag chooses the base name of those properties.
	flag string

	// These are the keys of the part's properties on the job's own node.
	stateKey  string // its State
	nameKey   string // the base name of its marks
	markedKey string // how many nodes have its marks
	digestKey string // the digest of the graph that it was computed from
}

var layouts = [numParts]layout{
	treePart: {
		columns:   statement.TreeColumns,
		flag:      "--tree-property",
		stateKey:  "treeState",
		nameKey:   "treeProperty",
		markedKey: "treeNodes",
		digestKey: "treeGraph",
	},
	clusterPart: {
		columns:   statement.ClusterColumns,
		flag:      "--cluster-property",
		stateKey:  "clusterState",
		nameKey:   "clusterProperty",
		markedKey: "clusteredNodes",
		digestKey: "clusterGraph",
	},
	cactusPart: {
		columns:   statement.CactusColumns,
		flag:      "--cactus-property",
		stateKey:  "cactusState",
		nameKey:   "cactusProperty",
		markedKey: "cactusNodes",
		digestKey: "cactusGraph",
	},
}

// treeRelFlag chooses the type of a tree's relationships.
const treeRelFlag = "--tree-rel"

// row has a node's value for each column of a part. A nil value means that the node should not
// have that property.
type row = []any

// rowSource returns the row that a node should hold.
type rowSource func(graph.Node) row
