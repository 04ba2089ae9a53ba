package main

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"ghsync/cmd/ghsync/internal/load"
	"ghsync/job"
)

type loadFlags struct {
	load.Options
	login connectionFlags
	label string
	rel   string
}

func (a *app) loadCommand() *cobra.Command {
	var f loadFlags
	cmd := &cobra.Command{
		Use:   "load",
		Short: "Put an edge file into the database",
		Long: `Create a relationship for each edge in a file, or for each recipient in mail. Create a node
for each name that no node of the label has yet. The columns of --nodes, and the node attributes
of a graph format, become properties of the nodes. All input is checked before anything is written.`,
		Example: `  ghsync load --input mail.csv --label Person --rel MAILED
  ghsync load --input lines.csv --nodes buses.csv --label Bus --rel LINE
  ghsync load --input ~/Maildir --max-recipients 20 --label Person --rel MAILED`,
		Args: cobra.NoArgs,
		RunE: a.action(func(cmd *cobra.Command, _ []string) error {
			f.KeyIsChosen = cmd.Flags().Changed("key")
			return a.load(cmd.Context(), &f)
		}),
	}
	f.register(cmd)
	return cmd
}

func (f *loadFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.Input, "input", "", "load this `file` of edges, or folder of mail; - is standard input")
	registerNodeTable(cmd, &f.Nodes)
	registerDialect(cmd, &f.Dialect)
	flags.StringVar(&f.label, "label", "", "give the nodes this `label`")
	flags.StringVar(&f.rel, "rel", "", "give the relationships this `type`")
	flags.StringVar(&f.Key, "key", "name",
		"store each node's name as text in this `property`; a column of --nodes that is called so holds the names")
	flags.StringVar(&f.Weight, "weight", "weight",
		"store in this `property` the column of that name, or else the weight column")
	flags.StringVar(&f.Time, "time", "time",
		"store in this `property` the column of that name, or else the time column")
	flags.StringVar(&f.TimeZone, "time-zone", "", "read times that name no zone in this `zone` (default UTC)")
	flags.BoolVar(&f.Append, "append", false, "load even if the database has relationships of the type already")
	f.login.register(cmd)
	for _, required := range []string{"input", "label", "rel"} {
		cobra.CheckErr(cmd.MarkFlagRequired(required))
	}
}

func (a *app) load(ctx context.Context, f *loadFlags) error {
	f.Labels = []string{f.label}
	f.Rels = []string{f.rel}
	return a.work(ctx, &f.login, func(ctx context.Context, runner job.Runner) error {
		loaded, err := load.Run(ctx, runner, f.Options)
		if err != nil {
			return err
		}
		return summarise(a, loaded, func(p *printer) { f.describe(p, loaded) })
	})
}

// describe says what was loaded, and which command syncs it.
func (f *loadFlags) describe(p *printer, loaded *load.Loaded) {
	p.line("Loaded %s between %s, %d of them new.",
		count(loaded.Relationships, "relationship"), count(loaded.Nodes, "node"), loaded.NodesCreated)
	if len(loaded.Properties) > 0 {
		p.line("The nodes got these properties: %s.", plain(strings.Join(loaded.Properties, ", ")))
	}

	var next job.Source
	next.Labels = f.Labels
	next.Rels = f.Rels
	next.Key = loaded.Key
	line := "ghsync " + next.Flags()
	if loaded.Weighted {
		line += " --weight " + f.Weight
	}
	if loaded.Timed {
		line += " --time " + f.Time
	}
	p.line("Next: %s", line)
}
