package main

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"ghsync/cypher"
	"ghsync/internal/fault"
	"ghsync/job"
)

type queriesFlags struct {
	login  connectionFlags
	job    string
	plain  bool
	run    bool
	params []string
}

func (a *app) queriesCommand() *cobra.Command {
	var f queriesFlags
	cmd := &cobra.Command{
		Use:   "queries [QUERY ...]",
		Short: "Print or run Cypher that asks the stored result",
		Long: `Print the Cypher queries that ask a job's stored result, with the job's own labels and
names filled in. Name some queries to print only those. Before you run a query in Browser
or cypher-shell, set its parameters, as in :param a => 'sales-01'

By default each query is guarded: it returns no rows where its answer could be wrong.
--plain prints short forms that are easier to adapt, and that assume a complete job.

--run runs one query and prints its rows, without reading the graph. It exits with 2 for
an unknown node. If the job cannot answer, it says why and exits with 1.`,
		Example: `  ghsync queries
  ghsync queries value crossing --plain
  ghsync queries value --run --param a=branch-03 --param b=research-01`,
		RunE: a.action(func(cmd *cobra.Command, wanted []string) error {
			if f.run {
				return a.runQuery(cmd.Context(), &f, wanted)
			}
			return a.printQueries(cmd.Context(), &f, wanted)
		}),
	}
	flags := cmd.Flags()
	flags.BoolVar(&f.plain, "plain", false, "use the short form of each query, which assumes a complete job")
	flags.BoolVar(&f.run, "run", false, "run one query, and print its rows")
	flags.StringArrayVar(&f.params, "param", nil, "give --run a parameter as `name=value`; may be repeated")
	registerName(cmd, &f.job)
	f.login.register(cmd)
	return cmd
}

func (a *app) printQueries(ctx context.Context, f *queriesFlags, wanted []string) error {
	if len(f.params) > 0 {
		return fault.Inputf("--param is for --run: add --run, or leave the parameters out to print the query")
	}
	return a.work(ctx, &f.login, func(ctx context.Context, runner job.Runner) error {
		picked, err := runner.Queries(ctx, job.QueriesOptions{Job: f.job, Only: wanted, Plain: f.plain})
		if err != nil {
			return err
		}
		return answer(a, map[string][]cypher.Query{"queries": picked}, func(p *printer) {
			for _, q := range picked {
				p.query(q)
			}
		})
	})
}

// query prints a query as a script for cypher-shell. The question is a comment, with a line for
// each sentence.
func (p *printer) query(q cypher.Query) {
	sentencePerLine := strings.NewReplacer("? ", "?\n// ", ". ", ".\n// ")
	p.line("// %s: %s", q.Name, sentencePerLine.Replace(q.Question))
	p.line("%s;\n", q.Cypher)
}
