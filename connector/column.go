package connector

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j/dbtype"

	"ghsync/connector/internal/notation"
	"ghsync/internal/bolt"
)

// column holds one property of many nodes or links.
type column struct {
	// texts holds each value as text, and "" for a missing one.
	texts []string
	// typed marks the values that the database holds as numbers. It is nil for a file.
	typed []bool
	// decimal is the value of --decimal, and delimiter separates the cells of the column's file.
	decimal   string
	delimiter byte
}

// badNumber is the error for the value at a position of a column.
type badNumber struct {
	error
	position int
}

// numbers returns each value as a number with a decimal point, by the rules for weights.
// A missing value gives "", and a value that is no number stays as it is.
func (c column) numbers() ([]string, *badNumber) {
	// A table with semicolons may well have decimal commas, so "1.234" needs other evidence there.
	if c.delimiter == ';' && c.decimal == "" {
		if bad := c.firstAmbiguous(); bad != nil {
			return nil, bad
		}
	}
	return c.numbersWith(c.decimal)
}

func (c column) numbersWith(decimal string) ([]string, *badNumber) {
	numbers := slices.Clone(c.texts)
	for i, typed := range c.typed {
		if typed {
			numbers[i] = ""
		}
	}
	if position, err := notation.RewriteNumbers(numbers, decimal); err != nil {
		return nil, c.blame(position, err)
	}
	for i, typed := range c.typed {
		if typed {
			numbers[i] = c.texts[i]
		}
	}
	return numbers, nil
}

var errTwoReadings = errors.New("can be read in two ways: " +
	"say which mark is the decimal one with --decimal point or --decimal comma")

// firstAmbiguous returns an error if the whole column fits both decimal marks, with different values.
func (c column) firstAmbiguous() *badNumber {
	withPoint, badPoint := c.numbersWith("point")
	withComma, badComma := c.numbersWith("comma")
	fitsBoth := badPoint == nil && badComma == nil
	for i := range withPoint {
		if fitsBoth && withPoint[i] != withComma[i] {
			return c.blame(i, errTwoReadings)
		}
	}
	return nil
}

func (c column) blame(position int, problem error) *badNumber {
	return &badNumber{error: fmt.Errorf("the number %.40q %w", c.texts[position], problem), position: position}
}

// only returns a copy of the column in which the values that are not kept are missing.
func (c column) only(kept []bool) column {
	c.texts = slices.Clone(c.texts)
	for i := range c.texts {
		if !kept[i] {
			c.texts[i] = ""
		}
	}
	return c
}

func (c column) isEmpty() bool {
	return !slices.ContainsFunc(c.texts, func(text string) bool { return text != "" })
}

// itemSeparator stands between the items in the text of a list.
const itemSeparator = "\x1f"

// groupValues returns the groups that a value puts its node or link in. A list gives several.
func groupValues(text string) []string {
	items := strings.Split(text, itemSeparator)
	slices.Sort(items)
	items = slices.Compact(items)
	return slices.DeleteFunc(items, func(item string) bool { return item == "" })
}

// textOf returns a value of the database as text, and "" for a missing one.
func textOf(value any) string {
	switch x := value.(type) {
	case string:
		return x
	case float64:
		return strconv.FormatFloat(x, 'f', -1, 64)
	case dbtype.Point2D:
		return pointText(x.SpatialRefId, x.X, x.Y)
	case dbtype.Point3D:
		return pointText(x.SpatialRefId, x.X, x.Y)
	case []any:
		var items []string
		for _, item := range x {
			items = append(items, textOf(item))
		}
		return strings.Join(items, itemSeparator)
	}
	if value == nil || bolt.IsMissing(value) {
		return ""
	}
	return fmt.Sprint(value)
}

// isNumber reports whether the database holds a value as a number.
func isNumber(value any) bool {
	switch value.(type) {
	case int64, float64:
		return true
	}
	return false
}
