package integration_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var goProgram = regexp.MustCompile("(?s)```go\n(.*?)```")

// buildOutside builds a program in a module of its own, which cannot import our internal packages.
func buildOutside(t *testing.T, source string) (executable string) {
	t.Helper()
	checkout, err := filepath.Abs("..")
	must(t, err)
	sums, err := os.ReadFile(filepath.Join(checkout, "go.sum"))
	must(t, err)

	dir := t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, "main.go"), []byte(source), 0o600))
	must(t, os.WriteFile(filepath.Join(dir, "go.sum"), sums, 0o600))
	executable = filepath.Join(dir, "example.exe")
	for _, args := range [][]string{
		{"mod", "init", "example"},
		{"mod", "edit", "-require", "ghsync@v0.0.0", "-replace", "ghsync=" + checkout},
		{"build", "-mod=mod", "-o", executable, "."},
	} {
		cmd := exec.CommandContext(t.Context(), "go", args...)
		cmd.Dir = dir
		out, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("go %s: %v\n%s", strings.Join(args, " "), err, out)
		}
	}
	return executable
}

func TestTheLibraryWorksFromAnotherModule(t *testing.T) {
	slow(t)
	db := emptyDatabase(t)
	db.load("source,target\na,b\nb,c\nc,a\nc,d\nd,e\ne,f\nf,d\n")
	before := db.dump()

	page, err := os.ReadFile("../docs/library.md")
	must(t, err)
	example := db.ghsync
	example.Path = buildOutside(t, string(goProgram.FindSubmatch(page)[1]))

	out, err := example.Command(t.Context()).CombinedOutput()
	const want = "3 nodes depend on a weight of 1\ncorrect: true\nstate: complete\n"
	if err != nil || string(out) != want {
		t.Errorf("got %v and\n%s", err, out)
	}
	if db.dump() != before {
		t.Error("the program's clean has left something")
	}
}
