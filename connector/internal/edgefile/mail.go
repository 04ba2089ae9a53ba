package edgefile

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"
)

// mailFormat is an mbox file or a single message, of which only the headers are kept.
var mailFormat = format{
	name: "mail", endings: []string{".mbox", ".eml"}, takes: takesAttributes | takesLists,
	marked: looksLikeMail,
	open: func(f *File, in *text) error {
		head := buffered(strings.NewReader(peek(in.reader, bufferSize)))
		return f.openMail(inLine,
			func(visit func(message) error) error { return readMessages(head, visit) },
			func(visit func(message) error) error { return readMessages(in.reader, visit) })
	},
}

var (
	headerField = regexp.MustCompile(`^[A-Za-z][\w.-]*:`)
	// mailStart allows for the line that starts a message in mbox, or gives its length in Apple's emlx.
	mailStart  = regexp.MustCompile(`^(From .*\n|\d+ *\n)?[A-Za-z][\w.-]*:`)
	fromField  = regexp.MustCompile(`(?im)^from:(\s|.*@)`)
	otherField = regexp.MustCompile(`(?im)^(to|cc|bcc|date|subject|received|message-id|mime-version):(\s|.*@)`)
	postmark   = regexp.MustCompile(`^From .*\d:\d\d`)
	blankLine  = regexp.MustCompile(`\n\r?\n`)
)

func looksLikeMail(head string) bool {
	if !mailStart.MatchString(head) {
		return false
	}
	header := blankLine.Split(head, 2)[0]
	fields := otherField.FindAllString(header, 3)
	return postmark.MatchString(head) || len(fields) == 3 || len(fields) > 0 && fromField.MatchString(header)
}

// message is the fields of a header that say who wrote to whom, and when.
type message struct {
	line                            int
	from, to, cc, bcc, id           string
	date, received, postmark, saved string
}

// mailReader reads lines in any encoding, and of any length where they are passed over.
type mailReader struct {
	reader *bufio.Reader
	number int
	line   []byte // without its end, and cut off after longestLine+1 bytes
}

func (r *mailReader) next() error {
	r.line = r.line[:0]
	for {
		part, err := r.reader.ReadSlice('\n')
		r.line = append(r.line, part[:min(len(part), longestLine+1-len(r.line))]...)
		switch {
		case errors.Is(err, bufio.ErrBufferFull):
			continue
		case errors.Is(err, io.EOF) && len(r.line) == 0:
			return io.EOF
		case err != nil && !errors.Is(err, io.EOF):
			return fmt.Errorf("the file cannot be read past line %d: %w", r.number, err)
		}
		r.number, r.line = r.number+1, bytes.TrimRight(r.line, "\r\n")
		return nil
	}
}

// readMessages reads an mbox to its end, but a single message only to the end of its header.
func readMessages(reader *bufio.Reader, visit func(message) error) error {
	r := &mailReader{reader: reader}
	err := r.next()
	for err == nil && len(bytes.TrimSpace(r.line)) == 0 {
		err = r.next()
	}
	for isMbox := bytes.HasPrefix(r.line, []byte("From ")); err == nil; {
		var m message
		if m, err = r.header(); err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		if failure := visit(m); failure != nil || !isMbox {
			return failure
		}
		if err == nil {
			err = r.skipBody()
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// skipBody stops at the line that starts the next message. Not every writer escapes a
// body's own "From ", so a header must follow.
func (r *mailReader) skipBody() error {
	for {
		afterBlank := len(r.line) == 0
		if err := r.next(); err != nil {
			return err
		}
		if !bytes.HasPrefix(r.line, []byte("From ")) || !headerField.MatchString(peek(r.reader, 100)) {
			continue
		}
		if postmark.Match(r.line) || afterBlank && looksLikeMail(peek(r.reader, bufferSize)) {
			return nil
		}
	}
}

// header reads from the current line to the next empty one, and unfolds the wanted fields.
func (r *mailReader) header() (m message, err error) {
	m.line = r.number
	if bytes.HasPrefix(r.line, []byte("From ")) {
		m.postmark = string(r.line)
	}
	var fields [7][]byte
	names, open := [len(fields)]string{"from", "to", "cc", "bcc", "message-id", "date", "received"}, absent
	for ; err == nil && len(r.line) > 0; err = r.next() {
		value := r.line
		if value[0] != ' ' && value[0] != '\t' {
			var name []byte
			name, value, _ = bytes.Cut(value, []byte(":"))
			name, open = bytes.TrimSpace(name), absent
			for i := range names {
				const lists = 4 // the fields whose repeats add up; of the others the first counts
				if len(name) == len(names[i]) && strings.EqualFold(string(name), names[i]) && (i < lists || fields[i] == nil) {
					if open = i; fields[i] != nil {
						fields[i] = append(fields[i], ',')
					}
				}
			}
		}
		if open == absent {
			continue
		}
		if fields[open] = append(fields[open], value...); len(fields[open]) > longestLine || len(r.line) > longestLine {
			return m, fmt.Errorf("line %d: the field %q is longer than %d MiB", r.number, names[open], longestLine>>20)
		}
	}
	for i, field := range []*string{&m.from, &m.to, &m.cc, &m.bcc, &m.id, &m.date, &m.received} {
		if *field = strings.TrimSpace(string(fields[i])); !utf8.ValidString(*field) {
			*field = fromWestern(*field)
		}
	}
	return m, err
}

// time returns the date that the sender gave, or else when the message arrived, or nothing.
func (m message) time() string {
	return cmp.Or(mailDate(m.date), mailDate(m.received[strings.LastIndexByte(m.received, ';')+1:]), postmarkDate(m.postmark), m.saved)
}
