package format

import (
	"cmp"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"ghsync/connector/internal/nodetable"
)

// Dialect says outright what is otherwise taken from the file. Each field takes the value
// of its flag, and may be zero. connector.Dialect has the same fields, and describes them.
type Dialect struct {
	Format        string
	Columns       string
	Encoding      string
	Decimal       string
	DateOrder     string
	Comments      string
	StartLine     int
	Mail          string
	Split         string
	MaxRecipients int
	IDSpaces      string
	NodeNames     string
	SkipMissing   bool
	Sheet         string
	NodeSheet     string
}

// UsualCommentMarks start a comment unless --comments names others.
const UsualCommentMarks = "#%"

// CommentMarks returns the characters that start a comment.
func (d *Dialect) CommentMarks() string {
	switch d.Comments {
	case "":
		return UsualCommentMarks
	case "none":
		return ""
	}
	return d.Comments
}

// Splits reports whether --split names a separator for the lists in cells.
func (d *Dialect) Splits() bool {
	return d.Split != "" && d.Split != "none"
}

// LeavesListsOpen reports whether no flag says if a cell such as "Bob; Cy" is one name or two.
func (d *Dialect) LeavesListsOpen() bool {
	return d.Split == "" && d.Mail != "off"
}

// ChooseSpaces gives sources and targets an id space each, if the user says so or else the
// file declares it. The spaces get the names that the file proposes, if those can serve.
func (d *Dialect) ChooseSpaces(declared bool, proposed IDSpaces) IDSpaces {
	areTwo := d.IDSpaces == "two" || d.IDSpaces == "" && declared
	if !areTwo {
		return IDSpaces{}
	}

	canServe := func(name string) bool { return name != "" && !strings.Contains(name, ":") }
	if canServe(proposed.Sources) && canServe(proposed.Targets) && proposed.Sources != proposed.Targets {
		return proposed
	}
	return IDSpaces{Sources: "source", Targets: "target"}
}

// Options say how to read a file, and which values are wanted.
type Options struct {
	Dialect
	// Name is the file's name, whose ending may tell its format.
	Name string
	// Weight and Time name columns to use instead of the usual ones.
	Weight, Time string
	// Lenient allows a file to lack the columns that Weight and Time name.
	Lenient bool
	// NoWeight leaves the weights unread.
	NoWeight bool
	// Type asks for the type of each edge.
	Type bool
	// DefaultWeight says that the user expects some weights to be missing.
	DefaultWeight bool
	// Workers above 1 let one goroutine parse rows while another visits them.
	Workers int
	// Fits, if set, may refuse the nodes and edges that a file declares, or that a reader holds.
	Fits func(nodes, edges int) error
	// MaxMemory, if positive, bounds the bytes to which a workbook, Parquet or DOT may unpack.
	MaxMemory uint64

	// Links, if set, asks for [Row.Cells].
	Links *LinkColumns
	// Nodes, if set, collects the properties of the nodes.
	Nodes *nodetable.Table
	// OnlyNodes says that the file is read only to fill Nodes. A table then has a row per node.
	OnlyNodes bool
}

var packedEnding = regexp.MustCompile(`(\.(gz|bz2|zst|xz))+$`)

// Ending returns the ending of the file's name under any compression: ".csv" for "Edges.CSV.gz".
func (o *Options) Ending() string {
	name := strings.ToLower(o.Name)
	return filepath.Ext(packedEnding.ReplaceAllString(name, ""))
}

// CheckChoice refuses the value of a flag unless it is empty, or one of the known ones.
func CheckChoice(flag, value string, known ...string) error {
	if value == "" || slices.Contains(known, value) {
		return nil
	}
	last := len(known) - 1
	return fmt.Errorf("%s %q is unknown: use %s or %s", flag, value, strings.Join(known[:last], ", "), known[last])
}

// CheckNotation refuses an unknown value of --decimal or of --date-order.
func CheckNotation(decimal, dateOrder string) error {
	return cmp.Or(
		CheckChoice("--decimal", decimal, "point", "comma"),
		CheckChoice("--date-order", dateOrder, "dmy", "mdy"),
	)
}
