package edgefile

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// matrixMarketFormat is a banner, a line of sizes, and a line per entry. The Network
// Repository writes the banner with one % or not at all, and some of the sizes as a comment.
var matrixMarketFormat = format{
	name: "matrix-market", takes: takesSpaces, marked: banner.MatchString, shaped: hasSizeLine, open: openMatrixMarket,
}

// hasSizeLine is true of "n n m" above m entries of one width within that square.
func hasSizeLine(s sample) bool {
	body := s.body("%")
	if len(body) < 2 {
		return false
	}
	size, width := wholeNumbers(strings.Fields(body[0].text)), len(strings.Fields(body[1].text))
	if len(size) != 3 || size[0] != size[1] || size[0] == 0 || size[2]/size[0] > size[0] || width < 2 || width > 3 ||
		s.whole && size[2] != len(body)-1 || size[2] < len(body)-1 {
		return false
	}
	return !slices.ContainsFunc(body[1:], func(l line) bool {
		words := strings.Fields(l.text)
		ends := wholeNumbers(words[:min(len(words), 2)])
		return len(words) != width || ends == nil || min(ends[0], ends[1]) < 1 || max(ends[0], ends[1]) > size[0] ||
			width == 3 && !s.whole && len(words[2]) >= len(fmt.Sprint(size[2])) && allDigits(words[2]) // m could be a weight or a time like it
	})
}

var banner = regexp.MustCompile(`(?i)^%+ ?matrixmarket`)

// Where rows and columns are different things, these keep their numbers apart.
const rowPrefix, columnPrefix = "row:", "column:"

func openMatrixMarket(file *File, in *text) error {
	f := &numbered{File: file, in: in}
	s, err := in.sample()
	if err != nil {
		return err
	}
	kind, body := []string{"", "matrix", "coordinate", "", "general"}, s.body("%")
	if top := s.body(""); len(top) > 0 && banner.MatchString(strings.TrimSpace(top[0].text)) {
		kind = strings.Fields(strings.ToLower(strings.TrimLeft(top[0].text, "% ")))
		if len(kind) != 5 || kind[2] != "coordinate" && kind[2] != "array" || kind[3] == "complex" || kind[4] != "general" && kind[4] != "symmetric" {
			return fmt.Errorf("line %d: only a real, integer or pattern matrix, general or symmetric, is a graph: %.80q", top[0].number, top[0].text)
		}
	}
	f.Undirected = kind[4] == "symmetric"
	if kind[2] == "array" {
		return openArray(f)
	}
	if len(body) > 0 && hasSizesInComment(s, body) {
		return openTable(file, in)
	}
	l, size, err := firstLine(in, "%")
	if err != nil {
		return err
	}
	if len(size) != 3 {
		return fmt.Errorf("line %d must give the numbers of rows, columns and entries: %.60q", l.number, l.text)
	}
	count, err := f.declareMatrix(l, size)
	if f.Weighted = kind[3] != "pattern"; len(body) > 1 { // the entries know better than the banner
		f.Weighted = len(strings.Fields(body[1].text)) == 3
	}
	f.rows = f.entries(count, func(words []string) []string {
		if len(words) == 0 || words[0][0] == '%' {
			return nil
		}
		return words
	})
	return err
}

// hasSizesInComment reports whether the first line of the body is an entry already.
func hasSizesInComment(s sample, body []line) bool {
	first := strings.Fields(body[0].text)
	if above := body[0].number - 2; len(first) == 3 && above >= 0 && first[0] != first[1] {
		sizes := wholeNumbers(strings.Fields(strings.TrimLeft(s.lines[above].text, "%")))
		return len(sizes) == 3 && sizes[0] == sizes[1]
	}
	return len(first) == 2
}

// declareMatrix takes the numbers of rows, columns and entries.
func (f *numbered) declareMatrix(l line, size []string) (entries int, err error) {
	switch {
	case f.opts.IDSpaces == "two" && !f.Undirected:
		if _, err := f.declare(l, size[1], size[2]); err != nil {
			return 0, err
		}
		f.columns = f.count
		f.choice("rows and columns are different nodes, named %q and %q", rowPrefix+"NUMBER", columnPrefix+"NUMBER")
	case f.opts.IDSpaces == "two":
		return 0, fmt.Errorf("line %d: the rows and columns of a symmetric matrix are the same nodes, so --id-spaces cannot part them", l.number)
	case size[0] != size[1]:
		return 0, fmt.Errorf("line %d: the matrix of a graph has as many rows as columns: %.60q; if they are different things, give --id-spaces two", l.number, l.text)
	}
	return f.declare(l, size[0], size[2])
}

// openArray reads all entries, column by column, or of a symmetric matrix the lower triangle.
func openArray(f *numbered) error {
	l, size, err := firstLine(f.in, "%")
	if err != nil {
		return err
	}
	if _, err := f.declareMatrix(l, []string{size[0], cellAt(size, 1), "0"}); err != nil {
		return err
	}
	row, column, columns := 1, 1, f.count
	if f.columns > 0 {
		columns = f.columns
	}
	f.Weighted, f.rows = true, func(yield func(Row) error) error {
		err := f.in.each(func(l line) error {
			if isBlank(l, "%") {
				return nil
			}
			u, _ := f.node(l, fmt.Sprint(row), false)
			v, beyond := f.node(l, fmt.Sprint(column), true)
			if row++; row > f.count {
				if row, column = 1, column+1; f.Undirected {
					row = column
				}
			}
			if cell := strings.TrimSpace(l.text); beyond != nil {
				return fmt.Errorf("line %d is past the end of the matrix", l.number)
			} else if !isZero(cell) {
				return yield(Row{Line: l.number, Source: u, Target: v, Weight: cell})
			}
			return nil
		})
		if err != nil {
			return err
		}
		if column <= columns {
			return fmt.Errorf("the matrix ends in column %d of %d", column, columns)
		}
		return f.entries(0, nil)(yield)
	}
	return nil
}
