package mail

import (
	"cmp"
	netmail "net/mail"
	"regexp"
	"strings"
	"time"

	"ghsync/connector/internal/notation"
	"ghsync/connector/internal/timestamp"
)

// time returns the date that the sender gave as ISO 8601, or else when the message arrived,
// or else nothing.
func (m message) time() string {
	if sent := readDate(m.date); sent != "" {
		return sent
	}
	afterSemicolon := m.received[strings.LastIndexByte(m.received, ';')+1:]
	if received := readDate(afterSemicolon); received != "" {
		return received
	}
	if stored := readAsctime(m.postmark); stored != "" {
		return stored
	}
	return m.saved
}

// readDate reads a date of RFC 5322, or what mail programs make of one. It returns ISO 8601 or nothing.
func readDate(text string) string {
	text = strings.Join(strings.Fields(text), " ")
	if text == "" {
		return ""
	}

	// net/mail would take a zone such as EST for UTC, so it comes second.
	if iso, err := notation.RewriteTime(text); err == nil && isISO(iso) {
		return iso
	}
	if iso := readStandardDate(text); iso != "" {
		return iso
	}
	return readAsctime(text)
}

func isISO(text string) bool {
	reader := timestamp.Reader{Zone: time.UTC}
	_, err := reader.ISO(text)
	return err == nil
}

// readStandardDate returns nothing for a date that breaks RFC 5322, or whose year ISO 8601 cannot hold.
func readStandardDate(text string) string {
	date, err := netmail.ParseDate(text)
	if err != nil {
		return ""
	}
	date = date.UTC()
	if date.Year() < 1 || date.Year() > 9999 {
		return ""
	}
	return date.Format(time.RFC3339)
}

// asctime matches "Mar  5 08:00:00 2024", as C writes a date. A zone may stand before the year.
var asctime = regexp.MustCompile(`([A-Z][a-z]{2}) +(\d{1,2}) (\d\d:\d\d(?::\d\d)?) (?:([+-]\d{4}) )?(\d{4})`)

// readAsctime finds such a date anywhere in a text. It returns ISO 8601 or nothing.
func readAsctime(text string) string {
	match := asctime.FindStringSubmatch(text)
	if match == nil {
		return ""
	}
	month := match[1]
	day := match[2]
	clock := match[3]
	zone := cmp.Or(match[4], "+0000")
	year := match[5]
	return readStandardDate(strings.Join([]string{day, month, year, clock, zone}, " "))
}
