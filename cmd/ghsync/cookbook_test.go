package main

import (
	"fmt"
	"regexp"
	"testing"

	"ghsync/cypher"
	"ghsync/job"
)

var parameterInText = regexp.MustCompile(`\$\w+`)

func cypherBlock(text string) string { return "```cypher\n" + text + "\n```\n" }

func TestCookbook(t *testing.T) {
	names := cypher.Names{
		Job:             job.DefaultName,
		TreeRel:         job.DefaultTreeRel,
		ClusterProperty: job.DefaultClusterProperty,
		CactusProperty:  job.DefaultCactusProperty,
		TreeProperty:    job.DefaultTreeProperty,
	}
	selection := cypher.Selection{Labels: []string{"Person"}, Rels: []string{"MAILED"}, Key: "name"}

	var page string
	for _, q := range cypher.PlainQueries(names, selection, cypher.Period{}) {
		question := parameterInText.ReplaceAllString(q.Question, "`$0`")
		page += fmt.Sprintf("\n### %s\n\n%s\n\n%s", q.Name, question, cypherBlock(q.Cypher))
	}

	guarded, err := pickQueries(cypher.Queries(names, selection, cypher.Period{}), []string{"value"})
	if err != nil {
		t.Fatal(err)
	}
	page += "\n## A guarded query\n\nThis is `value` as `ghsync queries` prints it without `--plain`.\n\n"
	page += cypherBlock(guarded[0].Cypher)
	generated(t, "cookbook.md", page)
}
