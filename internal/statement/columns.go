package statement

// Column describes one property that a job puts on the user's nodes.
type Column struct {
	// Suffix follows the base name that the user has chosen. The base "cutTree" and the
	// suffix "Up" give the property cutTreeUp.
	Suffix string
	Kind   Kind
}

// Kind is the type of a stored value.
type Kind uint8

// The kinds of value. Integers and Weights are lists. A Share is a float between 0 and 1.
// A Weight is an integer if all weights of the graph are whole numbers, and else a float.
const (
	Integer Kind = iota
	Integers
	Share
	Weight
	Weights
)

func (k Kind) isList() bool {
	return k == Integers || k == Weights
}

// Fits reports whether a value, as the driver returns it, could be of the kind.
func (k Kind) Fits(value any) bool {
	if k.isList() {
		items, _ := value.([]any)
		if len(items) == 0 {
			return false
		}
		value = items[0]
	}

	switch value.(type) {
	case int64:
		return k != Share
	case float64:
		return k != Integer && k != Integers
	}
	return false
}

// Columns are the properties of one part of a result. Their order is part of the stored
// format: checksums depend on it, and a later format may only add columns at the end.
type Columns []Column

// Signature is the position of each part's first column, which is always a list of integers.
// It is the sign by which a job knows the nodes that it has marked.
const Signature = 0

// The positions in [TreeColumns] and [TreeMarks].
const (
	// TreePlace is the node's place in the tree. Beside relationships, that is the number of
	// the node's component, and then 1 if the node has children or else 0. In a tree of
	// properties, it is the numbers of the node's centroids, which end in the node's own number.
	TreePlace = iota
	// TreeWeights has the lightest edge on the way to each centroid. Its last item is the
	// weight of the edge to the parent. Only a tree of properties has this column.
	TreeWeights
	// TreeUp has the parent's number or -1, then 1 if the node has children or else 0, and
	// then the centroids that describe its subtree. Only a tree of properties has this column.
	TreeUp
	// TreeStrands is how many others the loss of the node strands, if any.
	TreeStrands
	// TreeBottleneck is set if the edge to the parent is among the worst bottlenecks. It has the
	// size of the smaller side, and then 1 if the node is on that side or else 0.
	TreeBottleneck
)

// TreeColumns are the properties of a tree.
var TreeColumns = Columns{
	TreePlace:      {Suffix: "", Kind: Integers},
	TreeWeights:    {Suffix: "Weights", Kind: Weights},
	TreeUp:         {Suffix: "Up", Kind: Integers},
	TreeStrands:    {Suffix: "Strands", Kind: Integer},
	TreeBottleneck: {Suffix: "Bottleneck", Kind: Integers},
}

// The positions in [ClusterColumns] and [ClusterMarks]. Format 1 has only the first two.
const (
	ClusterPath       = iota // the clusters that the node is in, from its component down
	ClusterID                // the node's cluster at the default level
	ClusterCoarse            // its cluster at the coarse level
	ClusterFine              // its cluster at the fine level
	ClusterSteadiness        // the share of its windows that it spends with its own cluster
	ClusterDrift             // the cluster that it drifts to, if any
)

// ClusterColumns are the properties of a clustering.
var ClusterColumns = Columns{
	ClusterPath:       {Suffix: "Path", Kind: Integers},
	ClusterID:         {Suffix: "", Kind: Integer},
	ClusterCoarse:     {Suffix: "Coarse", Kind: Integer},
	ClusterFine:       {Suffix: "Fine", Kind: Integer},
	ClusterSteadiness: {Suffix: "Steadiness", Kind: Share},
	ClusterDrift:      {Suffix: "Drift", Kind: Integer},
}

// CactusPlaces is the one position in [CactusColumns]. It has the node's place in the cactus
// of each window.
const CactusPlaces = 0

// CactusColumns are the properties of the cacti.
var CactusColumns = Columns{
	CactusPlaces: {Suffix: "", Kind: Integers},
}

// The positions in [SupplyColumns] and [SupplyMarks].
const (
	// SupplyPlace is a list of numbers that ends in the node's own. Every selected node has one.
	SupplyPlace = iota
	// SupplyValue is the node's minimum cut to the sources. A source has none.
	SupplyValue
	// SupplyCutsOff is a list of numbers, if the node's failure cuts off any others. Those are
	// the other nodes that have an odd count of these numbers in their [SupplyPlace].
	SupplyCutsOff
	// SupplyRoutes counts the node's routes to the sources that share no link, up to 2.
	SupplyRoutes
)

// SupplyColumns are the properties that say how a node depends on the sources.
var SupplyColumns = Columns{
	SupplyPlace:   {Suffix: "Place", Kind: Integers},
	SupplyValue:   {Suffix: "", Kind: Weight},
	SupplyCutsOff: {Suffix: "CutsOff", Kind: Integers},
	SupplyRoutes:  {Suffix: "Routes", Kind: Integer},
}

// SupplyProperty returns the base name of the supply's properties, which follows from the tree's.
func SupplyProperty(treeProperty string) string {
	return treeProperty + "Supply"
}

// SupplyMarks returns the names of the supply's properties, given the base name of the tree's.
func SupplyMarks(treeProperty string) Marks {
	return SupplyColumns.Named(SupplyProperty(treeProperty))
}

// Named returns the names of the columns' properties under a base name.
func (c Columns) Named(base string) Marks {
	names := make(Marks, len(c))
	for i, column := range c {
		names[i] = base + column.Suffix
	}
	return names
}

// TreeMarks returns the names of a tree's properties.
func TreeMarks(base string) Marks {
	return TreeColumns.Named(base)
}

// ClusterMarks returns the names of a clustering's properties.
func ClusterMarks(base string) Marks {
	return ClusterColumns.Named(base)
}
