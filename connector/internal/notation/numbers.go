package notation

import (
	"fmt"
	"slices"
)

// RewriteNumbers rewrites a whole column of numbers in place, by the rules for the weights of a
// file. Each gets a decimal point, and a missing one becomes empty. A cell that is no number stays.
//
// The decimal mark is the value of --decimal. If it is empty, the cells must show the mark.
// An error is about the cell at the position that is returned, and completes a sentence that
// starts with that cell.
func RewriteNumbers(cells []string, decimal string) (position int, err error) {
	numbers := weightNotation{decimal: decimal}
	for _, cell := range cells {
		if numbers.decimal != "" {
			break
		}
		_, _ = numbers.rewrite(cell) // this only looks for the mark, and an error comes again below
	}
	if numbers.decimal == "" && !slices.ContainsFunc(cells, hasComma) {
		numbers.decimal = point
	}

	for i, cell := range cells {
		rewritten, err := numbers.rewrite(cell)
		if err != nil {
			return i, fmt.Errorf("%w: %s", err, askForDecimal)
		}
		cells[i] = rewritten
	}
	return 0, nil
}
