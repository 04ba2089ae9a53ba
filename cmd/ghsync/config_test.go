package main

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

func TestFlagsBeatTheEnvironmentWhichBeatsTheFile(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "g.csv", twoTriangles)
	writeFile(t, "jobs.yaml", `
input: g.csv
max-size: 1
jobs:
  fine:
  coarse:
    max-size: 6
    no-tree: true
`)
	expect(t, 0, "--config jobs.yaml", "Job       fine", "6 clusters", "Job       coarse", "2 clusters")
	stdout, _ := expect(t, 0, "sync --config jobs.yaml --name fine")
	if strings.Contains(stdout, "coarse") {
		t.Errorf("both jobs ran: %s", stdout)
	}
	t.Setenv("GHSYNC_MAX_SIZE", "3")
	expect(t, 0, "--config jobs.yaml --name fine", "2 clusters")
	expect(t, 0, "--config jobs.yaml --name coarse --max-size 1", "6 clusters")
	expect(t, 0, "mincut --config jobs.yaml --name fine", "Minimum cut: 0.5")
	expect(t, 2, "mincut --config jobs.yaml", "--name")
	expect(t, 2, "--config jobs.yaml --name fnie", `"fine"`)

	writeFile(t, "db.yaml", "uri: in-the-file\n")
	t.Setenv("NEO4J_URI", "")
	expect(t, 2, "status --config db.yaml", "in-the-file")
	t.Setenv("NEO4J_URI", "in-the-environment")
	expect(t, 2, "status --config db.yaml", "in-the-environment")
	expect(t, 2, "status --config db.yaml --uri in-a-flag", "in-a-flag")
}

func TestOneFailingJobStopsNoOther(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "g.csv", twoTriangles)
	writeFile(t, "jobs.yaml", "jobs:\n  a: {input: gone.csv}\n  b: {input: g.csv}\n")
	expect(t, 2, "--config jobs.yaml", "gone.csv", "Job       b")
}

func TestBadSettingsAreRefusedBeforeAnyRun(t *testing.T) {
	t.Chdir(t.TempDir())
	for text, phrase := range map[string]string{
		"lable: A":                              `"label"`,
		"password: a-secret":                    `"password-file"`,
		"workers: many":                         "--workers",
		"input: g\nschedule: daily":             "no cron line",
		"input: g\nschedule: TZ=UTC":            "no cron line",
		"input: g\nschedule: 0 0 30 2 *":        "never comes",
		"input: g\nlisten: 9000":                "needs --schedule",
		"input: '-'\nschedule: '@every 1s'":     "standard input",
		"input: g\nmax-memory: a lot":           "--max-memory",
		"jobs: {a: {label: {nested: mapping}}}": "line 1",
	} {
		writeFile(t, "jobs.yaml", text)
		_, log := expect(t, 2, "--config jobs.yaml", phrase)
		if strings.Contains(log, "a-secret") {
			t.Errorf("the log has the password: %s", log)
		}
	}
}

func TestRelativeRangeSlides(t *testing.T) {
	t.Chdir(t.TempDir())
	ago := func(days int) int64 { return time.Now().AddDate(0, 0, -days).Unix() }
	writeFile(t, "g.csv", fmt.Sprintf("source,target,time\na,b,%d\nb,c,%d\nc,d,%d\n", ago(100), ago(80), ago(1)))
	expect(t, 0, "--input g.csv --since 90d", "2 edges")
	expect(t, 0, "--input g.csv --since 1y --until 3mo", "1 edge,")
}
