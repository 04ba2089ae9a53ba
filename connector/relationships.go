package connector

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"ghsync/connector/internal/timestamp"
	"ghsync/internal/bolt"
	"ghsync/internal/fault"
	"ghsync/internal/statement"
)

const (
	pageNodes         = 5000
	pageRelationships = 25_000
	hubShard          = 200_000
)

// page is one statement's worth of relationships, which arrive as one record.
type page struct {
	starts        []int64
	shard         statement.Shard
	relationships int
}

// planPages bounds each page by the nodes' degrees. A hub gets pages of its own.
func planPages(starts []nodeRow) (pages []page, total int) {
	var open page
	for _, n := range starts {
		total += int(n.degree)
		if n.degree > pageRelationships {
			shards := statement.Shards(n.degree/hubShard + 1)
			for _, shard := range shards {
				share := (n.degree + shard.Index) / shard.Count
				pages = append(pages, page{[]int64{n.id}, shard, int(share)})
			}
			continue
		}
		if len(open.starts) == pageNodes || open.relationships+int(n.degree) > pageRelationships {
			pages, open = append(pages, open), page{}
		}
		open.starts = append(open.starts, n.id)
		open.relationships += int(n.degree)
	}
	if len(open.starts) > 0 {
		pages = append(pages, open)
	}
	return pages, total
}

type relationshipReader struct {
	db        *Database
	selection statement.Subgraph
	nodes     *nodeTable
	decoder[any]
}

// badRelationship is a relationship whose weight or time cannot be used.
type badRelationship struct {
	error
	start, end int64
}

// errMachineZone asks for a read with the times as text; see [timestamp.MayBeShifted].
var errMachineZone = errors.New("the machine's zone may have shifted a time")

func (r relationshipReader) readAll(ctx context.Context, progress func(done, total int)) (rows, error) {
	pages, total := planPages(r.nodes.starts)
	parts := make([]rows, len(pages))
	var progressLock sync.Mutex
	done := 0
	err := bolt.Pages(ctx, len(pages), func(ctx context.Context, i int) (err error) {
		if parts[i], err = r.readPage(ctx, pages[i]); err != nil {
			return err
		}
		progressLock.Lock()
		defer progressLock.Unlock()
		if done += pages[i].relationships; progress != nil {
			progress(done, total)
		}
		return nil
	})
	return joinRows(parts), err
}

// readPage refuses a relationship only if it is bad at a second look too, since one that
// is deleted during the read can come back without its properties.
func (r relationshipReader) readPage(ctx context.Context, p page) (rows, error) {
	const looks = 20
	extras := statement.Extras{Types: r.byType}
	for look := 1; ; look++ {
		records, err := bolt.Read(ctx, r.db, r.selection.Relationships(p.starts, p.shard, extras), r.decode)
		var bad badRelationship
		switch {
		case err == nil:
			return joinRows(records), nil
		case errors.Is(err, errMachineZone):
			extras.TimeAsText = true
		case !errors.As(err, &bad):
			return rows{}, err
		case look >= looks:
			return rows{}, fault.Inputf("a relationship %s: %w", r.ends(bad), bad.error)
		default:
			if err := r.describe(ctx, bad); err != nil {
				return rows{}, err
			}
		}
	}
}

func (r relationshipReader) decode(record bolt.Record) (part rows, err error) {
	starts, ends, weights, times, types := record.List(0), record.List(1), record.List(2), record.List(3), record.List(4)
	if slices.ContainsFunc(times, timestamp.MayBeShifted) {
		return part, errMachineZone
	}
	part.edges = slices.Grow(part.edges, len(starts))
	for i := range starts {
		start, end := bolt.As[int64](starts[i]), bolt.As[int64](ends[i])
		v, selected := r.nodes.number.Find(end)
		if !selected {
			continue
		}
		typeNumber := 0
		if r.byType {
			typeNumber = slices.Index(r.selection.Rels, bolt.As[string](types[i]))
		}
		if err := r.add(&part, r.nodes.node(start), v, item(weights, i), item(times, i), int64(typeNumber)); err != nil {
			return rows{}, badRelationship{err, start, end}
		}
	}
	return part, nil
}

// item returns nil from a list that was not asked for.
func item(list []any, i int) any {
	if len(list) == 0 {
		return nil
	}
	return list[i]
}

func (r relationshipReader) ends(bad badRelationship) string {
	return fmt.Sprintf("from node %s to node %s", r.nodes.describe(bad.start), r.nodes.describe(bad.end))
}

// describe names a bad relationship, if it is still there. Pages carry no ids, so it asks
// for this one.
func (r relationshipReader) describe(ctx context.Context, bad badRelationship) error {
	u, v := r.nodes.node(bad.start), r.nodes.node(bad.end)
	_, err := bolt.Read(ctx, r.db, r.selection.Describe(bad.start, bad.end), func(record bolt.Record) (struct{}, error) {
		if err := r.add(new(rows), u, v, record.Item(2, 0), record.Item(3, 0), 0); err != nil {
			return struct{}{}, fault.Inputf("the %s relationship %s (elementId %s): %w", record[1], r.ends(bad), record[0], err)
		}
		return struct{}{}, nil
	})
	return err
}
