// Package cypher holds every statement that ghsync sends to a database, and the
// queries with which people read its results. Values travel as parameters and
// names are quoted; only a user's own predicates are placed in the text as given,
// and only in statements that run in read mode.
//
// The queries of [Queries] are for programs to use. A [Statement] is a message
// from this package to connector and writeback, and its text, parameters and
// columns are theirs to change together.
package cypher

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Statement is Cypher text with its parameters.
type Statement struct {
	Text   string
	Params map[string]any
}

type params = map[string]any

// Quote returns a label, type or property name as an identifier. Cypher decodes
// Unicode escapes even between backticks, so backslashes are escaped too.
func Quote(name string) string {
	return "`" + strings.NewReplacer("`", "``", `\`, `\u005C`).Replace(name) + "`"
}

// literal returns text as a string literal, for queries that people copy.
func literal(text string) string {
	return "'" + strings.NewReplacer(`\`, `\\`, `'`, `\'`).Replace(text) + "'"
}

// checkName refuses what no quoting can carry safely.
func checkName(kind, name string) error {
	switch {
	case name == "":
		return errors.New("a " + kind + " cannot be empty")
	case !utf8.ValidString(name) || strings.ContainsFunc(name, unicode.IsControl):
		return fmt.Errorf("the %s %q holds a control character or is not UTF-8", kind, name)
	}
	return nil
}

// Shard is one of several statements that together scan once. The server holds a
// scan's result in memory while it groups it into records, and shards bound that.
type Shard struct{ Index, Count int64 }

// Shards splits a scan of about the given number of rows.
func Shards(rows int64) []Shard {
	const rowsPerShard = 200_000
	shards := make([]Shard, rows/rowsPerShard+1)
	for i := range shards {
		shards[i] = Shard{int64(i), int64(len(shards))}
	}
	return shards
}

// holds is the predicate that a node or relationship is in the shard. It deals
// out runs of ids, which stay even where kinds of entity were created in turn.
func (s Shard) holds(variable string) string {
	if s.Count <= 1 {
		return ""
	}
	return "id(" + variable + ") / 1024 % $shards = $shard"
}

func (s Shard) with(p params) params {
	p["shard"], p["shards"] = s.Index, s.Count
	return p
}

// page groups a scan's rows into records. The driver's cost is per record, but it
// is quadratic in the size of one.
func page(variable string) string { return "id(" + variable + ") / 8192 AS page" }

// collect gathers a property into a list. It would drop nulls and misalign the
// lists, so an empty map, which no property can hold, stands for a missing value.
func collect(variable, property string) string {
	if property == "" {
		return "[]"
	}
	return "collect(coalesce(" + variable + "." + Quote(property) + ", {}))"
}

// where joins the predicates that are not empty into a WHERE clause.
func where(predicates ...string) string {
	var kept []string
	for _, p := range predicates {
		if p != "" {
			kept = append(kept, p)
		}
	}
	if len(kept) == 0 {
		return ""
	}
	return " WHERE " + strings.Join(kept, " AND ")
}

// lines joins the clauses that are not empty.
func lines(clauses ...string) string {
	var text strings.Builder
	for _, clause := range clauses {
		if clause != "" {
			text.WriteString(clause + "\n")
		}
	}
	return strings.TrimSuffix(text.String(), "\n")
}
