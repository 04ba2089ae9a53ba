package integration_test

import (
	"bytes"
	"context"
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"ghsync/cypher"
	"ghsync/internal/testgraphs"
	"ghsync/job"
)

// claiming is in the first statement after a sync has read its graph.
const claiming = "SHOW CONSTRAINTS"

// result describes what is stored, by the nodes' property code.
func (db *database) result() string {
	return fmt.Sprint(
		db.query("MATCH (n:Person) RETURN n.code, properties(n) ORDER BY n.code"),
		db.query("MATCH (a)-[t:CUT_TREE]->(b) RETURN a.code, b.code, t.weight ORDER BY a.code"),
		db.query("MATCH (c:GhsyncCluster) RETURN properties(c) ORDER BY c.id"),
		db.query("MATCH (j:GhsyncJob) RETURN j.state, j.treeState, j.treeEdges, j.clusteredNodes"))
}

func TestADeletionDuringASyncIsOneAfterIt(t *testing.T) {
	long(t)
	const deletion = "MATCH (n:Person) WHERE n.code IN ['c', 'g'] DETACH DELETE n"
	byLabel := words("--label Person --rel MAILED")
	selections := [][]string{
		byLabel,
		append(byLabel, "--key", "code"),
		byQuery("MATCH (source:Person)-[:MAILED]->(target) RETURN source, target", "--display", "code"),
	}
	inEachForm(t, func(t *testing.T, db *database) {
		for _, selection := range selections {
			db.erase().load(twoTriangles + "f,g\nc,h\n")
			db.query("MATCH (n:Person) SET n.code = n.name REMOVE n.name")
			db.expect(0, selection)
			want := fmt.Sprint(
				db.query(`MATCH (n:Person) WHERE NOT n.code IN ['c', 'g']
					RETURN n.code, properties(n) ORDER BY n.code`),
				db.query(`MATCH (a)-[t:CUT_TREE]->(b) WHERE NOT a.code IN ['c', 'g'] AND NOT b.code IN ['c', 'g']
					RETURN a.code, b.code, t.weight ORDER BY a.code`),
				db.query("MATCH (c:GhsyncCluster) RETURN properties(c) ORDER BY c.id"),
				db.query("MATCH (j:GhsyncJob) RETURN j.state, j.treeState, j.treeEdges, j.clusteredNodes"))
			db.query("MATCH (n:Person) SET n = {code: n.code} WITH n MATCH (n)-[t:CUT_TREE]->() DELETE t")
			db.query("MATCH (n) WHERE NOT n:Person DELETE n")
			changing := db.through(once(claiming, func() verdict {
				db.query(deletion)
				return pass
			}))
			s := jsonOf[job.Summary](changing, selection...)
			if got := db.result(); s.Vanished != 2 || got != want {
				t.Errorf("%v: %d vanished, and left\n%s\nwant\n%s", selection, s.Vanished, got, want)
			}
			if !db.asProperties {
				db.expect(0, words("status"), "damaged")
			}
			db.expect(0, selection)
			db.expect(0, words("verify"))
		}
	})
}

