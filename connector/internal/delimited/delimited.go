// Package delimited splits lines into cells, as CSV and its relatives separate them, and
// sums up what the first rows show of each column. It does not know what the cells mean.
package delimited

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"ghsync/connector/internal/textfile"
)

// Delimiters holds what may stand between cells, the most credible first. A space stands
// for any run of spaces and tabs.
const Delimiters = "\t;,| "

// Splitter splits lines into cells without surrounding space. It drops empty cells at the
// end of a line, so an empty row has none.
type Splitter struct {
	Delimiter byte

	// These serve one line after another.
	cells     []string
	csvBuffer *bufio.Reader
}

// Split splits one line into cells that the caller may keep. It ignores a quote that is not
// closed, so it suits a first look at a line that will be read again.
func Split(line string, delimiter byte) []string {
	splitter := Splitter{Delimiter: delimiter}
	cells, _ := splitter.Split(line)
	return cells
}

// Split returns cells that are valid until the next call.
func (s *Splitter) Split(line string) (cells []string, err error) {
	var simple bool
	if s.Delimiter == ' ' {
		cells, simple = appendSimpleWords(s.cells[:0], line)
	} else {
		cells, simple = appendSimpleCells(s.cells[:0], line, s.Delimiter)
	}
	s.cells = cells

	if !simple {
		cells, err = s.splitAsCSV(line)
	}
	return dropEmptyEnd(cells), err
}

