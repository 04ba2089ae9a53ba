package edgefile

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding/htmlindex"

	"ghsync/internal/suggest"
)

// graphML names nodes by their ids, and takes weights and times from the edge keys of
// the usual names.
type graphML struct {
	*File
	decoder *xml.Decoder
	input   *counter
	limit   int64 // of input, for the token or element being read
	keys    [roles]graphMLKey
	values
}

type graphMLKey struct {
	ID      string `xml:"id,attr"`
	For     string `xml:"for,attr"`
	Name    string `xml:"attr.name,attr"`
	Default string `xml:"default"`
}

type graphMLEdge struct {
	Source string `xml:"source,attr"`
	Target string `xml:"target,attr"`
	Data   []struct {
		Key   string `xml:"key,attr"`
		Value string `xml:",chardata"`
	} `xml:"data"`
}

func (f *File) openGraphML(in *text) error {
	g := &graphML{File: f, input: &counter{Reader: in.reader}, values: newValues(f, ',')}
	g.decimal = "point"
	g.input.check = func() error {
		if g.input.count > g.limit {
			return fmt.Errorf("an element is longer than %d MiB", longestList>>20)
		}
		return nil
	}
	g.decoder = xml.NewDecoder(g.input)
	g.decoder.CharsetReader = func(name string, r io.Reader) (io.Reader, error) {
		code, err := htmlindex.Get(name)
		if err != nil || in.decoded {
			return r, err
		}
		return code.NewDecoder().Reader(r), nil
	}
	var keys []graphMLKey
	for {
		start, err := g.nextElement()
		if err == nil && start.Name.Local == "key" {
			keys = append(keys, graphMLKey{})
			err = g.decoder.DecodeElement(&keys[len(keys)-1], &start)
		}
		if err != nil {
			return fmt.Errorf("the file is not GraphML with a graph in it: %w", err)
		}
		if start.Name.Local == "graph" {
			return g.chooseKeys(keys)
		}
	}
}

func (g *graphML) nextElement() (xml.StartElement, error) {
	for {
		g.limit = g.input.count + longestList
		token, err := g.decoder.Token()
		if start, ok := token.(xml.StartElement); ok || err != nil {
			return start, err
		}
	}
}

func (g *graphML) chooseKeys(keys []graphMLKey) error {
	names := make([]string, len(keys))
	for i, key := range keys {
		if key.For == "edge" || key.For == "all" || key.For == "" {
			names[i] = cmp.Or(key.Name, key.ID)
		}
	}
	for r, flagged := range map[role]string{weight: g.opts.Weight, time: g.opts.Time} {
		if flagged != "" && !g.opts.Lenient && find(names, flagged) == absent {
			return fmt.Errorf("the edges have no key %q%s", flagged, suggest.Nearest(flagged, names))
		}
		if i := find(names, append([]string{flagged}, usualNames[r]...)...); i != absent {
			g.keys[r] = keys[i]
		}
	}
	g.Weighted, g.Timed, g.File.rows = g.keys[weight].ID != "", g.keys[time].ID != "", g.rows
	return nil
}

func (g *graphML) rows(yield func(Row) error) error {
	for {
		start, err := g.nextElement()
		if errors.Is(err, io.EOF) {
			return g.finish(yield)
		}
		number, _ := g.decoder.InputPos()
		if err == nil {
			err = g.element(number, start, yield)
		}
		if err != nil {
			return err
		}
	}
}

func (g *graphML) element(number int, start xml.StartElement, yield func(Row) error) error {
	switch start.Name.Local {
	case "hyperedge":
		return fmt.Errorf("line %d has a hyperedge, which no cut tree can hold", number)
	case "data":
		return g.decoder.Skip()
	case "node":
		for _, attribute := range start.Attr {
			if attribute.Name.Local == "id" && attribute.Value != "" {
				return yield(Row{Line: number, Source: attribute.Value})
			}
		}
		return fmt.Errorf("line %d has a node without an id", number)
	case "edge":
		var e graphMLEdge
		if err := g.decoder.DecodeElement(&e, &start); err != nil {
			return err
		}
		if e.Source == "" || e.Target == "" {
			return fmt.Errorf("line %d has an edge without a source or a target", number)
		}
		return g.pass(Row{Line: number, Source: e.Source, Target: e.Target, Weight: e.value(g.keys[weight]), Time: e.value(g.keys[time])}, yield)
	}
	return nil
}

func (e graphMLEdge) value(key graphMLKey) string {
	for _, data := range e.Data {
		if data.Key == key.ID && key.ID != "" {
			return strings.TrimSpace(data.Value)
		}
	}
	return strings.TrimSpace(key.Default)
}
