package connector

import (
	"context"
	"slices"

	"ghsync/internal/bolt"
	"ghsync/internal/fault"
	"ghsync/internal/statement"
)

// nodeRow is one node as the database describes it.
type nodeRow struct {
	id int64
	// degree counts the relationships of the selected types that start at the node.
	degree  int64
	name    string
	caption string
	// named is false if the node's key is missing, or is neither text nor an integer.
	named bool
	// labels are read only for the nodes of a user's query.
	labels []string
}

func (n nodeRow) lacksName() bool { return !n.named }

// scanNodes returns the ids of the nodes that have a selected label and pass the user's predicate.
func (db *Database) scanNodes(ctx context.Context, s statement.Subgraph) ([]int64, error) {
	return bolt.ScanCounted(ctx, db, statement.CountNodes(s.Labels), s.ScanNodes)
}

// fetchNodes reads the nodes with the given ids, and leaves out any that no longer exist.
// It returns them in the order of their names, and refuses a name that is missing or repeated.
func (db *Database) fetchNodes(ctx context.Context, s statement.Subgraph, ids []int64) ([]nodeRow, error) {
	source := nodeSource(s)
	nodes, err := source.Fetch(ctx, db, ids)
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(nodes, nodeRow.lacksName); i >= 0 {
		return nil, fault.Inputf("the node with id %d has no text or integer under --key %s: "+
			"set it, leave the node out, or show names with --display instead", nodes[i].id, s.Key)
	}
	sortByName(nodes)

	// A node that was deleted and made anew during the read may be there twice.
	// So nodes that share a name get a second look.
	if twins := idsOfTwins(nodes); len(twins) > 0 {
		again, err := source.Fetch(ctx, db, twins)
		if err != nil {
			return nil, err
		}
		again = slices.DeleteFunc(again, nodeRow.lacksName)
		nodes = append(withoutIDs(nodes, twins), again...)
		sortByName(nodes)
	}

	if err := checkUniqueNames(nodes, s.Key); err != nil {
		return nil, err
	}
	return nodes, nil
}

// nodeSource says how to read the nodes of a selection by their ids.
func nodeSource(s statement.Subgraph) bolt.Table[nodeRow] {
	nameColumn := statement.NodeIDs
	if s.Key != "" {
		nameColumn = statement.NodeKeys
	}
	return bolt.Table[nodeRow]{
		Statement: s.FetchNodes,
		Decode: func(r bolt.Record, i int) nodeRow {
			name, named := bolt.Name(r.Item(nameColumn, i))
			return nodeRow{
				id:      bolt.As[int64](r.Item(statement.NodeIDs, i)),
				degree:  bolt.As[int64](r.Item(statement.NodeDegrees, i)),
				name:    name,
				caption: bolt.As[string](r.Item(statement.NodeCaptions, i)),
				named:   named,
				labels:  bolt.ListOf[string](r.Item(statement.NodeLabels, i)),
			}
		},
		Suspect: func(n nodeRow) bool {
			lacksLabels := s.Query != "" && n.labels == nil
			return n.lacksName() || lacksLabels
		},
	}
}

func sortByName(nodes []nodeRow) {
	names := make([]string, len(nodes))
	for v := range nodes {
		names[v] = nodes[v].name
	}
	order := orderNodes(1, names)
	copy(nodes, inOrder(nodes, order))
}

// idsOfTwins returns, in rising order, the ids of the nodes that share their name with another.
// The nodes must be sorted by name.
func idsOfTwins(nodes []nodeRow) []int64 {
	var twins []int64
	for v := 1; v < len(nodes); v++ {
		if nodes[v].name == nodes[v-1].name {
			twins = append(twins, nodes[v-1].id, nodes[v].id)
		}
	}
	slices.Sort(twins)
	return slices.Compact(twins)
}

// withoutIDs removes the nodes that have any of the ids, which must be sorted.
func withoutIDs(nodes []nodeRow, ids []int64) []nodeRow {
	return slices.DeleteFunc(nodes, func(n nodeRow) bool {
		_, found := slices.BinarySearch(ids, n.id)
		return found
	})
}

// checkUniqueNames refuses two nodes of one name. The nodes must be sorted by name.
func checkUniqueNames(nodes []nodeRow, key string) error {
	for v := 1; v < len(nodes); v++ {
		a := &nodes[v-1]
		b := &nodes[v]
		if a.name == b.name {
			return fault.Inputf("the nodes with ids %d and %d both have %s = %q: "+
				"--key must name each node uniquely, while --display takes names that repeat",
				min(a.id, b.id), max(a.id, b.id), key, a.name)
		}
	}
	return nil
}
