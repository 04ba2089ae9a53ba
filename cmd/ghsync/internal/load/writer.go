package load

import (
	"context"
	"fmt"

	"ghsync/connector"
	"ghsync/internal/bolt"
	"ghsync/internal/fault"
	"ghsync/internal/statement"
	"ghsync/job"
	"ghsync/solver/graph"
)

// writer creates the nodes and relationships of a file.
type writer struct {
	links    connector.Links
	subgraph statement.Subgraph
	// ids holds each node's id. The missing nodes get theirs when they are created.
	ids     []int64
	missing []graph.Node
}

// ambiguous stands for the id under a key that several nodes have.
const ambiguous = -1

// findNodes looks for the file's nodes in the database.
func (w *writer) findNodes(ctx context.Context, db bolt.Database) error {
	idOf, err := idsByKey(ctx, db, w.subgraph)
	if err != nil {
		return err
	}

	w.ids = make([]int64, len(w.links.Names))
	for v, name := range w.links.Names {
		id, found := idOf[name]
		switch {
		case !found:
			w.missing = append(w.missing, graph.Node(v))
		case id == ambiguous:
			return fault.Inputf("several %s nodes have %s = %q: --key must name each node uniquely",
				w.subgraph.Labels[0], w.subgraph.Key, name)
		default:
			w.ids[v] = id
		}
	}
	return nil
}

// keyedNode is a node of the label that is in the database already.
type keyedNode struct {
	id     int64
	key    string
	hasKey bool
}

func decodeKeyedNode(r bolt.Record, i int) keyedNode {
	key, hasKey := bolt.Name(r.Item(statement.NodeKeys, i))
	return keyedNode{id: bolt.As[int64](r.Item(statement.NodeIDs, i)), key: key, hasKey: hasKey}
}

// idsByKey returns the id under each key that a node of the label has.
func idsByKey(ctx context.Context, db bolt.Database, s statement.Subgraph) (map[string]int64, error) {
	labelled, err := bolt.ScanCounted(ctx, db, statement.CountNodes(s.Labels), s.ScanNodes)
	if err != nil {
		return nil, err
	}
	table := bolt.Table[keyedNode]{Statement: s.FetchNodes, Decode: decodeKeyedNode}
	nodes, err := table.Fetch(ctx, db, labelled)
	if err != nil {
		return nil, err
	}

	idOf := make(map[string]int64, len(nodes))
	for _, n := range nodes {
		other, taken := idOf[n.key]
		switch {
		case !n.hasKey:
		case taken && other != n.id:
			idOf[n.key] = ambiguous
		default:
			idOf[n.key] = n.id
		}
	}
	return idOf, nil
}

// write creates the missing nodes, sets the properties of all nodes, and creates the relationships.
func (w *writer) write(ctx context.Context, runner job.Runner) error {
	described := 0
	if len(w.links.Properties) > 0 {
		described = len(w.ids)
	}
	relationships := len(w.links.Sources)

	written := 0
	batches := bolt.Batches{
		Steps: []bolt.Step{
			{Rows: len(w.missing), Write: w.createNodes},
			{Rows: described, Write: w.setProperties},
			{Rows: relationships, Write: w.createRelationships},
		},
		Committed: func(done, total int) {
			written = max(0, done-len(w.missing)-described)
			runner.Progress("load", done, total)
		},
	}
	if err := batches.Run(ctx, runner.DB); err != nil {
		return fmt.Errorf("the load stopped after %d of %d rows: %w", written, relationships, err)
	}
	return nil
}

func (w *writer) createNodes(tx bolt.Tx, from, to int) error {
	nodes := w.missing[from:to]
	record, err := tx(w.subgraph.CreateNodes(w.refs(nodes).Keys))
	if err != nil {
		return err
	}
	for i, id := range bolt.ListOf[int64](record.First()) {
		w.ids[nodes[i]] = id
	}
	return nil
}

func (w *writer) setProperties(tx bolt.Tx, from, to int) error {
	var rows []map[string]any
	for v := from; v < to; v++ {
		row := map[string]any{}
		for property, values := range w.links.Properties {
			if values[v] != nil { // An empty cell must not remove what a node has.
				row[property] = values[v]
			}
		}
		rows = append(rows, row)
	}
	nodes := statement.Refs{IDs: w.ids[from:to], Keys: w.links.Names[from:to]}
	return tx.WriteAll(w.subgraph.SetProperties(nodes, rows), to-from)
}

func (w *writer) createRelationships(tx bolt.Tx, from, to int) error {
	sources := w.refs(w.links.Sources[from:to])
	targets := w.refs(w.links.Targets[from:to])
	weights := part(w.links.Weights, from, to)
	times := part(w.links.Times, from, to)
	return tx.WriteAll(w.subgraph.CreateRelationships(sources, targets, weights, times), to-from)
}

func (w *writer) refs(nodes []graph.Node) statement.Refs {
	var refs statement.Refs
	for _, v := range nodes {
		refs.IDs = append(refs.IDs, w.ids[v])
		refs.Keys = append(refs.Keys, w.links.Names[v])
	}
	return refs
}

// part returns some rows of a column, or nil if the file lacks the column.
func part(column []any, from, to int) []any {
	if column == nil {
		return nil
	}
	return column[from:to]
}
