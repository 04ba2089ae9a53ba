// Package literal tells what a single value of a file stands for: a number, no value,
// or a text in quotes. It looks at the value alone, and knows nothing of the file.
package literal

import (
	"strconv"
	"strings"
)

// Digits holds the ten digits.
const Digits = "0123456789"

// IsDigit reports whether a byte is a digit.
func IsDigit(c byte) bool {
	return '0' <= c && c <= '9'
}

// AllDigits reports whether a text holds nothing but digits. It is true of the empty text.
func AllDigits(text string) bool {
	for i := range len(text) {
		if !IsDigit(text[i]) {
			return false
		}
	}
	return true
}

// HasDigit reports whether a text holds a digit anywhere.
func HasDigit(text string) bool {
	return strings.ContainsAny(text, Digits)
}

// StartsWithDigit reports whether a digit comes first, after any signs and points.
func StartsWithDigit(text string) bool {
	text = strings.TrimLeft(text, "+-.")
	return text != "" && IsDigit(text[0])
}

// IsMissing reports whether a text is what Cypher, R, pandas or a spreadsheet writes for no value.
func IsMissing(text string) bool {
	switch text {
	case "null", "NULL", "Null", "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "None", "undefined", `\N`:
		return true
	}
	return false
}

// Number reads a number whose decimal mark is a point or a comma.
func Number(text string) (value float64, ok bool) {
	withPoint := strings.Replace(text, ",", ".", 1)
	value, err := strconv.ParseFloat(withPoint, 64)
	return value, err == nil
}

// IsNumber reports whether a text is a number in digits. Words such as "inf" do not count.
func IsNumber(text string) bool {
	if !StartsWithDigit(text) {
		return false
	}
	_, ok := Number(text)
	return ok
}

// IsZero reports whether a cell of a matrix stands for no edge.
func IsZero(cell string) bool {
	switch cell {
	case "0", "", "-", ".":
		return true
	}
	if IsMissing(cell) || strings.EqualFold(cell, "false") {
		return true
	}
	if cell[0] > '0' { // a zero starts with 0, a sign or a decimal mark
		return false
	}
	value, ok := Number(cell)
	return ok && value == 0
}

// WholeNumbers returns the texts as numbers, or nil unless all are whole and not negative.
func WholeNumbers(texts []string) []int {
	var numbers []int
	for _, text := range texts {
		number, err := strconv.Atoi(text)
		if err != nil || !AllDigits(text) {
			return nil
		}
		numbers = append(numbers, number)
	}
	return numbers
}

// PlainNumber drops a fraction that is zero, so that 7.0 equals 7.
func PlainNumber(text string) string {
	whole, fraction, _ := strings.Cut(text, ".")
	if strings.Trim(fraction, "0") == "" {
		return whole
	}
	return text
}

// Unquote takes one pair of single or double quotes off a text, unless nothing would be left.
func Unquote(text string) string {
	if len(text) <= len(`""`) {
		return text
	}
	quote := text[0]
	last := len(text) - 1
	if text[last] == quote && (quote == '"' || quote == '\'') {
		return text[1:last]
	}
	return text
}

// IndexUnescaped returns the position of the first sign that no backslash escapes, or -1.
func IndexUnescaped(text string, sign byte) int {
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case sign:
			return i
		case '\\':
			i++
		}
	}
	return -1
}
