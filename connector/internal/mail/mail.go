// Package mail reads who wrote to whom. A message gives one link from its sender to each of
// its recipients, who are known by their addresses in lower case. The archive of a mailing list
// names no recipients, so there a reply gives one link to the author that it answers.
//
// The package reads mbox files, single messages and folders of either. It keeps only headers,
// one at a time. For tables and JSON that were exported from mail, it offers [Recipients].
package mail

import (
	"regexp"
	"strings"

	"ghsync/connector/internal/format"
	"ghsync/connector/internal/textfile"
	"ghsync/connector/internal/unpack"
)

// Format is an mbox file or a single message.
var Format = format.Format{
	Name:    "mail",
	Takes:   format.Attributes | format.Lists,
	HasMark: looksLikeMail,
	Endings: []string{".mbox", ".eml"},
	Open:    openFile,
}

func openFile(req *format.Request, in *textfile.Reader) (*format.Edges, error) {
	head := unpack.Peek(in.Bytes(), unpack.BufferSize)
	preview := func(visit func(message) error) error {
		return readMessages(unpack.Buffered(strings.NewReader(head)), visit)
	}
	all := func(visit func(message) error) error {
		return readMessages(in.Bytes(), visit)
	}
	return openMailbox(req, placeInFile, preview, all)
}

var (
	// mailStart matches a field of a header. Before the field, it allows for the line that
	// starts a message in mbox, or that gives its length in Apple's emlx.
	mailStart  = regexp.MustCompile(`^(From .*\n|\d+ *\n)?[A-Za-z][\w.-]*:`)
	fromField  = regexp.MustCompile(`(?im)^from:(\s|.*@)`)
	otherField = regexp.MustCompile(`(?im)^(to|cc|bcc|date|subject|received|message-id|mime-version):(\s|.*@)`)
	// postmark matches the line that starts a message in mbox, if that line has a time.
	postmark  = regexp.MustCompile(`^From .*\d:\d\d`)
	blankLine = regexp.MustCompile(`\n\r?\n`)
)

// looksLikeMail reports whether a text starts with the header of a message. That takes a
// postmark, or a sender and another usual field, or three usual fields.
func looksLikeMail(head string) bool {
	const enoughFields = 3
	if !mailStart.MatchString(head) {
		return false
	}
	if postmark.MatchString(head) {
		return true
	}

	header := blankLine.Split(head, 2)[0]
	fields := len(otherField.FindAllString(header, enoughFields))
	return fields == enoughFields || fields > 0 && fromField.MatchString(header)
}
