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
	"ghsync/solver/graph"
)

// relationshipReader reads the selected relationships between the nodes of a table.
type relationshipReader struct {
	db        *Database
	selection statement.Subgraph
	nodes     *nodeTable
	facts     statement.LinkFacts
	decoder[any]
}

// badRelationship is the error for a relationship whose weight or time cannot be used.
type badRelationship struct {
	error
	start, end int64
}

// readAll reads several pages at a time, and returns the rows in the order of the pages.
func (r relationshipReader) readAll(ctx context.Context, progress func(done, total int)) (rows, error) {
	pages, total := planPages(r.nodes.starts)

	var progressLock sync.Mutex
	done := 0
	report := func(p page) {
		progressLock.Lock()
		defer progressLock.Unlock()
		done += p.relationships
		if progress != nil {
			progress(done, total)
		}
	}

	parts := make([]rows, len(pages))
	err := bolt.Pages(ctx, len(pages), func(ctx context.Context, i int) error {
		part, err := r.readPage(ctx, pages[i])
		if err != nil {
			return err
		}
		parts[i] = part
		report(pages[i])
		return nil
	})
	return joinRows(parts), err
}

// maxPageReads is how often a page is read at most, if each read meets a bad relationship
// that has gone at a second look.
const maxPageReads = 20

// readPage reads one page. A relationship that is deleted during the read can come back without
// its properties. So a relationship is refused only if it is still bad at a second look.
// Otherwise the page is read again.
func (r relationshipReader) readPage(ctx context.Context, p page) (rows, error) {
	extras := statement.Extras{Types: r.byType, Facts: r.facts}
	for reads := 1; ; reads++ {
		parts, err := bolt.Read(ctx, r.db, r.selection.Relationships(p.starts, p.shard, extras), r.decode)
		if err == nil {
			return joinRows(parts), nil
		}
		if errors.Is(err, errMachineZone) {
			extras.TimeAsText = true
			continue
		}

		var bad badRelationship
		if !errors.As(err, &bad) {
			return rows{}, err
		}
		if reads >= maxPageReads {
			return rows{}, fault.Inputf("a relationship %s: %w", r.describeEnds(bad), bad.error)
		}
		if err := r.lookAgain(ctx, bad); err != nil {
			return rows{}, err
		}
	}
}

// decode returns the rows in a page's record.
func (r relationshipReader) decode(record bolt.Record) (rows, error) {
	lists := listsOf(record)
	if slices.ContainsFunc(lists.times, timestamp.MayBeShifted) {
		return rows{}, errMachineZone
	}

	part := rows{edges: make([]graph.Edge, 0, lists.count())}
	for i := range lists.count() {
		l := lists.at(i)
		v, selected := r.nodes.number.Find(l.end)
		if !selected {
			continue
		}
		u := r.nodes.node(l.start)

		typeNumber := 0
		if r.byType {
			typeNumber = slices.Index(r.selection.Rels, bolt.As[string](l.kind))
		}
		if err := r.add(&part, u, v, l.weight, l.time, int64(typeNumber)); err != nil {
			return rows{}, badRelationship{error: err, start: l.start, end: l.end}
		}
		r.tagLast(&part, l.cells)
	}
	return part, nil
}

// The columns of [statement.Subgraph.Describe]. The weight and the time are lists of one item.
const (
	describedID = iota
	describedType
	describedWeight
	describedTime
)

// lookAgain reads the relationships between the ends of a bad one. If one of them is still bad,
// it returns an error that names that relationship's id, which a page does not carry.
func (r relationshipReader) lookAgain(ctx context.Context, bad badRelationship) error {
	u := r.nodes.node(bad.start)
	v := r.nodes.node(bad.end)
	check := func(record bolt.Record) (rows, error) {
		weight := record.Item(describedWeight, 0)
		time := record.Item(describedTime, 0)
		var row rows
		if err := r.add(&row, u, v, weight, time, 0); err != nil {
			return rows{}, fault.Inputf("the %s relationship %s (elementId %s): %w",
				record[describedType], r.describeEnds(bad), record[describedID], err)
		}
		return rows{}, nil
	}
	_, err := bolt.Read(ctx, r.db, r.selection.Describe(bad.start, bad.end), check)
	return err
}

func (r relationshipReader) describeEnds(bad badRelationship) string {
	return fmt.Sprintf("from node %s to node %s", r.nodes.describe(bad.start), r.nodes.describe(bad.end))
}
