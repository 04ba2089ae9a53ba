package format

import "io"

// Row is an edge or, if Target is empty, only a node.
type Row struct {
	// Line is the number of the line that the row comes from.
	Line           int
	Source, Target string
	// Weight is a decimal number with a point, unless it is empty or unreadable.
	Weight string
	// Time is an epoch number or ISO 8601, unless it is empty or unreadable.
	Time string
	Type string
	// Cells holds the values of the columns that [Options.Links] asks for. It is a pointer to keep
	// the usual row small.
	Cells *[]string
	// U and V are the numbers of Source and Target, which count from 0 as names appear.
	// A reader leaves them for edgefile to set.
	U, V int32
}

// Yield takes a row from a reader. The reader stops at an error, and returns it.
type Yield func(Row) error

// Rows calls yield for each row of a file.
type Rows func(yield Yield) error

// Edges is a reader's answer: the rows of a file, and what is known about them.
type Edges struct {
	// Rows is called once.
	Rows Rows
	// HeldBack, if set, yields the rows that can only be judged after all others are seen.
	HeldBack func(seen Seen, yield Yield) error

	// Weighted and Timed say which values the rows have.
	Weighted, Timed bool
	// WeightOrigin may say where the weights come from, as in `the column "capacity"`. It is for errors.
	WeightOrigin string
	// Expected is a generous guess at the number of rows, or 0.
	Expected int
	// Undirected says that the file declares each edge to lead both ways. Rows may still set it.
	Undirected bool
	Spaces     IDSpaces
	// CaptionOf, if set, returns the label that the file gives to the node of a name.
	CaptionOf func(name string) string

	// Layout, if set, says how a further row of a table would have to look.
	Layout *Layout
	// Workbook, if set, holds the bytes of a workbook, whose other sheets may describe the nodes.
	Workbook *io.SectionReader

	// WatchWords asks for a warning if a name or two are words while all others are numbers.
	WatchWords bool
	// WatchLists asks for a warning if a name looks like a list of names.
	WatchLists bool
}

// Seen is what the rows so far have shown.
type Seen interface {
	// Names lists the names of the nodes.
	Names() []string
	// Has reports whether a name is that of a node, in either id space.
	Has(name string) bool
	// Edges counts the rows that are edges.
	Edges() int
	// Balanced reports whether each edge came as often in one direction as in the other.
	Balanced() bool
}

// IDSpaces names the two kinds of node in a file such as "user,movie", in which user 1 and
// movie 1 are different nodes. The zero value says that sources and targets are of one kind.
type IDSpaces struct {
	Sources, Targets string
}

// AreTwo reports whether a source and a target of one name are different nodes.
func (s IDSpaces) AreTwo() bool {
	return s.Sources != ""
}

// Where the rows and the columns of a matrix are different things, these prefixes keep
// their names apart.
const (
	RowPrefix    = "row:"
	ColumnPrefix = "column:"
)
