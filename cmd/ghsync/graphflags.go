package main

import (
	"context"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"ghsync/connector"
	"ghsync/internal/fault"
	"ghsync/job"
)

// graphFlags choose a graph, in a database or a file.
type graphFlags struct {
	connectionFlags
	source          job.Source
	name, queryFile string
}

func (f *graphFlags) register(cmd *cobra.Command) {
	flags, s := cmd.Flags(), &f.source
	flags.SortFlags = false
	flags.StringArrayVar(&s.Labels, "label", nil, "`label` of the nodes; may be repeated")
	flags.StringArrayVar(&s.Rels, "rel", nil, "`type` of the relationships, in either direction; may be repeated")
	flags.StringVar(&s.NodeWhere, "node-where", "", "Cypher `predicate` on the node n")
	flags.StringVar(&s.RelWhere, "rel-where", "", "Cypher `predicate` on the relationship r")
	flags.StringVar(&s.Query, "query", "", "`Cypher` in place of --rel, which returns the nodes source and target, and optionally weight, time and type")
	flags.StringVar(&f.queryFile, "query-file", "", "`file` that holds --query; it is read at each run")
	flags.StringVar(&s.Key, "key", "", "`property` that names a node uniquely, in output and arguments (default: its id)")
	flags.StringArrayVar(&s.Display, "display", nil, "`property` to show a node by; may be repeated, and the first that a node has counts (default: without --key, name or title)")
	flags.StringVar(&s.Input, "input", "", "`file`, or folder of mail, to read instead of a database; - is standard input")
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

// chooses reports whether the flags say where the graph is. Without those that do, the
// others amend the stored job's selection.
func (f *graphFlags) chooses() bool {
	s := f.source
	return len(s.Labels)+len(s.Rels) > 0 || s.Input+s.Query+f.queryFile+s.NodeWhere+s.RelWhere != "" || s.Dialect != (connector.Dialect{})
}

// check refuses flags that do not choose one graph. It returns that, and the login that
// reading it needs, nil for a file.
func (f *graphFlags) check() (s job.Source, login *connectionFlags, err error) {
	s = f.source
	if _, err := s.Period(); err != nil {
		return s, nil, err
	}
	if f.queryFile != "" {
		if s.Query != "" {
			return s, nil, fault.Inputf("give --query or --query-file, not both")
		}
		if s.Query, err = readQueryFile(f.queryFile); err != nil {
			return s, nil, fault.Inputf("--query-file: %w", err)
		}
	}
	switch {
	case s.Input == "" && s.Dialect != (connector.Dialect{}):
		return s, nil, errDialectWithoutFile
	case s.Input == "" && f.name == "":
		return s, nil, fault.Inputf("--name cannot be empty")
	case s.Input == "":
		return s, &f.connectionFlags, fault.Mark(fault.ErrInput, s.Check())
	case len(s.Labels)+len(s.Rels)+len(s.Display) > 0 || s.NodeWhere+s.RelWhere+s.Key+s.Query != "":
		return s, nil, fault.Inputf("--label, --rel, --node-where, --rel-where, --query, --key and --display choose from a database, not from --input; ghsync load puts a file into one")
	}
	return s, nil, nil
}

// readQueryFile takes UTF-8, and UTF-16 with a byte-order mark.
func readQueryFile(path string) (string, error) {
	text, err := os.ReadFile(path)
	if err == nil {
		text, _, err = transform.Bytes(unicode.BOMOverride(encoding.UTF8Validator), text)
	}
	query := strings.TrimSpace(string(text))
	if err == nil && query == "" {
		err = fmt.Errorf("%s is empty", path)
	}
	return query, err
}

// onGraph calls do with the graph that the flags choose or, if they choose none,
// with that of the stored job.
func (a *app) onGraph(ctx context.Context, f *graphFlags, do func(context.Context, job.Runner, job.Source) error) error {
	if !f.chooses() {
		return a.work(ctx, &f.connectionFlags, func(ctx context.Context, env job.Runner) error {
			source, err := env.Source(ctx, f.name)
			if err != nil {
				return err
			}
			return do(ctx, env, source.Amended(f.source))
		})
	}
	source, login, err := f.check()
	if err != nil {
		return err
	}
	return a.work(ctx, login, func(ctx context.Context, env job.Runner) error { return do(ctx, env, source) })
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
