package main

import (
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

	"ghsync/cypher"
	"ghsync/job"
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
	} else if got != want {
		t.Errorf("%s is out of date: run go test ./cmd/ghsync -update", name)
	}
}

func flagTable(flags *pflag.FlagSet, keep func(*pflag.Flag) bool) string {
	var rows strings.Builder
	flags.VisitAll(func(f *pflag.Flag) {
		value, usage := pflag.UnquoteUsage(f)
		if !slices.Contains([]string{"", "0", "0s", "false", "[]"}, f.DefValue) {
			usage += " (default " + f.DefValue + ")"
		}
		if keep(f) {
			fmt.Fprintf(&rows, "| `%s` | %s |\n", strings.TrimSpace("--"+f.Name+" "+value), usage)
		}
	})
	if rows.Len() == 0 {
		return ""
	}
	return "\n| Flag | Meaning |\n|---|---|\n" + rows.String()
}

func TestCommandReference(t *testing.T) {
	root, graph, connection := new(app).rootCommand(), new(cobra.Command), new(cobra.Command)
	new(graphFlags).register(graph)
	new(connectionFlags).register(connection)
	connects := func(f *pflag.Flag) bool { return connection.Flags().Lookup(f.Name) != nil }
	all := func(*pflag.Flag) bool { return true }
	page := "\n" + root.Long + "\n\n## Every command\n" + flagTable(root.PersistentFlags(), all) +
		"\n## Connecting\n" + flagTable(connection.Flags(), all) +
		"\n## Choosing the graph\n" + flagTable(graph.Flags(), func(f *pflag.Flag) bool { return !connects(f) })
	for _, cmd := range root.Commands() {
		reads, about := cmd.Flags().Lookup("node-where") != nil, cmd.Long
		if about == "" {
			about = cmd.Short + "."
		}
		page += fmt.Sprintf("\n## %s\n\n```text\n%s\n\nghsync %s\n\n%s\n```\n", cmd.Name(), about, cmd.Use, cmd.Example)
		if reads {
			page += "\nIt takes the flags for connecting and for choosing the graph.\n"
		} else if cmd.Flags().Lookup("uri") != nil {
			page += "\nIt takes the flags for connecting.\n"
		}
		page += flagTable(cmd.Flags(), func(f *pflag.Flag) bool { return !connects(f) && (!reads || graph.Flags().Lookup(f.Name) == nil) })
	}
	generated(t, "commands.md", page)
}

func TestCookbook(t *testing.T) {
	names := cypher.Names{Job: job.DefaultName, TreeRel: job.DefaultTreeRel, ClusterProperty: job.DefaultClusterProperty, CactusProperty: job.DefaultCactusProperty, TreeProperty: job.DefaultTreeProperty}
	var page string
	for _, q := range cypher.Queries(names, cypher.Selection{Labels: []string{"Person"}, Rels: []string{"MAILED"}, Key: "name"}, cypher.Period{}) {
		question := regexp.MustCompile(`\$\w+`).ReplaceAllString(q.Question, "`$0`")
		page += fmt.Sprintf("\n## %s\n\n%s\n\n```cypher\n%s\n```\n", q.Name, question, q.Cypher)
	}
	generated(t, "cookbook.md", page)
}

func TestDeploymentExamplesAreValidJobs(t *testing.T) {
	t.Chdir(filepath.Join(docs, "examples"))
	lines := []string{"--config ghsync.yaml"}
	for _, path := range []string{"crontab", "ghsync.service", "cronjob.yaml", "../../docker-compose.yml"} {
		found := regexp.MustCompile(`(?m)(?:bin/ghsync |args: \[|command: \[)([^\]\n]+)`).FindStringSubmatch(readFile(t, path))
		if found == nil {
			t.Fatalf("%s runs no ghsync", path)
		}
		lines = append(lines, strings.NewReplacer(`"`, "", ",", "", "@every ", "@every_", "/etc/ghsync/env", os.DevNull).Replace(found[1]))
	}
	for _, line := range lines {
		a := &app{stdout: io.Discard, stderr: io.Discard}
		root := a.rootCommand()
		err := root.ParseFlags(strings.Fields(line))
		apps, badJobs := a.jobs(root.Flags())
		for _, each := range apps {
			if _, badFlags := each.syncFlags.check(); badFlags != nil {
				err = badFlags
			}
		}
		if err != nil || badJobs != nil || len(apps) == 0 {
			t.Errorf("%s: %v, %v", line, err, badJobs)
		}
	}
}

func TestLinksInTheDocsLeadSomewhere(t *testing.T) {
	pages, _ := filepath.Glob(filepath.Join(docs, "*.md"))
	for _, page := range append(pages, "../../README.md") {
		for _, link := range regexp.MustCompile(`\]\(([^)#]+)`).FindAllStringSubmatch(readFile(t, page), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), link[1])); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
}
