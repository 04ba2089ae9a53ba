// Package cypher describes a subgraph of a database and the names of its result, and
// writes the queries with which people read that result.
package cypher

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"ghsync/internal/statement"
)

// Quote returns a label, type or property name as an identifier. Cypher decodes
// Unicode escapes even between backticks, so backslashes are escaped too.
func Quote(name string) string { return statement.Quote(name) }

// checkName refuses a name that no quoting can carry safely.
func checkName(kind, name string) error {
	switch {
	case name == "":
		return errors.New("a " + kind + " cannot be empty")
	case !utf8.ValidString(name) || strings.ContainsFunc(name, unicode.IsControl):
		return fmt.Errorf("the %s %q holds a control character or is not UTF-8", kind, name)
	}
	return nil
}
