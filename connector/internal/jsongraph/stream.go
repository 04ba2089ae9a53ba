package jsongraph

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/tidwall/gjson"

	"ghsync/connector/internal/textfile"
	"ghsync/connector/internal/unpack"
)

var errTooLong = fmt.Errorf("a value is longer than %d MiB", textfile.LongestList>>20)

// input feeds a decoder. It counts the lines, and fails past a limit.
type input struct {
	ctx    context.Context
	source *bufio.Reader
	offset int64
	limit  int64

	// line is the line that the decoder has come to, and lineEnds has the offsets of those ahead.
	line     int
	lineEnds []int64
}

func (in *input) Read(p []byte) (int, error) {
	if in.offset > in.limit {
		return 0, errTooLong
	}
	// The decoder asks for more only when it has used all.
	in.line += len(in.lineEnds)
	in.lineEnds = in.lineEnds[:0]

	n, err := in.source.Read(p[:min(len(p), unpack.BufferSize)])
	for i, c := range p[:n] {
		if c == '\n' {
			in.lineEnds = append(in.lineEnds, in.offset+int64(i))
		}
	}
	in.offset += int64(n)
	return n, cmp.Or(in.ctx.Err(), err)
}

// allowValue moves the limit on, to let one more value be read.
func (in *input) allowValue() {
	in.limit = in.offset + textfile.LongestList
}

// stream reads values that need not keep to lines. It holds one record at a time.
type stream struct {
	input   *input
	decoder *json.Decoder
	records *records
}

func newStream(ctx context.Context, text *textfile.Reader, r *records) *stream {
	in := &input{ctx: ctx, source: text.Bytes(), line: 1}
	return &stream{input: in, decoder: json.NewDecoder(in), records: r}
}

// line returns the line that the decoder has come to.
func (s *stream) line() int {
	in := s.input
	for len(in.lineEnds) > 0 && in.lineEnds[0] < s.decoder.InputOffset() {
		in.line++
		in.lineEnds = in.lineEnds[1:]
	}
	return in.line
}

// more reports whether the current array, object or file has another value.
func (s *stream) more() bool {
	s.input.allowValue()
	return s.decoder.More()
}

func (s *stream) token() (json.Token, error) {
	s.input.allowValue()
	token, err := s.decoder.Token()
	if err != nil {
		return nil, s.explain(err)
	}
	return token, nil
}

func (s *stream) explain(err error) error {
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	return fmt.Errorf("the JSON cannot be read past line %d: %w", s.line(), err)
}

// value returns the next value whole, and the line in which it starts.
func (s *stream) value() (value gjson.Result, line int, err error) {
	var raw json.RawMessage
	s.input.allowValue()
	if err := s.decoder.Decode(&raw); err != nil {
		return value, 0, s.explain(err)
	}

	text := string(raw)
	line = s.line() - strings.Count(text, "\n")
	if !utf8.ValidString(text) {
		return value, 0, fmt.Errorf("line %d is in an unknown encoding: name it, as in --encoding windows-1252", line)
	}
	return gjson.Parse(text), line, nil
}

// peek returns the first byte of the next value, or 0 if none is near.
func (s *stream) peek() byte {
	const reach = 1000
	if !s.more() {
		return 0
	}
	rest := io.MultiReader(s.decoder.Buffered(), strings.NewReader(unpack.Peek(s.input.source, reach)))
	var next [1]byte
	for {
		if _, err := io.ReadFull(rest, next[:]); err != nil {
			return 0
		}
		if strings.IndexByte(" \t\r\n:,", next[0]) < 0 {
			return next[0]
		}
	}
}

func (s *stream) readAll() error {
	for s.more() {
		if err := s.readContainer(noList, 0); err != nil {
			return err
		}
	}
	_, err := s.decoder.Token()
	if errors.Is(err, io.EOF) {
		return nil
	}
	return s.explain(cmp.Or(err, errors.New("a bracket closes nothing")))
}

// readContainer reads an array of records, or an object that is a record or holds lists of them.
func (s *stream) readContainer(list listKind, depth int) error {
	opening, err := s.token()
	if err != nil {
		return err
	}
	switch opening {
	case json.Delim('['):
		err = s.readArray(list, depth)
	case json.Delim('{'):
		err = s.readObject(depth)
	default:
		return fmt.Errorf("line %d has a value that is neither an object nor an array", s.line())
	}
	if err != nil {
		return err
	}
	_, err = s.token() // the closing bracket
	return err
}

func (s *stream) readArray(list listKind, depth int) error {
	var scalars []string // of an array such as [1, 2], which is itself a record
	for s.more() {
		value, line, err := s.value()
		if err != nil {
			return err
		}
		if depth == 0 && value.Type != gjson.JSON && len(scalars) <= maxArrayEdge {
			scalars = append(scalars, value.Raw)
			continue
		}
		if err := s.records.add(line, value, list); err != nil {
			return err
		}
	}

	if scalars == nil {
		return nil
	}
	record := gjson.Parse("[" + strings.Join(scalars, ",") + "]")
	return s.records.add(s.line(), record, list)
}

// readObject reads the lists in an object. An outermost object without any list is a record.
func (s *stream) readObject(depth int) error {
	start := s.line()
	var record objectText
	hasLists := false

	for s.more() {
		token, err := s.token()
		if err != nil {
			return err
		}
		key, _ := token.(string) // the decoder lets no other key pass

		if list := s.listAhead(key, depth); list != noList {
			hasLists = true
			err = s.readContainer(list, depth+1)
		} else {
			err = s.readField(&record, key, depth)
		}
		if err != nil {
			return err
		}
	}

	if hasLists || depth > 0 {
		return nil
	}
	if record.size > textfile.LongestList {
		return fmt.Errorf("line %d: %w", start, errTooLong)
	}
	return s.records.add(start, gjson.Parse("{"+strings.Join(record.fields, ",")+"}"), noList)
}

// listAhead returns the kind of list that the value of a key is.
func (s *stream) listAhead(key string, depth int) listKind {
	const deepestList = 1 // as in {"elements": {"nodes": [...]}}
	list := listOfKey(key)
	if list == noList || depth > deepestList {
		return noList
	}
	next := s.peek()
	if next == '[' || next == '{' && list == mixedList {
		return list
	}
	return noList
}

// objectText collects the fields of an object that may turn out to be a record.
type objectText struct {
	fields []string
	size   int
}

func (s *stream) readField(record *objectText, key string, depth int) error {
	value, _, err := s.value()
	if err != nil {
		return err
	}
	record.size += len(value.Raw)

	switch {
	case key == "directed" && depth == 0:
		s.records.doc.Undirected = value.Type == gjson.False
	case record.size <= textfile.LongestList:
		quoted, _ := json.Marshal(key) // any string can be marshalled
		record.fields = append(record.fields, string(quoted)+":"+value.Raw)
	}
	return nil
}
