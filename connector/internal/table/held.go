package table

import (
	"fmt"

	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/textfile"
)

// heldRow is a first row of which only the whole file can show whether it is an edge.
type heldRow struct {
	row   delimited.Record
	judge judge
}

// judge decides on a held row once all other rows are seen.
type judge func(seen format.Seen) (isEdge bool, err error)

// hold keeps the first row back, so that the reader starts below it.
func (s *survey) hold(first delimited.Record, judge judge) {
	s.start = first.Number + 1
	s.held = &heldRow{row: first, judge: judge}
}

// recurs reports whether another row has a name of the held one.
func (s *survey) recurs(held delimited.Record, seen format.Seen) bool {
	source, target := s.ends(held)
	return seen.Has(source) || seen.Has(target)
}

// holdUnlessItRecurs reads a row if one of its names recurs, and else refuses the file.
// The alternative is what the row could be if it is no edge.
func (s *survey) holdUnlessItRecurs(first delimited.Record, alternative string) {
	s.hold(first, func(seen format.Seen) (bool, error) {
		if s.recurs(first, seen) {
			return true, nil
		}
		return false, unclearLine(first.Line, alternative+" or an edge, since its names never recur")
	})
}

func unclearLine(line textfile.Line, alternatives string) error {
	return fmt.Errorf("line %d, %.60q, could be %s: give --start-line %d to skip it, or --start-line %[1]d to read it",
		line.Number, line.Text, alternatives, line.Number+1)
}
