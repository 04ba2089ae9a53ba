// Package integration_test runs the built command against real servers.
package integration_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"ghsync/cypher"
	"ghsync/integration/internal/program"
	"ghsync/integration/internal/server"
	"ghsync/internal/testgraphs"
	"ghsync/job"
)

var (
	ghsync  program.Program
	scratch string // a folder for the whole run
)

func TestMain(m *testing.M) {
	if err := runTests(m); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func runTests(m *testing.M) (err error) {
	scratch, err = os.MkdirTemp("", "ghsync-test-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	ghsync, err = program.Build(context.Background(), scratch, buildFlags...)
	if err != nil {
		return err
	}
	m.Run()
	return stopShared()
}

// missing skips a test that lacks something, except in CI, which must have it all.
func missing(t *testing.T, why error) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatal(why)
	}
	t.Skip(why)
}

func requireStarted(t *testing.T, err error) {
	t.Helper()
	if errors.Is(err, server.ErrUnavailable) {
		missing(t, err)
	}
	must(t, err)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// database is a test's view of a server.
type database struct {
	*testing.T
	server       *server.Server
	uri          string // the server's, or that of a proxy
	ghsync       program.Program
	asProperties bool
	// leftover says that a constraint from before the test may be there. See schema_test.go.
	leftover *bool
}

// with returns the database with more variables in ghsync's environment.
func (db *database) with(env ...string) *database {
	changed := *db
	changed.ghsync.Env = slices.Concat(db.ghsync.Env, env)
	return &changed
}

// query runs Cypher with parameters given as name, value, name, value.
func (db *database) query(text string, params ...any) (rows [][]any) {
	db.Helper()
	named := map[string]any{}
	for i := 0; i < len(params); i += 2 {
		named[params[i].(string)] = params[i+1]
	}
	ctx := context.Background()
	session := db.server.Driver.NewSession(ctx, neo4j.SessionConfig{})
	defer session.Close(ctx)
	result, err := session.Run(ctx, text, named)
	records, err := neo4j.CollectWithContext(ctx, result, err)
	if err != nil {
		db.Fatalf("%s: %v", text, err)
	}
	for _, record := range records {
		rows = append(rows, record.Values)
	}
	return rows
}

func (db *database) count(pattern string) int {
	db.Helper()
	return int(db.query("MATCH " + pattern + " RETURN count(*)")[0][0].(int64))
}

// dump describes all data and constraints, but for the jobs' own records.
func (db *database) dump() string {
	db.Helper()
	db.dropLeftover()
	// Each list comes in one record, since the cost of a read is per record.
	return fmt.Sprint(
		db.query(`MATCH (n) WHERE NOT n:GhsyncJob WITH n ORDER BY id(n)
			RETURN collect([id(n), labels(n), properties(n)])`),
		db.query(`MATCH (a)-[r]->(b) WITH a, r, b ORDER BY id(r)
			RETURN collect([id(r), id(a), id(b), type(r), properties(r)])`),
		db.query("MATCH (j:GhsyncJob) RETURN j.name, j.state, j.leaseOwner ORDER BY j.name"),
		db.query("SHOW CONSTRAINTS YIELD name ORDER BY name"))
}

type outcome struct {
	code           int
	stdout, stderr string
}

func finish(t *testing.T, cmd *exec.Cmd) outcome {
	t.Helper()
	var stdout, stderr bytes.Buffer
	cmd.Stdout = &stdout
	cmd.Stderr = &stderr
	err := cmd.Run()
	if cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return outcome{cmd.ProcessState.ExitCode(), stdout.String(), stderr.String()}
}

// expect runs ghsync, and checks its exit code and that its output has the phrases.
func (db *database) expect(code int, args []string, phrases ...string) outcome {
	db.Helper()
	o := finish(db.T, db.ghsync.Command(db.Context(), args...))
	if o.code != code {
		db.Fatalf("ghsync %q: exit code %d, want %d\n%s%s", args, o.code, code, o.stdout, o.stderr)
	}
	for _, phrase := range phrases {
		if !strings.Contains(o.stdout+o.stderr, phrase) {
			db.Errorf("ghsync %q does not say %q:\n%s%s", args, phrase, o.stdout, o.stderr)
		}
	}
	return o
}

// refuses is expect for a run that must leave the database as it is.
func (db *database) refuses(code int, args []string, phrases ...string) {
	db.Helper()
	before := db.dump()
	db.expect(code, args, phrases...)
	if db.dump() != before {
		db.Errorf("ghsync %q changed the database", args)
	}
}

func jsonOf[T any](db *database, args ...string) T {
	db.Helper()
	result, err := program.JSON[T](db.Context(), db.ghsync, args...)
	must(db.T, err)
	return result
}

func words(line string) []string { return strings.Fields(line) }

// mail returns the arguments that select the usual graph, and more.
func mail(more ...string) []string {
	return append(words("--label Person --rel MAILED --key name"), more...)
}

func (db *database) sync(more ...string) job.Summary {
	db.Helper()
	return jsonOf[job.Summary](db, mail(more...)...)
}

func tempFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	must(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

// load puts CSV into the database as the usual graph.
func (db *database) load(csv string) {
	db.Helper()
	db.loadFile(tempFile(db.T, "edges.csv", csv))
}

func (db *database) loadFile(path string) {
	db.Helper()
	db.expect(0, append(words("load --label Person --rel MAILED --append --input"), path))
}

// queries returns the Cypher that ghsync prints, by name.
func (db *database) queries() map[string]string {
	db.Helper()
	byName := map[string]string{}
	for _, q := range jsonOf[struct{ Queries []cypher.Query }](db, "queries").Queries {
		byName[q.Name] = q.Cypher
	}
	return byName
}

// star returns CSV in which node 0 is linked to the nodes 1 to leaves.
func star(leaves int) string {
	var csv strings.Builder
	csv.WriteString("source,target\n")
	for v := range leaves {
		fmt.Fprintf(&csv, "0,%d\n", v+1)
	}
	return csv.String()
}

// slow skips a test under -short.
func slow(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("too slow for -short")
	}
}

// long skips a test unless -tags long is given.
func long(t *testing.T) {
	t.Helper()
	slow(t)
	if !testgraphs.Long {
		t.Skip("runs with -tags long")
	}
}
