package table

import (
	"slices"

	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/literal"
	"ghsync/connector/internal/notation"
	"ghsync/connector/internal/role"
	"ghsync/connector/internal/tally"
)

// This file finds the two ends of the edges by names that form a pair, such as from_bus and
// to_bus, and checks those names against the values.

// certainty says how well the evidence supports two columns as the ends.
type certainty int

const (
	unknown certainty = iota
	// likely is enough for advice.
	likely
	// certain is enough to read the table.
	certain
)

func endsOf(pair role.Pair) ends {
	return ends{source: pair.Source, target: pair.Target}
}

// findEnds weighs the names of the columns and their values.
func (e *evidence) findEnds() (ends, certainty) {
	byValues, valuesTell := e.endsByValues()
	pairs := e.bestPairs()

	switch {
	case len(pairs) == 0 && e.placesEachRow():
		return ends{}, unknown
	case len(pairs) == 1 && pairs[0].Kind == role.OfNodes:
		return endsOf(pairs[0]), certain
	case len(pairs) == 1 && pairs[0].Kind == role.OfEnds && !valuesTell:
		return endsOf(pairs[0]), certain
	case len(pairs) > 1 && pairs[0].Kind >= role.OfEnds:
		return e.finestOf(pairs)
	case valuesTell && hasAddresses(e.columns[byValues.source]):
		return byValues, likely
	case valuesTell:
		return e.confirmByNames(byValues, pairs)
	case len(pairs) == 1 && e.standsAlone(pairs[0]):
		return endsOf(pairs[0]), likely
	}
	return e.endsByElimination()
}

// placesEachRow is true of a table of nodes in which each row has a name of its own and a position.
func (e *evidence) placesEachRow() bool {
	east := role.FindName(e.header, "lon", "lng", "long", "longitude", "x")
	north := role.FindName(e.header, "lat", "latitude", "y")
	return east != role.Absent && north != role.Absent && e.holdsMeasures(east) && e.isKey(0)
}

// usablePairs returns the pairs of the header whose values could name the ends of edges.
func (e *evidence) usablePairs() []role.Pair {
	return slices.DeleteFunc(slices.Clone(e.pairs), func(pair role.Pair) bool {
		canBeEnd := e.holdsNames
		if pair.Kind == role.OfNodes {
			canBeEnd = e.holdsLabels // a junction may well be named 10.2
		}
		return !canBeEnd(pair.Source) || !canBeEnd(pair.Target) || 2*e.loops(endsOf(pair)) > len(e.rows)
	})
}

// bestPairs returns the usable pairs of the likeliest kind. A pair without a stem is as likely
// as one of nodes, if its columns share values.
func (e *evidence) bestPairs() []role.Pair {
	pairs := e.usablePairs()
	best := role.OfDetails
	for i, pair := range pairs {
		if pair.Kind == role.OfEnds && e.overlap(endsOf(pair)) >= minOverlap {
			pairs[i].Kind = role.OfNodes
		}
		best = max(best, pairs[i].Kind)
	}
	return slices.DeleteFunc(pairs, func(pair role.Pair) bool { return pair.Kind < best })
}

// confirmByNames takes the columns that the values suggest. If their names form a pair, that
// settles the matter. If another pair has a claim, the matter is open.
func (e *evidence) confirmByNames(byValues ends, pairs []role.Pair) (ends, certainty) {
	for _, pair := range pairs {
		if byValues.isSameColumns(endsOf(pair)) {
			return endsOf(pair), certain
		}
	}
	if slices.ContainsFunc(pairs, e.hasWords) {
		return ends{}, unknown
	}
	return byValues, likely
}

// hasWords is true of a pair that may name nodes by words, which need not recur.
func (e *evidence) hasWords(pair role.Pair) bool {
	return pair.Kind == role.OfAnything && !e.columns[pair.Source].Numeric
}

// standsAlone reports whether a doubtful pair is good enough for advice. A pair of details, such
// as ports, is so only if no two other columns could be the ends.
func (e *evidence) standsAlone(pair role.Pair) bool {
	if pair.Kind > role.OfDetails {
		return e.hasWords(pair) || e.overlap(endsOf(pair)) >= minOverlap
	}
	return len(e.possibleEnds()) < 2
}

