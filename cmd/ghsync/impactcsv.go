package main

import (
	"encoding/csv"
	"io"
	"slices"
	"strconv"

	"ghsync/cmd/ghsync/internal/question"
	"ghsync/internal/caption"
	"ghsync/internal/spreadsheet"
)

// lostTable writes a row for each lost node. Each row may start with cells that tell its scenario.
type lostTable struct {
	csv *csv.Writer
	// captions is nil if the graph has none. The column of captions is then left out.
	captions *caption.Table
}

func newLostTable(w io.Writer, captions *caption.Table, firstColumns ...string) lostTable {
	table := lostTable{csv: csv.NewWriter(w)}
	header := slices.Concat(firstColumns, []string{"node", "load"})
	if captions.All() != nil {
		table.captions = captions
		header = append(header, "caption")
	}
	_ = table.csv.Write(header) // the writer keeps its first error for finish
	return table
}

func (t lostTable) add(s question.Scenario, firstCells ...string) {
	for i, name := range s.Lost {
		row := slices.Concat(firstCells, []string{spreadsheet.Escape(name), s.LoadOf(i).String()})
		if t.captions != nil {
			row = append(row, spreadsheet.Escape(t.captions.Show(name)))
		}
		_ = t.csv.Write(row)
	}
}

func (t lostTable) finish() error {
	t.csv.Flush()
	return t.csv.Error()
}

// writeLost writes the nodes that one failure cuts off.
func writeLost(w io.Writer, s question.Scenario, captions *caption.Table) error {
	table := newLostTable(w, captions)
	table.add(s)
	return table.finish()
}

// writeLostByScenario writes the nodes that each scenario cuts off, with its rank and what fails in it.
func writeLostByScenario(w io.Writer, scenarios []question.Scenario, captions *caption.Table) error {
	table := newLostTable(w, captions, "scenario", "failure")
	p := printer{captions: captions}
	for i, s := range scenarios {
		failure := p.failure(s)
		if s.Value != nil {
			failure = *s.Value
		}
		table.add(s, strconv.Itoa(i+1), spreadsheet.Escape(failure))
	}
	return table.finish()
}
