package connector

import (
	"context"

	"github.com/dustin/go-humanize"

	"ghsync/internal/bolt"
	"ghsync/internal/fault"
	"ghsync/internal/statement"
)

// These estimate the bytes that a whole sync takes at its peak. They assume the worst case, in
// which every relationship joins another pair of nodes.
const (
	baseBytes         = 100 << 20
	nodeBytes         = 600
	relationshipBytes = 300
)

// checkMemory refuses a graph whose sync would take more bytes than the limit. A limit of 0 is none.
func checkMemory(nodes, relationships int64, limit uint64) error {
	need := uint64(baseBytes + nodes*nodeBytes + relationships*relationshipBytes)
	if limit == 0 || need <= limit {
		return nil
	}
	return fault.Inputf("%s nodes and %s relationships would take about %s, and --max-memory is %s: "+
		"select less, or raise it if the filters keep only a small part",
		humanize.Comma(nodes), humanize.Comma(relationships), humanize.IBytes(need), humanize.IBytes(limit))
}

// checkSize is [checkMemory] for a selection that has not been read yet. It goes by the
// server's counters, so it is quick, but it ignores the filters.
func (db *Database) checkSize(ctx context.Context, s statement.Subgraph, limit uint64) error {
	if limit == 0 {
		return nil
	}
	nodes, err := bolt.Count(ctx, db, statement.CountNodes(s.Labels))
	if err != nil {
		return err
	}
	relationships, err := bolt.Count(ctx, db, s.CountRelationships())
	if err != nil {
		return err
	}
	return checkMemory(nodes, relationships, limit)
}
