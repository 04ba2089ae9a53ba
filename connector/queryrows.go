package connector

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j/dbtype"

	"ghsync/connector/internal/timestamp"
	"ghsync/internal/bolt"
	"ghsync/internal/fault"
	"ghsync/internal/statement"
	"ghsync/solver/graph"
)

// batchedRows is the most rows that the server is asked to hold and send in batches, which
// takes it up to 100 MiB. A longer result is streamed, a record per row.
const batchedRows = 500_000

// queryReader runs a user's query.
type queryReader struct {
	db    *Database
	query statement.UserQuery
	decoder[any]
	maxMemory uint64

	extras statement.Extras
	stream bool
	// wasBad holds the pairs of ids whose rows could not be used in the run before.
	wasBad map[[2]int64]bool
}

// queryLinks are the rows of one run, between nodes that are numbered as they come.
type queryLinks struct {
	rows
	number     map[int64]graph.Node
	types      []string
	typeNumber map[string]int64
	bad        map[[2]int64]bool
}

var (
	errMoreRows = errors.New("the rows are too many for batches")
	errManyBad  = errors.New("too many rows are bad to be deletions")
)

// read refuses a row only if it is bad in two runs, since what is deleted during a run can
// come back without its properties. A row that is bad just in the second is left out.
func (r *queryReader) read(ctx context.Context) (queryLinks, error) {
	r.extras.Types = r.byType
	for {
		s, add := r.query.Batches(r.extras, batchedRows), r.addBatch
		if r.stream {
			s, add = r.query.Stream(r.extras), r.addRecord
		}
		links, err := bolt.Fold(ctx, r.db, s, add)
		switch {
		case errors.Is(err, errMachineZone):
			r.extras.TimeAsText = true
		case !r.stream && (errors.Is(err, errMoreRows) || bolt.IsTooLarge(err)):
			r.stream = true
		case errors.Is(err, errManyBad) || err == nil && links.bad != nil && r.wasBad == nil:
			r.wasBad = links.bad
		case bolt.BlamesStatement(err):
			return links, r.diagnose(ctx, err)
		default:
			return links, blameQuery(err)
		}
	}
}

func (r *queryReader) addBatch(links *queryLinks, record bolt.Record) error {
	if bolt.As[bool](record[5]) {
		return errMoreRows
	}
	sources, targets, weights, times, types := record.List(0), record.List(1), record.List(2), record.List(3), record.List(4)
	for i := range sources {
		if err := r.addRow(links, sources[i], targets[i], item(weights, i), item(times, i), item(types, i)); err != nil {
			return err
		}
	}
	return nil
}

func (r *queryReader) addRecord(links *queryLinks, record bolt.Record) error {
	return r.addRow(links, record[0], record[1], record[2], record[3], record[4])
}

func (r *queryReader) addRow(links *queryLinks, source, target, weight, time, kind any) error {
	const mostDeleted = 100
	ids := [2]int64{bolt.As[int64](source), bolt.As[int64](target)}
	switch {
	case ids[0] < 0:
		return notANode("source", nil)
	case ids[1] < 0:
		return notANode("target", nil)
	case timestamp.MayBeShifted(time):
		return errMachineZone
	}
	typeNumber, err := links.numberType(kind, r.byType)
	if err == nil {
		err = r.add(&links.rows, links.node(ids[0]), links.node(ids[1]), weight, time, typeNumber)
	}
	if err == nil {
		return checkMemory(int64(len(links.number)), int64(len(links.edges)), r.maxMemory)
	}
	if r.wasBad[ids] || r.wasBad != nil && len(links.bad) == mostDeleted {
		return fault.Inputf("the row of --query from the node with id %d to that with id %d: %w", ids[0], ids[1], err)
	}
	if links.bad == nil {
		links.bad = map[[2]int64]bool{}
	}
	if links.bad[ids] = true; r.wasBad == nil && len(links.bad) == mostDeleted {
		return errManyBad
	}
	return nil
}

func (l *queryLinks) node(id int64) graph.Node {
	v, known := l.number[id]
	if !known {
		if l.number == nil {
			l.number = map[int64]graph.Node{}
		}
		v = graph.Node(len(l.number))
		l.number[id] = v
	}
	return v
}

func (l *queryLinks) numberType(kind any, wanted bool) (int64, error) {
	if !wanted {
		return 0, nil
	}
	name, ok := bolt.Name(kind)
	if !ok {
		return 0, errors.New("the type is missing, or neither text nor an integer")
	}
	number, known := l.typeNumber[name]
	if !known {
		if l.typeNumber == nil {
			l.typeNumber = map[string]int64{}
		}
		number = int64(len(l.types))
		l.typeNumber[name], l.types = number, append(l.types, name)
	}
	return number, nil
}

// renumber takes the table's numbers, and drops the rows of nodes that have been deleted since.
func (l *queryLinks) renumber(nodes *nodeTable) {
	final := slices.Repeat([]graph.Node{-1}, len(l.number))
	for id, v := range l.number {
		if number, exists := nodes.number.Find(id); exists {
			final[v] = number
		}
	}
	keeps := func(i int) bool { return final[l.edges[i].U] >= 0 && final[l.edges[i].V] >= 0 }
	l.weights, l.slots = keepRows(l.weights, keeps), keepRows(l.slots, keeps)
	l.edges = keepRows(l.edges, keeps)
	for i, e := range l.edges {
		l.edges[i].U, l.edges[i].V = final[e.U], final[e.V]
	}
}

func keepRows[T any](column []T, keeps func(i int) bool) []T {
	kept := column[:0]
	for i, value := range column {
		if keeps(i) {
			kept = append(kept, value)
		}
	}
	return kept
}

// diagnose tells a value that is no node from a fault in the query itself.
func (r *queryReader) diagnose(ctx context.Context, failure error) error {
	_, err := bolt.Fold(ctx, r.db, r.query.Ends(), func(_ *struct{}, record bolt.Record) error {
		for i, column := range []string{"source", "target"} {
			if _, isNode := record[i].(dbtype.Node); !isNode {
				return notANode(column, record[i])
			}
		}
		return nil
	})
	if errors.Is(err, fault.ErrInput) {
		return err
	}
	return blameQuery(failure)
}

func notANode(column string, value any) error {
	what, cure := fmt.Sprintf("the value %.40q", fmt.Sprint(value)), "return the node itself, as in RETURN a AS "+column
	switch value.(type) {
	case nil:
		what, cure = "null", "leave such rows out with WHERE; --label keeps nodes that have no link"
	case dbtype.Relationship:
		what = "a relationship"
	case dbtype.Path:
		what = "a path"
	case []any:
		what, cure = "a list", "UNWIND it"
	}
	return fault.Inputf("the column %s of --query holds %s, which is no node: %s", column, what, cure)
}
