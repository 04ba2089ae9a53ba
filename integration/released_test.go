package integration_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"ghsync/internal/company"
	"ghsync/job"
)

// releasedCommit wrote format 1.
const releasedCommit = "fa4a35a"

var buildReleased = sync.OnceValues(func() (string, error) {
	dir := filepath.Join(scratch, releasedCommit)
	if err := os.Mkdir(dir, 0o700); err != nil {
		return "", err
	}
	for _, args := range [][]string{
		{"git", "-C", "..", "archive", "--output", dir + ".tar", releasedCommit},
		{"tar", "-x", "-f", dir + ".tar", "-C", dir},
		{"go", "build", "-C", dir, "-o", "released", "./cmd/ghsync"},
	} {
		out, err := exec.Command(args[0], args[1:]...).CombinedOutput()
		if err != nil {
			return "", fmt.Errorf("building commit %s from the history: %w\n%s", releasedCommit, err, out)
		}
	}
	return filepath.Join(dir, "released"), nil
})

// released returns the database with the released ghsync.
func (db *database) released() *database {
	path, err := buildReleased()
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

func TestWhatTheReleaseStoredOpensWhole(t *testing.T) {
	slow(t)
	db := emptyDatabase(t)
	old := db.released()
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

func TestAFolderOfTheReleaseOpensWhole(t *testing.T) {
	slow(t)
	offline := &database{T: t, ghsync: ghsync}
	dir := t.TempDir()
	files := []string{"--input", tempFile(t, "mail.csv", company.Mail()), "--output", dir}
	offline.released().expect(0, files)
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
