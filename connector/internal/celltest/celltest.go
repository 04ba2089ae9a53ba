// Package celltest reads and applies a test on the cells of a column, such as "kind=reservoir"
// or "kv>=220".
package celltest

import (
	"cmp"
	"errors"
	"regexp"
	"strconv"
	"strings"

	"ghsync/connector/internal/literal"
)

// Test compares the cells of a column with a value.
type Test struct {
	Column, Value string
	comparison    string
}

var (
	syntax = regexp.MustCompile(`(?s)^([^=!<>]+)(==|!=|<>|<=|>=|=|<|>)(.*)$`)
	// code matches digits such as "007" or "01234", which name something and are no amount.
	code = regexp.MustCompile(`^0\d`)
)

var errSyntax = errors.New(
	"for a file, a test is a column, one of =, !=, <, <=, > and >=, and a value, as in kind=reservoir")

// Parse reads a test. Its column and its value may stand in quotes.
func Parse(text string) (Test, error) {
	match := syntax.FindStringSubmatch(text)
	if match == nil {
		return Test{}, errSyntax
	}
	t := Test{Column: unquote(match[1]), comparison: match[2], Value: unquote(match[3])}
	if t.Column == "" || t.Value == "" && t.Orders() {
		return Test{}, errSyntax
	}
	return t, nil
}

func unquote(text string) string {
	text = strings.TrimSpace(text)
	if text == `""` || text == "''" {
		return ""
	}
	return literal.Unquote(text)
}

// Orders reports whether the test asks for less or greater.
func (t Test) Orders() bool {
	return !t.wantsEqual() && !t.wantsUnequal()
}

func (t Test) wantsEqual() bool   { return t.comparison == "=" || t.comparison == "==" }
func (t Test) wantsUnequal() bool { return t.comparison == "!=" || t.comparison == "<>" }

// IsNumeric reports whether the test compares numbers.
func (t Test) IsNumeric() bool {
	return literal.IsNumber(t.Value) && (t.Orders() || !code.MatchString(t.Value))
}

// Passes applies the test to a cell. If the test is numeric, the second argument must be the cell
// with a decimal point, or "" for a cell that stands for no value.
//
// An empty cell passes only the test "column=". The second result is false for a cell that the test
// cannot judge, because it orders numbers and the cell is none.
func (t Test) Passes(cell, number string) (passes, judged bool) {
	if t.Value == "" {
		return (cell == "") == t.wantsEqual(), true
	}
	if cell == "" || t.IsNumeric() && number == "" {
		return false, true
	}

	if t.IsNumeric() {
		order, isNumber := compareNumbers(number, t.Value)
		if t.Orders() {
			return isNumber && t.accepts(order), isNumber
		}
		if isNumber && !code.MatchString(cell) {
			return t.accepts(order), true
		}
	}
	if isTruthValue(t.Value) && strings.EqualFold(cell, t.Value) {
		return t.accepts(0), true
	}
	return t.accepts(strings.Compare(cell, t.Value)), true
}

// isTruthValue is true of the words that each program writes in a letter case of its own.
func isTruthValue(text string) bool {
	return strings.EqualFold(text, "true") || strings.EqualFold(text, "false")
}

// compareNumbers compares whole numbers exactly, since long ids differ in digits that a float lacks.
func compareNumbers(cell, value string) (order int, isNumber bool) {
	wholeCell, cellErr := strconv.ParseInt(cell, 10, 64)
	wholeValue, valueErr := strconv.ParseInt(value, 10, 64)
	if cellErr == nil && valueErr == nil {
		return cmp.Compare(wholeCell, wholeValue), true
	}
	x, err := strconv.ParseFloat(cell, 64)
	y, _ := literal.Number(value) // The value of a numeric test is a number.
	return cmp.Compare(x, y), err == nil
}

// accepts takes the order of a cell and the value, as [cmp.Compare] gives it.
func (t Test) accepts(order int) bool {
	switch t.comparison {
	case "<":
		return order < 0
	case "<=":
		return order <= 0
	case ">":
		return order > 0
	case ">=":
		return order >= 0
	}
	return (order == 0) == t.wantsEqual()
}
