package connector

import (
	"context"
	"io"
	"io/fs"
	"slices"

	"ghsync/connector/internal/edgefile"
	"ghsync/connector/internal/nodetable"
	"ghsync/internal/fault"
	"ghsync/internal/inputpath"
	"ghsync/internal/team"
	"ghsync/solver/graph"
)

// Dialect states what [ReadFile] would otherwise detect in a file. Each field takes
// the value of its flag, and may be zero.
type Dialect struct {
	// Format is one of those that docs/input.md lists, such as table, mail or graphml.
	Format string `json:"input_format,omitempty"`
	// Columns lists roles in order, as in "source,target,-,time", or by name, as in
	// "source=Caller,target=Callee". With "time=-" a role stays empty.
	Columns string `json:"columns,omitempty"`
	// Encoding is a name such as windows-1251.
	Encoding string `json:"encoding,omitempty"`
	// Decimal is point or comma, and DateOrder dmy or mdy.
	Decimal   string `json:"decimal,omitempty"`
	DateOrder string `json:"date_order,omitempty"`
	// Comments holds the characters that start a comment, or is "none".
	Comments string `json:"comments,omitempty"`
	// StartLine is the number of the line at which the edges start.
	StartLine int `json:"start_line,omitempty"`
	// Mail is "on" if the names are mail addresses, "off" to keep each cell as it is, or "replies"
	// to link each reply to the author that it answers.
	Mail string `json:"mail,omitempty"`
	// Split is what stands between the names in a cell that lists several, or "none".
	Split string `json:"split,omitempty"`
	// MaxRecipients, if positive, leaves out a message or a row that has more.
	MaxRecipients int `json:"max_recipients,omitempty"`
	// IDSpaces is "two" if a source and a target of one name are different nodes, or "one".
	IDSpaces string `json:"id_spaces,omitempty"`
	// NodeNames is the attribute that names the nodes, or "id".
	NodeNames string `json:"node_names,omitempty"`
	// SkipMissing leaves out a row whose source or target is empty, null, NA or the like.
	SkipMissing bool `json:"skip_missing,omitempty"`
	// Sheet names the sheet of a workbook that holds the links, or several with commas between.
	Sheet string `json:"sheet,omitempty"`
	// NodeSheet names the sheet that holds the nodes. It is looked for in [NodeOptions.Table],
	// or else in the workbook of the links.
	NodeSheet string `json:"node_sheet,omitempty"`
}

// FileOptions tune [ReadFile]. The zero value is a good default.
type FileOptions struct {
	Rules
	Dialect
	// Name is the file's name, whose ending may tell its format.
	Name string
	// Weight and Time name columns that must exist. Where they are empty, columns of
	// the usual names are used if the file has them.
	Weight, Time string
	// MaxMemory, if positive, refuses a graph that would take more bytes to sync.
	MaxMemory uint64
	// Workers bounds the goroutines that read, and is one per CPU if 0. It changes no result.
	Workers int
	// Network, if set, asks for [Graph.Network].
	Network *NetworkOptions
	// Nodes, if set, adds a table of nodes, or chooses captions.
	Nodes *NodeOptions
}

// ReadFile reads a table of edges, mail, or a graph in another format of docs/input.md, plain
// or packed. An error in a row names its line. A file that gives no edge is refused.
func ReadFile(ctx context.Context, r io.Reader, opts FileOptions) (*Graph, error) {
	return opts.openAndRead(ctx, func(o edgefile.Options) (*edgefile.File, error) {
		return edgefile.Open(ctx, r, o)
	})
}

// ReadFolder is [ReadFile] for a folder that holds mail at any depth: Maildir, .eml messages
// or mbox files.
func ReadFolder(ctx context.Context, folder fs.FS, opts FileOptions) (*Graph, error) {
	return opts.openAndRead(ctx, func(o edgefile.Options) (*edgefile.File, error) {
		return edgefile.OpenFolder(ctx, folder, o)
	})
}

// opener opens a file or a folder.
type opener func(edgefile.Options) (*edgefile.File, error)

