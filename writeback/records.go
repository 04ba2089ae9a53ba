package writeback

import (
	"context"
	"reflect"
	"slices"

	"ghsync/internal/bolt"
	"ghsync/internal/statement"
)

// properties are those of a node that the job owns, in the types that the driver returns.
type properties = map[string]any

// recordKeys are the properties that the job writes on a record, beside job and id. Any
// others are people's annotations.
type recordKeys struct {
	weight string
	others []string
}

func (k recordKeys) all() []string { return append([]string{"job", "id", k.weight}, k.others...) }

// records are the nodes that the job owns under one label.
type records struct {
	statement.Records
	keys  recordKeys
	nodes []record
	// retired says that a write has left an annotated record in place of deleting it.
	retired bool
}

type record struct {
	node int64
	properties
}

func (rs *records) read(ctx context.Context, db Database) error {
	ids, err := bolt.ScanCounted(ctx, db, statement.CountNodes([]string{rs.Label}), rs.Scan)
	if err != nil {
		return err
	}
	rs.nodes, err = bolt.Table[record]{Statement: rs.Fetch, PageSize: 500, Decode: func(r bolt.Record, i int) record {
		return record{bolt.As[int64](r.Item(0, i)), bolt.As[properties](r.Item(1, i))}
	}}.Fetch(ctx, db, ids)
	return err
}

// steps deletes, updates and creates records until they are the wanted ones, each of
// which has an int64 under id.
func (rs *records) steps(wanted []properties) []bolt.Step {
	missing, keys := make(map[int64]properties, len(wanted)), rs.keys.all()
	for _, p := range wanted {
		p["job"], missing[bolt.As[int64](p["id"])] = rs.Job, p
	}
	var deleted, updated []int64
	var updates, created []any
	for _, stored := range rs.nodes {
		id, numbered := stored.properties["id"].(int64)
		p := missing[id]
		if !numbered || p == nil {
			deleted = append(deleted, stored.node)
			continue
		}
		if delete(missing, id); slices.ContainsFunc(keys, func(key string) bool { return !reflect.DeepEqual(p[key], stored.properties[key]) }) {
			updated, updates = append(updated, stored.node), append(updates, p)
		}
	}
	width := 0
	for _, p := range wanted {
		if missing[bolt.As[int64](p["id"])] != nil {
			created = append(created, p)
		}
		for _, value := range p {
			width = max(width, 3*len(bolt.As[[]any](value)))
		}
	}
	return []bolt.Step{
		{Rows: len(deleted), Write: func(tx bolt.Tx, from, to int) error {
			retired, err := tx.Count(rs.Retire(deleted[from:to], keys))
			if rs.retired = rs.retired || retired > 0; err == nil {
				_, err = tx(rs.Delete(deleted[from:to]))
			}
			return err
		}},
		{Rows: len(updated), Width: width, Write: func(tx bolt.Tx, from, to int) error {
			_, err := tx(rs.Update(updated[from:to], updates[from:to], rs.keys.weight))
			return err
		}},
		{Rows: len(created), Width: width, Write: func(tx bolt.Tx, from, to int) error {
			return tx.WriteAll(rs.Create(created[from:to]), to-from)
		}},
	}
}
