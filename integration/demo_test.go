package integration_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func runDemo(t *testing.T, env []string, phrases ...string) {
	t.Helper()
	demo := filepath.Join(t.TempDir(), "demo")
	o := finish(t, exec.Command("go", "build", "-o", demo, "./demo"))
	if o.code != 0 {
		t.Fatal(o.stderr)
	}
	cmd := exec.Command(demo)
	cmd.Env = append(os.Environ(), env...)
	o = finish(t, cmd)
	for _, phrase := range phrases {
		if o.code != 0 || !strings.Contains(o.stdout, phrase) {
			t.Fatalf("exit code %d, or no %q in\n%s%s", o.code, phrase, o.stdout, o.stderr)
		}
	}
}

func TestDemoAnswersInCypher(t *testing.T) {
	long(t)
	emptyDatabase(t) // skips where no server can start
	t.Parallel()
	runDemo(t, nil,
		"0 changes",
		"Correct",
		"loss of 5 mails to part branch-03",
		"loss of 2 mails would part branch-03 from 2 people", // the auditors
		"9 people of branch depend on 5 mails: branch-01 - sales-01, branch-02 - sales-01",
		"% of their mail")
}

func TestDemoFallsBackToAFile(t *testing.T) {
	long(t)
	t.Parallel()
	onlyGo := []string{"PATH=" + folderWithGo(t), "JAVA_HOME="}
	runDemo(t, onlyGo, "no mvn found", "from a file instead", "Minimum cut: 5", "Correct")
}

// folderWithGo returns a folder of links to Go and to the C compiler. Without that compiler, Go
// would build with other settings, and could not use what it has already built.
func folderWithGo(t *testing.T) string {
	t.Helper()
	folder := t.TempDir()
	for _, tool := range []string{"go", "gcc", "as", "ld"} {
		if path, err := exec.LookPath(tool); err == nil {
			must(t, os.Symlink(path, filepath.Join(folder, tool)))
		}
	}
	return folder
}
