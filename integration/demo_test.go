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
		"loss of 5 mails would part branch-03 from 122 people",
		"9 people of branch depend on 5 mails: branch-01 - sales-01, branch-02 - sales-01",
		"% of their mail")
}

func TestDemoFallsBackToAFile(t *testing.T) {
	slow(t)
	t.Parallel()
	goRoot := strings.TrimSpace(finish(t, exec.Command("go", "env", "GOROOT")).stdout)
	onlyGo := []string{"PATH=" + filepath.Join(goRoot, "bin"), "JAVA_HOME="}
	runDemo(t, onlyGo, "no mvn found", "from a file instead", "Minimum cut: 5", "Correct")
}
