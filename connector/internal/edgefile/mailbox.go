package edgefile

import (
	"crypto/sha256"
	"errors"
	"net/mail"
	"regexp"
	"strings"
	clock "time"

	"ghsync/connector/internal/timestamp"
)

// messageSource calls visit for each message, and stops at its first error.
type messageSource func(visit func(message) error) error

// mailbox turns messages into links.
type mailbox struct {
	*recipients
	seen            map[[16]byte]bool // a digest of each message that has an id, and whether it had a Bcc
	latest          string            // time
	copies, undated tally
}

var errFound = errors.New("found")

// openMail reads the messages of all. Those of start, which may be the same, are only
// searched for a date: without one there are no times.
func (f *File) openMail(where func(line int) string, start, all messageSource) error {
	box := &mailbox{recipients: &recipients{file: f, addresses: f.opts.Mail != "off", noun: "message", where: where}, seen: map[[16]byte]bool{}}
	if name, must := f.wanted(weight); must && name != "-" {
		return errors.New("a message has no weight for --weight: each of its links counts 1")
	}
	name, must := f.wanted(time)
	if must && name != "-" && roleOfName(name) != time {
		return errors.New("the time of a message is its field date, so --time can name no other")
	}
	if name != "-" {
		f.Timed = errors.Is(start(func(m message) error {
			if box.latest = m.time(); box.latest != "" {
				return errFound
			}
			return nil
		}), errFound) // any other error comes again
	}
	if box.addresses {
		f.choice("the input is mail, so each message gives one link from its sender to each recipient in To, Cc and Bcc, by their addresses in lower case; --mail off keeps each field whole")
	}
	f.rows = func(yield func(Row) error) error {
		if err := all(func(m message) error { return box.add(m, yield) }); err != nil {
			return err
		}
		box.report()
		if box.copies.count > 0 {
			f.note("skipped %s that came before with the same Message-ID, the first in %s", count(box.copies.count, "message"), where(box.copies.line))
		}
		if box.undated.count > 0 {
			f.note("gave %s without a readable date the time of a neighbour, the first in %s; --columns time=- ignores all times", count(box.undated.count, "message"), where(box.undated.line))
		}
		return nil
	}
	return nil
}

func (b *mailbox) add(m message, yield func(Row) error) error {
	if m.id != "" { // some programs give all their messages one id
		digest := sha256.Sum256([]byte(strings.Join(strings.Fields(m.id+" "+m.date+" "+m.from+" "+m.to), "")))
		hadBCC, again := b.seen[[16]byte(digest[:])]
		if b.seen[[16]byte(digest[:])] = hadBCC || m.bcc != ""; again {
			if b.copies.add(m.line); hadBCC || m.bcc == "" {
				return nil
			}
			yield = onlyBCC(yield) // which only the sender's copy has
		}
	}
	row := Row{Line: m.line, Source: m.from, Target: m.to}
	if b.file.Timed {
		if row.Time = m.time(); row.Time == "" {
			b.undated.add(m.line)
			row.Time = b.latest
		}
		b.latest = row.Time
	}
	if err := b.file.ctx.Err(); err != nil {
		return err
	}
	return b.expand(row, m.cc, m.bcc, yield)
}

func onlyBCC(yield func(Row) error) func(Row) error {
	return func(row Row) error {
		if row.Type != bcc.String() {
			return nil
		}
		return yield(row)
	}
}

// mailDate returns a date of RFC 5322, or what mail programs make of it, as ISO 8601, or nothing.
func mailDate(field string) string {
	if field = strings.Join(strings.Fields(field), " "); field == "" {
		return ""
	}
	// net/mail would take a zone such as EST for UTC, so it comes second.
	if iso, err := (&values{notSerial: true}).moment(field); err == nil {
		if _, err := (timestamp.Reader{Zone: clock.UTC}).ISO(iso); err == nil {
			return iso
		}
	}
	if t, err := mail.ParseDate(field); err == nil && t.UTC().Year() >= 1 && t.UTC().Year() <= 9999 {
		return t.UTC().Format(clock.RFC3339)
	}
	return postmarkDate(field)
}

var asctime = regexp.MustCompile(`([A-Z][a-z]{2}) +(\d{1,2}) (\d\d:\d\d(?::\d\d)?) (?:([+-]\d{4}) )?(\d{4})`)

// postmarkDate reads the date as C's asctime writes it, and with a zone before the year.
func postmarkDate(text string) string {
	m := asctime.FindStringSubmatch(text)
	if m == nil {
		return ""
	}
	if m[4] == "" {
		m[4] = "+0000"
	}
	t, err := mail.ParseDate(strings.Join([]string{m[2], m[1], m[5], m[3], m[4]}, " "))
	if err != nil || t.UTC().Year() < 1 || t.UTC().Year() > 9999 {
		return ""
	}
	return t.UTC().Format(clock.RFC3339)
}
