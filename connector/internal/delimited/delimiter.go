package delimited

import (
	"strings"

	"ghsync/connector/internal/literal"
	"ghsync/connector/internal/tally"
	"ghsync/connector/internal/textfile"
)

// CommonDelimiter guesses the delimiter of some lines, of which there must be at least one.
//
// It takes the first of [Delimiters] that most lines have. In a table of mail, that one may
// only separate the addresses of a list. So a later delimiter wins if it gives all lines the
// same number of cells.
func CommonDelimiter(lines []textfile.Line) byte {
	// The first two lines may hold only the numbers of nodes and of edges.
	isCount := func(line textfile.Line) bool { return literal.AllDigits(line.Text) }
	rows := len(lines) - tally.Count(lines[:min(len(lines), 2)], isCount)
	mayBeMail := strings.Contains(lines[len(lines)-1].Text, "@")

	var common byte
	for _, delimiter := range []byte(Delimiters) {
		split, sameWidth := tryDelimiter(lines, delimiter)
		splitsAllAlike := split == len(lines) && sameWidth
		mayWin := common == 0 || mayBeMail && delimiter != ' '
		if splitsAllAlike && mayWin {
			return delimiter
		}
		if common == 0 && 2*split > rows {
			common = delimiter
		}
	}

	if common == 0 {
		return ','
	}
	return common
}

// tryDelimiter counts the lines that a delimiter splits, and tells whether they all get the
// same number of cells.
func tryDelimiter(lines []textfile.Line, delimiter byte) (split int, sameWidth bool) {
	splitter := Splitter{Delimiter: delimiter}
	widths := map[int]bool{}
	for _, line := range lines {
		if delimiter != ' ' && strings.IndexByte(line.Text, delimiter) < 0 {
			continue
		}
		cells, _ := splitter.Split(line.Text) // the error comes again when the line is read
		if len(cells) > 1 {
			split++
			widths[len(cells)] = true
		}
	}
	return split, len(widths) == 1
}
