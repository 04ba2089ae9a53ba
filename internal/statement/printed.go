package statement

import (
	"regexp"
	"slices"
	"strings"
)

// This file holds what the queries that people read and copy need.

// StoredBottlenecks is how many of the tree's worst cuts a sync marks on the nodes.
const StoredBottlenecks = 200

// Literal returns text as a string literal.
func Literal(text string) string {
	escaper := strings.NewReplacer(`\`, `\\`, `'`, `\'`)
	return "'" + escaper.Replace(text) + "'"
}

var plainName = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_]*$`)

// doubtfulNames are the words that a server may take for something else in the place of a name.
var doubtfulNames = strings.Fields(`ALL AND AS BY CALL CASE CONTAINS CREATE DELETE DETACH DISTINCT ELSE END ENDS
	EXISTS FALSE FOREACH IN INF INFINITY IS LIMIT MATCH MERGE NAN NOT NULL ON OPTIONAL OR ORDER REMOVE RETURN SET
	SKIP STARTS THEN TRUE UNION UNWIND WHEN WHERE WITH XOR`)

// Readable is [Quote] for people. It leaves out the backticks where a name does not need them.
func Readable(name string) string {
	if plainName.MatchString(name) && !slices.Contains(doubtfulNames, strings.ToUpper(name)) {
		return name
	}
	return Quote(name)
}
