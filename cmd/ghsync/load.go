package main

import (
	"context"

	"github.com/spf13/cobra"

	"ghsync/cmd/ghsync/internal/load"
	"ghsync/job"
)

func (a *app) loadCommand() *cobra.Command {
	var login connectionFlags
	var opts load.Options
	var label, rel string
	cmd := &cobra.Command{
		Use:   "load",
		Short: "Put an edge file into the database",
		Long: `Create a relationship for each edge in a file, or for each recipient in mail, and a node
for each name that no node of the label has yet. All input is checked before anything is written.`,
		Example: `  ghsync load --input mail.csv --label Person --rel MAILED
  ghsync load --input ~/Maildir --max-recipients 20 --label Person --rel MAILED`,
		Args: cobra.NoArgs,
		RunE: a.action(func(cmd *cobra.Command, _ []string) error {
			opts.Labels, opts.Rels = []string{label}, []string{rel}
			return a.work(cmd.Context(), &login, func(ctx context.Context, env job.Runner) error {
				loaded, err := load.Run(ctx, env, opts)
				if err != nil {
					return err
				}
				return summarise(a, loaded, func(p *printer) { describeLoad(p, opts, loaded) })
			})
		}),
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&opts.Input, "input", "", "edge `file`, or folder of mail, to load; - is standard input")
	registerDialect(cmd, &opts.Dialect)
	flags.StringVar(&label, "label", "", "`label` of the nodes")
	flags.StringVar(&rel, "rel", "", "`type` of the relationships")
	flags.StringVar(&opts.Key, "key", "name", "`property` for a node's name, which is stored as text")
	flags.StringVar(&opts.Weight, "weight", "weight", "`property` for the column of that name, or else the weight column")
	flags.StringVar(&opts.Time, "time", "time", "`property` for the column of that name, or else the time column")
	flags.StringVar(&opts.TimeZone, "time-zone", "", "`zone` of times that name none (default UTC)")
	flags.BoolVar(&opts.Append, "append", false, "add to relationships of the type that exist")
	login.register(cmd)
	for _, required := range []string{"input", "label", "rel"} {
		cobra.CheckErr(cmd.MarkFlagRequired(required))
	}
	return cmd
}

func describeLoad(p *printer, opts load.Options, loaded *load.Loaded) {
	p.line("Loaded %s between %s, %d of them new.", count(loaded.Relationships, "relationship"), count(loaded.Nodes, "node"), loaded.NodesCreated)
	next := "ghsync --label " + opts.Labels[0] + " --rel " + opts.Rels[0] + " --key " + opts.Key
	if loaded.Weighted {
		next += " --weight " + opts.Weight
	}
	if loaded.Timed {
		next += " --time " + opts.Time
	}
	p.line("Next: %s", next)
}
