package delimited

import (
	"regexp"
	"strings"

	"ghsync/connector/internal/literal"
	"ghsync/connector/internal/tally"
	"ghsync/connector/internal/textfile"
)

// CommonDelimiter guesses the delimiter of some lines, of which there must be at least one.
//
// It takes the first of [Delimiters] that most lines have outside of quotes. That one may only
// separate the items of a list within a cell. So a later delimiter wins if it gives all lines the
// same number of cells, in a table of mail or below a header that the first one does not split.
func CommonDelimiter(lines []textfile.Line) byte {
	// The first two lines may hold only the numbers of nodes and of edges.
	isCount := func(line textfile.Line) bool { return literal.AllDigits(line.Text) }
	rows := len(lines) - tally.Count(lines[:min(len(lines), 2)], isCount)
	mayBeMail := strings.Contains(lines[len(lines)-1].Text, "@")

	texts := make([]string, len(lines))
	for i, line := range lines {
		texts[i] = withoutQuotedCells(line.Text)
	}

	var common byte
	var commonSplit splitCounts
	for _, delimiter := range []byte(Delimiters) {
		split := tryDelimiter(texts, delimiter)
		splitsAllAlike := split.lines == len(lines) && (split.narrowest == split.widest || isEven(texts, delimiter))
		splitsBetter := commonSplit.lines < len(lines) && split.widest > max(2, commonSplit.narrowest)
		mayWin := common == 0 || delimiter != ' ' && (mayBeMail || splitsBetter)
		if splitsAllAlike && mayWin {
			return delimiter
		}
		if common == 0 && 2*split.lines > rows {
			common = delimiter
			commonSplit = split
		}
	}

	if common == 0 {
		return ','
	}
	return common
}

// quotedCell matches a text in quotes that stands between any delimiters.
var quotedCell = regexp.MustCompile(`(^|[\t;,| ])"(?:[^"]|"")+"([\t;,| ]|$)`)

// withoutQuotedCells replaces each quoted cell by a letter.
func withoutQuotedCells(line string) string {
	if !strings.Contains(line, `"`) {
		return line
	}
	// Two neighbours share a delimiter, so one pass replaces only every other cell.
	for range 2 {
		line = quotedCell.ReplaceAllString(line, "${1}x${2}")
	}
	return line
}

// splitCounts says how many lines a delimiter splits, and into how many cells.
type splitCounts struct {
	lines             int
	narrowest, widest int
}

func tryDelimiter(lines []string, delimiter byte) splitCounts {
	splitter := Splitter{Delimiter: delimiter}
	var counts splitCounts
	for _, line := range lines {
		if delimiter != ' ' && strings.IndexByte(line, delimiter) < 0 {
			continue
		}
		cells, _ := splitter.Split(line) // the error comes again when the line is read
		if len(cells) <= 1 {
			continue
		}
		if counts.lines == 0 || len(cells) < counts.narrowest {
			counts.narrowest = len(cells)
		}
		counts.widest = max(counts.widest, len(cells))
		counts.lines++
	}
	return counts
}

// isEven reports whether all lines have a delimiter equally often, as they do if some end in empty cells.
func isEven(lines []string, delimiter byte) bool {
	count := func(line string) int { return strings.Count(line, string(delimiter)) }
	first := count(lines[0])
	return delimiter != ' ' && tally.All(lines, func(line string) bool { return count(line) == first })
}