func TestTheGraphMayChangeDuringASync(t *testing.T) {
	long(t)
	// The node takes on another identity, as it would if its id were reused.
	const replace = `MATCH (n {name: 'a'}) OPTIONAL MATCH (n)-[r]-() DELETE r
		WITH DISTINCT n MATCH (f {name: 'f'}) SET n = {name: 'z'} CREATE (n)-[:MAILED]->(f)`
	const newWithResult = "(n {name: 'z'}) WHERE n.cutCluster IS NOT NULL OR EXISTS { (n)-[:CUT_TREE]-() }"
	for _, c := range []struct {
		before, change string
		vanished       int
	}{
		{"AS ends", "MATCH (a {name: 'a'}) CREATE (a)-[:MAILED]->(:Person {name: 'z'})-[:MAILED]->(a)", 0},
		{"AS ends", "MATCH (n {name: 'b'}) DETACH DELETE n", 1},
		{"AS ends", replace, 1},
		{claiming, replace, 1},
		{claiming, "MATCH ({name: 'a'})-[r]-({name: 'b'}) DELETE r", 0},
	} {
		for _, naming := range []string{"--key name", "", "--display none"} {
			db := emptyDatabase(t)
			db.load(twoTriangles)
			db.query("CREATE (:Other {none: 1})")
			selection := words("--label Person --rel MAILED " + naming)
			if naming == "--display none" && c.before == "AS ends" && c.vanished > 0 {
				continue // nothing tells such a node from the one that was listed
			}
			changing := db.through(once(c.before, func() verdict {
				db.query(c.change)
				return pass
			}))
			s := jsonOf[job.Summary](changing, selection...)
			// Without a key, a node whose new links were read has its right place.
			if naming == "" && c.before == "AS ends" && c.change == replace {
				if db.count("({name: 'z'})-[:CUT_TREE]-({name: 'f'})") != 1 {
					t.Error("the new node has the old one's place")
				}
			} else if s.Vanished != c.vanished || db.count(newWithResult) != 0 {
				t.Errorf("%s with %q: %d vanished, or a node that was not read has a result",
					c.change, naming, s.Vanished)
			}
			db.expect(0, selection)
			db.expect(0, words("verify"))
		}
	}
}

// churn replaces nodes by new ones of the same name, some 40 times a second, until it is stopped.
func (db *database) churn(nodes int) (stop func()) {
	ctx := context.Background()
	running, cancel := context.WithTimeout(db.Context(), 5*time.Minute)
	var done sync.WaitGroup
	done.Go(func() {
		session := db.server.Driver.NewSession(ctx, neo4j.SessionConfig{})
		defer session.Close(ctx)
		for rng := testgraphs.Rand(1); running.Err() == nil; time.Sleep(25 * time.Millisecond) {
			params := map[string]any{"a": fmt.Sprint(1 + rng.IntN(nodes-1)), "b": "0"}
			result, err := session.Run(ctx, `MATCH (old:Person {name: $a}), (b:Person {name: $b}) DETACH DELETE old
				CREATE (:Person {name: $a})-[:MAILED {weight: 1}]->(b)`, params)
			if err == nil {
				_, _ = result.Consume(ctx) // it may lose a deadlock
			}
		}
	})
	return func() {
		cancel()
		done.Wait()
	}
}

func TestSyncsFinishAmidInsertsAndDeletions(t *testing.T) {
	long(t)
	onEachServer(t, func(t *testing.T, db *database) {
		const nodes = 1000
		db.load(db.expect(0, words(fmt.Sprint("generate power-law --degree 4 --nodes ", nodes))).stdout)
		stop := db.churn(nodes)
		defer stop()
		const weighted = "MATCH (source:Person)-[r:MAILED]->(target:Person) RETURN source, target, r.weight AS weight"
		query := byQuery(weighted, "--key", "name")
		keyless := words("--label Person --rel MAILED --weight weight")
		vanished := 0
		for _, form := range []string{cypher.AsRelationships, cypher.AsProperties} {
			for _, selection := range [][]string{mail("--weight", "weight"), keyless, query} {
				vanished += jsonOf[job.Summary](db.storing(form), selection...).Vanished
			}
		}
		stop()
		if vanished == 0 {
			t.Error("no deletion fell into a sync")
		}
		db.expect(0, query)
		db.expect(0, words("verify"))
	})
}

// holding runs a statement in a transaction that stays open until it is committed.
func (db *database) holding(statement string) (commit func()) {
	ctx := context.Background()
	session := db.server.Driver.NewSession(ctx, neo4j.SessionConfig{})
	db.Cleanup(func() { _ = session.Close(ctx) })
	tx, err := session.BeginTransaction(ctx)
	must(db.T, err)
	result, err := tx.Run(ctx, statement, nil)
	must(db.T, err)
	_, err = result.Consume(ctx)
	must(db.T, err)
	return func() { must(db.T, tx.Commit(ctx)) }
}

func (db *database) waitsForALock() bool {
	return len(db.query("SHOW TRANSACTIONS YIELD status WHERE status STARTS WITH 'Blocked'")) > 0
}

