package table

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/literal"
	"ghsync/connector/internal/mail"
	"ghsync/connector/internal/notation"
	"ghsync/connector/internal/role"
	"ghsync/connector/internal/tally"
)

// This file finds the two ends of the edges by their values: both draw on one set of names.

// ends holds the columns of a source and a target.
type ends struct {
	source, target int
}

func (e ends) isSameColumns(other ends) bool {
	return e == other || e.source == other.target && e.target == other.source
}

// maxCompared bounds the columns whose values are compared, since each is compared with each other.
const maxCompared = 60

// evidence is what the first rows of a table show of its columns.
type evidence struct {
	header  []string // nil unless it has a name for each column
	rows    []delimited.Record
	columns []delimited.Values
	pairs   []role.Pair // of the header
}

func newEvidence(rows []delimited.Record, header []string) *evidence {
	e := &evidence{rows: rows}
	width := delimited.Width(rows)
	if len(header) >= width {
		e.header = header
		width = len(header)
	}
	for column := range width {
		e.columns = append(e.columns, delimited.ValuesOf(rows, column))
	}

	e.pairs = role.FindPairs(e.header)
	for i, pair := range e.pairs {
		if pair.Kind == role.OfDetails && e.holdsProperNames(pair.Source) {
			e.pairs[i].Kind = role.OfAnything
		}
	}
	return e
}

// holdsProperNames tells the ports of a list of ferries from those of a list of cables.
func (e *evidence) holdsProperNames(column int) bool {
	const fewKinds = 8
	values := e.columns[column]
	return len(values.Distinct) > fewKinds && !slices.ContainsFunc(values.Cells, literal.HasDigit)
}

// isDetail reports whether the header says that a column holds something other than an end.
func (e *evidence) isDetail(column int) bool {
	name := delimited.CellAt(e.header, column)
	isMeasure := e.columns[column].Numeric && role.EndsInDetail(name)
	if isMeasure || e.detailByName(column) != role.None || namesDetail(name) {
		return true
	}
	return slices.ContainsFunc(e.pairs, func(pair role.Pair) bool {
		return pair.Kind == role.OfDetails && (column == pair.Source || column == pair.Target)
	})
}

// detailByName returns the role that the header gives to a column, unless that role is an end.
func (e *evidence) detailByName(column int) role.Role {
	r := role.OfName(withoutVariable(delimited.CellAt(e.header, column)))
	if r.IsDetail() {
		return r
	}
	return role.None
}

// countsRows reports whether each number in a column is the one above plus 1.
func (e *evidence) countsRows(column int) bool {
	const enoughRows = 3
	if len(e.rows) < enoughRows {
		return false
	}
	first, _ := strconv.Atoi(e.rows[0].Cell(column)) // a word fails below
	for i, row := range e.rows {
		if row.Cell(column) != strconv.Itoa(first+i) {
			return false
		}
	}
	return true
}

// isKey reports whether each row has a value of its own in a column.
func (e *evidence) isKey(column int) bool {
	return len(e.columns[column].Distinct) == len(e.rows)
}

var clockTime = regexp.MustCompile(`^\d\d?:\d\d(:\d\d)?( ?[AaPp][Mm])?$`)

func (e *evidence) holdsTimes(column int) bool {
	cells := e.columns[column].Cells
	isTime := func(cell string) bool { return notation.IsDate(cell) || clockTime.MatchString(cell) }
	return len(cells) > 0 && tally.All(cells, isTime)
}

// holdsLabels reports whether most rows have a value in a column that could be a name, or a fraction.
func (e *evidence) holdsLabels(column int) bool {
	return 2*len(e.columns[column].Cells) > len(e.rows) && !e.holdsTimes(column)
}

func (e *evidence) holdsNames(column int) bool {
	values := e.columns[column]
	return e.holdsLabels(column) && !values.Fractions && !values.Multiline
}

// holdsMeasures is true of numbers of which some have a decimal mark, even as in 22.0.
func (e *evidence) holdsMeasures(column int) bool {
	values := e.columns[column]
	hasMark := func(cell string) bool { return strings.ContainsAny(cell, ".,") }
	return values.Numeric && slices.ContainsFunc(values.Cells, hasMark)
}

// possibleEnds returns the columns that nothing speaks against.
func (e *evidence) possibleEnds() []int {
	var possible []int
	for column := range min(len(e.columns), maxCompared) {
		namesRows := column == 0 && e.header != nil && e.header[0] == ""
		valuesFit := e.holdsNames(column) && !e.holdsMeasures(column) && !e.countsRows(column)
		if valuesFit && !namesRows && !e.isDetail(column) {
			possible = append(possible, column)
		}
	}
	return possible
}

