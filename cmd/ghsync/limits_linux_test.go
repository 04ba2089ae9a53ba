//go:build !race

package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"

	"ghsync/internal/testgraphs"
)

const cappedLine = "CAPPED_COMMAND_LINE"

// expectCapped is expect in a process of its own, with --max-memory 256MiB. The kernel ends it
// if it takes more, ballast aside. The deadline only ends a search that ignores its limits.
func expectCapped(t *testing.T, code int, line, phrase string) {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, self, "-test.run=^TestSearchesKeepToTheirLimits$")
	cmd.Env = append(os.Environ(), cappedLine+"="+line+" --max-memory 256MiB", "GOMAXPROCS=2")
	out, _ := cmd.CombinedOutput()
	got := cmd.ProcessState.ExitCode()
	if got != code || !strings.Contains(string(out), phrase) {
		t.Errorf("ghsync %s: exit code %d, want %d and %q\n%.2000s", line, got, code, phrase, out)
	}
}

func runCapped(t *testing.T, line string) {
	ballast := tuneCollector()
	limit := uint64(256<<20 + len(ballast))
	if err := syscall.Setrlimit(syscall.RLIMIT_DATA, &syscall.Rlimit{Cur: limit, Max: limit}); err != nil {
		t.Fatal(err)
	}
	code := run(t.Context(), strings.Fields(line), os.Stdin, os.Stdout, os.Stderr)
	runtime.KeepAlive(ballast)
	os.Exit(code)
}

func TestSearchesKeepToTheirLimits(t *testing.T) {
	line := os.Getenv(cappedLine)
	if line != "" {
		runCapped(t, line)
	}
	t.Chdir(t.TempDir())
	rng := testgraphs.Rand(1)
	var ring strings.Builder
	for v := range 3000 {
		fmt.Fprintf(&ring, "%d,%d,%d\n", v, (v+1)%3000, 1_000_000+rng.IntN(100_000))
	}
	writeFile(t, "near.csv", "source,target,weight\n"+ring.String())
	expect(t, 0, "generate ring --nodes 1000 --output ring.csv")
	expectCapped(t, 0, "mincut --input near.csv --within 1.05 --json", `"truncated":true`)
	expect(t, 0, "generate power-law --nodes 1000 --output hubs.csv")
	expectCapped(t, 2, "mincut --input hubs.csv --within 100 --limit 100000000", "lower --limit")
	expectCapped(t, 2, "mincut --input ring.csv --all --limit 100000000", "lower --limit")
	expectCapped(t, 0, "mincut --input ring.csv --parts 999", "No lighter cut exists")
	expectCapped(t, 0, "mincut --input near.csv --parts 50 --budget 1000000", "raise --budget")
	expectCapped(t, 1, "mincut --input near.csv --parts 999 --timeout 500ms", "gave up after --timeout")
	expectCapped(t, 1, "mincut --input near.csv --algorithm karger-stein --within 1.05 --timeout 300ms",
		"gave up after --timeout")

	writeFile(t, "paths.csv", shuffledPaths(16, 8000, true))
	expectCapped(t, 0, "stable-cut --input paths.csv --window 1d --mode similar --budget 1", "It is proven")
	writeFile(t, "paths.csv", shuffledPaths(4, 3000, false))
	expectCapped(t, 0, "stable-cut --input paths.csv --window 1d --mode similar --budget 1000000",
		"the best within --budget")
	for _, flags := range []string{"--mode similar", "--algorithm enumeration"} {
		expectCapped(t, 1, "stable-cut --input paths.csv --window 1d --budget 1000000000000 --timeout 300ms "+flags,
			"gave up after --timeout")
	}
}

// shuffledPaths has a path per day, whose middle edge is the lightest if it is to have one minimum cut.
func shuffledPaths(days, nodes int, oneCut bool) string {
	var text strings.Builder
	text.WriteString("source,target,weight,time\n")
	for day := range days {
		order := testgraphs.Rand(day).Perm(nodes)
		for i := 1; i < nodes; i++ {
			weight := 2
			if oneCut && i == nodes/2 {
				weight = 1
			}
			fmt.Fprintf(&text, "%d,%d,%d,%d\n", order[i-1], order[i], weight, 86400*day)
		}
	}
	return text.String()
}
