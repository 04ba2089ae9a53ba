package mail

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"ghsync/connector/internal/textfile"
	"ghsync/connector/internal/unpack"
)

// message holds the parts of a header that say who wrote to whom, and when.
type message struct {
	line              int
	from, to, cc, bcc string
	id                string

	// These matter in a mailing list.
	inReplyTo  string
	references string
	listID     string

	// These may each tell its time.
	date     string
	received string // the latest such field, which comes first
	postmark string // the line that starts it in mbox
	saved    string // the time in the name of its file, as ISO 8601
}

// field is one of the fields of a header that are kept.
type field int

const (
	fieldFrom field = iota
	fieldTo
	fieldCC
	fieldBCC
	fieldID
	fieldDate
	fieldReceived
	fieldInReplyTo
	fieldReferences
	fieldListID
	fieldCount

	noField field = -1
)

var fieldNames = [fieldCount]string{
	fieldFrom:       "from",
	fieldTo:         "to",
	fieldCC:         "cc",
	fieldBCC:        "bcc",
	fieldID:         "message-id",
	fieldDate:       "date",
	fieldReceived:   "received",
	fieldInReplyTo:  "in-reply-to",
	fieldReferences: "references",
	fieldListID:     "list-id",
}

func (f field) listsPeople() bool {
	return f <= fieldBCC
}

// header holds the values of the fields that are kept, with nil for those that have not come.
type header [fieldCount][]byte

// start begins the field of a name, and returns noField if its value is not kept.
// The repeats of a list of people add up. Of any other field, the first counts.
func (h *header) start(name []byte) field {
	for f := range fieldCount {
		if len(name) != len(fieldNames[f]) || !strings.EqualFold(string(name), fieldNames[f]) {
			continue
		}
		if h[f] == nil {
			return f
		}
		if f.listsPeople() {
			h[f] = append(h[f], ',')
			return f
		}
	}
	return noField
}

// text returns the value of a field as UTF-8.
func (h *header) text(f field) string {
	value := strings.TrimSpace(string(h[f]))
	if !utf8.ValidString(value) {
		return textfile.FromWestern(value)
	}
	return value
}

// postmarkStart is how mbox starts each message.
var postmarkStart = []byte("From ")

// readMessages reads an mbox to its end, but a single message only to the end of its header.
func readMessages(source *bufio.Reader, visit func(message) error) error {
	r := &messageReader{source: source}
	if err := r.skipBlankLines(); err != nil {
		return err
	}
	isMbox := bytes.HasPrefix(r.line, postmarkStart)

	for !r.ended {
		m, err := r.readHeader()
		if err != nil {
			return err
		}
		if err := visit(m); err != nil || !isMbox {
			return err
		}
		if err := r.skipBody(); err != nil {
			return err
		}
	}
	return nil
}

// messageReader reads lines in any encoding and of any length, as the bodies of messages have them.
type messageReader struct {
	source *bufio.Reader
	line   []byte // the current one without its end, cut off one byte past textfile.LongestLine
	number int
	ended  bool // there is no current line
}

func (r *messageReader) nextLine() error {
	r.line = r.line[:0]
	for {
		part, err := r.source.ReadSlice('\n')
		room := textfile.LongestLine + 1 - len(r.line)
		r.line = append(r.line, part[:min(len(part), room)]...)

		switch {
		case errors.Is(err, bufio.ErrBufferFull):
			continue
		case errors.Is(err, io.EOF) && len(r.line) == 0:
			r.ended = true
			return nil
		case err != nil && !errors.Is(err, io.EOF):
			return fmt.Errorf("the file cannot be read past line %d: %w", r.number, err)
		}
		r.number++
		r.line = bytes.TrimRight(r.line, "\r\n")
		return nil
	}
}

// skipBlankLines moves to the first line that is not blank.
func (r *messageReader) skipBlankLines() error {
	for !r.ended && len(bytes.TrimSpace(r.line)) == 0 {
		if err := r.nextLine(); err != nil {
			return err
		}
	}
	return nil
}

// readHeader reads from the current line to the next empty one.
func (r *messageReader) readHeader() (message, error) {
	m := message{line: r.number}
	if bytes.HasPrefix(r.line, postmarkStart) {
		m.postmark = string(r.line)
	}

	var h header
	current := noField
	for len(r.line) > 0 {
		value := r.line
		if continuesField := value[0] == ' ' || value[0] == '\t'; !continuesField {
			var name []byte
			name, value, _ = bytes.Cut(value, []byte(":"))
			current = h.start(bytes.TrimSpace(name))
		}
		if current != noField {
			h[current] = append(h[current], value...)
			if len(h[current]) > textfile.LongestLine || len(r.line) > textfile.LongestLine {
				return m, fmt.Errorf("line %d: the field %q is longer than %d MiB",
					r.number, fieldNames[current], textfile.LongestLine>>20)
			}
		}
		if err := r.nextLine(); err != nil {
			return m, err
		}
	}

	m.from = h.text(fieldFrom)
	m.to = h.text(fieldTo)
	m.cc = h.text(fieldCC)
	m.bcc = h.text(fieldBCC)
	m.id = h.text(fieldID)
	m.date = h.text(fieldDate)
	m.received = h.text(fieldReceived)
	m.inReplyTo = h.text(fieldInReplyTo)
	m.references = h.text(fieldReferences)
	m.listID = h.text(fieldListID)
	return m, nil
}

// skipBody moves to the line that starts the next message.
func (r *messageReader) skipBody() error {
	for !r.ended {
		afterBlank := len(r.line) == 0
		if err := r.nextLine(); err != nil {
			return err
		}
		if r.startsMessage(afterBlank) {
			break
		}
	}
	return nil
}

var anyField = regexp.MustCompile(`^[A-Za-z][\w.-]*:`)

// startsMessage reports whether the current line is a postmark. Not every writer escapes a
// line of the body that starts with "From ", so a header must follow.
func (r *messageReader) startsMessage(afterBlank bool) bool {
	const longestFieldName = 100
	if !bytes.HasPrefix(r.line, postmarkStart) || !anyField.MatchString(unpack.Peek(r.source, longestFieldName)) {
		return false
	}
	return postmark.Match(r.line) || afterBlank && looksLikeMail(unpack.Peek(r.source, unpack.BufferSize))
}
