package main

import (
	"context"
	"slices"

	"github.com/spf13/cobra"

	"ghsync/cypher"
	"ghsync/internal/fault"
	"ghsync/internal/suggest"
	"ghsync/job"
)

func (a *app) queriesCommand() *cobra.Command {
	var login connectionFlags
	var name string
	cmd := &cobra.Command{
		Use:   "queries [QUERY ...]",
		Short: "Print Cypher that asks the stored result",
		Long: `Print Cypher queries for a job's result, with its own names filled in: all of them,
or those named. Set their parameters first; in Browser and cypher-shell, as in
:param a => 'sales-01'`,
		Example: "  ghsync queries\n  ghsync queries value crossing",
		RunE: a.action(func(cmd *cobra.Command, wanted []string) error {
			return a.work(cmd.Context(), &login, func(ctx context.Context, env job.Runner) error {
				queries, err := env.Queries(ctx, name)
				if err == nil {
					queries, err = pickQueries(queries, wanted)
				}
				if err != nil {
					return err
				}
				return answer(a, map[string][]cypher.Query{"queries": queries}, func(p *printer) {
					for _, q := range queries {
						p.line("// %s: %s\n%s;\n", q.Name, q.Question, q.Cypher)
					}
				})
			})
		}),
	}
	registerName(cmd, &name)
	login.register(cmd)
	return cmd
}

func pickQueries(all []cypher.Query, wanted []string) (picked []cypher.Query, err error) {
	if len(wanted) == 0 {
		return all, nil
	}
	var names []string
	for _, q := range all {
		names = append(names, q.Name)
	}
	for _, name := range wanted {
		i := slices.Index(names, name)
		if i < 0 {
			return nil, fault.Inputf("there is no query %q%s", name, suggest.Nearest(name, names))
		}
		picked = append(picked, all[i])
	}
	return picked, nil
}
