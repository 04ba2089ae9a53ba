package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/role"
)

// This file words the advice for a table that is refused. It proposes two ends only where the
// evidence supports them, and a weight or a time only where the header calls a column so.

// advise returns a clause that says how to give the columns their roles.
func (e *evidence) advise() string {
	return e.adviseAs(e.flagValue)
}

// adviseForAll is advise with a role for every column, even for those at the end that are skipped.
func (e *evidence) adviseForAll() string {
	return e.adviseAs(role.Order.InFull)
}

func (e *evidence) adviseAs(flagValue func(role.Order) string) string {
	pair, level := e.findEnds()
	if level == unknown {
		return e.askForEnds()
	}
	order := e.orderWith(pair)
	return fmt.Sprintf("the ends seem to be %s and %s: if so, give --columns %s%s",
		e.describe(pair.source), e.describe(pair.target), flagValue(order), e.listCandidates(order))
}

// askForEnds proposes nothing.
func (e *evidence) askForEnds() string {
	if e.header != nil {
		return "name the two ends with --columns, in the form source=NAME,target=NAME"
	}
	return "list the role of each column with --columns: source, target, weight, time, or - for none"
}

func (e *evidence) describe(column int) string {
	if name := delimited.CellAt(e.header, column); name != "" {
		return fmt.Sprintf("%.40q", name)
	}
	return "column " + strconv.Itoa(column+1)
}

// orderWith returns the roles of all columns, once the ends are chosen.
func (e *evidence) orderWith(pair ends) role.Order {
	order := role.NewOrder(len(e.columns))
	order[pair.source] = role.Source
	order[pair.target] = role.Target

	for column := range order {
		if order[column] != role.None {
			continue
		}
		r := e.detailByName(column)
		if r == role.None && column > pair.target && e.holdsCopies(column, pair) {
			r = role.CC
			if order.Has(role.CC) {
				r = role.BCC
			}
		}
		if !order.Has(r) {
			order[column] = r
		}
	}
	return order
}

// holdsCopies is true of a further column of people in a table of mail.
func (e *evidence) holdsCopies(column int, pair ends) bool {
	isMessageID := e.isKey(column) && len(e.rows) > fewRows
	return hasAddresses(e.columns[column]) && hasAddresses(e.columns[pair.target]) && !isMessageID
}

// flagValue returns an order as the value of --columns. It uses the names of the header where
// they can be typed as they are.
func (e *evidence) flagValue(order role.Order) string {
	var items []string
	for r := range role.Count {
		column := slices.Index(order, r)
		if column < 0 {
			continue
		}
		name := delimited.CellAt(e.header, column)
		isPlain := format.ShellWord(name) == name && !strings.ContainsAny(name, ",=") && name != role.Skip
		if !isPlain || role.FindName(e.header, name) != column {
			return order.String()
		}
		items = append(items, r.String()+"="+name)
	}
	return strings.Join(items, ",")
}

// listCandidates names the columns without a role that the user may want as the weight or the time.
func (e *evidence) listCandidates(order role.Order) string {
	const mostShown = 12
	var candidates []string
	for column, values := range e.columns {
		mayBeWeight := values.Numeric && !order.Has(role.Weight) && !e.countsRows(column)
		mayBeTime := !order.Has(role.Time) && roleOfValues(values.Cells) == role.Time
		if order[column] == role.None && (mayBeWeight || mayBeTime) && len(candidates) < mostShown {
			candidates = append(candidates, e.describe(column))
		}
	}
	if candidates == nil {
		return ""
	}
	return "; that leaves out the values of " + strings.Join(candidates, ", ") +
		": if you want one as the weight or the time, give it that role too"
}
