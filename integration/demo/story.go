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

// tell says what the stored result knows of the company, and which query gave each answer.
func (d demo) tell(ctx context.Context, driver neo4j.DriverWithContext) error {
	printed, err := program.JSON[struct{ Queries []cypher.Query }](ctx, d.ghsync, "queries", "--plain")
	if err != nil {
		return err
	}
	s := &story{driver: driver, cypherOf: map[string]string{}}
	for _, q := range printed.Queries {
		s.cypherOf[q.Name] = q.Cypher
	}

	fmt.Println("\nWhat the database now knows, by the Cypher that `ghsync queries --plain` prints:")
	s.tellValues(ctx)
	s.tellValuesToAll(ctx)
	s.tellBottlenecks(ctx)
	s.tellCriticalNodes(ctx)
	s.tellClusters(ctx)
	return s.err
}

// story runs the queries that ghsync prints, and keeps the first error.
type story struct {
	driver   neo4j.DriverWithContext
	cypherOf map[string]string // by the query's name
	err      error
}

// params are the parameters of a query.
type params = map[string]any

// ask returns the rows of the printed query of a name.
func (s *story) ask(ctx context.Context, name string, with params) [][]any {
	return s.run(ctx, s.cypherOf[name], with)
}

// run returns the rows of a query. After an error, it returns none.
func (s *story) run(ctx context.Context, query string, with params) (rows [][]any) {
	if s.err != nil {
		return nil
	}
	result, err := neo4j.ExecuteQuery(ctx, s.driver, query, with, neo4j.EagerResultTransformer)
	if err != nil {
		s.err = err
		return nil
	}
	for _, record := range result.Records {
		rows = append(rows, record.Values)
	}
	return rows
}

func (s *story) tellBottlenecks(ctx context.Context) {
	fmt.Println("\nWhere would the company break? (bottlenecks, smaller-side, crossing)")
	for _, row := range s.ask(ctx, "bottlenecks", params{"limit": 2}) {
		pair := params{"a": row[0], "b": row[1]}
		mails := row[2]
		people := row[3]
		var links []string
		for _, link := range s.ask(ctx, "crossing", pair) {
			links = append(links, fmt.Sprint(link[0], " - ", link[1]))
		}
		side := s.ask(ctx, "smaller-side", pair)
		fmt.Printf("  The %v people of %s depend on %v mails: %s.\n",
			people, teams(side), mails, joinDistinct(links, ", "))
	}
}

func (s *story) tellCriticalNodes(ctx context.Context) {
	fmt.Println("\nWho must not leave? (critical-nodes)")
	for _, row := range s.ask(ctx, "critical-nodes", params{"limit": 2}) {
		person := row[0]
		stranded := row[1]
		fmt.Printf("  Without %v, %v people are cut off.\n", person, stranded)
	}
}

func (s *story) tellValues(ctx context.Context) {
	const to = "research-01"
	fmt.Println("\nHow strongly are two people connected? Take the lightest edge on their path. (value)")
	for _, from := range []string{"branch-03", "sales-02"} {
		for _, row := range s.ask(ctx, "value", params{"a": from, "b": to}) {
			fmt.Printf("  It would take the loss of %v mails to part %s from %s.\n", row[0], from, to)
		}
	}
}

// valuesToAll is the query value with the other end of the path left open.
const valuesToAll = `MATCH path = (:Person {name: $a})-[:CUT_TREE*]-(other)
UNWIND relationships(path) AS edge
WITH other, min(edge.weight) AS value
RETURN value, count(other) AS people ORDER BY value LIMIT 1`

func (s *story) tellValuesToAll(ctx context.Context) {
	const from = "branch-03"
	fmt.Println("\nLeave the other end of the path open, and one query asks about everyone:")
	fmt.Println("    " + strings.ReplaceAll(valuesToAll, "\n", "\n    "))
	for _, row := range s.run(ctx, valuesToAll, params{"a": from}) {
		mails := row[0]
		people := row[1]
		fmt.Printf("  The loss of %v mails would part %s from %v people.\n", mails, from, people)
	}
}

func (s *story) tellClusters(ctx context.Context) {
	fmt.Println("\nWhich groups hold together, week after week? (level, members, quality)")
	for _, row := range s.ask(ctx, "level", params{"level": "default"}) {
		id := row[0]
		size := row[1]
		cluster := params{"cluster": id}
		members := s.ask(ctx, "members", cluster)
		for _, quality := range s.ask(ctx, "quality", cluster) {
			conductanceByWeek, _ := quality[3].([]any)
			fmt.Printf("  %-12s %3v people; in their worst week %.0f%% of their mail crosses to others.\n",
				teams(members), size, 100*largest(conductanceByWeek))
		}
	}
}

// largest returns the largest float in a Cypher list, or 0.
func largest(list []any) (most float64) {
	for _, item := range list {
		if x, ok := item.(float64); ok {
			most = max(most, x)
		}
	}
	return most
}

// teams lists the teams of the people in the first column. The person sales-01 is in the team sales.
func teams(rows [][]any) string {
	var names []string
	for _, row := range rows {
		team, _, _ := strings.Cut(fmt.Sprint(row[0]), "-")
		names = append(names, team)
	}
	return joinDistinct(names, " and ")
}

// joinDistinct sorts the texts, and joins them without repeats.
func joinDistinct(texts []string, separator string) string {
	slices.Sort(texts)
	return strings.Join(slices.Compact(texts), separator)
}
