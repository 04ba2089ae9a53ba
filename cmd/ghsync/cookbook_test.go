package main

import (
	"fmt"
	"regexp"
	"slices"
	"testing"

	"ghsync/cypher"
	"ghsync/job"
)

var parameterInText = regexp.MustCompile(`\$\w+`)

func cypherBlock(text string) string { return "```cypher\n" + text + "\n```\n" }

func querySections(queries []cypher.Query) (text string) {
	for _, q := range queries {
		question := parameterInText.ReplaceAllString(q.Question, "`$0`")
		text += fmt.Sprintf("\n### %s\n\n%s\n\n%s", q.Name, question, cypherBlock(q.Cypher))
	}
	return text
}

func TestCookbook(t *testing.T) {
	names := cypher.Names{
		Job:             job.DefaultName,
		TreeRel:         job.DefaultTreeRel,
		ClusterProperty: job.DefaultClusterProperty,
		CactusProperty:  job.DefaultCactusProperty,
		TreeProperty:    job.DefaultTreeProperty,
	}
	selection := cypher.Selection{Labels: []string{"Person"}, Rels: []string{"MAILED"}, Key: "name"}

	page := querySections(cypher.PlainQueries(names, selection, cypher.Period{}))

	_, supply := cypher.SupplyQueries(names, selection)
	page += "\n## With sources\n\nA job that has [sources](failures.md) has two more queries.\n"
	page += querySections(supply)

	guarded := cypher.Queries(names, selection, cypher.Period{})
	value := slices.IndexFunc(guarded, func(q cypher.Query) bool { return q.Name == "value" })
	page += "\n## A guarded query\n\nThis is `value` as `ghsync queries` prints it without `--plain`.\n\n"
	page += cypherBlock(guarded[value].Cypher)
	generated(t, "cookbook.md", page)
}
