// Package jsongraph reads JSON: records with a source and a target, as pandas, NetworkX, D3
// and Cytoscape write them, and the nodes, relationships and paths of APOC.
package jsongraph

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/tidwall/gjson"

	"ghsync/connector/internal/format"
	"ghsync/connector/internal/textfile"
)

// Format is records, one to a line or in an array, or an object with arrays of nodes and edges.
var Format = format.Format{
	Name:    "json",
	Takes:   format.EndColumns | format.Attributes | format.Lists | format.NodeNames,
	HasMark: jsonStart.MatchString,
	Endings: []string{".json", ".jsonl", ".ndjson"},
	Open:    open,
}

var jsonStart = regexp.MustCompile(`^(\[\s*)?\{\s*"(?:[^"\\\n]|\\.)*"\s*:` + // an object, perhaps in an array
	`|^\[\s*\[\s*("[^"\n]*"|-?\d+)\s*,` + // an array of pairs
	`|^\[\s*("[^"\n]*"|\d+)\s*,[^\]\n]*\]\s*(\n|$)`) // a pair in a line of its own

func open(req *format.Request, in *textfile.Reader) (*format.Edges, error) {
	r := newRecords(req)
	var err error
	if hasRecordPerLine(in.Head()) {
		err = in.Each(r.addLine)
	} else {
		err = newStream(req.Context, in, r).readAll()
	}
	if err != nil {
		return nil, err
	}
	if req.OnlyNodes {
		return &format.Edges{}, nil
	}
	return r.finish()
}

func hasRecordPerLine(head string) bool {
	first, _, isWholeLine := strings.Cut(head, "\n")
	return isWholeLine && strings.HasPrefix(first, "{") && gjson.Valid(first) && !holdsLists(gjson.Parse(first))
}

func (r *records) addLine(line textfile.Line) error {
	if strings.TrimSpace(line.Text) == "" {
		return nil
	}
	if !gjson.Valid(line.Text) {
		return fmt.Errorf("line %d is not a whole value of JSON: %.60q", line.Number, line.Text)
	}
	return r.add(line.Number, gjson.Parse(line.Text), noList)
}

// listKind says what the list holds in which a record stands.
type listKind int

const (
	noList listKind = iota
	nodeList
	edgeList
	// mixedList holds both nodes and edges, or is an object with a list of each.
	mixedList
)

// listOfKey returns the kind of list that has a key as its usual name.
func listOfKey(key string) listKind {
	switch strings.ToLower(key) {
	case "nodes", "vertices":
		return nodeList
	case "edges", "links", "rels", "relationships":
		return edgeList
	case "elements", "graph":
		return mixedList
	}
	return noList
}

func holdsLists(object gjson.Result) bool {
	for key, value := range object.ForEach {
		if listOfKey(key.Str) != noList && value.Type == gjson.JSON {
			return true
		}
	}
	return false
}
