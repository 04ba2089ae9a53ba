package statement

// This file holds what goes beyond plain openCypher, apart from subqueries and shortestPath.
// Neo4j 5, Cypher 25 and ArcadeDB accept all of it. Where servers behave differently, package
// bolt finds out how; see its server.go.

// The columns of [Catalog].
const (
	CatalogLabels = iota
	CatalogTypes
	CatalogKeys
)

// Catalog returns one record with three lists: the labels, relationship types
// and property keys that the database knows.
func Catalog() Statement {
	return Statement{Text: Lines(
		"CALL { CALL db.labels() YIELD label RETURN collect(label) AS labels }",
		"CALL { CALL db.relationshipTypes() YIELD relationshipType RETURN collect(relationshipType) AS types }",
		"CALL { CALL db.propertyKeys() YIELD propertyKey RETURN collect(propertyKey) AS keys }",
		"RETURN labels, types, keys",
	)}
}

// JobConstraint is the name of the constraint that makes job names unique. Without it,
// two runs that merge the same job at once would each get a node of their own.
const JobConstraint = "ghsync_job_name"

// The columns of [Constraints].
const (
	ConstraintName = iota
	ConstraintType
	ConstraintLabels
	ConstraintProperties
)

// Constraints returns a record for each constraint.
func Constraints() Statement {
	return Statement{Text: "SHOW CONSTRAINTS YIELD name, type, labelsOrTypes, properties"}
}

// CreateJobConstraint creates [JobConstraint].
func CreateJobConstraint() Statement {
	const rule = "FOR (job:GhsyncJob) REQUIRE job.name IS UNIQUE"
	return Statement{Text: "CREATE CONSTRAINT " + JobConstraint + " IF NOT EXISTS " + rule}
}

// CreateTwinJobs creates two jobs of one name, which [JobConstraint] forbids.
func CreateTwinJobs(name string) Statement {
	return Statement{
		Text:   "CREATE (:GhsyncJob {name: $name}), (:GhsyncJob {name: $name})",
		Params: map[string]any{"name": name},
	}
}

// DropJobConstraint undoes [CreateJobConstraint].
func DropJobConstraint() Statement {
	return Statement{Text: "DROP CONSTRAINT " + JobConstraint + " IF EXISTS"}
}

// CreateKeyIndex indexes the key of the first label, unless such an index exists.
func (s Subgraph) CreateKeyIndex() Statement {
	label := Quote(s.Labels[0])
	key := propertyOf("n", s.Key)
	return Statement{Text: "CREATE INDEX IF NOT EXISTS FOR (n:" + label + ") ON (" + key + ")"}
}

// now is the server's clock. Plain datetime() is the moment when the statement began,
// which is long past after a wait for a lock.
const now = "datetime.realtime()"

// unset is the item of a SET that removes a property. ArcadeDB ignores a REMOVE of a quoted name.
func unset(property string) string {
	return property + " = null"
}

// unsettle is a clause that lets the next write to a property change the property's type. The
// server skips a write of an equal value, and it holds 2 and 2.0 to be equal.
func unsettle(variable, name string) string {
	return "SET " + propertyOf(variable, name) + " = 'replaced'"
}

// Keep is a clause that keeps the variables of the rows that pass a predicate.
//
// The predicate is worked out in a column of its own. Directly in a WHERE, ArcadeDB would
// evaluate only the any() or all() inside a CASE, and ignore the rest of the CASE.
func Keep(variables, predicate string) string {
	return "WITH " + variables + ", " + predicate + " AS kept WHERE kept"
}

// CountOf counts the matches of a pattern. Two counts cost the server nothing: a node's
// degree, and the number of relationships of a type.
func CountOf(pattern string) string {
	return "COUNT { " + pattern + " }"
}

// Exists tests whether a pattern or a subquery has a match.
func Exists(pattern string) string {
	return "EXISTS { " + pattern + " }"
}

// asText converts a value to text. It gives null, not an error, for a value that has no text.
func asText(expression string) string {
	return "toStringOrNull(" + expression + ")"
}

// displayID is the id that the server's own tools show.
func displayID(variable string) string {
	return "elementId(" + variable + ")"
}
