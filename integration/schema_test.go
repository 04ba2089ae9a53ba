package integration_test

import (
	"strings"
	"sync"
	"testing"

	"ghsync/cypher"
	"ghsync/integration/internal/server"
	"ghsync/internal/statement"
	"ghsync/internal/testgraphs"
)

// Neo4j forgets all its query plans when a constraint or an index comes or goes. Planning anew
// takes several times as long as the rest of a test. So the tests change the schema seldom.
//
// The first job would create ghsync's constraint, and the last clean would drop it. To prevent
// both, an empty Neo4j has a stand-in: the same constraint under another name.
const standIn = "stand_in_for_ghsync"

var schemaTurn sync.Mutex

// changesSchema is the first call of a test that changes the schema of a shared server, as a load
// with a new label does. Such tests run last, one at a time, so that the others keep their plans.
func changesSchema(t *testing.T) {
	t.Parallel()
	schemaTurn.Lock()
	t.Cleanup(schemaTurn.Unlock)
}

func (db *database) isArcadeDB() bool {
	return db.server.Release.Version == server.ArcadeDB.Version
}

// resetConstraints prepares an empty database for the next test.
func (db *database) resetConstraints() {
	db.Helper()
	*db.leftover = true
	if !db.isArcadeDB() {
		db.query(cypher.DropJobConstraint().Text)
		db.query(strings.Replace(cypher.CreateJobConstraint().Text, statement.JobConstraint, standIn, 1))
	}
}

// dropConstraints leaves the database as ghsync would find it before its first job.
func (db *database) dropConstraints() {
	db.Helper()
	db.query(cypher.DropJobConstraint().Text)
	db.query("DROP CONSTRAINT " + standIn + " IF EXISTS")
	*db.leftover = false
}

// dropLeftover drops the constraints from before the test, unless a job needs one. A test that
// compares dumps then also sees whether ghsync leaves its constraint behind. Neo4j repeats that
// check in every such test only with -tags long.
func (db *database) dropLeftover() {
	db.Helper()
	affordable := testgraphs.Long || db.isArcadeDB()
	if affordable && *db.leftover && db.count("(:GhsyncJob)") == 0 {
		db.dropConstraints()
	}
	*db.leftover = false
}
