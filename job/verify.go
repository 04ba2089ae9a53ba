package job

import (
	"cmp"
	"context"
	"fmt"

	"ghsync/connector"
	"ghsync/internal/caption"
	"ghsync/internal/fault"
	"ghsync/solver/graph"
)

// VerifyOptions say which stored result to check, and against which graph.
// The zero value checks the default job against the graph that it last read.
type VerifyOptions struct {
	// Name is that of the job.
	Name string
	// Source chooses another graph than the job's own.
	Source Source
	// Folder, if set, holds the tree to check in place of the database's.
	Folder string
	// Solving tunes the fresh tree that the stored one is compared with.
	Solving Solving
}

// Verdict is the outcome of a verify.
type Verdict struct {
	OK        bool `json:"ok"`
	TreeEdges int  `json:"tree_edges"`
	// Differences counts all differences, and Details describes the first few.
	Differences int      `json:"differences"`
	Details     []string `json:"details"`
	// Notes tell of stored parts that the last sync left out, and that answer no queries now.
	Notes []string `json:"notes,omitempty"`
}

// Verify checks that a stored result is right for the graph as it is now. It writes nothing.
// A difference is no error: see [Verdict.OK].
//
// Any correct cut tree passes, not only the one that a sync would write. An independent checker
// weighs the cut of each stored edge. That no lighter cut exists is taken from a fresh tree,
// which comes from the same solver as a sync's. Everything that the job has stored must also
// match the checksums that the last sync left.
func (r Runner) Verify(ctx context.Context, opts VerifyOptions) (verdict *Verdict, err error) {
	if opts.Source.Input != "" && opts.Folder == "" {
		return nil, fault.Inputf("with --input, name the folder of the result with --output")
	}
	if err := opts.Solving.Validate(); err != nil {
		return nil, err
	}
	opts.Name = cmp.Or(opts.Name, DefaultName)
	if !opts.Source.choosesGraph() {
		opts.Source, err = r.Source(ctx, opts.Name)
		if err != nil {
			return nil, err
		}
	}
	if opts.Folder != "" {
		return r.verifyFolder(ctx, opts)
	}
	return r.verifyDatabase(ctx, opts)
}

// inspection collects the differences between a stored result and a graph.
type inspection struct {
	graph    *connector.Graph
	captions caption.Table
	verdict  Verdict
}

func inspect(g *connector.Graph) *inspection {
	in := &inspection{graph: g, verdict: Verdict{OK: true, Details: []string{}}}
	in.captions.Reset(g.Sum, g.Captions)
	return in
}

// name returns what people call a node.
func (in *inspection) name(v graph.Node) string { return in.captions.Show(in.graph.Sum.Name(v)) }

// differs notes one difference.
func (in *inspection) differs(format string, args ...any) {
	const mostDetails = 20
	in.verdict.OK = false
	in.verdict.Differences++
	if len(in.verdict.Details) < mostDetails {
		in.verdict.Details = append(in.verdict.Details, fmt.Sprintf(format, args...))
	}
}

// note tells of something that is no difference.
func (in *inspection) note(format string, args ...any) {
	in.verdict.Notes = append(in.verdict.Notes, fmt.Sprintf(format, args...))
}
