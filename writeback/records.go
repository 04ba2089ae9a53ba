package writeback

import (
	"context"
	"reflect"

	"ghsync/cypher"
	"ghsync/internal/bolt"
)

// properties are those of a node that the job owns, in the types that the driver returns.
type properties = map[string]any

// records are the nodes that the job owns under one label.
type records struct {
	cypher.Records
	nodes []record
}

type record struct {
	node int64
	properties
}

func (rs *records) read(ctx context.Context, db Database) (err error) {
	rs.nodes, err = bolt.Scan(ctx, db, cypher.CountNodes([]string{rs.Label}), rs.Stored, func(r bolt.Record) (nodes []record, _ error) {
		for i, id := range r.List(0) {
			nodes = append(nodes, record{bolt.As[int64](id), bolt.As[properties](r.List(1)[i])})
		}
		return nodes, nil
	})
	rs.nodes = bolt.Distinct(rs.nodes, func(r record) int64 { return r.node })
	return err
}

// steps deletes, replaces and creates records until they are the wanted ones, each of
// which has an int64 under id.
func (rs *records) steps(wanted []properties) []bolt.Step {
	missing := make(map[int64]properties, len(wanted))
	for _, p := range wanted {
		p["job"], missing[bolt.As[int64](p["id"])] = rs.Job, p
	}
	var deleted, replaced []int64
	var replacements, created []any
	for _, stored := range rs.nodes {
		id := bolt.As[int64](stored.properties["id"])
		p, found := missing[id]
		delete(missing, id)
		if !found {
			deleted = append(deleted, stored.node)
		} else if !reflect.DeepEqual(p, stored.properties) {
			replaced, replacements = append(replaced, stored.node), append(replacements, p)
		}
	}
	for _, p := range wanted {
		if missing[bolt.As[int64](p["id"])] != nil {
			created = append(created, p)
		}
	}
	width := 0
	for _, p := range wanted {
		for _, value := range p {
			width = max(width, 3*len(bolt.As[[]any](value)))
		}
	}
	return []bolt.Step{
		{Rows: len(deleted), Write: func(tx bolt.Tx, from, to int) error {
			_, err := tx(rs.Delete(deleted[from:to]))
			return err
		}},
		{Rows: len(replaced), Width: width, Write: func(tx bolt.Tx, from, to int) error {
			return tx.WriteAll(rs.Replace(replaced[from:to], replacements[from:to]), to-from)
		}},
		{Rows: len(created), Width: width, Write: func(tx bolt.Tx, from, to int) error {
			return tx.WriteAll(rs.Create(created[from:to]), to-from)
		}},
	}
}

func clusterRecords(r *Result) (all []properties) {
	for _, c := range r.Clusters.Clusters {
		windows, values := []any{}, []any{}
		for _, conductance := range c.Conductance {
			windows, values = append(windows, r.Family.WindowLabel(conductance.Window)), append(values, conductance.Value)
		}
		all = append(all, properties{
			"id": c.ID, "size": int64(c.Size), "minCut": Weight(r.Family.Scale, c.MinCut), "windows": windows, "conductance": values,
		})
	}
	return all
}
