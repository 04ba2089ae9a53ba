package edgefile

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// titleLines is how far down a header is looked for.
const titleLines = 20

// findLayout settles the delimiter, where the rows start, and the columns.
func (t *table) findLayout(sample []line) error {
	given, err := parseColumns(t.opts.Columns)
	if err != nil {
		return err
	}
	var body []line
	for _, l := range sample {
		if _, is := t.comment(l); !is && strings.Trim(l.text, delimiters+`"`) != "" && !strings.HasPrefix(l.text, "sep=") {
			body = append(body, l)
		}
	}
	if len(body) == 0 {
		return errors.New("the file is empty: it needs a row per edge, as in source,target")
	}
	if t.findHeader(sample, body, given) {
		return t.nameColumns(given)
	}
	if given.byName {
		return fmt.Errorf("no line near the top names the columns of --columns %s", t.opts.Columns)
	}
	rows, err := t.findRows(body)
	if err != nil {
		return err
	}
	if given.count > 0 {
		return t.placeColumns(given)
	}
	return t.guessColumns(rows)
}

// findHeader looks for a line that names a source and a target. It may follow a title,
// or be the last of the comments at the top.
func (t *table) findHeader(sample, body []line, given columnSpec) bool {
	candidates := slices.Clone(body[:min(len(body), titleLines)])
	for _, l := range slices.Backward(sample[:body[0].number-1]) {
		if rest, is := t.comment(l); is {
			candidates = append(candidates, line{l.number, rest})
			break
		}
	}
	for i, l := range candidates {
		for _, delimiter := range delimiters {
			cells, _ := t.split(l.text, delimiter)
			// A title such as "Mail from sales to legal" has the words too, but not the rows' shape.
			below := slices.IndexFunc(body, func(b line) bool { return b.number > l.number })
			if !given.namedBy(cells) || delimiter == ' ' && below >= 0 && len(strings.Fields(body[below].text)) != len(cells) && !strings.Contains(body[below].text, `"`) {
				continue
			}
			t.delimiter, t.header, t.width, t.start = delimiter, cells, len(cells), l.number+1
			if l.number < body[0].number { // a comment, whose delimiter need not be that of the rows
				t.delimiter = t.commonDelimiter(body)
			} else if i > 0 {
				t.note("skipped the text above the header in line %d", l.number)
			}
			return true
		}
	}
	return false
}

// commonDelimiter returns the first delimiter that most lines have.
func (t *table) commonDelimiter(body []line) rune {
	for _, delimiter := range delimiters {
		with := 0
		for _, l := range body {
			if cells, _ := t.split(l.text, delimiter); len(cells) > 1 {
				with++
			}
		}
		if 2*with > len(body) {
			return delimiter
		}
	}
	return ','
}

// findRows returns the sampled rows of a file without a known header, and skips lines
// at the top that are not like them.
func (t *table) findRows(body []line) (rows [][]string, err error) {
	t.delimiter = t.commonDelimiter(body)
	for _, l := range body {
		cells, _ := t.split(l.text, t.delimiter)
		rows = append(rows, cells)
	}
	skipped := 0
	for skipped < min(titleLines, len(rows)-1) && isUnlike(rows[skipped], rows[max(skipped+1, len(rows)/2):]) {
		skipped++
	}
	for _, cells := range rows[skipped:] {
		t.width = max(t.width, len(cells))
	}
	if t.width < 2 {
		return nil, fmt.Errorf("line %d has no two cells with a comma, semicolon, tab or space between: %.60q", body[0].number, body[0].text)
	}
	if skipped > 0 {
		if t.start = body[skipped].number; len(rows[skipped-1]) == t.width && t.width > 2 && t.opts.Columns == "" {
			return nil, fmt.Errorf("line %d seems to be a header, but names no known source and target: %.60q; say what the columns are, as in --columns source,target,weight",
				body[skipped-1].number, body[skipped-1].text)
		}
		t.note("skipped the text above the first row in line %d", t.start)
	} else if strings.HasPrefix(t.in.ahead[0].text, "sep=") {
		t.start = 2
	}
	return rows[skipped:], nil
}

// isUnlike reports whether a line at the top has one cell, or has only words where the
// rows below all have numbers or dates.
func isUnlike(cells []string, below [][]string) bool {
	if len(cells) < 2 {
		return true
	}
	numeric := 0
	for column, cell := range cells {
		if slices.ContainsFunc(below, func(row []string) bool { return column >= len(row) || !startsWithDigit(row[column]) }) {
			continue
		}
		if numeric++; startsWithDigit(cell) || cell == "" {
			return false
		}
	}
	return numeric >= 2 || numeric == 1 && len(cells) > 2 && !slices.ContainsFunc(below, func(row []string) bool { return len(row) < 3 || !startsWithDigit(row[2]) })
}

func startsWithDigit(cell string) bool {
	cell = strings.TrimLeft(cell, "+-.")
	return cell != "" && '0' <= cell[0] && cell[0] <= '9'
}

// guessColumns takes the first two columns as source and target, and each further one
// as what its values show.
func (t *table) guessColumns(rows [][]string) error {
	spec := "source,target"
	for column := 2; column < t.width; column++ {
		var cells []string
		for _, row := range rows {
			if column < len(row) && row[column] != "" {
				cells = append(cells, row[column])
			}
		}
		name := roleOfValues(cells)
		if name == "" || strings.Contains(spec, name) {
			return fmt.Errorf("the file has no header, and line %d does not show what its column %d is: say so, as in --columns %s,weight or %[3]s,time; - skips a column",
				max(1, t.start), column+1, spec)
		}
		spec += "," + name
	}
	t.note("the file has no known header, so its columns are taken as %s; --columns says otherwise", spec)
	given, _ := parseColumns(spec)
	return t.placeColumns(given)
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
