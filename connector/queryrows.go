package connector

import (
	"context"
	"errors"
	"fmt"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j/dbtype"

	"ghsync/connector/internal/timestamp"
	"ghsync/internal/bolt"
	"ghsync/internal/fault"
	"ghsync/internal/statement"
)

const (
	// batchedRows is the most rows that the server is asked to hold and send in batches. So many
	// take it up to 100 MiB. A longer result is run again and streamed, a record per row, which
	// is slower but takes no memory on the server.
	batchedRows = 500_000
	// maxBadPairs is the most pairs of nodes whose bad rows are put down to deletions in one run.
	maxBadPairs = 100
)

// These errors end a run early, so that the next run can start.
var (
	errMoreRows = errors.New("the rows are too many for batches")
	errManyBad  = errors.New("too many rows are bad to be deletions")
)

// queryReader runs a user's query, if need be several times.
type queryReader struct {
	db    *Database
	query statement.UserQuery
	decoder[any]
	maxMemory uint64

	// extras and the remaining fields change with what earlier runs have shown.
	extras statement.Extras
	// stream says that the result is too long for batches.
	stream bool
	// wasBad holds the pairs whose rows could not be used in the run before.
	wasBad map[idPair]bool
}

// read runs the query until a run succeeds, or fails for a reason that another run cannot mend.
//
// Something that is deleted during a run can come back without its properties. So a row is
// refused only if it is bad in two runs. A row that is bad only in the second run is left out.
func (r *queryReader) read(ctx context.Context) (queryLinks, error) {
	r.extras.Types = r.byType
	for {
		links, err := r.run(ctx)
		tooLong := errors.Is(err, errMoreRows) || bolt.IsTooLarge(err)
		firstBadRows := err == nil && links.bad != nil && r.wasBad == nil

		switch {
		case errors.Is(err, errMachineZone):
			r.extras.TimeAsText = true
		case tooLong && !r.stream:
			r.stream = true
		case firstBadRows || errors.Is(err, errManyBad):
			r.wasBad = links.bad
		case bolt.BlamesStatement(err):
			return links, r.diagnose(ctx, err)
		default:
			return links, blameQuery(err)
		}
	}
}

// run runs the query once.
func (r *queryReader) run(ctx context.Context) (queryLinks, error) {
	if r.stream {
		return bolt.Fold(ctx, r.db, r.query.Stream(r.extras), r.addRecord)
	}
	return bolt.Fold(ctx, r.db, r.query.Batches(r.extras, batchedRows), r.addBatch)
}

func (r *queryReader) addBatch(links *queryLinks, record bolt.Record) error {
	if bolt.As[bool](record[statement.LinkOverflow]) {
		return errMoreRows
	}
	lists := listsOf(record)
	for i := range lists.count() {
		if err := r.addLink(links, lists.at(i)); err != nil {
			return err
		}
	}
	return nil
}

func (r *queryReader) addRecord(links *queryLinks, record bolt.Record) error {
	return r.addLink(links, linkOf(record))
}

// addLink adds one row of the query. A negative id stands for a null in place of a node.
func (r *queryReader) addLink(links *queryLinks, l link) error {
	switch {
	case l.start < 0:
		return notANode("source", nil)
	case l.end < 0:
		return notANode("target", nil)
	case timestamp.MayBeShifted(l.time):
		return errMachineZone
	}
	if err := r.decodeLink(links, l); err != nil {
		return r.noteBad(links, idPair{start: l.start, end: l.end}, err)
	}
	r.tagLast(&links.rows, l.cells)
	return checkMemory(int64(len(links.number)), int64(len(links.edges)), r.maxMemory)
}

// decodeLink appends a row to the links, or says why its type, weight or time cannot be used.
func (r *queryReader) decodeLink(links *queryLinks, l link) error {
	var typeNumber int64
	if r.byType {
		name, ok := bolt.Name(l.kind)
		if !ok {
			return errors.New("the type is missing, or neither text nor an integer")
		}
		typeNumber = links.types.number(name)
	}
	u := links.node(l.start)
	v := links.node(l.end)
	return r.add(&links.rows, u, v, l.weight, l.time, typeNumber)
}

// noteBad records a row that cannot be used. It returns nil if the run may go on without the row.
func (r *queryReader) noteBad(links *queryLinks, pair idPair, problem error) error {
	secondRun := r.wasBad != nil
	tooManyAgain := secondRun && len(links.bad) == maxBadPairs
	if r.wasBad[pair] || tooManyAgain {
		return fault.Inputf("the row of --query from the node with id %d to that with id %d: %w",
			pair.start, pair.end, problem)
	}

	if links.bad == nil {
		links.bad = map[idPair]bool{}
	}
	links.bad[pair] = true
	if !secondRun && len(links.bad) == maxBadPairs {
		return errManyBad
	}
	return nil
}

// diagnose explains a run that the server has refused. The cause is either a source or target
// that is no node, or a fault in the query itself.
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
	what := fmt.Sprintf("the value %.40q", fmt.Sprint(value))
	cure := "return the node itself, as in RETURN a AS " + column
	switch value.(type) {
	case nil:
		what = "null"
		cure = "leave such rows out with WHERE; --label keeps nodes that have no link"
	case dbtype.Relationship:
		what = "a relationship"
	case dbtype.Path:
		what = "a path"
	case []any:
		what = "a list"
		cure = "UNWIND it"
	}
	return fault.Inputf("the column %s of --query holds %s, which is no node: %s", column, what, cure)
}