func TestADeletionThatCommitsDuringAWaitForItsLock(t *testing.T) {
	for _, form := range []string{cypher.AsRelationships, cypher.AsProperties} {
		db := emptyDatabase(t).storing(form)
		db.load(twoTriangles)
		commit := db.holding("MATCH (n:Person {name: 'c'}) DETACH DELETE n")
		_, wait := db.start(mail()...)
		eventually(t, "the sync waits", db.waitsForALock)
		commit()
		o := wait()
		if o.code != 0 || !strings.Contains(o.stdout, "1 node vanished") {
			t.Errorf("exit code %d: %s%s", o.code, o.stdout, o.stderr)
		}
	}
}

// sent returns all that a command sends.
func (db *database) sent(code int, args []string) string {
	var lock sync.Mutex
	var all strings.Builder
	db.throughEach(func(sent []byte) verdict {
		lock.Lock()
		defer lock.Unlock()
		all.Write(sent)
		return pass
	}).expect(code, args)
	lock.Lock()
	defer lock.Unlock()
	return all.String()
}

func TestTheDatabaseIsScannedOnceAtMost(t *testing.T) {
	long(t)
	db := emptyDatabase(t)
	db.load(twoTriangles)
	for range 9 {
		db.query("UNWIND range(1, 25000) AS i CREATE (:Other)")
	}
	check := func(code int, args []string, want int) {
		t.Helper()
		text := db.sent(code, args)
		scans := strings.Count(text, "MATCH (n) WHERE (n.`") + strings.Count(text, "MATCH (n) WHERE id(n) / ")
		if scans != want && (want > 0 || scans > 0) {
			t.Errorf("%v scans all nodes %d times, want %d", args, scans, want)
		}
	}
	db.sync()
	db.expect(0, words("cactus --write"))
	check(0, mail(), 0)
	db.query("MATCH (n:Person {name: 'a'}) DETACH DELETE n")
	check(4, words("verify"), 1)
	check(0, mail(), 1)

	// A clean looks beyond the labels only if it misses a node that has marks.
	check(0, words("clean"), 0)
	check(0, mail(), 1)
	db.query("MATCH (n:Person {name: 'b'}) DETACH DELETE n")
	check(0, words("clean"), 1)
}

func TestNoRightIsAskedForInVain(t *testing.T) {
	slow(t)
	db := emptyDatabase(t)
	db.load(twoTriangles)
	db.dropLeftover()
	db.query(cypher.CreateJobConstraint().Text)
	if text := db.sent(0, mail()) + db.sent(0, mail()); strings.Contains(text, "CREATE CONSTRAINT") {
		t.Error("the constraint was asked for, though it exists")
	}
	// The first request for routes, whose tag is 0x66, must name the database.
	var route []byte
	proxied := db.through(func(sent []byte) verdict {
		if route == nil && bytes.Contains(sent, []byte{0xB3, 0x66}) {
			route = bytes.Clone(sent)
		}
		return pass
	})
	uri := strings.Replace(proxied.uri, "bolt", "neo4j", 1)
	proxied.expect(1, mail("--uri", uri, "--database", "elsewhere"), "no such database")
	if !bytes.Contains(route, []byte("elsewhere")) {
		t.Errorf("the first request was %q", route)
	}
}

func TestALocalTimeIgnoresTheMachinesZone(t *testing.T) {
	slow(t)
	onEachServer(t, func(_ *testing.T, db *database) {
		db.query(`CREATE (:Person {name: 'a'})-[:MAILED {t: localdatetime('2024-03-31T02:30')}]->(:Person {name: 'b'})`)
		query := byQuery("MATCH (source)-[r:MAILED]->(target) RETURN source, target, r.t AS time")
		thatMinute := words("--dry-run --since 2024-03-31T02:30:00 --until 2024-03-31T02:31:00")
		for _, selection := range [][]string{mail("--time", "t"), query} {
			db.with("TZ=Europe/Berlin").expect(0, append(selection, thatMinute...), "1 edge")
		}
	})
}
