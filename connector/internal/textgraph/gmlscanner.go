package textgraph

import (
	"errors"
	"fmt"
	"html"
	"io"
	"strings"

	"ghsync/connector/internal/format"
	"ghsync/connector/internal/textfile"
)

// gmlScanner splits GML into pairs of a key and a value.
type gmlScanner struct {
	in   *textfile.Reader
	rest string // of the current line
	line int    // the number of the current line

	depth int // how many lists are open
}

// gmlPair is a key and its value. If the value is a list, its pairs come next.
type gmlPair struct {
	key, value string
	isList     bool
	line       int
}

// readList calls visit for each pair of the list that has just started, or of the file.
// It passes over the inner lists that visit leaves unread.
func (s *gmlScanner) readList(visit func(gmlPair) error) error {
	ownDepth := s.depth
	for s.depth >= ownDepth {
		key, err := s.token()
		if errors.Is(err, io.EOF) && s.depth == 0 {
			return nil
		}
		if err != nil {
			return s.explain(err)
		}
		if key == "]" && s.depth > 0 {
			s.depth--
			continue
		}

		isOwn := s.depth == ownDepth
		pair, err := s.readValue(key)
		if err == nil && isOwn {
			err = visit(pair)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// readValue completes the pair of a key.
func (s *gmlScanner) readValue(key string) (gmlPair, error) {
	line := s.line
	value, err := s.token()
	if err != nil {
		return gmlPair{}, s.explain(err)
	}
	if strings.ContainsAny(key[:1], `[]"`) || value == "]" {
		return gmlPair{}, fmt.Errorf("line %d: GML has a key and then its value, not %.40q and %.40q", line, key, value)
	}

	isList := value == "["
	if isList {
		s.depth++
	}
	if s.depth > format.MaxDepth {
		return gmlPair{}, fmt.Errorf("line %d: the lists are nested more than %d deep", s.line, format.MaxDepth)
	}
	return gmlPair{key: key, value: strings.TrimPrefix(value, `"`), isList: isList, line: line}, nil
}

func (s *gmlScanner) explain(err error) error {
	if errors.Is(err, io.EOF) {
		return fmt.Errorf("the file ends in line %d, before its lists do", s.line)
	}
	return err
}

func (s *gmlScanner) nextLine() error {
	line, err := s.in.Next()
	if err != nil {
		return err
	}
	s.rest = line.Text
	s.line = line.Number
	return nil
}

// token returns a word, a bracket, or a string with its opening quote. At the end it returns io.EOF.
func (s *gmlScanner) token() (string, error) {
	s.rest = strings.TrimSpace(s.rest)
	for s.rest == "" || s.rest[0] == '#' {
		if err := s.nextLine(); err != nil {
			return "", err
		}
		s.rest = strings.TrimSpace(s.rest)
	}
	if s.rest[0] == '"' {
		return s.quoted()
	}

	end := strings.IndexAny(s.rest, " \t[]\"")
	if end < 0 {
		end = len(s.rest)
	}
	end = max(1, end) // a bracket is a token by itself
	token := s.rest[:end]
	s.rest = s.rest[end:]
	return token, nil
}

// quoted reads a string, which may go on over several lines.
func (s *gmlScanner) quoted() (string, error) {
	start := s.line
	s.rest = s.rest[1:]

	var parts []string
	size := 0
	for size <= textfile.LongestLine {
		if end := closingQuote(s.rest); end >= 0 {
			parts = append(parts, s.rest[:end])
			s.rest = s.rest[end+1:]
			return `"` + html.UnescapeString(strings.Join(parts, "\n")), nil
		}
		parts = append(parts, s.rest)
		size += len(s.rest) + len("\n")

		err := s.nextLine()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return "", err
		}
	}
	return "", fmt.Errorf("line %d: a quote is not closed", start)
}

// closingQuote returns the position of the quote that ends a string, or -1. GML has no
// backslash escapes, but some writers use them. So a quote after a backslash ends the string
// only where a token may end.
func closingQuote(text string) int {
	for i := range len(text) {
		if text[i] != '"' {
			continue
		}
		afterBackslash := i > 0 && text[i-1] == '\\'
		mayEndToken := i+1 == len(text) || strings.IndexByte(" \t]", text[i+1]) >= 0
		if !afterBackslash || mayEndToken {
			return i
		}
	}
	return -1
}