// loops counts the rows that have one value in both columns.
func (e *evidence) loops(pair ends) int {
	return tally.Count(e.rows, func(row delimited.Record) bool {
		return row.Cell(pair.source) == row.Cell(pair.target)
	})
}

// overlap is the share of the values of two columns that both have.
func (e *evidence) overlap(pair ends) float64 {
	sources := e.columns[pair.source]
	targets := e.columns[pair.target]
	shared := sources.Shared(targets)
	return float64(shared) / float64(max(1, len(sources.Distinct)+len(targets.Distinct)-shared))
}

// These thresholds weigh the values that two columns share.
const (
	// A smaller overlap does not show that two columns draw on one set.
	minOverlap = 0.2
	// The best pair must score so many times more than any other.
	clearLead = 2
	// Numbers meet by chance far more often than words do.
	wordBonus = 3
)

// score grows with the number of values that two columns share, and with their overlap.
// Few edges are loops, but unrelated columns of a few values often agree within a row.
func (e *evidence) score(pair ends) float64 {
	sources := e.columns[pair.source]
	score := float64(sources.Shared(e.columns[pair.target])) * e.overlap(pair)
	if score == 0 {
		return 0
	}
	if !sources.Numeric {
		score *= wordBonus
	}

	loops := e.loops(pair)
	switch {
	case 5*loops > len(e.rows):
		return score / 16
	case loops > 0:
		return score / 2
	}
	return score
}

// endsByValues returns the two columns that draw on one set of values, if no other two come close.
func (e *evidence) endsByValues() (best ends, found bool) {
	possible := e.possibleEnds()
	if senders, isMail := e.endsOfMail(possible); isMail {
		return senders, true
	}

	var bestScore, secondScore float64
	for i, source := range possible {
		for _, target := range possible[i+1:] {
			pair := ends{source: source, target: target}
			score := e.score(pair)
			secondScore = max(secondScore, min(score, bestScore))
			if score > bestScore {
				best = pair
				bestScore = score
			}
		}
	}
	if bestScore == 0 || bestScore < clearLead*secondScore {
		return ends{}, false
	}
	isPlausible := e.overlap(best) >= minOverlap && 5*e.loops(best) <= len(e.rows)
	return best, isPlausible && !e.areSmallCounts(best) && !e.mayLackTrueEnd(best)
}

// areSmallCounts is true of two columns such as lanes and circuits, which share a few numbers
// over many rows.
func (e *evidence) areSmallCounts(pair ends) bool {
	const (
		fewNumbers    = 10
		rowsPerNumber = 5
	)
	sources := e.columns[pair.source]
	shared := sources.Shared(e.columns[pair.target])
	return sources.Numeric && shared < fewNumbers && len(e.rows) > rowsPerNumber*shared
}

// mayLackTrueEnd is true where a tree lists each node, in the order of their numbers, with its
// parent. There a column that counts the rows is an end after all. So two other columns of
// numbers must not be much poorer ends than that column makes with one of them.
func (e *evidence) mayLackTrueEnd(best ends) bool {
	for column := range min(len(e.columns), maxCompared) {
		if !e.countsRows(column) {
			continue
		}
		for _, other := range []int{best.source, best.target} {
			if e.score(ends{source: column, target: other}) > clearLead*e.score(best) {
				return true
			}
		}
	}
	return false
}

// endsOfMail returns the first two columns of addresses. The senders and the recipients come
// before those in cc, whichever columns share the most.
func (e *evidence) endsOfMail(possible []int) (pair ends, found bool) {
	people := slices.DeleteFunc(slices.Clone(possible), func(column int) bool {
		isMessageID := e.isKey(column) && !e.sharesAny(column, possible)
		return !hasAddresses(e.columns[column]) || isMessageID
	})
	if len(people) < 2 {
		return ends{}, false
	}
	return ends{source: people[0], target: people[1]}, true
}

func (e *evidence) sharesAny(column int, others []int) bool {
	return slices.ContainsFunc(others, func(other int) bool {
		return other != column && e.columns[column].Shared(e.columns[other]) > 0
	})
}

func hasAddresses(values delimited.Values) bool {
	return slices.ContainsFunc(values.Cells, mail.HasAddress)
}
