package integration_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"ghsync/internal/company"
)

var codeBlock = regexp.MustCompile("(?s)```(console|cypher)\n(.*?)```")

// shownAnswer finds the comment in the last line of a query.
var shownAnswer = regexp.MustCompile(`\n// (.*)\n$`)

var shellWord = regexp.MustCompile(`'[^']*'|"[^"]*"|\S+`)

func shellWords(line string) []string {
	found := shellWord.FindAllString(line, -1)
	for i, word := range found {
		if word[0] == '\'' || word[0] == '"' {
			found[i] = word[1 : len(word)-1]
		}
	}
	return found
}

// follow runs a page's commands and Cypher in order. Each line that it shows under a
// command must start a line of the output, up to any "...", and a comment under a query
// is its answer. Any other query must give some.
func (db *database) follow(page string, params ...any) {
	db.Helper()
	text, err := os.ReadFile(page)
	must(db.T, err)
	blocks := codeBlock.FindAllStringSubmatch(string(text), -1)
	dir := db.TempDir()
	if len(blocks) == 0 {
		db.Fatalf("%s has nothing to run", page)
	}

	// The pages name their example files from the root of the checkout.
	docs, err := filepath.Abs("../docs")
	must(db.T, err)
	must(db.T, os.Symlink(docs, filepath.Join(dir, "docs")))

	for _, block := range blocks {
		if block[1] == "cypher" {
			shown := shownAnswer.FindStringSubmatch(block[2])
			rows := db.query(block[2], params...)
			if len(rows) == 0 || shown != nil && fmt.Sprint(rows[0][0]) != shown[1] {
				db.Errorf("%s\ngives %v", block[2], rows)
			}
			continue
		}
		for _, step := range strings.Split("\n"+block[2], "\n$ ghsync ")[1:] {
			lines := strings.Split(strings.TrimSpace(step), "\n")
			cmd := db.ghsync.Command(db.Context(), shellWords(lines[0])...)
			cmd.Dir = dir
			o := finish(db.T, cmd)
			for _, line := range append(lines[1:], "") {
				start, _, _ := strings.Cut(line, "...")
				if o.code != 0 || !strings.Contains("\n"+o.stdout, "\n"+start) {
					db.Fatalf("ghsync %s: exit code %d, or no line %q in\n%s%s",
						lines[0], o.code, line, o.stdout, o.stderr)
				}
			}
		}
	}
}

func TestTheDocsRun(t *testing.T) {
	long(t)
	changesSchema(t)
	db := emptyDatabase(t)
	db.follow("../docs/tutorial.md")
	db.follow("../docs/clustering.md")
	db.follow("../docs/questions.md")
	db.follow("../docs/concepts.md")
	db.follow("../docs/input.md")
	db.follow("../docs/algorithms.md")

	db.erase().follow("../docs/failures.md")
	db.erase().follow("../docs/strengthen.md")
	db.follow("../docs/report.md")
	db.erase().follow("../docs/graph.md")
	db.erase().follow("../docs/data-model.md")
	db.erase().follow("../docs/operations.md")

	drifting := strings.Repeat("legal-01,sales-01,2025-06-02\n", 3) // a window in which the two drift
	db.erase().load(company.Mail() + drifting)
	db.follow("../README.md")
	db.sync("--time", "time", "--window", "1w", "--source", "legal-01")
	db.expect(0, words("cactus --write"))
	cluster := db.query("MATCH (n {name: 'legal-01'}) RETURN n.cutCluster")[0][0]
	db.follow("../docs/cookbook.md", append(everyParameter(cluster), "a", "legal-01", "b", "branch-01")...)
}
