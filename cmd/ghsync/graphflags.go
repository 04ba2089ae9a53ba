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
	source    job.Source
	name      string
	queryFile string
	// usesSupply says that the command has a use for sources and loads.
	usesSupply bool
}

func (f *graphFlags) register(cmd *cobra.Command) {
	cmd.Flags().SortFlags = false
	f.registerSelection(cmd)
	registerDialect(cmd, &f.source.Dialect)
	f.registerWeights(cmd)
	f.registerTimes(cmd)
	registerName(cmd, &f.name)
	f.connectionFlags.register(cmd)
}

func (f *graphFlags) registerSelection(cmd *cobra.Command) {
	flags := cmd.Flags()
	s := &f.source
	flags.StringArrayVar(&s.Labels, "label", nil, "read the nodes with this `label`; may be repeated")
	flags.StringArrayVar(&s.Rels, "rel", nil,
		"read the relationships of this `type`, in either direction; may be repeated")
	flags.StringVar(&s.NodeWhere, "node-where", "", "keep only the nodes n for which this Cypher `predicate` holds")
	flags.StringVar(&s.RelWhere, "rel-where", "",
		"keep only the relationships r for which this Cypher `predicate` holds")
	flags.StringVar(&s.Query, "query", "", "read a link from each row of this `Cypher` query, in place of --rel; "+
		"it returns the nodes source and target, and may return weight, time and type")
	flags.StringVar(&f.queryFile, "query-file", "", "take --query from this `file`, which is read at each run")
	flags.StringVar(&s.Key, "key", "", "name each node by this unique `property`, or by this column of --nodes "+
		"(default: its id, or the column node, id or name)")
	flags.StringArrayVar(&s.Display, "display", nil, "show a node by this `property`; if it is repeated, "+
		"the first that a node has counts (default: without --key, name or title)")
	flags.StringVar(&s.Input, "input", "",
		"read this `file`, or folder of mail, in place of a database; - is standard input")
	registerNodeTable(cmd, &s.Nodes)
}

func registerNodeTable(cmd *cobra.Command, path *string) {
	cmd.Flags().StringVar(path, "nodes", "",
		"take the properties of the nodes of --input from this `file`, a table with a row per node")
}

func (f *graphFlags) registerWeights(cmd *cobra.Command) {
	flags := cmd.Flags()
	s := &f.source
	flags.StringVar(&s.Weight, "weight", "",
		"weigh each link by this `property` or column (default: 1 each, or a file's weight column)")
	flags.StringVar(&s.DefaultWeight, "default-weight", "", "use this `number` where a weight is missing")
	flags.StringVar(&s.Aggregate, "aggregate", "",
		"merge a pair's links in a window by this `rule`: sum (default), max, or single, which makes them one link")
	flags.StringVar(&s.Reciprocal, "reciprocal", "", "merge a pair's two directions in a window by this `rule`: "+
		"sum (default), or max, which counts a link that is stored both ways once")
	offer(cmd, "aggregate", "sum", "max", "single")
	offer(cmd, "reciprocal", "sum", "max")
}

func (f *graphFlags) registerTimes(cmd *cobra.Command) {
	flags := cmd.Flags()
	s := &f.source
	flags.StringVar(&s.Time, "time", "",
		"take each link's time from this `property` or column (default: none, or a file's time column)")
	flags.StringVar(&s.Window, "window", "",
		"split the links into windows of this `length`, as in 1h, 1d, 1w or 1mo, or by type (default: about ten)")
	flags.StringVar(&s.Since, "since", "", "leave out the links before this `time`; 90d means 90 days ago")
	flags.StringVar(&s.Until, "until", "", "leave out the links from this `time` on; 90d means 90 days ago")
	flags.StringVar(&s.TimeZone, "time-zone", "",
		"place the windows, and times that name no zone, in this `zone` (default UTC)")
	flags.StringVar(&s.TimeUnit, "time-unit", "", "read epoch numbers in this `unit`: s (default), ms, us or ns")
	offer(cmd, "window", "1h", "1d", "1w", "1mo", "90d", "type")
	offer(cmd, "time-unit", "s", "ms", "us", "ns")
}

