package mail

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"ghsync/connector/internal/format"
	"ghsync/connector/internal/literal"
	"ghsync/connector/internal/tally"
)

const (
	// MaxLinks bounds the links that one message or row may give.
	MaxLinks = 1 << 20
	// massMail is how many recipients a message may have before it says little about any of them.
	massMail = 20
	// massPercent is the share of the links from which on mass mail gets a warning.
	massPercent = 10
)

// A link's type is the field that names its recipient, unless the row has a type of its own.
const (
	typeTo  = "to"
	typeCC  = "cc"
	typeBCC = "bcc"
)

// placeOf says where a line is, for a note or an error.
type placeOf func(line int) string

func placeInFile(line int) string {
	return "line " + strconv.Itoa(line)
}

// Recipients turns a message, or a row that lists several targets, into one link for each.
type Recipients struct {
	req          *format.Request
	areAddresses bool
	noun         string // "row" or "message"
	place        placeOf

	// These serve one row after another.
	senders []string
	targets []string

	// These are for the report.
	links       int
	mass        massTally
	noSender    tally.Lines
	noRecipient tally.Lines
	overLimit   tally.Lines
}

// massTally sums up the mass mail.
type massTally struct {
	messages       int
	links          int
	mostRecipients int
}

// PlainRecipients is for rows in which each cell is one name, but which have cc or bcc.
func PlainRecipients(req *format.Request) *Recipients {
	return &Recipients{req: req, noun: "row", place: placeInFile}
}

// FindRecipients looks at the sources and targets of the first rows. It returns nil if they
// are no addresses, and no flag asks for lists.
func FindRecipients(req *format.Request, sources, targets []string) (*Recipients, error) {
	r := PlainRecipients(req)
	switch {
	case req.Mail == "on":
		r.areAddresses = true
	case req.Mail == "" && (holdAddresses(sources) || holdAddresses(targets)):
		r.areAddresses = true
		req.Choicef("the names are mail addresses, so a list of them, cc and bcc give one link per recipient, " +
			"and display names and letter case are ignored; --mail off reads each cell as it is")
	case req.Splits():
		// The cells are lists of plain names.
	case req.MaxRecipients > 0:
		return nil, errors.New("--max-recipients needs lists of recipients, and the names are no mail addresses: " +
			"say what separates them, as in --split ';'")
	default:
		return nil, nil
	}
	return r, nil
}

// holdAddresses reports whether at least a third of the cells that are filled hold an address.
// An export may know the other people by their names alone.
func holdAddresses(cells []string) bool {
	filled := tally.Count(cells, func(cell string) bool { return cell != "" })
	addresses := tally.Count(cells, HasAddress)
	return addresses > 0 && 3*addresses >= filled
}

// Join makes a cell of several names, for a format that has lists of its own.
func (r *Recipients) Join(names []string) string {
	if r.areAddresses {
		return strings.Join(names, ";")
	}
	return strings.Join(names, r.req.Split)
}

// Expand yields a link from the row's source to each person in its target, in cc and in bcc.
// A person who stands in several of the three gets one link.
func (r *Recipients) Expand(row format.Row, cc, bcc string, yield format.Yield) error {
	if r.areAddresses && cc == "" && bcc == "" && toBareAddresses(&row) { // as most rows are
		r.links++
		row.Type = cmp.Or(row.Type, typeTo)
		return yield(row)
	}

	r.senders = r.addPeople(r.senders[:0], row.Source)
	r.targets = r.addPeople(r.targets[:0], row.Target)
	firstCC := len(r.targets)
	r.targets = r.addPeople(r.targets, cc)
	firstBCC := len(r.targets)
	r.targets = r.addPeople(r.targets, bcc)

	if r.skips(row.Line) {
		return nil
	}
	if err := r.countLinks(row.Line); err != nil {
		return err
	}

	if err := r.link(row, r.targets[:firstCC], typeTo, yield); err != nil {
		return err
	}
	if err := r.link(row, r.targets[firstCC:firstBCC], typeCC, yield); err != nil {
		return err
	}
	return r.link(row, r.targets[firstBCC:], typeBCC, yield)
}

