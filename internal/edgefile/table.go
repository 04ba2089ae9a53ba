package edgefile

import (
	"bufio"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// delimiters are in the order in which they are believed. A space stands for any run
// of spaces and tabs.
const delimiters = "\t;,| "

// table is a file of rows and columns.
type table struct {
	*File
	in        *text
	delimiter rune
	marks     string // that start a comment
	header    []string
	start     int // the number of the first line after the header and any title
	width     int
	columns   [roles]int
	values
	quoted *bufio.Reader
}

func (f *File) openTable(in *text) error {
	t := &table{File: f, in: in, marks: cmp.Or(f.opts.Comments, "#%"), quoted: bufio.NewReader(nil)}
	if t.marks == "none" {
		t.marks = ""
	}
	sample, err := in.sample()
	if err != nil {
		return err
	}
	if err := t.findLayout(sample); err != nil {
		return err
	}
	t.values = newValues(f, t.delimiter)
	f.Weighted, f.Timed, f.rows = t.columns[weight] != absent, t.columns[time] != absent, t.rows
	return nil
}

// split returns the cells of a line without surrounding space, and none for an empty row.
func (t *table) split(content string, delimiter rune) (cells []string, err error) {
	switch {
	case strings.Contains(content, `"`):
		if delimiter == ' ' {
			content = strings.TrimSpace(strings.ReplaceAll(content, "\t", " "))
		}
		t.quoted.Reset(strings.NewReader(content))
		r := csv.NewReader(t.quoted)
		r.Comma, r.TrimLeadingSpace = delimiter, delimiter != '\t'
		if cells, err = r.Read(); errors.Is(err, csv.ErrBareQuote) { // a quote within a name
			cells, err = strings.Split(content, string(delimiter)), nil
		}
	case delimiter == ' ':
		return strings.Fields(content), nil
	default:
		cells = strings.Split(content, string(delimiter))
	}
	for i := range cells {
		cells[i] = strings.TrimSpace(cells[i])
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells, err
}

// comment returns what follows the mark of a comment.
func (t *table) comment(l line) (rest string, is bool) {
	content := strings.TrimSpace(l.text)
	if content == "" || !strings.Contains(t.marks, content[:1]) {
		return "", false
	}
	return strings.TrimLeft(content, t.marks), true
}

// cellsOf reads on while a quoted cell goes on over the end of a line.
func (t *table) cellsOf(l line) ([]string, error) {
	cells, err := t.split(l.text, t.delimiter)
	for open := err != nil && strings.Count(l.text, `"`)%2 == 1; open && len(l.text) <= longestLine; {
		more, readErr := t.in.next()
		if readErr != nil {
			break
		}
		if l.text += "\n" + more.text; strings.Count(more.text, `"`)%2 == 1 {
			cells, err = t.split(l.text, t.delimiter)
			break
		}
	}
	if err != nil {
		return nil, fmt.Errorf("line %d: a quote is not closed where its cell ends; within a quoted cell, write it twice", l.number)
	}
	return cells, nil
}

func (t *table) rows(yield func(Row) error) error {
	err := t.in.each(func(l line) error {
		if l.number < t.start {
			return nil
		}
		if rest, is := t.comment(l); is {
			return t.checkComment(l, rest)
		}
		cells, err := t.cellsOf(l)
		if err != nil || len(cells) == 0 || slices.Equal(cells, t.header) {
			return err
		}
		if len(cells) > t.width {
			return fmt.Errorf("line %d has %d cells, not %d: a value that holds the separator %q needs quotes", l.number, len(cells), t.width, t.delimiter)
		}
		cell := func(r role) string {
			if column := t.columns[r]; column != absent && column < len(cells) {
				return cells[column]
			}
			return ""
		}
		row := Row{l.number, cell(source), cell(target), cell(weight), cell(time), cell(kind)}
		if row.Source == "" || row.Target == "" {
			return fmt.Errorf("line %d lacks a source or a target, with cells separated by %q: %.60q", l.number, t.delimiter, l.text)
		}
		return t.pass(row, yield)
	})
	if err != nil {
		return err
	}
	return t.finish(yield)
}

// checkComment refuses one that could as well be a row whose first name starts with the mark.
func (t *table) checkComment(l line, rest string) error {
	cells, _ := t.split(rest, t.delimiter)
	if t.opts.Comments != "" || len(cells) != t.width || rest != strings.TrimSpace(rest) || t.delimiter != ' ' && strings.Contains(cells[0], " ") {
		return nil
	}
	return fmt.Errorf("line %d could be a comment or a row: give --comments '%s' to skip such lines, or --comments none to read them", l.number, t.marks)
}
