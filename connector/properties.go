package connector

import (
	"context"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"ghsync/connector/internal/edgefile"
	"ghsync/connector/internal/literal"
)

// addProperties follows the last row of the file. It reads the table of nodes, if there is one,
// and sets the nodes' properties.
func (l *Links) addProperties(ctx context.Context, file *edgefile.File, nodes *nodeReader, opts FileOptions) error {
	if err := nodes.join(ctx, file, opts); err != nil {
		return err
	}
	if nodes.Table != nil {
		l.KeyColumn = nodes.tables[0].KeyColumn
	}

	// A later assignment wins, so the table of the highest precedence comes last.
	for _, table := range slices.Backward(nodes.tables) {
		for _, c := range table.Columns {
			cells := table.byNode(c, opts.Decimal)
			if cells.isEmpty() {
				continue
			}
			if l.Properties == nil {
				l.Properties = map[string][]any{}
			}
			l.Properties[c.Name] = cells.toStore(c.Name == table.KeyColumn)
		}
	}
	return nil
}

// toStore returns the values of a column as the database should hold them, with nil for a missing
// one. All get the first type that fits each of them: integer, float, boolean or text.
func (c column) toStore(areNames bool) []any {
	numbers, bad := c.numbers()
	hasNumbers := bad == nil && !column{texts: numbers}.isEmpty()
	if hasNumbers && !areNames {
		if values, ok := convertAll(numbers, parseInteger); ok {
			return values
		}
		if values, ok := convertAll(numbers, parseFloat); ok {
			return values
		}
		if values, ok := convertAll(numbers, parseBoolean); ok {
			return values
		}
	}
	values, _ := convertAll(c.texts, func(text string) (string, bool) { return text, true })
	return values
}

// convertAll converts each text that is not empty. It gives up at the first that does not fit.
func convertAll[T any](texts []string, convert func(string) (T, bool)) (values []any, ok bool) {
	values = make([]any, len(texts))
	for i, text := range texts {
		if text == "" {
			continue
		}
		values[i], ok = convert(text)
		if !ok {
			return nil, false
		}
	}
	return values, true
}

// codeInDigits matches what a number would not hold as it is: a postal code such as 01234,
// a telephone number such as +49301234, or an id of more digits than an integer has.
var codeInDigits = regexp.MustCompile(`^(0\d|\+\d+$|-?\d{19,}$)`)

func parseInteger(text string) (int64, bool) {
	x, err := strconv.ParseInt(text, 10, 64)
	return x, err == nil && strconv.FormatInt(x, 10) == text
}

func parseFloat(text string) (float64, bool) {
	x, err := strconv.ParseFloat(text, 64)
	return x, err == nil && literal.IsNumber(text) && !math.IsInf(x, 0) && !codeInDigits.MatchString(text)
}

func parseBoolean(text string) (value, ok bool) {
	value = strings.EqualFold(text, "true")
	return value, value || strings.EqualFold(text, "false")
}
