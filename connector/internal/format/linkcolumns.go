package format

import (
	"fmt"

	"ghsync/connector/internal/role"
	"ghsync/internal/suggest"
)

// LinkColumns asks for further columns of the edges, which tests on links need.
// A nil LinkColumns asks for none.
type LinkColumns struct {
	Names []string
	// Delimiter is set by [LinkColumns.Find]. It is a hint at the decimal mark of the cells.
	Delimiter byte
}

// Wants reports whether a column of the file is asked for.
func (c *LinkColumns) Wants(name string) bool {
	return c != nil && role.IsNamed(name, c.Names...)
}

// Find returns the position of each wanted column in a header. The delimiter separates the cells
// of the file, and is 0 if the file is no table of text.
func (c *LinkColumns) Find(header []string, delimiter byte) (CellPositions, error) {
	if c == nil {
		return nil, nil
	}
	c.Delimiter = delimiter

	var positions CellPositions
	for _, name := range c.Names {
		position := role.FindExactFirst(header, name)
		if position == role.Absent {
			return nil, fmt.Errorf("the links have no column or attribute %q%s", name, suggest.Nearest(name, header))
		}
		positions = append(positions, position)
	}
	return positions, nil
}

// CellPositions holds the positions of the wanted columns.
type CellPositions []int

// Pick returns [Row.Cells] for a row that has the given cells.
func (p CellPositions) Pick(cells []string) *[]string {
	if p == nil {
		return nil
	}
	picked := make([]string, len(p))
	for i, position := range p {
		if position < len(cells) {
			picked[i] = cells[position]
		}
	}
	return &picked
}

// IsAccountedFor reports whether a column without a role needs no note, because the user has turned
// it down, or has asked for it in a test on links.
func (r *Request) IsAccountedFor(name string) bool {
	return r.IsDeclined(name) || r.Links.Wants(name)
}
