// Package format is the contract between package edgefile and the readers of the formats.
//
// A reader declares a [Format], which says how to recognise its files. To read a file,
// edgefile hands it a [Request] with the user's options. The reader answers with [Edges],
// which yield one [Row] after another.
//
// To add a format, declare its Format in a new file or package, and add it to the list
// in edgefile/detect.go.
package format

import (
	"fmt"

	"ghsync/connector/internal/textfile"
	"ghsync/connector/internal/unpack"
)

// Format describes one format of files.
type Format struct {
	// Name is the format's value of --input-format.
	Name string
	// Takes holds the flags that apply to the format, among those that do not apply to all.
	Takes Flags

	// A text is recognised by a mark in its first bytes, or else by the ending of its name,
	// or else by the shape of its first lines. A format may lack any of the three.
	HasMark  func(head string) bool
	Endings  []string
	HasShape func(textfile.Sample) bool
	// Open reads a text as far as it takes to know which values the rows have.
	Open func(*Request, *textfile.Reader) (*Edges, error)

	// A format that is not text sets these two in place of the four fields above.
	HasMagic   func(unpack.Content) bool
	OpenBinary func(*Request, unpack.Content) (*Edges, error)
}

// Flags is a set of the command's flags that only some formats take.
type Flags int

const (
	// EndColumns is --columns with a source and a target.
	EndColumns Flags = 1 << iota
	// Attributes is --columns without the ends, --time and --window type.
	Attributes
	// Lists is --mail, --split and --max-recipients.
	Lists
	// TwoIDSpaces is --id-spaces two.
	TwoIDSpaces
	// NodeNames is --node-names.
	NodeNames
	// StartLine is --start-line.
	StartLine
	// Sheets is --sheet and --node-sheet.
	Sheets
)

// Has reports whether a flag is in the set.
func (f Flags) Has(flag Flags) bool {
	return f&flag != 0
}

// CheckFlags refuses a flag that the format would have to ignore.
func (f *Format) CheckFlags(req *Request) error {
	needsTime := req.Time != "" && !req.Lenient
	needsAttributes := req.Columns != "" || req.Type || needsTime
	needsLists := req.Mail == "on" || req.Splits() || req.MaxRecipients > 0
	needsSheets := req.Sheet != "" || req.OnlyNodes && req.NodeSheet != ""

	var lacks string
	switch {
	case needsAttributes && !f.Takes.Has(Attributes):
		lacks = "columns for --columns, --time or --window type"
	case req.Spec.HasEnds() && !f.Takes.Has(EndColumns):
		lacks = "columns of sources and targets: --columns can only name the others, as in weight=NAME"
	case req.Mail == "replies" && f.Name != "mail":
		lacks = "headers of messages for --mail replies"
	case needsLists && !f.Takes.Has(Lists):
		lacks = "lists of recipients for --mail, --split or --max-recipients"
	case req.IDSpaces == "two" && !f.Takes.Has(TwoIDSpaces):
		lacks = "second id space for --id-spaces"
	case req.NodeNames != "" && !f.Takes.Has(NodeNames):
		lacks = "attributes of nodes for --node-names"
	case req.StartLine > 0 && !f.Takes.Has(StartLine):
		lacks = "lines to skip with --start-line"
	case needsSheets && !f.Takes.Has(Sheets):
		lacks = "sheets for --sheet or --node-sheet"
	default:
		return nil
	}
	return fmt.Errorf("the file is read as %s, which has no %s", f.Name, lacks)
}
