package workbook

import (
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"ghsync/connector/internal/format"
)

// cursor reads the rows of a sheet from the top.
type cursor struct {
	*book
	sheet string
	rows  *excelize.Rows
	// row is the number of the latest row, counted from 1.
	row int
	// exact is a second pass for the cells whose value the first one hides. It starts when it is needed.
	exact *cursor
}

func (b *book) newCursor(sheet string) *cursor {
	return &cursor{book: b, sheet: sheet}
}

// advance moves to the next row, or returns io.EOF.
func (c *cursor) advance() (err error) {
	if c.rows == nil {
		c.rows, err = c.file.Rows(c.sheet)
		if err != nil {
			return err
		}
	}
	if c.rows.Next() {
		c.row++
		return nil
	}
	if err := c.rows.Error(); err != nil {
		return err
	}
	return io.EOF
}

// next returns the cells of the next row, or io.EOF.
func (c *cursor) next() (cells []string, err error) {
	err = format.Guard(func() error {
		if err := c.advance(); err != nil {
			return err
		}
		cells, err = c.rows.Columns()
		if err != nil {
			return err
		}
		return c.tidy(cells)
	})
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, damaged(err)
	}
	return cells, err
}

// first returns up to so many rows.
func (c *cursor) first(count int) ([][]string, error) {
	var rows [][]string
	for len(rows) < count {
		cells, err := c.next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		rows = append(rows, cells)
	}
	return rows, nil
}

// top returns the first rows that are not empty.
func (c *cursor) top() ([][]string, error) {
	var rows [][]string
	for len(rows) < topRows {
		cells, err := c.next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(cells, isFilled) {
			rows = append(rows, cells)
		}
	}
	return rows, nil
}

func (c *cursor) tidy(cells []string) error {
	for i, cell := range cells {
		cells[i] = strings.TrimSpace(cell)
	}
	if !slices.ContainsFunc(cells, hidesValue) {
		return nil
	}

	stored, err := c.storedValues()
	for i := range min(len(cells), len(stored)) {
		switch {
		case cells[i] == dateMark:
			cells[i] = c.dateOf(stored[i])
		case hidesValue(cells[i]):
			cells[i] = strings.TrimSpace(stored[i])
		}
	}
	return err
}

// hidesValue is true of a date, and of a number such as 1.23456789012346E+15. Excelize has cut that
// number to 15 digits, but it may be a name.
func hidesValue(cell string) bool {
	return cell == dateMark || strings.Contains(cell, "E+")
}

// storedValues returns the latest row as the file stores it.
func (c *cursor) storedValues() ([]string, error) {
	if c.exact == nil {
		c.exact = c.newCursor(c.sheet)
	}
	for c.exact.row < c.row {
		if err := c.exact.advance(); err != nil {
			return nil, err
		}
	}
	return c.exact.rows.Columns(excelize.Options{RawCellValue: true})
}

// dateOf writes a count of days in ISO 8601. Some programs store that form in the first place.
func (c *cursor) dateOf(stored string) string {
	days, err := strconv.ParseFloat(stored, 64)
	if err != nil {
		return stored
	}
	date, err := excelize.ExcelDateToTime(days, c.countsFrom1904)
	if err != nil {
		return stored
	}
	return strings.TrimSuffix(date.Format("2006-01-02T15:04:05"), "T00:00:00")
}

// isTrueNumber reports whether a cell holds a number, and not a text that looks like one.
// The first call loads the whole sheet.
func (c *cursor) isTrueNumber(row, column int) bool {
	var kind excelize.CellType
	err := format.Guard(func() error {
		address, err := excelize.CoordinatesToCellName(column+1, row)
		if err == nil {
			kind, err = c.file.GetCellType(c.sheet, address)
		}
		return err
	})
	return err == nil && (kind == excelize.CellTypeNumber || kind == excelize.CellTypeUnset)
}
