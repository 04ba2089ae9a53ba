// Demo starts a throwaway Neo4j, loads a made-up company's mail, syncs it, and
// asks the result some questions in Cypher. Without a way to start Neo4j it runs
// the same job from a file.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"ghsync/cypher"
	"ghsync/integration/internal/program"
	"ghsync/integration/internal/server"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "demo:", err)
		os.Exit(1)
	}
}

type demo struct {
	ghsync program.Program
	dir    string
}

func run(ctx context.Context) (err error) {
	var d demo
	if d.dir, err = os.MkdirTemp("", "ghsync-demo-"); err != nil {
		return err
	}
	defer os.RemoveAll(d.dir)
	if d.ghsync, err = program.Build(ctx, d.dir); err != nil {
		return err
	}
	if err := d.show(ctx, "generate company --output mail.csv"); err != nil {
		return err
	}
	fmt.Println("\nStarting a throwaway Neo4j. The first time, this downloads it.")
	neo, err := server.Start(ctx, server.Options{Brief: true})
	if errors.Is(err, server.ErrUnavailable) {
		fmt.Printf("No database here: %v.\nThe same job runs from a file instead.\n", err)
		return d.show(ctx, "--input mail.csv --output out", "cut --input mail.csv branch-03 research-01", "verify --input mail.csv --output out")
	} else if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, neo.Stop()) }()
	d.ghsync.Env = neo.Env()
	sync := "--label Person --rel MAILED --key name --time time"
	if err := d.show(ctx, "load --input mail.csv --label Person --rel MAILED", sync, sync, "verify", "mincut", "cactus --write --quiet"); err != nil {
		return err
	}
	return d.ask(ctx, neo.Driver)
}

// show runs ghsync once per line of arguments, as if they were typed.
func (d demo) show(ctx context.Context, lines ...string) error {
	for _, line := range lines {
		fmt.Println("\n$ ghsync", line)
		cmd := d.ghsync.Command(ctx, strings.Fields(line)...)
		cmd.Dir, cmd.Stdout, cmd.Stderr = d.dir, os.Stdout, os.Stderr
		if err := cmd.Run(); err != nil {
			return err
		}
	}
	return nil
}

// ask runs each of the queries that ghsync prints.
func (d demo) ask(ctx context.Context, driver neo4j.DriverWithContext) error {
	printed, err := program.JSON[struct{ Queries []cypher.Query }](ctx, d.ghsync, "queries")
	if err != nil {
		return err
	}
	fmt.Println("\nNow in Cypher, with the queries that `ghsync queries` prints:")
	params := map[string]any{"a": "branch-03", "b": "research-01", "limit": 3, "k": 6, "level": 1}
	for _, q := range printed.Queries {
		result, err := neo4j.ExecuteQuery(ctx, driver, q.Cypher, params, neo4j.EagerResultTransformer)
		if err != nil {
			return err
		}
		for _, name := range q.Parameters {
			q.Question = strings.ReplaceAll(q.Question, "$"+name, fmt.Sprint(params[name]))
		}
		fmt.Println("\n" + q.Question)
		printRecords(result.Records)
		if q.Name == "cluster" && len(result.Records) > 0 {
			params["cluster"] = result.Records[0].Values[0]
		}
	}
	return nil
}

func printRecords(records []*neo4j.Record) {
	var lines []string
	for _, record := range records {
		var cells []string
		for i, value := range record.Values {
			cells = append(cells, record.Keys[i]+": "+describe(value))
		}
		lines = append(lines, strings.Join(cells, ", "))
	}
	if len(records) > 1 && len(records[0].Keys) == 1 {
		slices.Sort(lines)
		lines = []string{strings.ReplaceAll(strings.Join(lines, ", "), records[0].Keys[0]+": ", "")}
	}
	if len(lines) > 8 {
		lines = append(lines[:8], "...")
	}
	fmt.Println("  " + strings.Join(lines, "\n  "))
}

func describe(value any) string {
	const shown = 4
	switch x := value.(type) {
	case neo4j.Relationship:
		return fmt.Sprintf("%s at %.16s", x.Type, fmt.Sprint(x.Props["time"]))
	case []any:
		if len(x) > shown {
			return fmt.Sprintf("%v and %d more", x[:shown], len(x)-shown)
		}
	}
	return fmt.Sprint(value)
}
