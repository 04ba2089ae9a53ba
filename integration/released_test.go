package integration_test

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"ghsync/cypher"
	"ghsync/internal/company"
	"ghsync/job"
)

// release is a released commit, which the tests build from the history.
type release struct {
	// build returns the path of the program. It builds it at the first call.
	build func() (string, error)
}

// The releases, by the format that each wrote.
var (
	wroteFormat1 = newRelease("fa4a35a")
	wroteFormat2 = newRelease("a6d8de1")
)

func newRelease(commit string) release {
	return release{build: sync.OnceValues(func() (string, error) { return buildCommit(commit) })}
}

func buildCommit(commit string) (string, error) {
	dir := filepath.Join(scratch, commit)
	if err := os.Mkdir(dir, 0o700); err != nil {
		return "", err
	}
	for _, args := range [][]string{
		{"git", "-C", "..", "archive", "--output", dir + ".tar", commit},
		{"tar", "-x", "-f", dir + ".tar", "-C", dir},
		{"go", "build", "-C", dir, "-o", "released", "./cmd/ghsync"},
	} {
		if out, err := exec.Command(args[0], args[1:]...).CombinedOutput(); err != nil {
			return "", fmt.Errorf("building commit %s from the history: %w\n%s", commit, err, out)
		}
	}
	return filepath.Join(dir, "released"), nil
}

// released returns the database with a released ghsync.
func (db *database) released(r release) *database {
	path, err := r.build()
	if err != nil {
		missing(db.T, err)
	}
	old := db.with()
	old.ghsync.Path = path
	return old
}

// ask returns the sorted rows of each of the named queries, in as many columns as width gives.
func (db *database) ask(texts map[string]string, width map[string]int) map[string]string {
	cluster := db.query("MATCH (n {name: 'legal-01'}) RETURN n.cutCluster")[0][0]
	answers := map[string]string{}
	for name := range width {
		var rows []string
		params := append(everyParameter(cluster), "a", "legal-01", "b", "branch-01", "k", 6, "limit", 20, "level", 99)
		for _, row := range db.query(texts[name], params...) {
			if members, ok := row[len(row)-1].([]any); ok && name == "groups" {
				slices.SortFunc(members, func(a, b any) int { return strings.Compare(a.(string), b.(string)) })
			}
			rows = append(rows, fmt.Sprint(row[:width[name]]))
		}
		slices.Sort(rows)
		if rows == nil {
			db.Errorf("%s gives no answer", name)
		}
		answers[name] = strings.Join(rows, "")
	}
	return answers
}

func TestFormat1OpensWhole(t *testing.T) {
	long(t)
	db := emptyDatabase(t)
	old := db.released(wroteFormat1)
	selection := mail("--time", "time")
	old.load(company.Mail())
	pristine := db.dump()
	old.expect(0, selection)
	old.expect(0, words("cactus --write"))
	old.expect(0, append(selection, words("--name second --tree-rel SECOND --cluster-property second")...))
	texts := old.queries()
	width := map[string]int{
		"state": 1, "value": 1, "side": 1, "crossing": 3, "weakest": 3, "groups": 2,
		"cluster": 2, "members": 1, "quality": 4, "level": 2, "critical": 2,
	}
	if len(texts) != len(width) {
		t.Fatalf("the release has %d queries", len(texts))
	}
	same := func(when string, got, want map[string]string) {
		t.Helper()
		for name := range want {
			if got[name] != want[name] {
				t.Errorf("%s, %s gives\n%s\nwant\n%s", when, name, got[name], want[name])
			}
		}
	}
	want := db.ask(texts, width)
	earlyTexts := db.queries()
	db.refuses(0, words("verify"), "Correct")
	db.refuses(0, words("status"), "default: complete", "second: complete")
	same("in format 1", db.ask(earlyTexts, width), want)

	for _, changes := range []bool{true, false} {
		s := jsonOf[job.Summary](db, selection...)
		if s.Changes > 0 != changes || s.ChangesByPart.Tree+s.ChangesByPart.Cactus != 0 || s.Drift.Moved != 0 {
			t.Errorf("got %+v", s)
		}
		for _, each := range []map[string]string{texts, earlyTexts, db.queries()} {
			same("after a sync", db.ask(each, width), want)
		}
	}
	old.refuses(1, selection, "upgrade ghsync")

	db.load("source,target,time\nlegal-01,branch-01,2025-01-07\n")
	db.expect(0, selection)
	if got := db.query(texts["critical"], "a", "legal-01", "b", "branch-01"); got != nil {
		t.Errorf("an outdated cactus says %v", got)
	}
	db.expect(0, words("cactus --write"))
	db.expect(0, words("verify"))
	got := db.ask(texts, width)
	same("after a change", got, db.ask(db.queries(), width))
	if got["value"] != "[6]" {
		t.Errorf("the value is %s", got["value"])
	}
	db.expect(0, words("--tree-as properties"))
	if got := db.query(texts["value"], "a", "legal-01", "b", "branch-01"); got != nil {
		t.Errorf("without relationships, a query for them says %v", got)
	}
	db.query("MATCH (:Person {name: 'legal-01'})-[r:MAILED]->(:Person {name: 'branch-01'}) DELETE r")
	db.expect(0, words("clean"))
	db.expect(0, words("clean --name second"))
	if db.dump() != pristine {
		t.Error("clean did not restore the database")
	}
}

