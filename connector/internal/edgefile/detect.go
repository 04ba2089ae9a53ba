package edgefile

import (
	"fmt"
	"slices"

	"ghsync/connector/internal/adjacency"
	"ghsync/connector/internal/dot"
	"ghsync/connector/internal/foreign"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/jsongraph"
	"ghsync/connector/internal/mail"
	"ghsync/connector/internal/numbered"
	"ghsync/connector/internal/parquetfile"
	"ghsync/connector/internal/table"
	"ghsync/connector/internal/textfile"
	"ghsync/connector/internal/textgraph"
	"ghsync/connector/internal/unpack"
	"ghsync/connector/internal/workbook"
	"ghsync/connector/internal/xmlgraph"
)

// formats are in the order in which they are tried. A text that no other claims is a table.
var formats = []*format.Format{
	&table.Format,
	&mail.Format,
	&xmlgraph.GEXF,
	&xmlgraph.GraphML,
	&jsongraph.Format,
	&textgraph.GML,
	&textgraph.Pajek,
	&textgraph.APOC,
	&textgraph.NetworkX,
	&textgraph.LGL,
	&numbered.DIMACS,
	&adjacency.Matrix,
	&numbered.METIS,
	&numbered.MatrixMarket,
	&adjacency.List,
	&dot.Format,
	&workbook.Format,
	&parquetfile.Format,
}

// Formats lists the values of --input-format.
func Formats() []string {
	names := make([]string, len(formats))
	for i, f := range formats {
		names[i] = f.Name
	}
	return names
}

// firstFormat returns the first format that passes a test, or nil.
func firstFormat(passes func(*format.Format) bool) *format.Format {
	if i := slices.IndexFunc(formats, passes); i >= 0 {
		return formats[i]
	}
	return nil
}

// openContent hands what was under the packing to the reader of its format.
func openContent(req *format.Request, content unpack.Content) (*format.Edges, error) {
	if content.Folder != nil {
		return mail.OpenFolder(req, content.Folder)
	}
	req.Name = content.Name
	req.GuessedLines = content.GuessLines()

	binary := firstFormat(func(f *format.Format) bool { return f.HasMagic != nil && f.HasMagic(content) })
	if binary != nil {
		if err := binary.CheckFlags(req); err != nil {
			return nil, err
		}
		return binary.OpenBinary(req, content)
	}
	if err := foreign.RefuseBinary(content); err != nil {
		return nil, err
	}
	return openText(req, content)
}

func openText(req *format.Request, content unpack.Content) (*format.Edges, error) {
	in, err := textfile.Open(req.Context, content.Stream, req.Encoding, req.Note)
	if err != nil {
		return nil, err
	}
	found, err := detect(req, in)
	if err != nil {
		return nil, err
	}
	if err := found.CheckFlags(req); err != nil {
		return nil, err
	}
	return found.Open(req, in)
}

// detect tells the format of a text. The surer signs are tested first.
func detect(req *format.Request, in *textfile.Reader) (*format.Format, error) {
	head := in.Head()
	named := firstFormat(func(f *format.Format) bool { return f.Name == req.Format })
	if named != nil && named.Open == nil {
		return nil, fmt.Errorf("the file does not start as %s does: leave out --input-format", named.Name)
	}
	if named != nil {
		return named, foreign.RefuseFailedDownload(head)
	}

	marked := firstFormat(func(f *format.Format) bool { return f.HasMark != nil && f.HasMark(head) })
	if marked != &mail.Format { // a message may quote anything
		if err := foreign.RefuseModel(head); err != nil {
			return nil, err
		}
	}
	if marked != nil {
		return marked, nil
	}
	if err := foreign.RefuseText(head); err != nil {
		return nil, err
	}
	if req.Spec.HasEnds() {
		return &table.Format, nil
	}

	ending := req.Ending()
	byEnding := firstFormat(func(f *format.Format) bool { return slices.Contains(f.Endings, ending) })
	if byEnding != nil {
		return byEnding, nil
	}
	return detectByShape(req, in)
}

func detectByShape(req *format.Request, in *textfile.Reader) (*format.Format, error) {
	if req.OnlyNodes { // The formats that only their shape tells have no properties of nodes.
		return &table.Format, nil
	}
	sample, err := in.Sample()
	if err != nil {
		return nil, err
	}
	sample = sample.From(req.StartLine)

	shaped := firstFormat(func(f *format.Format) bool {
		canStart := req.StartLine == 0 || f.Takes.Has(format.StartLine)
		return f.HasShape != nil && canStart && f.HasShape(sample)
	})
	if shaped != nil {
		return shaped, nil
	}
	return &table.Format, nil
}
