package integration_test

import (
	"bytes"
	"context"
	"fmt"
	"maps"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"ghsync/cypher"
	"ghsync/internal/company"
	"ghsync/internal/testgraphs"
)

// inBatches selects the weighted graph, and writes it in many small transactions.
var inBatches = mail("--weight", "weight", "--batch-size", "12", "--quiet")

// loadShifting stores 40 nodes, whose tree and clusters shift changes throughout.
func (db *database) loadShifting() {
	db.query("UNWIND range(0, 39) AS v CREATE (:Person {name: toString(v), v: v})")
	db.query("MATCH (a:Person), (b:Person) WHERE (b.v - a.v + 40) % 40 IN [1, 2] CREATE (a)-[:MAILED {weight: 1}]->(b)")
}

func (db *database) shift(by int) {
	db.query(`MATCH (a)-[r:MAILED]->(b)
		SET r.weight = CASE WHEN (a.v + 4 * $by) % 40 / 10 = (b.v + 4 * $by) % 40 / 10
			THEN 50 + $by + a.v ELSE 1 END`, "by", by)
}

// answers returns all that the shipped queries say of the tree and of the clusters, which is
// nothing while that part is unfinished.
func (db *database) answers(q map[string]string) (all [2]string) {
	all[0] = fmt.Sprint(db.query(q["weakest"], "limit", 100), db.query(q["value"], "a", "1", "b", "21"))
	levels := db.query(q["level"], "level", 99)
	all[1] = fmt.Sprint(levels, db.query(q["cluster"], "a", "1"))
	for _, row := range levels {
		all[1] += fmt.Sprint(db.query(q["members"], "cluster", row[0]), db.query(q["quality"], "cluster", row[0]))
	}
	state := db.query(q["state"])[0]
	for part, said := range all {
		if (state[2+part] == "unfinished") != (said == silence) || said == silence && state[0] != "unfinished" {
			db.Errorf("the job is %s, and the queries say %s", state, said)
		}
	}
	return all
}

const silence = "[] []"

func (db *database) userData() string {
	return fmt.Sprint(db.query(`MATCH (a:Person)-[r:MAILED]->(b)
		RETURN labels(a), a.name, a.v, b.name, properties(r) ORDER BY id(r)`))
}

// endLease does what a minute's wait would. It takes the job's lock before it looks, since a
// killed run's claim may still be committing.
func (db *database) endLease() {
	db.query(`MATCH (job:GhsyncJob) SET job.lock = true REMOVE job.lock
		WITH job WHERE job.leaseUntil IS NOT NULL SET job.leaseUntil = datetime()`)
}

// survives breaks a resync, and checks what the queries say before and after the repair.
// It returns which of old, new and unfinished they said in between.
func (db *database) survives(q map[string]string, round int, breakRun func()) string {
	db.Helper()
	old := db.answers(q)
	db.shift(round)
	own := db.userData()
	breakRun()
	db.endLease() // also waits for a transaction that is still being rolled back
	between := db.answers(q)
	db.expect(0, inBatches)
	db.expect(0, words("verify"))
	repaired := db.answers(q)
	outcomes := map[[2]string]string{old: "old", repaired: "new", {silence, silence}: "unfinished"}
	for part := range old { // one that does not change answers throughout
		unfinished := [2]string{silence, silence}
		if old[part] == repaired[part] {
			unfinished[part] = old[part]
			outcomes[unfinished] = "unfinished"
		}
	}
	outcome, ok := outcomes[between]
	if !ok || db.userData() != own {
		db.Fatalf("round %d: the user's data changed, or the queries answered from a mixture:\n%s", round, between)
	}
	return outcome
}

func TestEveryKillPointLeavesAWholeResultOrNone(t *testing.T) {
	db := emptyDatabase(t)
	rounds := testgraphs.Seeds(120)
	if !testgraphs.Long {
		rounds = min(rounds, 12) // each kind of fault twice
	}
	killAtEveryPoint(db, 1, rounds)
}

func TestKillPointsInATreeOfProperties(t *testing.T) {
	long(t)
	killAtEveryPoint(emptyDatabase(t).storing(cypher.AsProperties), 121, 120+testgraphs.Seeds(30))
}

// killAtEveryPoint kills a run or breaks its connection, at a seeded point in each round. Only
// a kill may keep it from finishing.
func killAtEveryPoint(db *database, firstRound, lastRound int) {
	t := db.T
	db.loadShifting()
	db.expect(0, inBatches)
	q := db.queries()
	messages := 0
	commits := 0
	db.shift(0)
	db.through(func(sent []byte) verdict {
		messages++
		commits += bytes.Count(sent, commit)
		return pass
	}).expect(0, inBatches)

	outcomes := map[string]int{}
	for round := firstRound; round <= lastRound; round++ {
		rng := testgraphs.Rand(round)
		outcome := db.survives(q, round, func() {
			ctx, kill := context.WithCancel(t.Context()) // with SIGKILL
			defer kill()
			// Writes come last, so the later points count double.
			left := messages - min(rng.IntN(messages), rng.IntN(messages))
			commitsLeft := commits - rng.IntN(commits/2)
			faulty := db.through(func(sent []byte) verdict {
				left--
				commitsLeft -= bytes.Count(sent, commit)
				switch {
				case round%6 == 0 && commitsLeft == 0 && bytes.Contains(sent, commit):
					return cutReply
				case round%6 == 1 && left == 0:
					return cut
				case round%6 > 1 && left == 0:
					kill()
				}
				return pass
			})
			o := finish(t, faulty.ghsync.Command(ctx, inBatches...))
			if o.code > 0 || o.code < 0 && round%6 <= 1 || strings.Contains(o.stderr, "bug") {
				t.Errorf("round %d: exit code %d\n%s", round, o.code, o.stderr)
			}
		})
		outcomes[outcome]++
	}
	t.Log(outcomes)
	if !testing.Short() && len(outcomes) < 3 {
		t.Errorf("the faults only led to %v", maps.Keys(outcomes))
	}
}

