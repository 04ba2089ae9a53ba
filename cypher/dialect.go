package cypher

// What goes beyond plain openCypher stands here, so that another server needs changes
// in this file alone, apart from shortestPath in the users' queries. Neo4j 5.26 and
// Cypher 25 both take all of it.

// Catalog returns one record with three lists: the labels, relationship types
// and property keys that the database knows.
func Catalog() Statement {
	return Statement{Text: `CALL { CALL db.labels() YIELD label RETURN collect(label) AS labels }
CALL { CALL db.relationshipTypes() YIELD relationshipType RETURN collect(relationshipType) AS types }
CALL { CALL db.propertyKeys() YIELD propertyKey RETURN collect(propertyKey) AS keys }
RETURN labels, types, keys`}
}

// CreateJobConstraint makes job names unique. Without it, two runs that merge the
// same job at once would each get a node of their own.
func CreateJobConstraint() Statement {
	return Statement{Text: "CREATE CONSTRAINT ghsync_job_name IF NOT EXISTS FOR (job:GhsyncJob) REQUIRE job.name IS UNIQUE"}
}

// DropJobConstraint undoes [CreateJobConstraint].
func DropJobConstraint() Statement {
	return Statement{Text: "DROP CONSTRAINT ghsync_job_name IF EXISTS"}
}

// countOf counts the matches of a pattern, which for a node's degree the server has at hand.
func countOf(pattern string) string { return "COUNT { " + pattern + " }" }

func exists(pattern string) string { return "EXISTS { " + pattern + " }" }

// asText gives null, not an error, for a value that has no text.
func asText(expression string) string { return "toStringOrNull(" + expression + ")" }

// displayID is the id that the server's own tools show.
func displayID(variable string) string { return "elementId(" + variable + ")" }
