package format

// Layout says how the rows of a table in plain text look, so that more can be written.
type Layout struct {
	Delimiter byte
	// Header is nil if the table has none.
	Header []string
	// Blank holds the cells of a new row. Its ends go into the columns Source and Target.
	Blank          []string
	Source, Target int
}
