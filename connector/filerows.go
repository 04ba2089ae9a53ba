package connector

import (
	"cmp"
	"strings"

	"ghsync/connector/internal/edgefile"
	"ghsync/solver/graph"
)

// fileRows collects the rows of a file in parts, which spares the copies of a slice that grows.
type fileRows struct {
	decoder[string]
	maxMemory uint64
	// counting is the decoder while all weights are small whole numbers, which go straight
	// into the edges. It is nil if there are no weights, or others.
	counting *decoder[string]

	parts        []rows // that are full
	part         rows
	nodes, edges int // the latter of the full parts
	types        []string
	typeNumbers  map[string]int64
}

// decodeFile returns all rows, and the names of their types.
func (r *rules) decodeFile(file *edgefile.File, maxMemory uint64) (parts []rows, types []string, err error) {
	f := &fileRows{decoder: decoder[string]{r, r.weightOfText, r.timeOfText}, maxMemory: maxMemory, typeNumbers: map[string]int64{}}
	if r.weighted {
		unweighted := *r
		unweighted.weighted, f.counting = false, &decoder[string]{&unweighted, nil, r.timeOfText}
	}
	if r.period.Since == nil && r.period.Until == nil && checkMemory(0, int64(file.Expected), maxMemory) == nil {
		f.start(file.Expected)
	}
	err = file.Each(f.take)
	return append(f.parts, f.part), f.types, cmp.Or(err, f.checkMemory())
}

func (f *fileRows) checkMemory() error {
	return checkMemory(int64(f.nodes), int64(f.edges+len(f.part.edges)), f.maxMemory)
}

// start begins a part with room for so many rows.
func (f *fileRows) start(room int) {
	if len(f.part.edges) > 0 {
		f.parts, f.edges, f.part = append(f.parts, f.part), f.edges+len(f.part.edges), rows{}
	}
	f.part.edges = make([]graph.Edge, 0, room)
	if f.weighted && f.counting == nil {
		f.part.weights = make([]graph.Decimal, 0, room)
	}
	if f.timed || f.byType {
		f.part.slots = make([]int64, 0, room)
	}
}

func (f *fileRows) take(row *edgefile.Row) error {
	const minRoom, maxRoom = 1 << 6, 1 << 16
	if f.nodes = max(f.nodes, int(max(row.U, row.V))+1); row.Target == "" {
		return nil
	}
	at := len(f.part.edges)
	if at == cap(f.part.edges) {
		f.start(min(max(minRoom, f.edges+at), maxRoom))
		at = 0
	}
	if at%maxRoom == 0 {
		if err := f.checkMemory(); err != nil {
			return err
		}
	}
	var typeNumber int64
	if f.byType {
		typeNumber = f.numberType(row.Type)
	}
	if f.counting != nil {
		if weight, is := smallWhole(row.Weight); is {
			err := f.counting.add(&f.part, row.U, row.V, "", row.Time, typeNumber)
			if len(f.part.edges) > at {
				f.part.edges[at].Weight = weight
			}
			return err
		}
		f.stopCounting()
	}
	return f.add(&f.part, row.U, row.V, row.Weight, row.Time, typeNumber)
}

// smallWhole reads up to nine digits, of which no number of edges that a graph can hold overflows.
func smallWhole(text string) (x int64, is bool) {
	for i := range len(text) {
		if text[i]-'0' > 9 {
			return 0, false
		}
		x = 10*x + int64(text[i]-'0')
	}
	return x, 0 < len(text) && len(text) <= 9
}

// stopCounting makes decimals of the weights so far.
func (f *fileRows) stopCounting() {
	convert := func(part *rows) {
		part.weights = make([]graph.Decimal, len(part.edges), cap(part.edges))
		for i, e := range part.edges {
			part.weights[i], _ = graph.IntDecimal(e.Weight) // it is small
		}
	}
	for i := range f.parts {
		convert(&f.parts[i])
	}
	convert(&f.part)
	f.counting = nil
}

func (f *fileRows) numberType(name string) int64 {
	number, known := f.typeNumbers[name]
	if !known {
		number, f.types = int64(len(f.types)), append(f.types, strings.Clone(name))
		f.typeNumbers[f.types[number]] = number
	}
	return number
}