func dropEmptyEnd(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// Words splits at spaces as strings.Fields does, but into words that are valid until the next call.
func (s *Splitter) Words(line string) []string {
	words, simple := appendSimpleWords(s.cells[:0], line)
	s.cells = words
	if !simple || strings.IndexByte(line, '"') >= 0 {
		return strings.Fields(line)
	}
	return words
}

// SplitRow is Split for a row that may have several lines. While a quoted cell goes on over
// the end of a line, it takes another line from next.
func (s *Splitter) SplitRow(first textfile.Line, next func() (textfile.Line, error)) ([]string, error) {
	cells, err := s.Split(first.Text)
	if err == nil {
		return cells, nil
	}
	if !hasOddQuotes(first.Text) {
		return nil, UnclosedQuote(first.Number)
	}

	row, err := joinQuotedLines(first, next)
	if err != nil {
		return nil, err
	}
	cells, err = s.Split(row)
	if err != nil {
		return nil, UnclosedQuote(first.Number)
	}
	return cells, nil
}

// joinQuotedLines joins a line that leaves a quote open with the lines up to the one that closes it.
func joinQuotedLines(first textfile.Line, next func() (textfile.Line, error)) (string, error) {
	lines := []string{first.Text}
	size := len(first.Text)
	for {
		line, err := next()
		if errors.Is(err, io.EOF) {
			return "", UnclosedQuote(first.Number)
		}
		if err != nil {
			return "", err
		}

		lines = append(lines, line.Text)
		size += len("\n") + len(line.Text)
		if size > textfile.LongestLine {
			return "", fmt.Errorf("line %d: a quote is not closed within %d MiB",
				first.Number, textfile.LongestLine>>20)
		}
		if hasOddQuotes(line.Text) {
			return strings.Join(lines, "\n"), nil
		}
	}
}

func hasOddQuotes(line string) bool {
	return strings.Count(line, `"`)%2 == 1
}

// UnclosedQuote returns the error for a line that cannot be split.
func UnclosedQuote(line int) error {
	return fmt.Errorf("line %d: a quote is not closed where its cell ends; within a quoted cell, write it twice", line)
}

// TooWide returns the error for a line that has more cells than its table has columns.
func (s *Splitter) TooWide(line, cells, width int) error {
	return fmt.Errorf("line %d has %d cells, not %d: a value that holds the separator %q needs quotes",
		line, cells, width, s.Delimiter)
}

// splitAsCSV splits any line, but slowly.
func (s *Splitter) splitAsCSV(line string) ([]string, error) {
	if s.Delimiter == ' ' {
		if !strings.Contains(line, `"`) {
			return strings.Fields(line), nil
		}
		line = strings.TrimSpace(strings.ReplaceAll(line, "\t", " "))
	}

	if s.csvBuffer == nil {
		s.csvBuffer = bufio.NewReader(nil) // with this, encoding/csv allocates no buffer of its own
	}
	s.csvBuffer.Reset(strings.NewReader(line))
	reader := csv.NewReader(s.csvBuffer)
	reader.Comma = rune(s.Delimiter)
	reader.TrimLeadingSpace = s.Delimiter != '\t'

	cells, err := reader.Read()
	if errors.Is(err, csv.ErrBareQuote) { // the quote is a part of a name
		cells = splitWithBareQuotes(line, string(s.Delimiter))
		err = nil
	}
	for i, cell := range cells {
		cells[i] = strings.TrimSpace(cell)
	}
	return cells, err
}

// splitWithBareQuotes splits a line in which some quote is a part of a value, as in 6" pipe.
// Quotes around a whole cell still keep that cell together.
func splitWithBareQuotes(line, delimiter string) []string {
	var cells []string
	for more := true; more; {
		var cell string
		if match := leadingQuoted.FindStringSubmatch(line); match != nil {
			rest, isWholeCell := strings.CutPrefix(line[len(match[0]):], delimiter)
			if isWholeCell || rest == "" {
				cells = append(cells, strings.ReplaceAll(match[1], `""`, `"`))
				line = rest
				continue
			}
		}
		cell, line, more = strings.Cut(line, delimiter)
		cells = append(cells, cell)
	}
	return cells
}

var leadingQuoted = regexp.MustCompile(`^"((?:[^"]|"")*)"`)

// appendSimpleCells splits a line quickly. It gives up at any quote that is not one of a
// pair around a whole cell.
func appendSimpleCells(cells []string, line string, delimiter byte) (_ []string, simple bool) {
	start := 0 // of the current cell
	for i := 0; i < len(line); i++ {
		switch line[i] {
		case delimiter:
			cells = append(cells, trim(line[start:i]))
			start = i + 1
		case '"':
			length := strings.IndexByte(line[i+1:], '"')
			if i != start || length < 0 {
				return cells, false
			}
			closing := i + 1 + length
			after := closing + 1
			if after < len(line) && line[after] != delimiter {
				return cells, false
			}
			cells = append(cells, trim(line[i+1:closing]))
			i = after
			start = after + 1
		}
	}

	if start <= len(line) {
		cells = append(cells, trim(line[start:]))
	}
	return cells, true
}

// appendSimpleWords is appendSimpleCells for cells between spaces. It also gives up at
// anything beyond printable ASCII, which could be another kind of space.
func appendSimpleWords(cells []string, line string) (_ []string, simple bool) {
	for i := 0; i < len(line); i++ {
		start := i
		for i < len(line) && line[i] != '"' && IsInk(line[i]) {
			i++
		}
		word := line[start:i]

		if i == start && line[i] == '"' {
			quoted, _, closed := strings.Cut(line[i+1:], `"`)
			if !closed || strings.IndexByte(quoted, '\t') >= 0 {
				return cells, false
			}
			word = trim(quoted)
			i += len(quoted) + len(`""`)
		}

		if i < len(line) && line[i] != ' ' && line[i] != '\t' {
			return cells, false
		}
		if i > start {
			cells = append(cells, word)
		}
	}
	return cells, true
}

// IsInk reports whether a byte is ASCII above the space, and so is surely no kind of space.
func IsInk(c byte) bool {
	return ' ' < c && c < utf8.RuneSelf
}

// trim is strings.TrimSpace with a short cut for the usual cell.
func trim(cell string) string {
	if cell != "" && IsInk(cell[0]) && IsInk(cell[len(cell)-1]) {
		return cell
	}
	return strings.TrimSpace(cell)
}
