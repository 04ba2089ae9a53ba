package workbook

import "github.com/xuri/excelize/v2"

// mergedCells repeats the value of a cell that spans several rows. A sheet stores that value only
// in the first of them.
type mergedCells struct {
	// startingAt holds the spans by their first row, and open those that have reached the latest row.
	startingAt map[int][]span
	open       []span
}

// span is a merged cell. Its column counts from 0.
type span struct {
	column, lastRow int
	value           string
}

// find collects the spans that start below the header.
func (m *mergedCells) find(file *excelize.File, sheet string, headerRow int) error {
	const withoutValues = true
	ranges, err := file.GetMergeCells(sheet, withoutValues)
	if err != nil {
		return err
	}

	m.startingAt = map[int][]span{}
	for _, r := range ranges {
		column, firstRow, err := excelize.CellNameToCoordinates(r.GetStartAxis())
		if err != nil {
			return err
		}
		_, lastRow, err := excelize.CellNameToCoordinates(r.GetEndAxis())
		if err != nil {
			return err
		}
		if firstRow > headerRow && lastRow > firstRow {
			m.startingAt[firstRow] = append(m.startingAt[firstRow], span{column: column - 1, lastRow: lastRow})
		}
	}
	return nil
}

// fill must be called for each row in turn.
func (m *mergedCells) fill(row int, cells []string) {
	stillOpen := m.open[:0]
	for _, s := range m.open {
		if row <= s.lastRow && s.column < len(cells) {
			cells[s.column] = s.value
			stillOpen = append(stillOpen, s)
		}
	}
	for _, s := range m.startingAt[row] {
		if s.column < len(cells) {
			s.value = cells[s.column]
			stillOpen = append(stillOpen, s)
		}
	}
	m.open = stillOpen
}
