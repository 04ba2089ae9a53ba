package main

import (
	"context"
	"reflect"
	"strings"

	"github.com/spf13/cobra"

	"ghsync/connector"
	"ghsync/internal/fault"
	"ghsync/internal/job"
)

// graphFlags choose a graph, in a database or a file.
type graphFlags struct {
	connectionFlags
	source job.Source
	name   string
}

func (f *graphFlags) register(cmd *cobra.Command) {
	flags, s := cmd.Flags(), &f.source
	flags.SortFlags = false
	flags.StringArrayVar(&s.Labels, "label", nil, "`label` of the nodes; may be repeated")
	flags.StringArrayVar(&s.Rels, "rel", nil, "`type` of the relationships, in either direction; may be repeated")
	flags.StringVar(&s.NodeWhere, "node-where", "", "Cypher `predicate` on the node n")
	flags.StringVar(&s.RelWhere, "rel-where", "", "Cypher `predicate` on the relationship r")
	flags.StringVar(&s.Key, "key", "", "`property` that names a node in output and arguments (default: its id)")
	flags.StringVar(&s.Input, "input", "", "edge `file` to read instead of a database; - is standard input")
	registerDialect(cmd, &s.Dialect)
	flags.StringVar(&s.Weight, "weight", "", "`property` or column of the weight (default: 1 each, or a file's weight column)")
	flags.StringVar(&s.DefaultWeight, "default-weight", "", "`number` that stands in for a missing weight")
	flags.StringVar(&s.Aggregate, "aggregate", "", "`rule` for a pair's relationships in a window: sum (default), max, or single, which counts 1")
	flags.StringVar(&s.Reciprocal, "reciprocal", "", "`rule` for a pair's two directions in a window: sum (default), or max, which counts a link stored both ways once")
	flags.StringVar(&s.Time, "time", "", "`property` or column of the time (default: none, or a file's time column)")
	flags.StringVar(&s.Window, "window", "", "`length` of a window, as in 1h, 1d, 1w, 1mo or 90d, or type (default: about ten windows)")
	flags.StringVar(&s.Since, "since", "", "first `time` to include, or how long ago that is, as in 90d")
	flags.StringVar(&s.Until, "until", "", "first `time` to leave out, or how long ago that is")
	flags.StringVar(&s.TimeZone, "time-zone", "", "`zone` of the windows, and of times that name none (default UTC)")
	flags.StringVar(&s.TimeUnit, "time-unit", "", "`unit` of epoch numbers: s (default), ms, us or ns")
	registerName(cmd, &f.name)
	offer(cmd, "aggregate", "sum", "max", "single")
	offer(cmd, "reciprocal", "sum", "max")
	offer(cmd, "window", "1h", "1d", "1w", "1mo", "90d", "type")
	offer(cmd, "time-unit", "s", "ms", "us", "ns")
	f.connectionFlags.register(cmd)
}

func registerName(cmd *cobra.Command, name *string) {
	cmd.Flags().StringVar(name, "name", job.DefaultName, "`name` of the stored job")
}

func (f *graphFlags) given() bool { return !reflect.ValueOf(f.source).IsZero() }

// check refuses flags that do not choose one graph, and returns the login that
// reading it needs, nil for a file.
func (f *graphFlags) check() (*connectionFlags, error) {
	s := f.source
	if _, err := s.Period(); err != nil {
		return nil, err
	}
	if s.Input == "" && s.Dialect != (connector.Dialect{}) {
		return nil, errDialectWithoutFile
	}
	if s.Input == "" {
		return &f.connectionFlags, fault.Mark(fault.ErrInput, s.Check())
	}
	if len(s.Labels)+len(s.Rels) > 0 || s.NodeWhere+s.RelWhere+s.Key != "" {
		return nil, fault.Inputf("--label, --rel, --node-where, --rel-where and --key choose from a database, not from --input; ghsync load puts a file into one")
	}
	return nil, nil
}

// onGraph calls do with the graph that the flags choose or, if they choose none,
// with that of the stored job.
func (a *app) onGraph(ctx context.Context, f *graphFlags, do func(context.Context, job.Env, job.Source) error) error {
	if !f.given() {
		return a.work(ctx, &f.connectionFlags, func(ctx context.Context, env job.Env) error {
			_, source, err := env.StoredJob(ctx, f.name)
			if err != nil {
				return err
			}
			return do(ctx, env, source)
		})
	}
	login, err := f.check()
	if err != nil {
		return err
	}
	return a.work(ctx, login, func(ctx context.Context, env job.Env) error { return do(ctx, env, f.source) })
}

func registerTreeSolver(cmd *cobra.Command, s *job.Solving) {
	flags := cmd.Flags()
	flags.StringVar(&s.Algorithm, "algorithm", "auto", "`method` for the cut tree: "+strings.Join(job.TreeAlgorithms(), ", "))
	flags.BoolVar(&s.Orderings, "orderings", false, "let flow-component try a maximum adjacency ordering before a flow")
	registerWorkers(cmd, &s.Workers, &s.Seed)
	offer(cmd, "algorithm", job.TreeAlgorithms()...)
}

func registerNarrowing(cmd *cobra.Command, n *job.Narrowing) {
	cmd.Flags().IntVar(&n.Core, "core", 0, "first keep only the largest subgraph in which each node has `K` neighbours")
	cmd.Flags().BoolVar(&n.Largest, "largest-component", false, "then keep only the largest connected component")
}

func registerWorkers(cmd *cobra.Command, workers *int, seed *uint64) {
	cmd.Flags().IntVar(workers, "workers", 0, "how many threads solve; the result is the same (default: one per CPU)")
	cmd.Flags().Uint64Var(seed, "seed", 0, "varies the choice among equally good answers")
}
