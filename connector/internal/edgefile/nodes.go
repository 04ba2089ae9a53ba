package edgefile

import (
	"context"
	"errors"
	"io"

	"ghsync/connector/internal/format"
)

// ReadNodes fills opts.Nodes from a file that has a row per node, or from a graph format.
func ReadNodes(ctx context.Context, r io.Reader, opts Options) (format.Report, error) {
	opts.OnlyNodes = true
	opts.NoWeight = true
	file, err := Open(ctx, r, opts)
	if err != nil {
		return format.Report{}, err
	}

	err = opts.Nodes.Finish()
	if err == nil && len(opts.Nodes.Names) == 0 {
		err = errors.New("the file lists no nodes: it needs a header, as in node,kind,load, and a row for each node")
	}
	return file.Report, blame(ctx, err)
}
