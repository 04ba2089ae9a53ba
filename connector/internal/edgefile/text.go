package edgefile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

const (
	longestLine = 1 << 20
	longestList = 64 << 20 // a line that lists a node's neighbours, or an element of XML or JSON
	sampleLines = 1000
)

// text is a file as lines of UTF-8, which end at LF, CR or CRLF. It reads them in blocks,
// so whoever keeps a part of a line for long should copy it.
type text struct {
	file    *File
	reader  *bufio.Reader
	decoded bool // by its mark or by --encoding
	longest int

	block        string // whole lines that are still to come
	plain, hasCR bool   // of the block
	ahead        []line
	number       int
	utf8, legacy bool // which kinds of line beyond ASCII it has had
}

type line struct {
	number int
	text   string
}

// head returns the start of a text of which nothing has been read, without leading space.
func (t *text) head() string { return strings.TrimLeft(peek(t.reader, bufferSize), " \t\r\n") }

// fill reads the next block, or returns io.EOF.
func (t *text) fill() error {
	var start []byte // of a line that is longer than the buffer
	for len(start) <= t.longest+1 {
		data, err := t.reader.Peek(bufferSize)
		end := len(data)
		if err == nil { // a CR at the very end may be half of a CRLF
			end = bytes.LastIndexAny(bytes.TrimSuffix(data, []byte("\r")), "\r\n") + 1
		} else if !errors.Is(err, io.EOF) {
			if end = bytes.LastIndexAny(data, "\r\n") + 1; end == 0 {
				return fmt.Errorf("the file cannot be read past line %d: %w", t.number, err)
			}
		}
		if end == 0 && err == nil {
			start = append(start, data[:len(data)-1]...)
			_, _ = t.reader.Discard(len(data) - 1) // they are in the buffer
			continue
		}
		if data = data[:end]; start != nil {
			data = append(start, data...)
		}
		if len(data) == 0 {
			return io.EOF
		}
		t.block, t.plain, t.hasCR = string(data), t.isPlain(data), bytes.IndexByte(data, '\r') >= 0
		_, _ = t.reader.Discard(end)
		return t.file.ctx.Err()
	}
	return t.tooLong()
}

func (t *text) tooLong() error {
	return fmt.Errorf("line %d is longer than %d MiB", t.number+1, t.longest>>20)
}

func (t *text) scan() (line, error) {
	if t.block == "" {
		if err := t.fill(); err != nil {
			return line{}, err
		}
	}
	end := 0
	if t.hasCR {
		for end < len(t.block) && t.block[end] != '\r' && t.block[end] != '\n' {
			end++
		}
	} else if end = strings.IndexByte(t.block, '\n'); end < 0 {
		end = len(t.block)
	}
	if end > t.longest {
		return line{}, t.tooLong()
	}
	content, next := t.block[:end], end+1
	if t.hasCR && strings.HasPrefix(t.block[end:], "\r\n") {
		next++
	}
	t.block = t.block[min(next, len(t.block)):]
	if t.number++; t.plain {
		return line{t.number, content}, nil
	}
	content, err := t.decode(content)
	return line{t.number, content}, err
}

func isEnd(err error) bool { return errors.Is(err, io.EOF) }

// next returns io.EOF after the last line.
func (t *text) next() (l line, err error) {
	if len(t.ahead) > 0 {
		l, t.ahead = t.ahead[0], t.ahead[1:]
		return l, nil
	}
	return t.scan()
}

// each calls visit for each line that is left.
func (t *text) each(visit func(line) error) error {
	for {
		l, err := t.next()
		if err == nil {
			err = visit(l)
		} else if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
	}
}

// sample is the first lines of a text, which may be the whole of it.
type sample struct {
	lines []line
	whole bool
}

// sample returns lines that next will still return.
func (t *text) sample() (sample, error) {
	size := 0
	for _, l := range t.ahead {
		size += len(l.text)
	}
	for len(t.ahead) < sampleLines && size < 4*longestLine {
		l, err := t.scan()
		if errors.Is(err, io.EOF) {
			return sample{t.ahead, true}, nil
		} else if err != nil {
			return sample{}, err
		}
		t.ahead, size = append(t.ahead, l), size+len(l.text)
	}
	return sample{t.ahead, false}, nil
}

// from leaves out the lines above a number.
func (s sample) from(number int) sample {
	for len(s.lines) > 0 && s.lines[0].number < number {
		s.lines = s.lines[1:]
	}
	return s
}

// body returns the lines that are neither empty nor start with one of the marks.
func (s sample) body(marks string) []line {
	return slices.DeleteFunc(slices.Clone(s.lines), func(l line) bool { return isBlank(l, marks) })
}

func isBlank(l line, marks string) bool {
	content := strings.TrimSpace(l.text)
	return content == "" || strings.Contains(marks, content[:1])
}

// commentMarks returns the characters that start a comment.
func (d Dialect) commentMarks() string {
	switch d.Comments {
	case "":
		return "#%"
	case "none":
		return ""
	}
	return d.Comments
}
