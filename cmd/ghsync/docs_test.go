package main

import (
	"cmp"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

var update = flag.Bool("update", false, "rewrite the generated parts of docs/")

const docs = "../../docs"

// generated checks, or rewrites, what follows the marker in a page.
func generated(t *testing.T, name, want string) {
	t.Helper()
	const marker = "<!-- generated -->\n"
	path := filepath.Join(docs, name)
	head, got, _ := strings.Cut(readFile(t, path), marker)
	if *update {
		writeFile(t, path, head+marker+want)
		return
	}
	if got != want {
		t.Errorf("%s is out of date: run go test ./cmd/ghsync -update", name)
	}
}

// flagTable returns a Markdown table of the flags, without those that one of the other sets has.
func flagTable(flags *pflag.FlagSet, others ...*pflag.FlagSet) string {
	var rows strings.Builder
	for _, f := range flagsIn(flags) {
		hasFlag := func(other *pflag.FlagSet) bool { return other.Lookup(f.Name) != nil }
		if !slices.ContainsFunc(others, hasFlag) {
			rows.WriteString(flagRow(f))
		}
	}
	if rows.Len() == 0 {
		return ""
	}
	return "\n| Flag | Meaning |\n|---|---|\n" + rows.String()
}

func flagRow(f *pflag.Flag) string {
	value, usage := pflag.UnquoteUsage(f)
	if !slices.Contains([]string{"", "0", "0s", "false", "[]"}, f.DefValue) {
		usage += " (default " + f.DefValue + ")"
	}
	return fmt.Sprintf("| `%s` | %s |\n", strings.TrimSpace("--"+f.Name+" "+value), usage)
}

func flagsOf(register func(*cobra.Command)) *pflag.FlagSet {
	cmd := new(cobra.Command)
	register(cmd)
	return cmd.Flags()
}

// commandSection describes one command. It only refers to the flags that many commands share.
func commandSection(cmd *cobra.Command, graph, connection *pflag.FlagSet) string {
	about := cmp.Or(cmd.Long, cmd.Short+".")
	text := fmt.Sprintf("\n## %s\n\n```text\n%s\n\nghsync %s\n\n%s\n```\n", cmd.Name(), about, cmd.Use, cmd.Example)
	if readsGraph(cmd) {
		text += "\nIt takes the flags for connecting and for choosing the graph.\n"
		return text + flagTable(cmd.Flags(), graph)
	}
	if cmd.Flags().Lookup("uri") != nil {
		text += "\nIt takes the flags for connecting.\n"
	}
	return text + flagTable(cmd.Flags(), connection)
}

func TestCommandReference(t *testing.T) {
	root := new(app).rootCommand()
	graph := flagsOf(new(graphFlags).register)
	connection := flagsOf(new(connectionFlags).register)

	page := "\n" + root.Long + "\n"
	page += "\n## Every command\n" + flagTable(root.PersistentFlags())
	page += "\n## Connecting\n" + flagTable(connection)
	page += "\n## Choosing the graph\n" + flagTable(graph, connection)
	for _, cmd := range root.Commands() {
		page += commandSection(cmd, graph, connection)
	}
	generated(t, "commands.md", page)
}

// argumentsIn finds ghsync's arguments in a crontab, a systemd unit or a container's description.
func argumentsIn(t *testing.T, path string) string {
	t.Helper()
	call := regexp.MustCompile(`(?m)(?:bin/ghsync |args: \[|command: \[)([^\]\n]+)`)
	found := call.FindStringSubmatch(readFile(t, path))
	if found == nil {
		t.Fatalf("%s runs no ghsync", path)
	}
	asWords := strings.NewReplacer(
		`"`, "",
		",", "",
		"@every ", "@every_",
		"/etc/ghsync/env", os.DevNull,
	)
	return asWords.Replace(found[1])
}

func checkJobs(t *testing.T, line string) {
	t.Helper()
	a := &app{stdout: io.Discard, stderr: io.Discard}
	root := a.rootCommand()
	if err := root.ParseFlags(strings.Fields(line)); err != nil {
		t.Fatalf("%s: %v", line, err)
	}
	jobs, err := a.jobs(root.Flags())
	if err != nil || len(jobs) == 0 {
		t.Fatalf("%s has %d jobs: %v", line, len(jobs), err)
	}
	for _, each := range jobs {
		if _, err := each.syncFlags.check(); err != nil {
			t.Errorf("%s: %v", line, err)
		}
	}
}

func TestDeploymentExamplesAreValidJobs(t *testing.T) {
	t.Chdir(filepath.Join(docs, "examples"))
	checkJobs(t, "--config ghsync.yaml")
	for _, path := range []string{"crontab", "ghsync.service", "cronjob.yaml", "../../docker-compose.yml"} {
		checkJobs(t, argumentsIn(t, path))
	}
}

func TestLinksInTheDocsLeadSomewhere(t *testing.T) {
	linkTarget := regexp.MustCompile(`\]\(([^)#]+)`)
	pages, _ := filepath.Glob(filepath.Join(docs, "*.md"))
	for _, page := range append(pages, "../../README.md") {
		for _, link := range linkTarget.FindAllStringSubmatch(readFile(t, page), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), link[1])); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
}
