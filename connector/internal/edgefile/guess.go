package edgefile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

const digits = "0123456789"

// columnValues is what the sample shows of a column.
type columnValues struct {
	cells    []string // that hold a value
	distinct map[string]bool
	// numeric says that all are numbers, fractions that most are and not whole ones, and
	// lines that one holds a line break.
	numeric, fractions, lines bool
}

func valuesOf(rows []record, column int) columnValues {
	v := columnValues{distinct: map[string]bool{}}
	for _, row := range rows {
		if cell := row.cell(column); cell != "" && !isMissing(cell) {
			v.cells, v.distinct[cell], v.lines = append(v.cells, cell), true, v.lines || strings.Contains(cell, "\n")
		}
	}
	v.numeric = len(v.cells) > 0 && !slices.ContainsFunc(v.cells, func(cell string) bool { return !isNumber(cell) })
	v.fractions = v.numeric && 2*countFunc(v.cells, func(cell string) bool { return !allDigits(strings.TrimSuffix(strings.TrimPrefix(cell, "-"), ".0")) }) > len(v.cells)
	return v
}

// shared counts the values that two columns have in common.
func (v columnValues) shared(other columnValues) (n int) {
	for cell := range v.distinct {
		if other.distinct[cell] {
			n++
		}
	}
	return n
}

func startsWithDigit(cell string) bool {
	cell = strings.TrimLeft(cell, "+-.")
	return cell != "" && '0' <= cell[0] && cell[0] <= '9'
}

func isNumber(cell string) bool {
	if !startsWithDigit(cell) {
		return false
	}
	_, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	return err == nil
}

// guessColumns takes the first two columns as source and target, and each further one
// as what its values show.
func (t *table) guessColumns(rows []record, whole bool) error {
	if t.header == nil && isAdjacency(rows, whole, t.opts.DefaultWeight || t.opts.NoWeight) {
		return fmt.Errorf("from line %d on the rows are not like those of a table: %s; for a table, say what the columns are, %s", t.start, offerAdjacency, t.advise(rows))
	}
	spec := []string{"source", "target"}
	if t.header != nil && t.header[0] == "" {
		spec = []string{"-", "source", "target"}
	} else if middle := valuesOf(rows, 1); t.width > 2 && len(middle.distinct) == 1 && strings.Trim(middle.cells[0], "<>-=→") == "" {
		spec = []string{"source", "-", "target"} // an arrow
	} else if t.width > 2 && endsComeLater(rows) {
		return fmt.Errorf("from line %d on, columns 2 and 3 share their values and column 1 does not: say what the columns are, %s; if the first two are the ends, give --columns source,target,weight",
			t.start, t.advise(rows))
	}
	if len(spec) > t.width {
		return fmt.Errorf("line %d is a header with no source column: each row must name both ends of an edge", t.headerLine)
	}
	var taken []string
	for column := len(spec); column < t.width; column++ {
		name := roleOfValues(valuesOf(rows, column).cells)
		if name == "" || slices.Contains(spec, name) {
			offers := ""
			if t.header == nil && (len(rows) == t.width || !whole && t.width > len(rows)) && areCells(rows[0].cells) {
				offers = "; if each row is a node and each column another, give --input-format adjacency-matrix"
			}
			if t.header == nil && name == "" && valuesOf(rows, 1).shared(valuesOf(rows, 0)) > 0 && valuesOf(rows, column).shared(valuesOf(rows, 1)) > 0 && len(valuesOf(rows, 0).distinct) == len(rows) {
				offers += "; " + offerAdjacency
			}
			return fmt.Errorf("the file has no header, and line %d does not show what its column %d is: say so, %s; - skips a column%s", t.start, column+1, t.advise(rows), offers)
		}
		if name != "weight" && name != "time" || t.spec.name[roleOfName(name)] == "-" {
			name = "-"
		} else {
			taken = append(taken, fmt.Sprintf("column %d as the %s", column+1, name))
		}
		spec = append(spec, name)
	}
	if taken != nil {
		t.choice("took %s, by its values; --columns %s is that choice", strings.Join(taken, " and "), joinSpec(spec))
	}
	if u, v := valuesOf(rows, 0), valuesOf(rows, 1); t.header == nil && u.fractions != v.fractions && t.width == 2 {
		t.note("from line %d on one of the two columns holds fractions, which are read as names of nodes, not as weights", t.start)
	}
	given, _ := parseColumns(strings.Join(spec, ","))
	return t.placeColumns(given)
}

