package integration_test

import (
	"bytes"
	"sync"
	"testing"
	"time"

	"ghsync/cypher"
	"ghsync/internal/company"
)

// pauseBeforeWriting runs a sync that has taken its job, and is silent while pause runs.
func (db *database) pauseBeforeWriting(pause func()) *database {
	taken := false
	paused := once("count(n)", func() verdict {
		pause()
		return pass
	})
	return db.through(func(sent []byte) verdict {
		taken = taken || bytes.Contains(sent, []byte("MERGE (job"))
		if !taken {
			return pass
		}
		return paused(sent)
	})
}

func TestARunWhoseJobNobodyHasTakenGoesOn(t *testing.T) {
	onEachServer(t, func(t *testing.T, db *database) {
		db.load(twoTriangles)
		ranOut := false
		db.pauseBeforeWriting(func() {
			eventually(t, "the lease has run out", func() bool { return !db.leaseRuns() })
			ranOut = db.count("(:GhsyncJob)") == 1
		}).expect(0, mail("--lease", "1s"))
		db.expect(0, words("verify"))
		if !ranOut {
			t.Error("the run was not paused")
		}
		removeJob := func() { db.query("MATCH (job:GhsyncJob) DELETE job") }
		db.pauseBeforeWriting(removeJob).expect(1, mail("--seed", "1"), "was removed")
	})
}

func TestARenewalThatWaitedMovesTheLeaseForward(t *testing.T) {
	db := emptyDatabase(t)
	db.query("CREATE (:GhsyncJob {name: 'j', leaseOwner: 'me'})")
	commit := db.holding("MATCH (job:GhsyncJob) SET job.held = true")
	var renewal sync.WaitGroup
	renewal.Go(func() {
		s := cypher.Lease{Job: "j", Owner: "me", Duration: time.Second}.Renew()
		db.query(s.Text, "job", "j", "owner", "me", "milliseconds", s.Params["milliseconds"])
	})
	eventually(t, "the renewal waits", db.waitsForALock)
	waited := db.query("RETURN datetime() + duration('PT1S')")[0][0]
	commit()
	renewal.Wait()
	if len(db.query("MATCH (job:GhsyncJob) WHERE job.leaseUntil >= $waited RETURN 1", "waited", waited)) != 1 {
		t.Error("the lease counts from before the wait")
	}
}

func TestAWriteGoesOnAfterEachLostCommit(t *testing.T) {
	onEachServer(t, func(t *testing.T, db *database) {
		db.load(company.Mail())
		commits := 0
		s := db.through(func(sent []byte) verdict {
			if !bytes.Contains(sent, commit) {
				return pass
			}
			commits++
			return []verdict{pass, cutReply, cut}[commits%3]
		}).sync("--batch-size", "60")
		db.refuses(0, mail(), "0 changes")
		if s.Transactions < 2 || db.leaseRuns() {
			t.Errorf("got %+v, or the job is still held", s)
		}
	})
}

func TestALoadNeverRepeatsAnUncertainBatch(t *testing.T) {
	db := emptyDatabase(t)
	load := append(words("load --label Person --rel MAILED --append --input"), tempFile(t, "edges.csv", twoTriangles))
	db.through(once("CREATE (source)", func() verdict { return cut })).expect(0, load)
	db.through(once(string(commit), func() verdict { return cutReply })).expect(1, load, "may or may not be stored")
	rels := db.count("()-[:MAILED]->()")
	nodes := db.count("(:Person)")
	if rels != 14 || nodes != 6 {
		t.Errorf("got %d relationships between %d nodes", rels, nodes)
	}
}
