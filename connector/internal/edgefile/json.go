package edgefile

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/tidwall/gjson"
)

// jsonFormat is records, one to a line or in an array, or an object with arrays of nodes and edges.
var jsonFormat = format{
	name: "json", endings: []string{".json", ".jsonl", ".ndjson"}, takes: takesEnds | takesAttributes | takesLists | takesLabels, open: openJSON,
	marked: regexp.MustCompile(`^(\[\s*)?\{\s*"(?:[^"\\\n]|\\.)*"\s*:|^\[\s*\[\s*("[^"\n]*"|-?\d+)\s*,|^\[\s*("[^"\n]*"|\d+)\s*,[^\]\n]*\]\s*(\n|$)`).MatchString,
}

func openJSON(f *File, in *text) error {
	r := &jsonRecords{document: newDocument(f), columns: noColumns()}
	r.declares = true
	first, _, whole := strings.Cut(in.head(), "\n")
	var err error
	if whole && strings.HasPrefix(first, "{") && gjson.Valid(first) && !holdsLists(gjson.Parse(first)) {
		err = in.each(func(l line) error {
			if strings.TrimSpace(l.text) == "" {
				return nil
			} else if !gjson.Valid(l.text) {
				return fmt.Errorf("line %d is not a whole value of JSON: %.60q", l.number, l.text)
			}
			return r.add(l.number, gjson.Parse(l.text), "")
		})
	} else {
		err = newJSONStream(in, r).read()
	}
	if err != nil {
		return err
	}
	return r.finish()
}

// listOf returns node or edge for the key of such a list, and group for one that holds them.
func listOf(key string) string {
	switch strings.ToLower(key) {
	case "nodes", "vertices":
		return "node"
	case "edges", "links", "rels", "relationships":
		return "edge"
	case "elements", "graph":
		return "group"
	}
	return ""
}

func holdsLists(record gjson.Result) (holds bool) {
	record.ForEach(func(key, value gjson.Result) bool {
		holds = listOf(key.Str) != "" && value.Type == gjson.JSON
		return !holds
	})
	return holds
}

// jsonStream reads values that need not keep to lines, and holds one record at a time.
type jsonStream struct {
	records *jsonRecords
	decoder *json.Decoder
	in      *text
	// newlines has the offset of each line end that the decoder has not passed, and line counts those it has.
	newlines      []int64
	line          int
	offset, limit int64
}

func newJSONStream(in *text, records *jsonRecords) *jsonStream {
	s := &jsonStream{records: records, in: in, line: 1}
	s.decoder = json.NewDecoder(s)
	return s
}

func (s *jsonStream) Read(p []byte) (int, error) {
	if s.offset > s.limit {
		return 0, fmt.Errorf("a value is longer than %d MiB", longestList>>20)
	}
	n, err := s.in.reader.Read(p[:min(len(p), bufferSize)])
	s.line, s.newlines = s.line+len(s.newlines), s.newlines[:0] // it asks for more only when it has used all
	for i, c := range p[:n] {
		if c == '\n' {
			s.newlines = append(s.newlines, s.offset+int64(i))
		}
	}
	s.offset += int64(n)
	return n, cmp.Or(s.in.file.ctx.Err(), err)
}

// at returns the line that the decoder has come to, and allows it one more value.
func (s *jsonStream) at() int {
	for len(s.newlines) > 0 && s.newlines[0] < s.decoder.InputOffset() {
		s.line, s.newlines = s.line+1, s.newlines[1:]
	}
	s.limit = s.offset + longestList
	return s.line
}

func (s *jsonStream) token() (json.Token, error) {
	s.at()
	token, err := s.decoder.Token()
	return token, s.explain(err)
}

func (s *jsonStream) explain(err error) error {
	if isEnd(err) {
		err = io.ErrUnexpectedEOF
	}
	if err != nil {
		return fmt.Errorf("the JSON cannot be read past line %d: %w", s.at(), err)
	}
	return nil
}

// value returns the next one whole, and the line in which it starts.
func (s *jsonStream) value() (gjson.Result, int, error) {
	var raw json.RawMessage
	s.at()
	if err := s.decoder.Decode(&raw); err != nil {
		return gjson.Result{}, 0, s.explain(err)
	}
	text := string(raw)
	line := s.at() - strings.Count(text, "\n")
	if !utf8.ValidString(text) {
		return gjson.Result{}, 0, fmt.Errorf("line %d is in an unknown encoding: name it, as in --encoding windows-1252", line)
	}
	return gjson.Parse(text), line, nil
}

// ahead returns the first byte of the next value, or 0 at the end of a list or of the file.
func (s *jsonStream) ahead() byte {
	if s.at(); !s.decoder.More() {
		return 0
	}
	rest := io.MultiReader(s.decoder.Buffered(), strings.NewReader(peek(s.in.reader, sampleLines)))
	for c := make([]byte, 1); ; {
		if _, err := io.ReadFull(rest, c); err != nil {
			return ' '
		} else if !strings.ContainsRune(" \t\r\n:,", rune(c[0])) {
			return c[0]
		}
	}
}

func (s *jsonStream) read() error {
	for s.ahead() != 0 {
		if err := s.walk("", 0); err != nil {
			return err
		}
	}
	if _, err := s.decoder.Token(); !isEnd(err) {
		return s.explain(cmp.Or(err, errors.New("a bracket closes nothing")))
	}
	return nil
}

// walk reads an array of records, or an object that is a record or holds lists of them.
func (s *jsonStream) walk(list string, depth int) error {
	token, err := s.token()
	switch {
	case err != nil:
		return err
	case token == json.Delim('['):
		err = s.array(list, depth)
	case token == json.Delim('{'):
		err = s.object(depth)
	default:
		return fmt.Errorf("line %d has a value that is neither an object nor an array", s.at())
	}
	if err == nil {
		_, err = s.token()
	}
	return err
}

func (s *jsonStream) array(list string, depth int) error {
	var scalars []string // of a line such as [1, 2]
	for s.at(); s.decoder.More(); s.at() {
		record, line, err := s.value()
		if err == nil && depth == 0 && record.Type != gjson.JSON && len(scalars) <= 3 {
			scalars = append(scalars, record.Raw)
		} else if err == nil {
			err = s.records.add(line, record, list)
		}
		if err != nil {
			return err
		}
	}
	if scalars == nil {
		return nil
	}
	return s.records.add(s.at(), gjson.Parse("["+strings.Join(scalars, ",")+"]"), list)
}

func (s *jsonStream) object(depth int) error {
	var fields []string
	start, size, hasLists := s.at(), 0, false
	for ; s.decoder.More(); s.at() {
		token, err := s.token()
		if err != nil {
			return err
		}
		key, _ := token.(string)
		if next, list := s.ahead(), listOf(key); list != "" && depth < 2 && (next == '[' || next == '{' && list == "group") {
			hasLists, err = true, s.walk(list, depth+1)
		} else if value, _, failure := s.value(); failure != nil {
			err = failure
		} else if size += len(value.Raw); key == "directed" && depth == 0 {
			s.records.Undirected = value.Type == gjson.False
		} else if size <= longestList {
			quoted, _ := json.Marshal(key) // any string can be
			fields = append(fields, string(quoted)+":"+value.Raw)
		}
		if err != nil {
			return err
		}
	}
	switch {
	case hasLists || depth > 0:
		return nil
	case size > longestList:
		return fmt.Errorf("line %d: a value is longer than %d MiB", start, longestList>>20)
	}
	return s.records.add(start, gjson.Parse("{"+strings.Join(fields, ",")+"}"), "")
}
