package mail

import (
	"crypto/sha256"
	"regexp"
	"strings"

	"ghsync/connector/internal/format"
	"ghsync/connector/internal/tally"
)

// typeReply is the type of a link from a reply's author to the author that it answers.
const typeReply = "reply"

// archive links the messages of a mailing list, which name no recipients. A reply may stand
// before the message that it answers, so the links are made at the end.
type archive struct {
	messages int
	authorOf map[fingerprint]string // by the id of a message
	authors  map[string]string      // one copy of each name
	replies  []reply
}

type reply struct {
	row    format.Row // without its target
	parent fingerprint
}

func newArchive() *archive {
	return &archive{authorOf: map[fingerprint]string{}, authors: map[string]string{}}
}

// add takes a message, and the row that has its line and its time.
func (a *archive) add(m message, row format.Row, areAddresses bool) {
	a.messages++
	author := m.from
	if areAddresses {
		author = authorIn(m.from)
	}
	if author == "" {
		return
	}
	if _, known := a.authors[author]; !known {
		a.authors[author] = author
	}
	author = a.authors[author]

	if ids := idsIn(m.id); ids != nil {
		a.authorOf[fingerprintOf(ids[0])] = author
	}
	if parent := m.parentID(); parent != "" {
		link := format.Row{Line: row.Line, Source: author, Time: row.Time, Type: typeReply}
		a.replies = append(a.replies, reply{row: link, parent: fingerprintOf(parent)})
	}
}

// authorIn returns the one author in a field From. Some archives garble the address so that it
// seems to be several. They garble it alike each time, so the garbled text serves as the name.
func authorIn(from string) string {
	if people := appendAddresses(nil, from); len(people) == 1 {
		return people[0]
	}
	if !NamesSomeone(from) {
		return ""
	}
	return strings.ToLower(strings.TrimSpace(comment.ReplaceAllString(from, "")))
}

var messageID = regexp.MustCompile(`<[^<>]+>`)

// idsIn returns the ids of messages in a field. One id alone may lack its angle brackets.
func idsIn(field string) []string {
	ids := messageID.FindAllString(field, -1)
	if ids == nil && field != "" && !strings.Contains(field, " ") {
		return []string{"<" + field + ">"}
	}
	return ids
}

// parentID returns the id of the message that a reply answers, or nothing.
func (m message) parentID() string {
	inReplyTo := idsIn(m.inReplyTo)
	references := idsIn(m.references)
	// Old programs put the author's address in angle brackets too, so only a single id is sure.
	if len(inReplyTo) == 1 || inReplyTo != nil && references == nil {
		return inReplyTo[0]
	}
	if references == nil {
		return ""
	}
	return references[len(references)-1]
}

// fingerprintOf ignores the spaces that a folded line leaves in a text.
func fingerprintOf(text string) fingerprint {
	digest := sha256.Sum256([]byte(strings.Join(strings.Fields(text), "")))
	return fingerprint(digest[:])
}

// link yields a link for each reply to a message that the archive holds.
func (a *archive) link(req *format.Request, place placeOf, yield format.Yield) error {
	req.Choicef("the input is read as the archive of a mailing list, " +
		"so each reply gives one link from its author to the author that it answers")

	var orphans tally.Lines
	for _, r := range a.replies {
		r.row.Target = a.authorOf[r.parent]
		if r.row.Target == "" {
			orphans.Add(r.row.Line)
			continue
		}
		if err := yield(r.row); err != nil {
			return err
		}
	}

	if orphans.Count > 0 {
		req.Notef("skipped %s in reply to one that the archive lacks, the first in %s; "+
			"a folder with the earlier months would link more", orphans.Phrase("message"), place(orphans.First))
	}
	if len(a.replies) == 0 {
		req.Notef("skipped %s without a recipient, and without In-Reply-To or References",
			tally.Phrase(a.messages, "message"))
	}
	return nil
}