// registerSupply adds the flags that choose sources, loads and positions.
func (f *graphFlags) registerSupply(cmd *cobra.Command) {
	f.usesSupply = true
	flags := cmd.Flags()
	s := &f.source.Supply
	flags.StringArrayVar(&s.Sources, "source", nil,
		"take the node of this `name` as a source, which supplies the others; may be repeated")
	flags.StringArrayVar(&s.SourceWhere, "source-where", nil, "take the nodes that pass this `test` as sources; "+
		"a test is a Cypher predicate on n or, with --input, such as kind=plant or kv>=220; may be repeated")
	flags.StringVar(&s.NodeWeight, "node-weight", "",
		"take from this `property` each node's load, which is what its loss counts for (default: 1 each)")
	flags.StringArrayVar(&s.CountWhere, "count-where", nil,
		"count only the nodes that pass this `test`, and give the others the load 0; may be repeated")
	flags.StringVar(&s.Position, "position", "",
		"place the nodes by the properties `X,Y` (default: lon,lat or longitude,latitude or x,y or a point)")
}

func registerName(cmd *cobra.Command, name *string) {
	cmd.Flags().StringVar(name, "name", job.DefaultName, "use the stored job of this `name`")
}

// chooses reports whether the flags say where the graph is. If they do not, the other flags amend
// the stored job's selection.
func (f *graphFlags) chooses() bool {
	s := f.source
	return f.choosesFromDatabase() || s.Input != "" || s.Nodes != "" || describesFile(s.Dialect)
}

func (f *graphFlags) choosesFromDatabase() bool {
	s := f.source
	hasPattern := len(s.Labels) > 0 || len(s.Rels) > 0
	hasFilter := s.NodeWhere != "" || s.RelWhere != ""
	hasQuery := s.Query != "" || f.queryFile != ""
	return hasPattern || hasFilter || hasQuery
}

// check refuses flags that do not choose one graph. It returns that graph's source, and the login
// that reading it needs. A file needs no login.
func (f *graphFlags) check() (source job.Source, login *connectionFlags, err error) {
	source = f.source
	if _, err := source.Period(); err != nil {
		return source, nil, err
	}
	if source.Input != "" {
		return source, nil, f.checkFile()
	}

	source.Query, err = f.query()
	switch {
	case err != nil:
		return source, nil, err
	case describesFile(source.Dialect):
		return source, nil, errDialectWithoutFile
	case source.Nodes != "":
		return source, nil, fault.Inputf("--nodes describes the nodes of a file of links: name that with --input, " +
			"or put both files into the database with ghsync load")
	case f.name == "":
		return source, nil, fault.Inputf("--name cannot be empty")
	}
	return source, &f.connectionFlags, fault.Mark(fault.ErrInput, source.Check())
}

func (f *graphFlags) checkFile() error {
	switch {
	case f.choosesFromDatabase():
		return fault.Inputf("--label, --rel, --node-where, --rel-where and --query choose from a database, " +
			"not from --input; ghsync load puts a file into a database")
	case f.source.Key != "" && f.source.Nodes == "" && f.source.NodeSheet == "":
		return fault.Inputf("with --input, --key names a column of --nodes; " +
			"to name the nodes of a graph format by an attribute, give --node-names")
	}
	return nil
}

// query returns the text of --query or of --query-file.
func (f *graphFlags) query() (string, error) {
	switch {
	case f.queryFile == "":
		return f.source.Query, nil
	case f.source.Query != "":
		return "", fault.Inputf("give --query or --query-file, not both")
	}
	query, err := readQueryFile(f.queryFile)
	if err != nil {
		return "", fault.Inputf("--query-file: %w", err)
	}
	return query, nil
}

// readQueryFile takes UTF-8, and UTF-16 with a byte-order mark.
func readQueryFile(path string) (string, error) {
	raw, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	text, _, err := transform.Bytes(unicode.BOMOverride(encoding.UTF8Validator), raw)
	if err != nil {
		return "", err
	}
	query := strings.TrimSpace(string(text))
	if query == "" {
		return "", fmt.Errorf("%s is empty", path)
	}
	return query, nil
}

// onGraph calls do with the graph that the flags choose. If they choose none, it takes the graph
// of the stored job.
func (a *app) onGraph(
	ctx context.Context, f *graphFlags, do func(context.Context, job.Runner, job.Source) error,
) error {
	if !f.chooses() {
		return a.work(ctx, &f.connectionFlags, func(ctx context.Context, runner job.Runner) error {
			stored, err := runner.Source(ctx, f.name)
			if err != nil {
				return err
			}
			if !f.usesSupply { // A source that has since been deleted must not stop this command.
				stored.Supply = connector.Supply{}
			}
			return do(ctx, runner, stored.Amended(f.source))
		})
	}

	source, login, err := f.check()
	if err != nil {
		return err
	}
	return a.work(ctx, login, func(ctx context.Context, runner job.Runner) error { return do(ctx, runner, source) })
}
