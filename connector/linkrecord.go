package connector

import (
	"errors"

	"ghsync/internal/bolt"
	"ghsync/internal/statement"
)

// errMachineZone asks for another read, with the times as text. The driver builds a time without
// a zone in the machine's zone, which moves a time that the clocks there skip.
var errMachineZone = errors.New("the machine's zone may have shifted a time")

// link is a relationship, or a row of a user's query, as the database delivers it.
type link struct {
	// start and end are ids of nodes.
	start, end int64
	// These values are nil if they were not asked for.
	weight, time, kind, facts any
}

// linkLists holds many links as parallel lists. A list that was not asked for is empty.
type linkLists struct {
	starts, ends, weights, times, kinds, facts []any
}

// listsOf reads a record that holds many links.
func listsOf(record bolt.Record) linkLists {
	return linkLists{
		starts:  record.List(statement.LinkStarts),
		ends:    record.List(statement.LinkEnds),
		weights: record.List(statement.LinkWeights),
		times:   record.List(statement.LinkTimes),
		kinds:   record.List(statement.LinkTypes),
		facts:   record.List(statement.LinkFactLists),
	}
}

// linkOf reads a record that holds a single link.
func linkOf(record bolt.Record) link {
	return link{
		start:  bolt.As[int64](record[statement.LinkStarts]),
		end:    bolt.As[int64](record[statement.LinkEnds]),
		weight: record[statement.LinkWeights],
		time:   record[statement.LinkTimes],
		kind:   record[statement.LinkTypes],
		facts:  record[statement.LinkFactLists],
	}
}

func (l *linkLists) count() int { return len(l.starts) }

func (l *linkLists) at(i int) link {
	return link{
		start:  bolt.As[int64](l.starts[i]),
		end:    bolt.As[int64](l.ends[i]),
		weight: itemOrNil(l.weights, i),
		time:   itemOrNil(l.times, i),
		kind:   itemOrNil(l.kinds, i),
		facts:  itemOrNil(l.facts, i),
	}
}

func itemOrNil(list []any, i int) any {
	if len(list) == 0 {
		return nil
	}
	return list[i]
}
