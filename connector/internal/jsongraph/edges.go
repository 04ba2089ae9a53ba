package jsongraph

import (
	"fmt"
	"slices"
	"strings"

	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/mail"
	"ghsync/connector/internal/role"
)

// addEdges takes a record with a source and a target. If an end lists several names, the
// record gives an edge for each.
func (r *records) addEdges(line int, f fields, list listKind) error {
	sources := r.namesOf(f, role.Source, list)
	targets := r.namesOf(f, role.Target, list)
	firstSource := delimited.CellAt(sources, 0)
	firstTarget := delimited.CellAt(targets, 0)

	if list == noList && !r.sawEdge {
		recipients, err := mail.FindRecipients(r.req, []string{firstSource}, []string{firstTarget})
		if err != nil {
			return err
		}
		r.recipients = recipients
		r.mayHaveLists = true
	}
	r.sawEdge = true

	switch {
	case slices.ContainsFunc(sources, isObjectText) || slices.ContainsFunc(targets, isObjectText):
		return fmt.Errorf("line %d has an end that is an object without an id or a name: "+
			"say what names it, as in --columns %s",
			line, format.ShellWord(r.pathInto(f, role.Source)+","+r.pathInto(f, role.Target)))
	case r.recipients != nil:
		return r.addMessage(line, f, sources, targets)
	case firstSource != "" && firstTarget != "":
		return r.addPairs(line, f, sources, targets)
	case r.req.SkipMissing:
		r.incomplete.Add(line)
		return nil
	}
	return fmt.Errorf("line %d lacks a source or a target; to leave such records out, give --skip-missing", line)
}

// namesOf returns the names at one end. In a graph's list of edges, each end is one name.
func (r *records) namesOf(f fields, end role.Role, list listKind) []string {
	value := f.at(r.positions[end])
	if list != noList {
		return []string{idOf(value)}
	}
	return namesIn(value)
}

// pathInto proposes an item of --columns that leads to the first key inside an end.
func (r *records) pathInto(f fields, end role.Role) string {
	position := r.positions[end]
	outer := delimited.CellAt(f.keys, position)
	inner := delimited.CellAt(fieldsOf(f.at(position)).keys, 0)
	return strings.TrimSuffix(fmt.Sprintf("%s=%s.%s", end, outer, inner), ".")
}

func (r *records) addMessage(line int, f fields, sources, targets []string) error {
	row := format.Row{Line: line, Source: r.recipients.Join(sources), Target: r.recipients.Join(targets)}
	cc := r.recipients.Join(r.namesOf(f, role.CC, noList))
	bcc := r.recipients.Join(r.namesOf(f, role.BCC, noList))
	return r.recipients.Expand(row, cc, bcc, func(link format.Row) error {
		return r.addEdge(line, f, link.Source, link.Target)
	})
}

func (r *records) addPairs(line int, f fields, sources, targets []string) error {
	if len(sources)*len(targets) > mail.MaxLinks {
		return fmt.Errorf("line %d lists %d sources and %d targets, and the limit is %d links",
			line, len(sources), len(targets), mail.MaxLinks)
	}
	for _, source := range sources {
		for _, target := range targets {
			if err := r.addEdge(line, f, source, target); err != nil {
				return err
			}
		}
	}
	return nil
}

// addEdge adds one edge, with the other fields of its record as attributes.
func (r *records) addEdge(line int, f fields, source, target string) error {
	if err := r.doc.AddEdge(line, source, target); err != nil {
		return err
	}
	r.setAll(f, r.positions[:]...)
	return nil
}
