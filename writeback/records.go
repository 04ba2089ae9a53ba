package writeback

import (
	"context"
	"reflect"

	"ghsync/internal/bolt"
	"ghsync/internal/statement"
)

// properties are those of a node that the job owns, in the types that the driver returns.
type properties = map[string]any

// recordLayout describes a part's records. Each has the properties job and id, and those named
// here. Any other properties are people's annotations.
type recordLayout struct {
	label  string
	weight string // the key that holds a weight, and so may change its type
	others []string
}

// keys returns the keys in the order in which they enter a checksum.
func (l recordLayout) keys() []string {
	return append([]string{"job", "id", l.weight}, l.others...)
}

// records are the nodes that the job owns under one label: one for each cluster, or one for
// each cycle of a cactus.
type records struct {
	statement.Records
	layout recordLayout
	nodes  []record
}

type record struct {
	node       int64 // the server's id, which is not the property id
	properties properties
	// isOrphan says that the node has lost the job's name.
	isOrphan bool
}

func newRecords(job string, layout recordLayout) records {
	return records{Records: statement.Records{Label: layout.label, Job: job}, layout: layout}
}

// signed returns the properties of the records that have the job's name.
func (rs *records) signed() (all []properties) {
	for _, r := range rs.nodes {
		if !r.isOrphan {
			all = append(all, r.properties)
		}
	}
	return all
}

func (rs *records) sum() int64 {
	return sumOfRecords(rs.signed(), rs.layout)
}

// read does nothing for a part that has no records.
func (rs *records) read(ctx context.Context, db Database) error {
	// A record can hold long lists, so a page has fewer nodes than usual.
	const recordsPerPage = 500
	if rs.Label == "" {
		return nil
	}

	ids, err := bolt.ScanCounted(ctx, db, statement.CountNodes([]string{rs.Label}), rs.Scan)
	if err != nil {
		return err
	}

	table := bolt.Table[record]{Statement: rs.Fetch, Decode: decodeRecord, PageSize: recordsPerPage}
	rs.nodes, err = table.Fetch(ctx, db, ids)
	return err
}

func decodeRecord(r bolt.Record, i int) record {
	return record{
		node:       bolt.As[int64](r.Item(statement.RecordNodes, i)),
		properties: bolt.As[properties](r.Item(statement.RecordProperties, i)),
	}
}

func decodeOrphan(r bolt.Record) (record, error) {
	return record{
		node:       bolt.As[int64](r[statement.RecordNodes]),
		properties: bolt.As[properties](r[statement.RecordProperties]),
		isOrphan:   true,
	}, nil
}

// recordChanges are the writes that turn the stored records into the wanted ones.
type recordChanges struct {
	stored *records

	// The orphans first get the job's name back. Each is then also deleted or updated.
	orphans []int64 // the server's ids
	deleted []int64 // the server's ids
	updated []int64 // the server's ids
	updates []any   // the properties for each node of updated
	created []any   // the properties of each new node

	// longestList is the length of the longest list in a wanted record.
	longestList int
	// retired is set by a write that has kept an annotated record in place of deleting it.
	retired bool
}

func (c *recordChanges) count() int {
	return len(c.deleted) + len(c.updated) + len(c.created)
}

// compare matches stored and wanted records by their property id.
func (rs *records) compare(wanted []properties) recordChanges {
	c := recordChanges{stored: rs}
	keys := rs.layout.keys()

	unmatched := make(map[int64]properties, len(wanted))
	for _, want := range wanted {
		unmatched[bolt.As[int64](want["id"])] = want
		for _, value := range want {
			c.longestList = max(c.longestList, len(bolt.As[[]any](value)))
		}
	}

	for _, stored := range rs.nodes {
		if stored.isOrphan {
			c.orphans = append(c.orphans, stored.node)
		}

		id, hasID := stored.properties["id"].(int64)
		want, isWanted := unmatched[id]
		if !hasID || !isWanted {
			c.deleted = append(c.deleted, stored.node)
			continue
		}

		delete(unmatched, id) // so a second record with this id is deleted
		if !agreeOn(keys, stored.properties, want) {
			c.updated = append(c.updated, stored.node)
			c.updates = append(c.updates, want)
		}
	}

	for _, want := range wanted {
		if _, isMissing := unmatched[bolt.As[int64](want["id"])]; isMissing {
			c.created = append(c.created, want)
		}
	}
	return c
}

// agreeOn reports whether two records have the same values, of the same types, under the keys.
func agreeOn(keys []string, a, b properties) bool {
	for _, key := range keys {
		if !reflect.DeepEqual(a[key], b[key]) {
			return false
		}
	}
	return true
}

func (c *recordChanges) steps() []bolt.Step {
	// A cluster has a number and a label for each window, and a label counts as two items.
	const itemsPerEntry = 3

	width := itemsPerEntry * c.longestList
	return []bolt.Step{
		{Rows: len(c.orphans), Write: c.reclaim},
		{Rows: len(c.deleted), Write: c.delete},
		{Rows: len(c.updated), Width: width, Write: c.update},
		{Rows: len(c.created), Width: width, Write: c.create},
	}
}

func (c *recordChanges) reclaim(tx bolt.Tx, from, to int) error {
	return tx.Run(c.stored.Reclaim(c.orphans[from:to]))
}

// delete first retires the records that people have annotated, and then deletes the others.
func (c *recordChanges) delete(tx bolt.Tx, from, to int) error {
	ids := c.deleted[from:to]
	retired, err := tx.Count(c.stored.Retire(ids, c.stored.layout.keys()))
	if err != nil {
		return err
	}
	if retired > 0 {
		c.retired = true
	}
	return tx.Run(c.stored.Delete(ids))
}

func (c *recordChanges) update(tx bolt.Tx, from, to int) error {
	return tx.Run(c.stored.Update(c.updated[from:to], c.updates[from:to], c.stored.layout.weight))
}

func (c *recordChanges) create(tx bolt.Tx, from, to int) error {
	return tx.WriteAll(c.stored.Create(c.created[from:to]), to-from)
}
