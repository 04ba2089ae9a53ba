package edgefile

import (
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding/htmlindex"
)

const maxDepth = 10_000

// xmlReader walks the elements of a file, and bounds their size and depth.
type xmlReader struct {
	decoder *xml.Decoder
	input   *counter
	limit   int64 // of input, for the token or the text being read
	depth   int
}

type element struct {
	xml.StartElement
	line int
}

// attr returns the value of an attribute, or nothing.
func (e element) attr(name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func newXMLReader(in *text) *xmlReader {
	x := &xmlReader{input: &counter{Reader: in.reader}}
	x.input.check = func() error {
		if x.input.count > x.limit {
			return fmt.Errorf("an element is longer than %d MiB", longestList>>20)
		}
		return in.file.ctx.Err()
	}
	x.decoder = xml.NewDecoder(x.input)
	x.decoder.CharsetReader = func(name string, r io.Reader) (io.Reader, error) {
		if in.decoded {
			return r, nil
		}
		code, err := htmlindex.Get(name)
		if err != nil {
			return r, err
		}
		return code.NewDecoder().Reader(r), nil
	}
	return x
}

func (x *xmlReader) token() (xml.Token, error) {
	token, err := x.decoder.Token()
	switch token.(type) {
	case xml.StartElement:
		if x.depth++; x.depth > maxDepth {
			line, _ := x.decoder.InputPos()
			return nil, fmt.Errorf("line %d: the elements are nested more than %d deep", line, maxDepth)
		}
	case xml.EndElement:
		x.depth--
	}
	return token, err
}

// children calls visit for each child of the element that has just started, or for the root.
// It passes over whatever visit leaves unread.
func (x *xmlReader) children(visit func(element) error) error {
	for depth := x.depth; x.depth >= depth; {
		x.limit = x.input.count + longestList
		token, err := x.token()
		if start, is := token.(xml.StartElement); is && x.depth == depth+1 {
			line, _ := x.decoder.InputPos()
			err = visit(element{start, line})
		} else if isEnd(err) && depth == 0 {
			return nil
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// text returns that of the element which has just started, and apart from it that of the
// first element within whose name ends in Label, as yEd writes it.
func (x *xmlReader) text() (own, label string, err error) {
	var texts [2]strings.Builder
	x.limit = x.input.count + longestList
	for depth, labelDepth := x.depth, 0; x.depth >= depth && err == nil; {
		var token xml.Token
		token, err = x.token()
		switch token := token.(type) {
		case xml.StartElement:
			if strings.HasSuffix(token.Name.Local, "Label") && strings.TrimSpace(texts[1].String()) == "" {
				labelDepth = x.depth
			}
		case xml.EndElement:
			if x.depth < labelDepth {
				labelDepth = 0
			}
		case xml.CharData:
			switch x.depth {
			case depth:
				texts[0].Write(token)
			case labelDepth:
				texts[1].Write(token)
			}
		}
	}
	return strings.TrimSpace(texts[0].String()), strings.TrimSpace(texts[1].String()), err
}
