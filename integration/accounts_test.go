package integration_test

import (
	"bytes"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"ghsync/cypher"
	"ghsync/internal/bolt"
	"ghsync/internal/statement"
)

// This file tests what clusters and limited accounts do. The servers at hand have neither, so a
// proxy supplies their error codes.

const (
	expired    = "Neo.ClientError.Security.AuthorizationExpired"
	forbidden  = "Neo.ClientError.Security.Forbidden"
	notALeader = "Neo.ClientError.Cluster.NotALeader"
)

func TestAnExpiredAuthorizationIsRenewed(t *testing.T) {
	db := emptyDatabase(t)
	load := append(words("load --label Person --rel MAILED --input"), tempFile(t, "edges.csv", twoTriangles))
	db.refusing(refusal{text: "CREATE (source)", code: expired, times: 1}).expect(0, load)
	if links := db.count("()-[:MAILED]->()"); links != 7 {
		t.Errorf("%d relationships were loaded", links)
	}

	db.refusing(
		refusal{text: "AS degrees", code: expired, times: 1},       // a read
		refusal{text: "MERGE (job", code: expired, times: 2},       // the claim
		refusal{text: "max(job.written)", code: expired, times: 1}, // the write, which follows the solve
	).expect(0, mail())
	db.expect(0, words("verify"))

	db.refusing(refusal{text: "AS degrees", code: expired, times: always}).refuses(1, mail(), "even after a new login")
}

func TestAnAccountWithoutSchemaRightsUsesTheAdministratorsConstraint(t *testing.T) {
	long(t)
	changesSchema(t)
	onEachServer(t, func(_ *testing.T, db *database) {
		db.load(twoTriangles)
		db.dropConstraints()
		limited := db.refusing(
			refusal{text: "SHOW CONSTRAINTS", code: forbidden, times: always},
			refusal{text: "CREATE CONSTRAINT", code: forbidden, times: always},
			refusal{text: "DROP CONSTRAINT", code: forbidden, times: always},
		)
		create := cypher.CreateJobConstraint().Text
		limited.refuses(1, mail(), create)

		db.query(create)
		before := db.dump()
		limited.expect(0, mail())
		limited.expect(0, mail("--name", "second"))
		limited.expect(0, words("verify"))
		limited.expect(0, words("clean"))
		limited.expect(0, words("clean --name second"))
		if db.dump() != before {
			db.Errorf("clean left\n%s", db.dump())
		}
	})
}

func TestTheAdministratorsConstraintMayHaveAnyName(t *testing.T) {
	db := emptyDatabase(t) // which has the stand-in
	db.load(twoTriangles)
	if strings.Contains(db.sent(0, mail()), "CREATE CONSTRAINT") {
		t.Error("the constraint was asked for, though one does its work")
	}
}

// bookmarkAfter runs a write, and returns the bookmark that stands for it.
func (db *database) bookmarkAfter(write string) string {
	db.Helper()
	ctx := db.Context()
	session := db.server.Driver.NewSession(ctx, neo4j.SessionConfig{})
	defer session.Close(ctx)
	result, err := session.Run(ctx, write, nil)
	must(db.T, err)
	_, err = result.Consume(ctx)
	must(db.T, err)
	return session.LastBookmarks()[0]
}

// A member of a cluster answers a read only when it has caught up with the read's bookmark.
func TestEveryReadBringsTheBookmarkOfAnotherClientsWrite(t *testing.T) {
	db := emptyDatabase(t)
	db.load(twoTriangles)
	db.sync()
	bookmark := db.bookmarkAfter("CREATE (:Other)")

	const begin = "\xB1\x11" // Bolt's BEGIN message
	for _, command := range [][]string{words("verify"), mail("--dry-run")} {
		transactions := strings.Split(db.sent(0, command), begin)[1:]
		reads := transactions[1:] // the first is the greeting
		for _, read := range reads {
			if !strings.Contains(read, bookmark) {
				t.Fatalf("%v reads without the bookmark %s: %q", command, bookmark, read)
			}
		}
		if len(reads) < 3 {
			t.Errorf("%v has only %d reads", command, len(reads))
		}
	}
}

func TestReadsGoOnWithoutALeader(t *testing.T) {
	db := emptyDatabase(t)
	db.load(twoTriangles)

	// The greeting and the request for a bookmark have the same text. Only the second has a time limit.
	leaderless := db.refusing(refusal{text: "RETURN 1", alongWith: "tx_timeout", code: notALeader, times: always})
	leaderless.expect(0, mail("--dry-run"), "may miss the latest writes", "a sync would make")
}

func TestAWriteWaitsForANewLeader(t *testing.T) {
	db := emptyDatabase(t)
	db.load(twoTriangles)
	db.refusing(refusal{text: "max(job.written)", code: notALeader, times: 3}).expect(0, mail(), "lost the server")
	db.expect(0, words("verify"))
}

func TestAReadThatHitsItsLimitIsNotRepeated(t *testing.T) {
	db := emptyDatabase(t)
	const text = "RETURN 'never answered'"
	var attempts atomic.Int32
	stalling := db.throughEach(func(sent []byte) verdict {
		if bytes.Contains(sent, []byte(text)) {
			attempts.Add(1)
			<-t.Context().Done()
		}
		return pass
	})

	ctx := bolt.WithReadLimit(t.Context(), 500*time.Millisecond)
	_, err := bolt.Count(ctx, stalling.connect(), statement.Statement{Text: text})
	if err == nil || !strings.Contains(err.Error(), "did not finish a read within 500ms") || attempts.Load() != 1 {
		t.Errorf("got %v after %d attempts", err, attempts.Load())
	}
}
