package edgefile

import (
	"bufio"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"
)

// delimiters are in the order in which they are believed. A space stands for any run
// of spaces and tabs.
const delimiters = "\t;,| "

// splitter splits lines into cells without surrounding space. It drops empty cells at the
// end, so an empty row has none.
type splitter struct {
	delimiter byte
	cells     []string
	quoted    *bufio.Reader
}

// splitAt is [splitter.split] for a line whose cells are kept, and whose errors come again later.
func splitAt(content string, delimiter byte) []string {
	cells, _ := (&splitter{delimiter: delimiter}).split(content)
	return cells
}

// split returns cells that are valid until the next call.
func (s *splitter) split(content string) (cells []string, err error) {
	simple := false
	if s.delimiter == ' ' {
		cells, simple = simpleWords(s.cells[:0], content)
	} else {
		cells, simple = simpleCells(s.cells[:0], content, s.delimiter)
	}
	if s.cells = cells; !simple {
		cells, err = s.anyCells(content)
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells, err
}

// words splits at spaces, and knows no quotes.
func (s *splitter) words(content string) []string {
	words, simple := simpleWords(s.cells[:0], content)
	if s.cells = words; !simple || strings.IndexByte(content, '"') >= 0 {
		return strings.Fields(content)
	}
	return words
}

func (s *splitter) anyCells(content string) (cells []string, err error) {
	if s.delimiter == ' ' {
		if !strings.Contains(content, `"`) {
			return strings.Fields(content), nil
		}
		content = strings.TrimSpace(strings.ReplaceAll(content, "\t", " "))
	}
	if s.quoted == nil {
		s.quoted = bufio.NewReaderSize(nil, 4096) // csv takes one of this size as it is
	}
	s.quoted.Reset(strings.NewReader(content))
	r := csv.NewReader(s.quoted)
	r.Comma, r.TrimLeadingSpace = rune(s.delimiter), s.delimiter != '\t'
	if cells, err = r.Read(); errors.Is(err, csv.ErrBareQuote) { // a quote within a name
		cells, err = strings.Split(content, string(s.delimiter)), nil
	}
	for i := range cells {
		cells[i] = strings.TrimSpace(cells[i])
	}
	return cells, err
}

// simpleCells gives up at any quote that is not one of a pair around a whole cell.
func simpleCells(cells []string, content string, delimiter byte) (_ []string, simple bool) {
	start := 0
	for i := 0; i < len(content); i++ {
		switch content[i] {
		case delimiter:
			cells, start = append(cells, trim(content[start:i])), i+1
		case '"':
			end := i + 1 + strings.IndexByte(content[i+1:], '"')
			if i != start || end == i || end+1 < len(content) && content[end+1] != delimiter {
				return cells, false
			}
			cells, i, start = append(cells, trim(content[i+1:end])), end+1, end+2
		}
	}
	if start <= len(content) {
		cells = append(cells, trim(content[start:]))
	}
	return cells, true
}

// simpleWords is simpleCells for spaces, and also gives up beyond printable ASCII.
func simpleWords(cells []string, content string) (_ []string, simple bool) {
	for i := 0; i < len(content); i++ {
		start := i
		for i < len(content) && content[i] != '"' && isInk(content[i]) {
			i++
		}
		word := content[start:i]
		if i == start && content[i] == '"' {
			length := strings.IndexByte(content[i+1:], '"')
			if length < 0 || strings.IndexByte(content[i+1:i+1+length], '\t') >= 0 {
				return cells, false
			}
			word, i = trim(content[i+1:i+1+length]), i+2+length
		}
		if i < len(content) && content[i] != ' ' && content[i] != '\t' {
			return cells, false
		}
		if i > start {
			cells = append(cells, word)
		}
	}
	return cells, true
}

func isInk(c byte) bool { return c-'!' < utf8.RuneSelf-'!' }

func trim(cell string) string {
	if cell != "" && isInk(cell[0]) && isInk(cell[len(cell)-1]) {
		return cell
	}
	return strings.TrimSpace(cell)
}

// cellsOf splits a line, and takes more while a quoted cell goes on over its end.
func (s *splitter) cellsOf(l line, next func() (line, error)) ([]string, error) {
	cells, err := s.split(l.text)
	if err == nil {
		return cells, nil
	}
	lines, size := []string{l.text}, len(l.text)
	for open := strings.Count(l.text, `"`)%2 == 1; open; {
		more, readErr := next()
		if isEnd(readErr) {
			break
		} else if readErr != nil {
			return nil, readErr
		}
		if lines, size = append(lines, more.text), size+1+len(more.text); size > longestLine {
			return nil, fmt.Errorf("line %d: a quote is not closed within %d MiB", l.number, longestLine>>20)
		}
		if open = strings.Count(more.text, `"`)%2 == 0; !open {
			cells, err = s.split(strings.Join(lines, "\n"))
		}
	}
	if err != nil {
		return nil, fmt.Errorf("line %d: a quote is not closed where its cell ends; within a quoted cell, write it twice", l.number)
	}
	return cells, nil
}

// record is a row of the sample.
type record struct {
	line
	cells []string
}

func (r record) cell(column int) string { return cellAt(r.cells, column) }

func cellAt(cells []string, column int) string {
	if uint(column) < uint(len(cells)) {
		return cells[column]
	}
	return ""
}

// commonDelimiter returns the first delimiter that most lines have, apart from those with a
// lone count. If it parts them unevenly, as lists of addresses do, a later one that parts
// all alike is better.
func commonDelimiter(body []line) byte {
	lines := len(body) - countFunc(body[:min(len(body), 2)], func(l line) bool { return allDigits(l.text) })
	var common byte
	for _, delimiter := range []byte(delimiters) {
		s, with, widths := splitter{delimiter: delimiter}, 0, map[int]bool{}
		for _, l := range body {
			if delimiter != ' ' && strings.IndexByte(l.text, delimiter) < 0 {
				continue
			}
			if cells, _ := s.split(l.text); len(cells) > 1 {
				with, widths[len(cells)] = with+1, true
			}
		}
		if with == len(body) && len(widths) == 1 && (common == 0 || delimiter != ' ' && strings.Contains(body[len(body)-1].text, "@")) {
			return delimiter
		} else if common == 0 && 2*with > lines {
			common = delimiter
		}
	}
	return cmp.Or(common, ',')
}
