package jsongraph

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/tidwall/gjson"

	"ghsync/connector/internal/document"
	"ghsync/connector/internal/format"
	"ghsync/connector/internal/literal"
	"ghsync/connector/internal/mail"
	"ghsync/connector/internal/nametable"
	"ghsync/connector/internal/role"
	"ghsync/connector/internal/tally"
)

// maxArrayEdge is the length of the longest array that is an edge: two names and a weight.
const maxArrayEdge = 3

// endRoles are the roles of the keys that name nodes.
var endRoles = []role.Role{role.Source, role.Target, role.CC, role.BCC}

// records finds the nodes and edges in one record after another.
type records struct {
	req *format.Request
	doc *document.Document

	// keys are those of the latest record, and positions says which of them have the endRoles.
	keys      []string
	positions role.Positions

	// listed holds the ids of a list of nodes in their order. Edges may refer to them by position.
	listed []string
	// relationships holds the ids of APOC's relationships, which the rows of a query may repeat.
	relationships nametable.Table

	sawEdge      bool
	mayHaveLists bool             // the edges are rows of a table, and stand in no list of a graph
	recipients   *mail.Recipients // nil unless the first edge showed that the records are mail
	incomplete   tally.Lines
}

func newRecords(req *format.Request) *records {
	doc := document.New(req)
	doc.ListsNodes = true
	return &records{req: req, doc: doc, positions: role.NoPositions()}
}

// add takes a record, and the kind of list in which it stands.
func (r *records) add(line int, record gjson.Result, list listKind) error {
	switch {
	case r.req.OnlyNodes:
		return r.addNodeRecord(line, record, list)
	case record.IsObject():
		return r.addObject(line, record, list)
	case list == nodeList:
		return r.list(scalar(record))
	}
	return r.addArray(line, record)
}

// addArray takes an edge such as ["a", "b", 2] or ["a", "b", {"weight": 2}].
func (r *records) addArray(line int, record gjson.Result) error {
	items := record.Array()
	if !record.IsArray() || len(items) < 2 || len(items) > maxArrayEdge {
		return fmt.Errorf("line %d has %.40q, where an edge is an object, "+
			"or an array of two names and perhaps a weight", line, record.Raw)
	}
	err := r.doc.AddEdge(line, scalar(items[0]), scalar(items[1]))
	if err != nil || len(items) == 2 {
		return err
	}

	if items[2].IsObject() {
		r.setAll(fieldsOf(items[2]))
	} else {
		r.doc.Set("weight", scalar(items[2]))
	}
	return nil
}

func (r *records) addObject(line int, record gjson.Result, list listKind) error {
	f := fieldsOf(record)
	for _, name := range r.req.Spec.Names {
		f.addPath(name)
	}
	r.findEnds(f.keys)
	source := f.at(r.positions[role.Source])
	target := f.at(r.positions[role.Target])

	switch {
	case r.isAPOC(f):
		_, err := r.addEntities(line, record, 0)
		return err
	case list == nodeList || list == mixedList && !r.positions.Has(role.Source):
		return r.addListedNode(line, f)
	case list == noList && isColumn(source) && isColumn(target):
		return r.addColumns(line, f)
	case r.isEdge():
		return r.addEdges(line, f, list)
	}

	found, err := r.addEntities(line, record, 0)
	if found || err != nil {
		return err
	}
	return refuseRecord(line, f)
}

func (r *records) findEnds(keys []string) {
	if slices.Equal(keys, r.keys) {
		return
	}
	r.keys = keys
	for _, end := range endRoles {
		r.positions[end], _ = r.req.Pick(keys, end) // a record that lacks a key is refused later
	}
}

// isEdge reports whether the latest keys are those of an edge. Among edges, one end is enough.
func (r *records) isEdge() bool {
	hasSource := r.positions.Has(role.Source)
	hasTarget := r.positions.Has(role.Target)
	if r.sawEdge {
		return hasSource || hasTarget
	}
	return hasSource && (hasTarget || r.positions.Has(role.CC))
}

// isColumn reports whether a value holds one cell of many rows, as an array or by their indexes.
func isColumn(value gjson.Result) bool {
	if !value.IsObject() {
		return value.IsArray() && value.Get("1").Exists()
	}
	for key := range value.ForEach {
		if !literal.AllDigits(key.Str) {
			return false
		}
	}
	return true
}

// addColumns reads a table that is an object of columns, as pandas writes it by default.
func (r *records) addColumns(line int, table fields) error {
	columns := make([][]gjson.Result, len(table.keys))
	for i, column := range table.values {
		for _, cell := range column.ForEach {
			columns[i] = append(columns[i], cell)
		}
		if len(columns[i]) != len(columns[0]) {
			return fmt.Errorf("line %d has columns of JSON, but %.40q and %.40q differ in length",
				line, table.keys[0], table.keys[i])
		}
	}

	record := fields{keys: table.keys, values: make([]gjson.Result, len(columns))}
	for row := range columns[0] {
		for i, column := range columns {
			record.values[i] = column[row]
		}
		if err := r.addEdges(line, record, noList); err != nil {
			return err
		}
	}
	return nil
}

// addListedNode takes a node from a list of them. Without an id, its name or its position serves as one.
func (r *records) addListedNode(line int, f fields) error {
	position := strconv.Itoa(len(r.listed))
	id := cmp.Or(scalar(f.get("id")), scalar(f.get("key")), scalar(f.get("name")), position)
	v, err := r.doc.AddNode(line, id)
	if err != nil {
		return err
	}
	for i, key := range f.keys {
		r.doc.Describe(v, key, scalar(f.values[i]))
	}
	return r.list(r.doc.ID(v))
}

func (r *records) list(id string) error {
	r.listed = append(r.listed, id)
	return r.req.CheckSize(len(r.listed), 0)
}

// setAll gives the latest edge each field that is a scalar, except those at some positions.
func (r *records) setAll(f fields, except ...int) {
	for i, key := range f.keys {
		if !slices.Contains(except, i) && f.values[i].Type != gjson.JSON {
			r.doc.Set(key, scalar(f.values[i]))
		}
	}
}

func (r *records) finish() (*format.Edges, error) {
	if r.recipients != nil {
		r.recipients.Report()
	}
	if r.incomplete.Count > 0 {
		r.req.Notef("skipped %s without a source or a target, the first in line %d",
			r.incomplete.Phrase("record"), r.incomplete.First)
	}

	for _, id := range r.listed {
		if id == "" {
			return nil, errors.New("the list of nodes has one without an id")
		}
		if _, err := r.doc.AddNode(0, id); err != nil {
			return nil, err
		}
	}
	if r.doc.EdgeCount() == 0 && len(r.listed) > 0 {
		return nil, errors.New("the JSON has a list of nodes, but none named edges or links: " +
			"write it as NetworkX does with node_link_data")
	}
	r.doc.ResolvePositions(r.listed)

	edges, err := r.doc.Finish()
	if err != nil {
		return nil, err
	}
	edges.WatchLists = r.mayHaveLists && r.req.LeavesListsOpen()
	return edges, nil
}
