package connector

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/sourcegraph/conc/pool"

	"ghsync/cypher"
	"ghsync/internal/bolt"
	"ghsync/internal/fault"
)

const (
	pageNodes         = 5000
	pageRelationships = 25_000
	// With two pages in flight, the server fills one while the other is decoded.
	pagesInFlight = 2
)

// page is one statement's worth of relationships, which arrive as one record.
type page struct {
	starts        []int64
	shard         cypher.Shard
	relationships int
}

// planPages bounds each page by the nodes' degrees. A hub gets pages of its own.
func planPages(starts []nodeRow) (pages []page, total int) {
	var open page
	for _, n := range starts {
		total += int(n.degree)
		if n.degree > pageRelationships {
			shards := cypher.Shards(n.degree)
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
	selection cypher.Selection
	nodes     *nodeTable
	decoder[any]
}

// badRelationship is a relationship whose weight or time cannot be used.
type badRelationship struct {
	error
	start, end int64
}

func (r relationshipReader) readAll(ctx context.Context, progress func(done, total int)) (rows, error) {
	pages, total := planPages(r.nodes.starts)
	parts := make([]rows, len(pages))
	var progressLock sync.Mutex
	done := 0
	readers := pool.New().WithMaxGoroutines(pagesInFlight).WithContext(ctx).WithCancelOnError().WithFirstError()
	for i, p := range pages {
		readers.Go(func(ctx context.Context) error {
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			records, err := bolt.Read(ctx, r.db, r.selection.Relationships(p.starts, p.shard, r.byType), r.decode)
			if err != nil {
				return err
			}
			parts[i] = joinRows(records)
			progressLock.Lock()
			defer progressLock.Unlock()
			if done += p.relationships; progress != nil {
				progress(done, total)
			}
			return nil
		})
	}
	err := readers.Wait()
	if bad := (badRelationship{}); errors.As(err, &bad) {
		err = r.describe(ctx, bad)
	}
	return joinRows(parts), err
}

func (r relationshipReader) decode(record bolt.Record) (part rows, err error) {
	starts, ends, weights, times, types := record.List(0), record.List(1), record.List(2), record.List(3), record.List(4)
	part.edges = slices.Grow(part.edges, len(starts))
	for i := range starts {
		start, end := bolt.As[int64](starts[i]), bolt.As[int64](ends[i])
		v, selected := r.nodes.number[end]
		if !selected {
			continue
		}
		typeNumber := 0
		if r.byType {
			typeNumber = slices.Index(r.selection.Rels, bolt.As[string](types[i]))
		}
		if err := r.add(&part, r.nodes.number[start], v, item(weights, i), item(times, i), int64(typeNumber)); err != nil {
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

// describe names a bad relationship. Pages carry no ids, so it asks for this one.
func (r relationshipReader) describe(ctx context.Context, bad badRelationship) error {
	u, v := r.nodes.number[bad.start], r.nodes.number[bad.end]
	ends := fmt.Sprintf("from node %q to node %q", r.nodes.names[u], r.nodes.names[v])
	_, err := bolt.Read(ctx, r.db, r.selection.Describe(bad.start, bad.end), func(record bolt.Record) (struct{}, error) {
		if err := r.add(new(rows), u, v, item(record.List(2), 0), item(record.List(3), 0), 0); err != nil {
			return struct{}{}, fault.Inputf("the %s relationship %s (elementId %s): %w", record[1], ends, record[0], err)
		}
		return struct{}{}, nil
	})
	if errors.Is(err, fault.ErrInput) {
		return err
	}
	return fault.Inputf("a relationship %s: %w", ends, bad.error)
}
