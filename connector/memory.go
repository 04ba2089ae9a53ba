package connector

import (
	"context"

	"github.com/dustin/go-humanize"

	"ghsync/internal/bolt"
	"ghsync/internal/fault"
	"ghsync/internal/statement"
)

// A whole sync takes about this many bytes at its peak, if all relationships join
// different pairs.
const (
	baseBytes         = 100 << 20
	nodeBytes         = 600
	relationshipBytes = 300
)

// checkMemory refuses a graph that would not fit a limit, unless that is 0.
func checkMemory(nodes, relationships int64, limit uint64) error {
	if need := uint64(baseBytes + nodes*nodeBytes + relationships*relationshipBytes); limit > 0 && need > limit {
		return fault.Inputf("%s nodes and %s relationships would take about %s, and --max-memory is %s: select less, or raise it if the filters keep only a small part",
			humanize.Comma(nodes), humanize.Comma(relationships), humanize.IBytes(need), humanize.IBytes(limit))
	}
	return nil
}

// checkSize goes by the server's counters, so it is quick and ignores the filters.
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
