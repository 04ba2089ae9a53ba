package table

import (
	"slices"
	"strings"

	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/mail"
	"ghsync/connector/internal/notation"
	"ghsync/connector/internal/role"
)

// maxAdvised bounds the columns that advice looks at, since it compares each pair.
const maxAdvised = 30

// adviser proposes roles for the columns of a table that is refused.
type adviser struct {
	header  []string // may be nil, or too short for the rows
	columns []delimited.Values
	rows    []delimited.Record
}

// adviseColumns returns the flag for the roles that the values suggest, as the end of a sentence.
func adviseColumns(rows []delimited.Record, header []string) string {
	a := adviser{header: header, rows: rows}
	for column := range min(delimited.Width(rows), maxAdvised) {
		a.columns = append(a.columns, delimited.ValuesOf(rows, column))
	}
	if len(a.columns) < 2 {
		return "as in --columns source,target"
	}

	source, target := a.likelyEnds()
	order, open := a.likelyOrder(source, target)

	// A column of numbers with an open role gives a choice. Before the ends it can only be a time.
	var choices []string
	for _, r := range []role.Role{role.Weight, role.Time} {
		if open == role.Absent || order.Has(r) || r == role.Weight && open < source {
			continue
		}
		choice := slices.Clone(order)
		choice[open] = r
		choices = append(choices, choice.String())
	}
	if choices == nil {
		choices = []string{order.String()}
	}
	return "as in --columns " + strings.Join(choices, " or --columns ")
}

// likelyOrder gives roles to the columns beside the ends. It also returns the first column
// of numbers whose role is open, or role.Absent.
func (a adviser) likelyOrder(source, target int) (order role.Order, open int) {
	order = role.NewOrder(len(a.columns))
	order[source] = role.Source
	order[target] = role.Target
	open = role.Absent

	for column, values := range a.columns {
		if order[column] != role.None {
			continue
		}
		r := a.likelyRole(column, target, order)
		isOpen := r == role.None && values.Numeric
		mayBeTime := r == role.Time || isOpen && !delimited.CountsRows(a.rows)

		switch {
		case column < source && !mayBeTime:
			// Only a time is expected before the ends.
		case r != role.None && !order.Has(r):
			order[column] = r
		case isOpen && open == role.Absent:
			open = column
		}
	}
	return order, open
}

// likelyRole returns the role that a column's name suggests, or else its values.
func (a adviser) likelyRole(column, target int, order role.Order) role.Role {
	if r := a.detailByName(column); r != role.None {
		return r
	}
	if r := roleOfValues(a.columns[column].Cells); r != role.None {
		return r
	}
	if !hasAddresses(a.columns[column]) || !hasAddresses(a.columns[target]) {
		return role.None
	}
	if order.Has(role.CC) {
		return role.BCC
	}
	return role.CC
}

// detailByName returns the role that the header gives to a column, unless that is an end.
func (a adviser) detailByName(column int) role.Role {
	if len(a.header) < len(a.columns) {
		return role.None
	}
	if r := role.OfName(a.header[column]); r.IsDetail() {
		return r
	}
	return role.None
}

func hasAddresses(values delimited.Values) bool {
	return slices.ContainsFunc(values.Cells, mail.HasAddress)
}

// Two columns may share values by chance, as small numbers meet.
const (
	// A smaller overlap counts for nothing.
	minOverlap = 0.1
	// Nor does the overlap of fewer numbers.
	minNumbers = 20
	// With fewer different numbers in the two columns, the overlap counts a quarter.
	minDistinctNumbers = 10
)

// likelyEnds returns the columns with the most values in common, or else the first two that
// can hold names.
func (a adviser) likelyEnds() (source, target int) {
	source, target = 0, 1
	best := -1.0
	for i := range a.columns {
		for j := i + 1; j < len(a.columns); j++ {
			first, second := a.columns[i], a.columns[j]
			score := overlap(first, second)
			if score > 0 && mail.HasAddress(first.Cells[0]) {
				return i, a.recipientAfter(i)
			}
			if first.Numeric && len(first.Distinct)+len(second.Distinct) < minDistinctNumbers {
				score /= 4
			}

			for _, column := range []int{i, j} {
				if !a.canHoldNames(column) {
					score--
				}
			}
			if score > best {
				source, target = i, j
				best = score
			}
		}
	}
	return source, target
}

// overlap is near a half for columns of the same values, and 0 if chance explains what they share.
func overlap(first, second delimited.Values) float64 {
	share := float64(first.Shared(second)) / float64(1+len(first.Distinct)+len(second.Distinct))
	if share < minOverlap || first.Numeric && len(first.Cells) < minNumbers {
		return 0
	}
	return share
}

// recipientAfter returns the next column of people after the senders. The recipients come
// before those in cc, even if they share fewer names with the senders.
func (a adviser) recipientAfter(senders int) int {
	later := a.columns[senders+1:]
	offset := slices.IndexFunc(later, func(values delimited.Values) bool {
		return values.Shared(a.columns[senders]) > 0 || hasAddresses(values)
	})
	return senders + 1 + offset
}

func (a adviser) canHoldNames(column int) bool {
	values := a.columns[column]
	if len(values.Cells) == 0 || values.Fractions || notation.IsDate(values.Cells[0]) {
		return false
	}
	if column == 0 && a.startsWithRowNames() {
		return false
	}
	return a.detailByName(column) == role.None
}

func (a adviser) startsWithRowNames() bool {
	if len(a.header) > 0 && a.header[0] == "" {
		return true
	}
	return len(a.rows) > 2 && delimited.CountsRows(a.rows) && !a.columns[1].Numeric
}