// endsComeLater is true of "time source target", in which contacts are published.
func endsComeLater(rows []record) bool {
	const enough = 5
	first, second, third := valuesOf(rows, 0), valuesOf(rows, 1), valuesOf(rows, 2)
	shared := second.shared(third)
	return first.numeric && shared >= enough && 4*shared >= max(len(second.distinct), len(third.distinct)) && 10*first.shared(second) < shared
}

// advise returns the flag for the roles that the values suggest: the ends are the columns
// with the most values in common, or else the first that can hold names.
func (t *table) advise(rows []record) string {
	const widest = 30
	var columns []columnValues
	for column := range min(widest, len(slices.MaxFunc(rows, func(a, b record) int { return len(a.cells) - len(b.cells) }).cells)) {
		columns = append(columns, valuesOf(rows, column))
	}
	if len(columns) < 2 {
		return "as in --columns source,target"
	}
	u, v := likelyEnds(columns, t.header, len(rows) > 2 && countsRows(rows))
	spec, open := slices.Repeat([]string{"-"}, len(columns)), absent
	spec[u], spec[v] = "source", "target"
	for column, values := range columns {
		name := roleOfValues(values.cells)
		if r := roleOfName(cellAt(t.header, column)); r >= weight && len(t.header) >= len(columns) {
			name = r.String()
		}
		if name == "" && slices.ContainsFunc(values.cells, someAddress.MatchString) && slices.ContainsFunc(columns[v].cells, someAddress.MatchString) {
			if name = "cc"; slices.Contains(spec, name) {
				name = "bcc"
			}
		}
		switch {
		case spec[column] != "-" || column < u && name != "time" && (name != "" || !values.numeric || countsRows(rows)):
		case name != "" && !slices.Contains(spec, name):
			spec[column] = name
		case name == "" && values.numeric && open == absent:
			open = column
		}
	}
	var options []string
	for _, name := range []string{"weight", "time"} {
		if open != absent && !slices.Contains(spec, name) && (open > u || name == "time") {
			options = append(options, joinSpec(slices.Replace(slices.Clone(spec), open, open+1, name)))
		}
	}
	if options == nil {
		options = []string{joinSpec(spec)}
	}
	return "as in --columns " + strings.Join(options, " or --columns ")
}

func likelyEnds(columns []columnValues, header []string, numbered bool) (u, v int) {
	u, v = 0, 1
	best := -1.0
	for i, a := range columns {
		for j := i + 1; j < len(columns); j++ {
			b := columns[j]
			score := float64(a.shared(b)) / float64(1+len(a.distinct)+len(b.distinct))
			switch {
			case score < 0.1 || a.numeric && len(a.cells) < titleLines: // by chance, as small numbers meet
				score = 0
			case someAddress.MatchString(a.cells[0]): // the sender and the recipient come before cc
				return i, i + 1 + slices.IndexFunc(columns[i+1:], func(c columnValues) bool {
					return c.shared(a) > 0 || slices.ContainsFunc(c.cells, someAddress.MatchString)
				})
			case a.numeric && len(a.distinct)+len(b.distinct) < 10:
				score /= 4
			}
			for _, column := range []int{i, j} {
				values := columns[column]
				if values.fractions || len(values.cells) == 0 || isDate(values.cells[0]) || len(header) >= len(columns) && roleOfName(header[column]) >= weight ||
					column == 0 && (numbered && !columns[1].numeric || len(header) > 0 && header[0] == "") {
					score--
				}
			}
			if score > best {
				u, v, best = i, j, score
			}
		}
	}
	return u, v
}

// roleOfValues returns weight, time, or nothing if the values do not tell.
func roleOfValues(cells []string) string {
	var numbers []float64
	for _, cell := range cells {
		if x, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64); err == nil {
			numbers = append(numbers, x)
		} else if isDate(cell) {
			return "time"
		} else if !startsWithDigit(cell) && len(numbers) == 0 {
			return ""
		}
	}
	if len(numbers) == 0 {
		return ""
	}
	const year1980, longRun, large = 315532800, 20, 1000
	least, most := slices.Min(numbers), slices.Max(numbers)
	rising := slices.IsSorted(numbers) && len(slices.Compact(numbers)) >= longRun
	switch {
	case least >= year1980 || rising && most > 10*large && !slices.ContainsFunc(cells, func(c string) bool { return strings.ContainsAny(c, ".,") }):
		return "time"
	case rising || least > large && most < 2*least: // years, say, or dates as numbers
		return ""
	}
	return "weight"
}