// finestOf chooses among pairs such as from_site, to_site and from_device, to_device. It takes
// the first pair whose values settle those of all the others, as a device settles its site.
func (e *evidence) finestOf(pairs []role.Pair) (ends, certainty) {
	for _, pair := range pairs {
		if tally.All(pairs, func(other role.Pair) bool { return e.settles(pair, other) }) {
			return endsOf(pair), likely
		}
	}
	return ends{}, unknown
}

// settles reports whether each value of one pair always stands beside the same value of another.
func (e *evidence) settles(fine, coarse role.Pair) bool {
	coarseOf := map[string]string{}
	agrees := func(fineValue, coarseValue string) bool {
		earlier, seen := coarseOf[fineValue]
		coarseOf[fineValue] = coarseValue
		return !seen || earlier == coarseValue
	}
	return tally.All(e.rows, func(row delimited.Record) bool {
		return agrees(row.Cell(fine.Source), row.Cell(coarse.Source)) &&
			agrees(row.Cell(fine.Target), row.Cell(coarse.Target))
	})
}

// endsByElimination takes the only two columns of words, if all others are numbers that no
// other column shares. So it finds the ends in a table of shops and items, or in a very short one.
func (e *evidence) endsByElimination() (ends, certainty) {
	possible := e.possibleEnds()
	var words []int
	for column, values := range e.columns {
		switch {
		case !slices.Contains(possible, column):
		case !values.Numeric:
			words = append(words, column)
		case e.sharesAny(column, possible):
			return ends{}, unknown
		}
	}
	// Two columns of numbers could be the ends of a star, and the words its names and kinds.
	numbers := len(possible) - len(words)
	if len(words) != 2 || numbers > 1 || e.isKey(words[0]) && len(e.rows) > fewRows {
		return ends{}, unknown
	}
	return ends{source: words[0], target: words[1]}, likely
}

// fewRows may all start with another name by chance.
const fewRows = 3

// findPairedHeader returns the position of a row near the top whose cells form a pair and are no
// data. The rows above it must have fewer values, as a title or a line of headings has. Of two
// such rows with no data between them, the later one counts.
func findPairedHeader(rows []delimited.Record) (position int, found bool) {
	mostValues := 0
	for i := range min(titleLines, len(rows)-1) {
		values := tally.Count(rows[i].Cells, func(cell string) bool { return cell != "" })
		switch {
		case (found || values > mostValues) && isPairedHeader(rows[i], rows[i+1:]):
			position = i
			found = true
		case found && values > 1:
			return position, true
		}
		mostValues = max(mostValues, values)
	}
	return position, found
}

func isPairedHeader(header delimited.Record, below []delimited.Record) bool {
	if tally.Count(header.Cells, isValue) > 2 { // a short cut for most rows of data
		return false
	}
	return slices.ContainsFunc(role.FindPairs(header.Cells), func(pair role.Pair) bool {
		source := header.Cells[pair.Source]
		target := header.Cells[pair.Target]
		others := slices.DeleteFunc(slices.Clone(header.Cells), func(cell string) bool {
			return cell == source || cell == target
		})
		if slices.ContainsFunc(others, isValue) {
			return false
		}
		if isValue(source) { // pandas numbers the columns that have no names
			namesOthers := slices.ContainsFunc(others, namesRole) || slices.ContainsFunc(others, namesDetail)
			return len(source) == 1 && namesOthers
		}
		// In two columns, only a telling stem keeps "P1,P2" from being an edge.
		mayBeEdge := len(others) == 0 && pair.Kind < role.OfEnds
		return !mayBeEdge && !isLikeNames(source, below, pair) && !isLikeNames(target, below, pair)
	})
}

// isSurelyHeader judges a row that has no others below it.
func isSurelyHeader(cells []string) bool {
	namesNodes := func(pair role.Pair) bool { return pair.Kind == role.OfNodes }
	areWords := !slices.ContainsFunc(cells, isValue)
	return len(cells) > 2 && areWords && slices.ContainsFunc(role.FindPairs(cells), namesNodes)
}

func isValue(cell string) bool {
	return literal.IsNumber(cell) || notation.IsDate(cell)
}

// isLikeNames reports whether the columns of a pair hold a name with the same stem as a cell.
func isLikeNames(cell string, rows []delimited.Record, pair role.Pair) bool {
	own := stem(cell)
	isAlike := func(name string) bool {
		return name != "" && !literal.IsNumber(name) && stem(name) == own
	}
	return slices.ContainsFunc(rows, func(row delimited.Record) bool {
		return isAlike(row.Cell(pair.Source)) || isAlike(row.Cell(pair.Target))
	})
}