// toBareAddresses puts the ends of a row in lower case, if each is one address and nothing else.
func toBareAddresses(row *format.Row) bool {
	source, ok := bareAddress(row.Source)
	if !ok {
		return false
	}
	target, ok := bareAddress(row.Target)
	if !ok {
		return false
	}
	row.Source = source
	row.Target = target
	return true
}

// skips reports whether the current row gives no links, and counts the reason.
func (r *Recipients) skips(line int) bool {
	limit := r.req.MaxRecipients
	switch {
	case len(r.targets) == 0:
		r.noRecipient.Add(line)
	case len(r.senders) == 0:
		r.noSender.Add(line)
	case limit > 0 && len(r.targets) > limit:
		r.overLimit.Add(line)
	default:
		return false
	}
	return true
}

// countLinks counts the links of the current row, and refuses too many.
func (r *Recipients) countLinks(line int) error {
	links := len(r.senders) * len(r.targets)
	if links > MaxLinks {
		return fmt.Errorf("%s lists %d senders and %d recipients, and the limit is %d links: "+
			"leave it out with --max-recipients %d", r.place(line), len(r.senders), len(r.targets), MaxLinks, massMail)
	}

	r.links += links
	if len(r.targets) > massMail {
		r.mass.messages++
		r.mass.links += links
		r.mass.mostRecipients = max(r.mass.mostRecipients, len(r.targets))
	}
	return nil
}

// link yields the links from all senders to the people of one field.
func (r *Recipients) link(row format.Row, targets []string, field string, yield format.Yield) error {
	row.Type = cmp.Or(row.Type, field)
	for _, target := range targets {
		for _, sender := range r.senders {
			row.Source = sender
			row.Target = target
			if err := yield(row); err != nil {
				return err
			}
		}
	}
	return nil
}

// addPeople appends the people in a cell, unless the list has them already.
func (r *Recipients) addPeople(people []string, cell string) []string {
	switch {
	case cell == "":
		return people
	case r.areAddresses && (!r.req.Splits() || strings.Contains(cell, "@")):
		people = appendAddresses(people, cell)
	case r.req.Splits():
		people = r.appendSplit(people, cell)
	default:
		people = append(people, cell)
	}
	return distinct(people)
}

// appendSplit appends the people that the separator of --split parts.
func (r *Recipients) appendSplit(people []string, cell string) []string {
	// Python and Cypher print a list as ['Bob', 'Cy'].
	printed := strings.HasPrefix(cell, "[") && strings.HasSuffix(cell, "]")
	if printed {
		cell = cell[1 : len(cell)-1]
	}

	for item := range strings.SplitSeq(cell, r.req.Split) {
		item = strings.TrimSpace(item)
		if printed {
			item = literal.Unquote(item)
		}
		if r.areAddresses {
			people = appendAddresses(people, item)
		} else if item != "" {
			people = append(people, item)
		}
	}
	return people
}

// distinct keeps the first of equal names, in place.
func distinct(names []string) []string {
	const few = 16 // up to here a search is quicker than a map
	kept := names[:0]
	if len(names) <= few {
		for _, name := range names {
			if !slices.Contains(kept, name) {
				kept = append(kept, name)
			}
		}
		return kept
	}

	seen := make(map[string]bool, len(names))
	for _, name := range names {
		if !seen[name] {
			seen[name] = true
			kept = append(kept, name)
		}
	}
	return kept
}

// Report notes the rows that were skipped, and warns of much mass mail.
func (r *Recipients) Report() {
	r.noteSkipped(r.noRecipient, "without a recipient")
	r.noteSkipped(r.noSender, "without a sender")
	r.noteSkipped(r.overLimit, "with more than "+tally.Phrase(r.req.MaxRecipients, "recipient"))

	if r.req.MaxRecipients > 0 || r.mass.messages == 0 {
		return
	}
	percent := 100 * r.mass.links / r.links
	if percent >= massPercent {
		r.req.Notef("%d%% of the links come from %s with more than %d recipients, up to %d, "+
			"and such mass mail can drown the real ties: to leave it out, give --max-recipients %[3]d",
			percent, tally.Phrase(r.mass.messages, r.noun), massMail, r.mass.mostRecipients)
	}
}

func (r *Recipients) noteSkipped(lines tally.Lines, reason string) {
	if lines.Count > 0 {
		r.req.Notef("skipped %s %s, the first in %s", lines.Phrase(r.noun), reason, r.place(lines.First))
	}
}
