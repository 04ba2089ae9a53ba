package statement

// What goes beyond plain openCypher stands here, apart from subqueries and shortestPath.
// Neo4j 5, Cypher 25 and ArcadeDB all take it. Where servers behave differently, package
// bolt finds out how; see its server.go.

// Catalog returns one record with three lists: the labels, relationship types
// and property keys that the database knows.
func Catalog() Statement {
	return Statement{Text: `CALL { CALL db.labels() YIELD label RETURN collect(label) AS labels }
CALL { CALL db.relationshipTypes() YIELD relationshipType RETURN collect(relationshipType) AS types }
CALL { CALL db.propertyKeys() YIELD propertyKey RETURN collect(propertyKey) AS keys }
RETURN labels, types, keys`}
}

// JobConstraint is the name of the constraint that makes job names unique. Without it,
// two runs that merge the same job at once would each get a node of their own.
const JobConstraint = "ghsync_job_name"

// Constraints returns a record with the name of each constraint.
func Constraints() Statement { return Statement{Text: "SHOW CONSTRAINTS YIELD name"} }

// CreateJobConstraint creates [JobConstraint].
func CreateJobConstraint() Statement {
	return Statement{Text: "CREATE CONSTRAINT " + JobConstraint + " IF NOT EXISTS FOR (job:GhsyncJob) REQUIRE job.name IS UNIQUE"}
}

// DropJobConstraint undoes [CreateJobConstraint].
func DropJobConstraint() Statement {
	return Statement{Text: "DROP CONSTRAINT " + JobConstraint + " IF EXISTS"}
}

// CreateKeyIndex indexes the key of the first label, unless something does already.
func (s Subgraph) CreateKeyIndex() Statement {
	return Statement{Text: "CREATE INDEX IF NOT EXISTS FOR (n:" + Quote(s.Labels[0]) + ") ON (n." + Quote(s.Key) + ")"}
}

// now is the server's clock. Plain datetime() is the moment when the statement began,
// which is long past after a wait for a lock.
const now = "datetime.realtime()"

// unset is the item of a SET that removes a property. ArcadeDB ignores a REMOVE of a quoted name.
const unset = "%s = null"

// Keep keeps the variables of the rows that pass a predicate, which it works out in a column.
// In a WHERE, ArcadeDB takes a CASE that holds any() or all() for just that part.
func Keep(variables, predicate string) string {
	return "WITH " + variables + ", " + predicate + " AS kept WHERE kept"
}

// CountOf counts the matches of a pattern. The server has at hand a node's degree, and
// the number of a type's relationships.
func CountOf(pattern string) string { return "COUNT { " + pattern + " }" }

// Exists tests whether a pattern or a subquery has a match.
func Exists(pattern string) string { return "EXISTS { " + pattern + " }" }

// asText gives null, not an error, for a value that has no text.
func asText(expression string) string { return "toStringOrNull(" + expression + ")" }

// displayID is the id that the server's own tools show.
func displayID(variable string) string { return "elementId(" + variable + ")" }
