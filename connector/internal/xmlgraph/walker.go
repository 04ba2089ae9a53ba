// Package xmlgraph reads the graph formats that are XML: GraphML and GEXF.
package xmlgraph

import (
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding/htmlindex"

	"ghsync/connector/internal/format"
	"ghsync/connector/internal/textfile"
)

var errTooLong = fmt.Errorf("an element is longer than %d MiB", textfile.LongestList>>20)

// boundedInput counts the bytes that are read, and fails past a limit.
type boundedInput struct {
	ctx    context.Context
	source io.Reader
	count  int64
	limit  int64
}

func (b *boundedInput) Read(p []byte) (int, error) {
	if b.count > b.limit {
		return 0, errTooLong
	}
	if err := b.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := b.source.Read(p)
	b.count += int64(n)
	return n, err
}

// allowElement moves the limit on, to let one more element be read.
func (b *boundedInput) allowElement() {
	b.limit = b.count + textfile.LongestList
}

// element is a start tag and its line.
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

// walker walks the elements of a file, and bounds their size and depth.
type walker struct {
	decoder *xml.Decoder
	input   *boundedInput
	depth   int
}

func newWalker(ctx context.Context, in *textfile.Reader) *walker {
	input := &boundedInput{ctx: ctx, source: in.Bytes()}
	decoder := xml.NewDecoder(input)
	decoder.CharsetReader = func(name string, r io.Reader) (io.Reader, error) {
		if in.Converted() {
			return r, nil
		}
		code, err := htmlindex.Get(name)
		if err != nil {
			return r, err
		}
		return code.NewDecoder().Reader(r), nil
	}
	return &walker{decoder: decoder, input: input}
}

func (w *walker) line() int {
	line, _ := w.decoder.InputPos()
	return line
}

func (w *walker) token() (xml.Token, error) {
	token, err := w.decoder.Token()
	switch token.(type) {
	case xml.StartElement:
		w.depth++
		if w.depth > format.MaxDepth {
			return nil, fmt.Errorf("line %d: the elements are nested more than %d deep", w.line(), format.MaxDepth)
		}
	case xml.EndElement:
		w.depth--
	}
	return token, err
}

// children calls visit for each child of the element that has just started, or for the root.
// It passes over whatever visit leaves unread.
func (w *walker) children(visit func(element) error) error {
	parentDepth := w.depth
	for w.depth >= parentDepth {
		w.input.allowElement()
		token, err := w.token()
		if errors.Is(err, io.EOF) && parentDepth == 0 {
			return nil
		}
		if err != nil {
			return err
		}

		start, isStart := token.(xml.StartElement)
		if !isStart || w.depth != parentDepth+1 {
			continue
		}
		if err := visit(element{StartElement: start, line: w.line()}); err != nil {
			return err
		}
	}
	return nil
}

// text returns the text of the element that has just started. The label is the text of the
// first element within whose name ends in Label, as yEd writes it.
func (w *walker) text() (own, label string, err error) {
	var ownText, labelText strings.Builder
	ownDepth := w.depth
	labelDepth := 0 // while inside a label

	w.input.allowElement()
	for w.depth >= ownDepth {
		token, err := w.token()
		if err != nil {
			return "", "", err
		}
		switch token := token.(type) {
		case xml.StartElement:
			if strings.HasSuffix(token.Name.Local, "Label") && strings.TrimSpace(labelText.String()) == "" {
				labelDepth = w.depth
			}
		case xml.EndElement:
			if w.depth < labelDepth {
				labelDepth = 0
			}
		case xml.CharData:
			switch w.depth {
			case ownDepth:
				ownText.Write(token)
			case labelDepth:
				labelText.Write(token)
			}
		}
	}
	return strings.TrimSpace(ownText.String()), strings.TrimSpace(labelText.String()), nil
}