func TestARetriedReadCountsNoRowTwice(t *testing.T) {
	db := emptyDatabase(t)
	db.load(company.Mail() + strings.ReplaceAll(star(9000), "\n", ",2025-01-07\n")[len("source,target,2025-01-07\n"):])
	want := db.sync("--dry-run")
	for _, statement := range []string{"AS degrees", "AS ends"} {
		broken := false
		got := db.through(once(statement, func() verdict {
			broken = true
			return halfReply
		})).sync("--dry-run")
		same := got.Counts == want.Counts && got.Relationships == want.Relationships
		if !broken || !same || got.TreeWeight != want.TreeWeight {
			t.Errorf("%s: got %+v, want %+v", statement, got.Counts, want.Counts)
		}
	}
}

// start runs ghsync in the background; the returned function waits for its outcome.
func (db *database) start(args ...string) (*exec.Cmd, func() outcome) {
	var stdout, stderr bytes.Buffer
	cmd := db.ghsync.Command(db.Context(), args...)
	cmd.Stdout = &stdout
	cmd.Stderr = &stderr
	must(db.T, cmd.Start())
	return cmd, func() outcome {
		_ = cmd.Wait()
		return outcome{cmd.ProcessState.ExitCode(), stdout.String(), stderr.String()}
	}
}

// eventually waits, for a minute at most, until a condition holds.
func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

func (db *database) leaseRuns() bool {
	return db.count("(job:GhsyncJob) WHERE job.leaseUntil > datetime()") > 0
}

func TestOneWriterPerJob(t *testing.T) {
	changesSchema(t)
	onEachServer(t, func(t *testing.T, db *database) {
		db.load(company.Mail())
		db.dropConstraints() // they race for that too
		var waits []func() outcome
		for range 6 {
			_, wait := db.start(mail("--batch-size", "20")...)
			waits = append(waits, wait)
		}
		codes := map[int]int{}
		for _, wait := range waits {
			o := wait()
			codes[o.code]++
			if o.code != 0 && o.code != 3 {
				t.Errorf("exit code %d: %s", o.code, o.stderr)
			}
		}
		if codes[0] == 0 || codes[3] == 0 || db.count("(:GhsyncJob)") != 1 {
			t.Errorf("got the exit codes %v", codes)
		}
		db.expect(0, words("verify"))
	})
}

func TestALeaseIsRenewedAndRunsOut(t *testing.T) {
	db := emptyDatabase(t)
	db.load(twoTriangles)
	db.sync()
	reached := make(chan struct{})
	resume := make(chan struct{})
	// Only one connection stalls, so that renewals go on over another.
	held := db.throughEach(func(sent []byte) verdict {
		if bytes.Contains(sent, []byte("AS own")) {
			close(reached)
			<-resume
		}
		return pass
	})
	// The run has other options than the first, or it would have nothing to read.
	cmd, wait := held.start(mail("--lease", "2s", "--algorithm", "gusfield")...)
	select {
	case <-reached:
	case <-time.After(time.Minute):
		t.Fatal("the run never read its tree")
	}
	time.Sleep(3 * time.Second)
	db.expect(3, mail(), "another run holds")
	db.expect(3, words("clean"))
	must(t, cmd.Process.Kill())
	close(resume)
	wait()
	eventually(t, "the dead run's lease has run out", func() bool { return !db.leaseRuns() })
	db.expect(0, mail(), "0 changes")
}

func TestARunThatWakesAfterItsLeaseCannotWrite(t *testing.T) {
	onEachServer(t, func(t *testing.T, db *database) {
		db.loadShifting()
		var after string
		// While this decision waits, the proxy passes nothing: to the server the run is paused.
		seen := 0
		paused := db.through(func(sent []byte) verdict {
			seen += bytes.Count(sent, []byte("CALL db.labels"))
			if seen == 2 && after == "" {
				eventually(t, "the lease has run out", func() bool { return !db.leaseRuns() })
				db.shift(1)
				db.expect(0, inBatches)
				after = db.dump()
			}
			return pass
		})
		paused.expect(3, append(words("--lease 1s"), inBatches...), "may no longer write")
		if after == "" || db.dump() != after {
			t.Error("the run wrote after all")
		}
	})
}

func TestAHeldLockEndsAtTheTimeout(t *testing.T) {
	slow(t)
	db := emptyDatabase(t)
	db.load(twoTriangles)
	ctx := t.Context()
	session := db.server.Driver.NewSession(ctx, neo4j.SessionConfig{})
	tx, err := session.BeginTransaction(ctx)
	must(t, err)
	result, err := tx.Run(ctx, "MATCH (n {name: 'a'}) SET n.held = true", nil)
	must(t, err)
	_, err = result.Consume(ctx)
	must(t, err)
	db.expect(1, mail("--timeout", "3s"), "--timeout 3s")
	must(t, session.Close(ctx))
	db.endLease()
	o := db.expect(0, mail("--quiet"))
	if o.stdout+o.stderr != "" {
		t.Errorf("--quiet printed %q", o.stdout+o.stderr)
	}
}

func TestASilentServerEndsAtTheTimeout(t *testing.T) {
	slow(t)
	db := emptyDatabase(t)
	db.load(twoTriangles)
	for _, statement := range []string{"ghsync", "AS ends"} { // the greeting, and a read
		resume := make(chan struct{})
		db.through(once(statement, func() verdict {
			<-resume
			return cut
		})).expect(1, mail("--timeout", "1s"), "--timeout 1s")
		close(resume)
	}
}