// openAndRead reads the graph, and then what the options ask about its nodes and links.
func (opts FileOptions) openAndRead(ctx context.Context, open opener) (*Graph, error) {
	properties, err := opts.Network.wantedProperties()
	if err != nil {
		return nil, inputpath.Elsewhere(err)
	}
	nodes := newNodeReader(opts.Nodes, nodetable.Wish{Wanted: properties})

	request := opts.forFile()
	request.Nodes = nodes.attributes
	request.Links, err = opts.Network.inquiry().linkColumns()
	if err != nil {
		return nil, inputpath.Elsewhere(err)
	}
	file, err := open(request)
	if err != nil {
		return nil, err
	}
	g, err := opts.read(ctx, file, nodes)
	if err != nil {
		return nil, err
	}

	facts := fileFacts{g: g, tables: nodes.tables, decimal: opts.Decimal}
	if err := nodes.setCaptions(ctx, facts); err != nil {
		return nil, inputpath.Elsewhere(err)
	}
	if err := facts.describe(ctx, opts.Network, request.Links); err != nil {
		return nil, inputpath.Elsewhere(err)
	}
	return g, nil
}

func (opts FileOptions) forFile() edgefile.Options {
	return edgefile.Options{
		Dialect:       edgefile.Dialect(opts.Dialect),
		Name:          opts.Name,
		Weight:        opts.Weight,
		Time:          opts.Time,
		NoWeight:      opts.Aggregate == aggregateSingle,
		Type:          opts.Window == windowByType,
		DefaultWeight: opts.DefaultWeight != "",
		Workers:       team.Workers(opts.Workers),
		MaxMemory:     opts.MaxMemory,
		Fits: func(nodes, edges int) error {
			return checkMemory(int64(nodes), int64(edges), opts.MaxMemory)
		},
	}
}

// read builds the graph of an open file.
func (opts FileOptions) read(ctx context.Context, file *edgefile.File, nodes *nodeReader) (*Graph, error) {
	// Under "single" no column of weights is looked for, so its absence is no error.
	weighted := file.Weighted || opts.Aggregate == aggregateSingle
	rules, err := opts.forSource(weighted, file.Timed)
	if err != nil {
		return nil, err
	}
	rules.workers = team.Workers(opts.Workers)
	rules.keepLinks(opts.Rules, opts.Network)

	parts, types, err := rules.decodeFile(file, opts.MaxMemory)
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(parts, rows.hasEdges) {
		return nil, fault.Inputf("the file has no edge between two different nodes%s%s",
			opts.inPeriod(), file.Skipped())
	}
	if err := nodes.join(ctx, file, opts); err != nil {
		return nil, err
	}

	// The file numbers its nodes as they come, and the graph numbers them in the order of their
	// names. One worker has other things to do while the rest sort the names.
	var all rows
	var lookalikes []string
	var order []sortKey
	joinAndCheck := func() {
		all = joinRows(parts)
		lookalikes = edgefile.Lookalikes(file.Names)
	}
	sortNames := func() {
		order = orderNodes(max(1, rules.workers-1), file.Names)
	}
	together(workersFor(rules.workers, len(file.Names)), joinAndCheck, sortNames)
	renumber(rules.workers, all.edges, order)
	nodes.renumber(order)

	g, err := rules.assemble(inOrder(file.Names, order), types, all)
	if err != nil {
		return nil, err
	}
	g.Captions = inOrder(file.Captions, order)
	g.Notes = slices.Concat(file.Notes, lookalikes, g.Notes)
	g.Choices = file.Choices
	g.layout = file.Layout
	if rules.directed && file.Undirected {
		g.Arcs = bothWays(g.Sum)
		g.Choices = append(g.Choices, "the file's edges have no direction, so each leads both ways")
	}
	return g, nil
}

// renumber replaces each end of the edges by its position in the order.
func renumber(workers int, edges []graph.Edge, order []sortKey) {
	position := make([]graph.Node, len(order))
	for i, key := range order {
		position[key.node] = graph.Node(i)
	}
	inShares(workers, len(edges), func(from, to int) {
		for i := from; i < to; i++ {
			e := &edges[i]
			e.U = position[e.U]
			e.V = position[e.V]
		}
	})
}
