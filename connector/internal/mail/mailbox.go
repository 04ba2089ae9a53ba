package mail

import (
	"errors"

	"ghsync/connector/internal/format"
	"ghsync/connector/internal/role"
	"ghsync/connector/internal/tally"
)

// messages calls visit for each message of a file or a folder, and stops at the first error.
type messages func(visit func(message) error) error

// mailbox turns messages into links.
type mailbox struct {
	req        *format.Request
	place      placeOf
	recipients *Recipients

	timed      bool
	latestTime string // stands in for a message that has no time
	// hadBCC has an entry for each message with an id, which says whether a copy had a Bcc.
	hadBCC map[fingerprint]bool

	// archive gets the messages without a recipient, or under --mail replies all.
	archive  *archive
	messages int // without the copies
	onLists  int // the messages that came through a mailing list

	copies  tally.Lines
	undated tally.Lines
}

// openMailbox returns the links of all messages. The preview holds the first messages, or all
// again. It is only searched for a date: without one, the links have no times.
func openMailbox(req *format.Request, place placeOf, preview, all messages) (*format.Edges, error) {
	if name, required := req.Wanted(role.Weight); required && name != role.Skip {
		return nil, errors.New("a message has no weight for --weight: each of its links counts 1")
	}
	timeName, required := req.Wanted(role.Time)
	if required && timeName != role.Skip && role.OfName(timeName) != role.Time {
		return nil, errors.New("the time of a message is its field date, so --time can name no other")
	}

	box := &mailbox{
		req:        req,
		place:      place,
		recipients: &Recipients{req: req, areAddresses: req.Mail != "off", noun: "message", place: place},
		hadBCC:     map[fingerprint]bool{},
		archive:    newArchive(),
	}
	if timeName != role.Skip {
		box.latestTime = firstTime(preview)
		box.timed = box.latestTime != ""
	}

	rows := func(yield format.Yield) error {
		if err := all(func(m message) error { return box.add(m, yield) }); err != nil {
			return err
		}
		return box.finish(yield)
	}
	return &format.Edges{Rows: rows, Timed: box.timed}, nil
}

// firstTime returns the time of the first message that has one, or nothing.
func firstTime(preview messages) string {
	found := errors.New("found")
	var first string
	_ = preview(func(m message) error { // any other error comes again when the messages are read
		first = m.time()
		if first != "" {
			return found
		}
		return nil
	})
	return first
}

// fingerprint is the same for all copies of a message.
type fingerprint [16]byte

// fingerprint covers more than the id, because some programs give all their messages one id.
func (m message) fingerprint() fingerprint {
	return fingerprintOf(m.id + m.date + m.from + m.to)
}

// add yields the links of a message. Of a copy it yields only those that are new.
func (b *mailbox) add(m message, yield format.Yield) error {
	isCopy, addsBCC := b.remember(m)
	if isCopy {
		b.copies.Add(m.line)
		if !addsBCC {
			return nil
		}
		yield = onlyBCC(yield)
	}

	row := format.Row{Line: m.line, Source: m.from, Target: m.to}
	if b.timed {
		row.Time = b.timeOf(m)
	}
	if !isCopy {
		b.count(m, row)
	}
	if err := b.req.CheckSize(0, len(b.archive.replies)); err != nil {
		return err
	}
	if b.req.Mail == byReplies {
		return nil
	}
	return b.recipients.Expand(row, m.cc, m.bcc, yield)
}

// byReplies is the value of --mail that reads any mail as the archive of a list.
const byReplies = "replies"

// count takes note of a message that is no copy.
func (b *mailbox) count(m message, row format.Row) {
	b.messages++
	if m.listID != "" {
		b.onLists++
	}
	if b.req.Mail == byReplies || m.to == "" && m.cc == "" && m.bcc == "" {
		b.archive.add(m, row, b.recipients.areAddresses)
	}
}

// isNearlyAll is true of more than nine tenths of the messages. An archive may hold a few
// forwarded messages with headers of their own.
func (b *mailbox) isNearlyAll(messages int) bool {
	return 10*messages > 9*b.messages
}

// finish yields the links of an archive, and reports.
func (b *mailbox) finish(yield format.Yield) error {
	switch {
	case b.isNearlyAll(b.archive.messages):
		b.recipients.noRecipient = tally.Lines{}
		if err := b.archive.link(b.req, b.place, yield); err != nil {
			return err
		}
	case b.recipients.areAddresses:
		b.req.Choicef("the input is mail, so each message gives one link from its sender to each recipient " +
			"in To, Cc and Bcc, by their addresses in lower case; --mail off keeps each field whole")
	}

	if b.req.Mail == "" && b.isNearlyAll(b.onLists) && !b.isNearlyAll(b.archive.messages) {
		b.req.Note("the messages came through a mailing list, whose address joins all their authors: " +
			"to link each reply to the author that it answers, give --mail replies")
	}
	b.report()
	return nil
}

// remember reports whether a message came before, and whether it is the first copy to have
// a Bcc. Only the sender's copy has that field.
func (b *mailbox) remember(m message) (isCopy, addsBCC bool) {
	if m.id == "" {
		return false, false
	}
	key := m.fingerprint()
	hadBCC, isCopy := b.hadBCC[key]
	hasBCC := m.bcc != ""
	b.hadBCC[key] = hadBCC || hasBCC
	return isCopy, hasBCC && !hadBCC
}

func onlyBCC(yield format.Yield) format.Yield {
	return func(row format.Row) error {
		if row.Type != typeBCC {
			return nil
		}
		return yield(row)
	}
}

// timeOf returns the time of a message, or else that of the message before.
func (b *mailbox) timeOf(m message) string {
	if own := m.time(); own != "" {
		b.latestTime = own
	} else {
		b.undated.Add(m.line)
	}
	return b.latestTime
}

func (b *mailbox) report() {
	b.recipients.Report()
	if b.copies.Count > 0 {
		b.req.Notef("skipped %s that came before with the same Message-ID, the first in %s",
			b.copies.Phrase("message"), b.place(b.copies.First))
	}
	if b.undated.Count > 0 {
		b.req.Notef("gave %s without a readable date the time of a neighbour, the first in %s; "+
			"--columns time=- ignores all times", b.undated.Phrase("message"), b.place(b.undated.First))
	}
}
