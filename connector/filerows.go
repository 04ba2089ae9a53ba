package connector

import (
	"ghsync/connector/internal/edgefile"
	"ghsync/solver/graph"
)

// A new part has room for as many rows as were read before it, within these limits. So a small
// file takes little memory, and a large one leaves little room unused.
const (
	minPartRows = 1 << 6
	maxPartRows = 1 << 16
)

// memoryCheckRows is the most rows that are read between two checks of the memory limit.
const memoryCheckRows = 1 << 16

// fileRows collects the rows of a file in parts, which spares the copies of a slice that grows.
type fileRows struct {
	decoder[string]
	maxMemory uint64
	// wholeWeights is a shortcut that serves while all weights so far are small whole numbers.
	// It is a decoder that skips the weights, which then go straight into the edges and need no
	// decimals. It is nil if the file has no weights, and from the first other weight on.
	wholeWeights *decoder[string]

	fullParts []rows
	fullRows  int  // the number of rows in fullParts
	part      rows // the part that is being filled
	nodes     int
	types     typeTable
}

// decodeFile returns all rows of a file, and the names of their types.
func (r *rules) decodeFile(file *edgefile.File, maxMemory uint64) (parts []rows, types []string, err error) {
	f := &fileRows{decoder: r.forText(), maxMemory: maxMemory}
	if r.weighted {
		unweighted := *r
		unweighted.weighted = false
		shortcut := unweighted.forText()
		f.wholeWeights = &shortcut
	}

	// If no row is likely to be dropped, one part can hold all that the file is expected to have.
	keepsAll := r.period.Since == nil && r.period.Until == nil
	if keepsAll && checkMemory(0, int64(file.Expected), maxMemory) == nil {
		f.startPart(file.Expected)
	}

	take := f.take
	if r.tags != nil {
		take = f.takeTagged
	}
	if err := file.Each(take); err != nil {
		return nil, nil, explainWeight(err, file.WeightOrigin)
	}
	if err := f.checkMemory(); err != nil {
		return nil, nil, err
	}
	return append(f.fullParts, f.part), f.types.names, nil
}

// count returns the number of rows so far.
func (f *fileRows) count() int { return f.fullRows + len(f.part.edges) }

func (f *fileRows) checkMemory() error {
	return checkMemory(int64(f.nodes), int64(f.count()), f.maxMemory)
}

// startPart begins a part with room for so many rows.
func (f *fileRows) startPart(room int) {
	if f.part.hasEdges() {
		f.fullParts = append(f.fullParts, f.part)
		f.fullRows += len(f.part.edges)
		f.part = rows{}
	}

	f.part.edges = make([]graph.Edge, 0, room)
	if f.weighted && f.wholeWeights == nil {
		f.part.weights = make([]graph.Decimal, 0, room)
	}
	if f.timed || f.byType {
		f.part.slots = make([]int64, 0, room)
	}
}

// take adds one row of the file.
func (f *fileRows) take(row *edgefile.Row) error {
	highestNode := int(max(row.U, row.V))
	f.nodes = max(f.nodes, highestNode+1)
	if row.Target == "" {
		return nil // the row only names a node
	}

	if len(f.part.edges) == cap(f.part.edges) {
		room := max(minPartRows, f.count())
		f.startPart(min(room, maxPartRows))
	}
	at := len(f.part.edges)
	if at%memoryCheckRows == 0 {
		if err := f.checkMemory(); err != nil {
			return err
		}
	}

	var typeNumber int64
	if f.byType {
		typeNumber = f.types.number(row.Type)
	}
	if f.wholeWeights != nil {
		if weight, ok := smallWhole(row.Weight); ok {
			err := f.wholeWeights.add(&f.part, row.U, row.V, "", row.Time, typeNumber)
			if len(f.part.edges) > at { // the row was kept
				f.part.edges[at].Weight = weight
			}
			return err
		}
		f.switchToDecimals()
	}
	return f.add(&f.part, row.U, row.V, row.Weight, row.Time, typeNumber)
}

// maxWholeDigits keeps a whole weight so small that the total cannot overflow, even with the
// most edges that a graph can hold.
const maxWholeDigits = 9

// smallWhole reads a whole number of at most maxWholeDigits digits.
func smallWhole(text string) (number int64, ok bool) {
	if text == "" || len(text) > maxWholeDigits {
		return 0, false
	}
	for i := range len(text) {
		if !isDigit(text[i]) {
			return 0, false
		}
		number = 10*number + int64(text[i]-'0')
	}
	return number, true
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// switchToDecimals ends the shortcut for whole weights, and converts the weights so far.
func (f *fileRows) switchToDecimals() {
	for i := range f.fullParts {
		f.fullParts[i].makeDecimals()
	}
	f.part.makeDecimals()
	f.wholeWeights = nil
}

// makeDecimals fills the column of decimals from the small whole weights in the edges.
func (r *rows) makeDecimals() {
	r.weights = make([]graph.Decimal, len(r.edges), cap(r.edges))
	for i, e := range r.edges {
		r.weights[i], _ = graph.IntDecimal(e.Weight) // a small whole number is never refused
	}
}