// askAll returns the sorted rows of every query, except the time of the last sync.
func (db *database) askAll(texts map[string]string) map[string]string {
	db.Helper()
	width := map[string]int{
		"state": 1, "value": 1, "side": 1, "smaller-side": 1, "crossing": 3, "weakest": 3, "groups": 2,
		"bottlenecks": 4, "critical-nodes": 2, "critical": 2,
		"cluster": 5, "members": 1, "quality": 4, "level": 2, "drifters": 4,
	}
	return db.ask(texts, width)
}

func TestFormat2OpensWhole(t *testing.T) {
	long(t)
	for _, form := range []string{cypher.AsRelationships, cypher.AsProperties} {
		t.Run(form, func(t *testing.T) { openFormat2(emptyDatabase(t), form) })
	}
}

func openFormat2(db *database, form string) {
	old := db.released(wroteFormat2)
	old.load(company.Mail())
	db.query("MATCH ()-[r:MAILED]->() SET r.w = 0.25")
	db.query(`MATCH (a:Person {name: 'legal-03'}), (b:Person {name: 'sales-01'})
		CREATE (a)-[:MAILED {time: datetime('2025-01-07'), w: 50.0}]->(b)`) // so that someone drifts
	pristine := db.dump()

	selection := mail("--time", "time", "--weight", "w", "--max-size", "25", "--seed", "3", "--tree-as", form)
	old.expect(0, selection)
	old.expect(0, words("cactus --write"))
	texts := old.queries()
	want := db.askAll(texts)
	stored := db.dump()

	db.refuses(0, words("verify"), "Correct")
	db.refuses(0, words("status"), "default: complete", "--max-size 25 --seed 3")
	db.refuses(2, words("--key nmae"))
	old.expect(0, selection, "unchanged")

	// The job has never been told its options in this format, and must still keep them.
	for _, unchanged := range []bool{false, true} {
		s := jsonOf[job.Summary](db, "--tree-as", form)
		if s.Changes != 0 || s.Unchanged != unchanged || !s.Drift.Empty() || db.dump() != stored {
			db.Errorf("got %+v", s)
		}
		if got := db.askAll(texts); !maps.Equal(got, want) {
			db.Errorf("the released queries give\n%v\nwant\n%v", got, want)
		}
	}
	old.refuses(1, selection, "upgrade ghsync")

	db.query("MATCH (n:Person {name: 'legal-01'}) SET n.cutCactus = [5] + n.cutCactus[1..], n.cutClusterFine = 0")
	db.expect(4, words("verify"), "stored cactus", "stored clustering")
	db.expect(0, selection)
	if db.dump() != stored {
		db.Error("a sync has not brought back what the release stored")
	}

	db.expect(0, words("clean"))
	if db.dump() != pristine {
		db.Error("clean did not restore the database")
	}
}

// The clusters of a release stay until their graph changes, whatever the defaults are now.
func TestTheUsualClustersOfFormat2Stay(t *testing.T) {
	long(t)
	db := emptyDatabase(t)
	db.load(db.expect(0, words("generate power-law --degree 4 --nodes 600")).stdout)
	db.released(wroteFormat2).expect(0, mail())
	want := db.clusters()

	for _, args := range [][]string{words("--no-cluster"), mail(), words("--label Person --rel MAILED")} {
		db.expect(0, args)
		db.expect(0, words("verify"))
		if db.clusters() != want {
			t.Errorf("%v changes the clusters", args)
		}
	}
}

func TestAFolderOfEachReleaseOpensWhole(t *testing.T) {
	long(t)
	t.Run("format 1", func(t *testing.T) { openFolder(t, wroteFormat1) })
	t.Run("format 2", func(t *testing.T) { openFolder(t, wroteFormat2) })
}

func openFolder(t *testing.T, r release) {
	offline := &database{T: t, ghsync: ghsync}
	dir := t.TempDir()
	files := []string{"--input", tempFile(t, "mail.csv", company.Mail()), "--output", dir}
	offline.released(r).expect(0, files)
	clusters := func() (rows []string) {
		text, err := os.ReadFile(filepath.Join(dir, "clusters.csv"))
		must(t, err)
		for line := range strings.Lines(string(text)) {
			rows = append(rows, strings.Join(strings.Split(strings.TrimSpace(line), ",")[:5], ","))
		}
		return rows
	}
	before := clusters()
	offline.expect(0, append(files, "verify"), "Correct")
	offline.expect(0, append(files, "--previous", filepath.Join(dir, "clusters.csv")))
	offline.expect(0, append(files, "verify"), "Correct")
	if !slices.Equal(clusters(), before) {
		t.Errorf("the clusters changed from\n%v\nto\n%v", before, clusters())
	}
}
