package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"ghsync/cypher"
	"ghsync/integration/internal/program"
)

// asker runs the queries that ghsync prints, and keeps the first error.
type asker struct {
	ctx    context.Context
	driver neo4j.DriverWithContext
	texts  map[string]string
	err    error
}

func (a *asker) ask(name string, params map[string]any) (rows [][]any) {
	if a.err != nil {
		return nil
	}
	result, err := neo4j.ExecuteQuery(a.ctx, a.driver, a.texts[name], params, neo4j.EagerResultTransformer)
	if a.err = err; err != nil {
		return nil
	}
	for _, record := range result.Records {
		rows = append(rows, record.Values)
	}
	return rows
}

// teams names people by the teams that their names start with.
func teams(rows [][]any) string {
	var names []string
	for _, row := range rows {
		team, _, _ := strings.Cut(fmt.Sprint(row[0]), "-")
		names = append(names, team)
	}
	slices.Sort(names)
	return strings.Join(slices.Compact(names), " and ")
}

// tell says what the stored result knows of the company, and which query gave each answer.
func (d demo) tell(ctx context.Context, driver neo4j.DriverWithContext) error {
	printed, err := program.JSON[struct{ Queries []cypher.Query }](ctx, d.ghsync, "queries")
	a := &asker{ctx, driver, map[string]string{}, err}
	for _, q := range printed.Queries {
		a.texts[q.Name] = q.Cypher
	}
	fmt.Println("\nWhat the database now knows, by the Cypher that `ghsync queries` prints:\n\nWhere would the company break? (bottlenecks, smaller-side, crossing)")
	for _, b := range a.ask("bottlenecks", map[string]any{"limit": 2}) {
		pair := map[string]any{"a": b[0], "b": b[1]}
		var links []string
		for _, row := range a.ask("crossing", pair) {
			links = append(links, fmt.Sprint(row[0], " - ", row[1]))
		}
		slices.Sort(links)
		fmt.Printf("  The %v people of %s hang on %v mails: %s.\n", b[3], teams(a.ask("smaller-side", pair)), b[2], strings.Join(slices.Compact(links), ", "))
	}
	fmt.Println("\nWho must not leave? (critical-nodes)")
	for _, row := range a.ask("critical-nodes", map[string]any{"limit": 2}) {
		fmt.Printf("  Without %v, %v people are cut off.\n", row[0], row[1])
	}
	fmt.Println("\nHow strongly are two people connected? (value)")
	for _, from := range []string{"branch-03", "sales-02"} {
		for _, row := range a.ask("value", map[string]any{"a": from, "b": "research-01"}) {
			fmt.Printf("  It would take the loss of %v mails to part %s from research-01.\n", row[0], from)
		}
	}
	fmt.Println("\nWhich groups hold together, week after week? (level, members, quality)")
	for _, row := range a.ask("level", map[string]any{"level": "default"}) {
		cluster := map[string]any{"cluster": row[0]}
		for _, quality := range a.ask("quality", cluster) {
			weeks, _ := quality[3].([]any)
			worst := 0.0
			for _, week := range weeks {
				share, _ := week.(float64)
				worst = max(worst, share)
			}
			fmt.Printf("  %-12s %3v people; in their worst week %.0f%% of their mail crosses to others.\n", teams(a.ask("members", cluster)), row[1], 100*worst)
		}
	}
	return a.err
}
