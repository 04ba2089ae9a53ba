package edgefile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

const (
	// listSeparators are in the order in which they are believed, since a comma may be part of a name.
	listSeparators = ";|,"
	// massMail is how many recipients a message may have before it says little about any of them.
	massMail = 20
	maxLinks = 1 << 20 // of one message
)

// recipients turns a message, or a row that lists several targets, into one link for each.
type recipients struct {
	file      *File
	addresses bool
	noun      string // row or message
	// where says where a line is.
	where func(line int) string

	senders, to                  []string
	links, massLinks, mass, most int
	noSender, noRecipient, above tally
}

func (d Dialect) splits() bool { return d.Split != "" && d.Split != "none" }

func inLine(line int) string { return fmt.Sprint("line ", line) }

// newRecipients returns nil if the sampled pairs of a source and a target are no mail, and
// no flag asks for lists.
func newRecipients(f *File, pairs [][2]string) (*recipients, error) {
	r := &recipients{file: f, noun: "row", where: inLine, addresses: f.opts.Mail == "on" || f.opts.Mail == "" && areAddresses(pairs)}
	f.nodes.watchLists = f.opts.Split == "" && f.opts.Mail != "off"
	switch {
	case r.addresses && f.opts.Mail == "":
		f.choice("the names are mail addresses, so a list of them, cc and bcc give one link per recipient, and display names and letter case are ignored; --mail off reads each cell as it is")
	case r.addresses || f.opts.splits():
	case f.opts.MaxRecipients > 0:
		return nil, errors.New("--max-recipients needs lists of recipients, and the names are no mail addresses: say what separates them, as in --split ';'")
	default:
		return nil, nil
	}
	return r, nil
}

// areAddresses reports whether a third of the sources, or of the targets, hold an address.
func areAddresses(pairs [][2]string) bool {
	for end := range 2 {
		filled, found := 0, 0
		for _, pair := range pairs {
			if pair[end] != "" {
				filled++
			}
			if strings.ContainsAny(pair[end], "@=") && someAddress.MatchString(pair[end]) {
				found++
			}
		}
		if found > 0 && 3*found >= filled {
			return true
		}
	}
	return false
}

// appendItems appends the people in a cell.
func (r *recipients) appendItems(to []string, cell string) []string {
	opts := &r.file.opts
	switch {
	case cell == "":
		return to
	case r.addresses && (!opts.splits() || strings.Contains(cell, "@")):
		return appendAddresses(to, cell)
	case !opts.splits():
		return append(to, cell)
	}
	bracketed := len(cell) > 1 && cell[0] == '[' && cell[len(cell)-1] == ']' // as Python and Cypher print a list
	if bracketed {
		cell = cell[1 : len(cell)-1]
	}
	for item := range strings.SplitSeq(cell, opts.Split) {
		if item = strings.TrimSpace(item); bracketed {
			item = unquote(item)
		}
		if r.addresses {
			to = appendAddresses(to, item)
		} else if item != "" {
			to = append(to, item)
		}
	}
	return to
}

// expand yields a link from the row's source to each of its targets and of those in cc and
// bcc, once each. Unless the row has a type, that is the name of the field.
func (r *recipients) expand(row Row, cc, bcc string, yield func(Row) error) error {
	if from, is := bareAddress(row.Source); is && r.addresses && cc == "" && bcc == "" {
		if to, is := bareAddress(row.Target); is { // as most rows are
			row.Source, row.Target, row.Type, r.links = from, to, cmp.Or(row.Type, "to"), r.links+1
			return yield(row)
		}
	}
	r.senders, r.to = r.appendItems(r.senders[:0], row.Source), r.appendItems(r.to[:0], row.Target)
	r.senders, r.to = distinct(r.senders), distinct(r.to)
	firstCC := len(r.to)
	r.to = distinct(r.appendItems(r.to, cc))
	firstBCC := len(r.to)
	r.to = distinct(r.appendItems(r.to, bcc))
	links, limit := len(r.senders)*len(r.to), r.file.opts.MaxRecipients
	switch {
	case len(r.to) == 0:
		r.noRecipient.add(row.Line)
		return nil
	case len(r.senders) == 0:
		r.noSender.add(row.Line)
		return nil
	case limit > 0 && len(r.to) > limit:
		r.above.add(row.Line)
		return nil
	case links > maxLinks:
		return fmt.Errorf("%s lists %d senders and %d recipients, and the limit is %d links: leave it out with --max-recipients %d", r.where(row.Line), len(r.senders), len(r.to), maxLinks, massMail)
	case len(r.to) > massMail:
		r.mass, r.massLinks, r.most = r.mass+1, r.massLinks+links, max(r.most, len(r.to))
	}
	r.links += links
	given := row.Type
	for i, target := range r.to {
		field := "to"
		if i >= firstBCC {
			field = "bcc"
		} else if i >= firstCC {
			field = "cc"
		}
		row.Target, row.Type = target, cmp.Or(given, field)
		for _, row.Source = range r.senders {
			if err := yield(row); err != nil {
				return err
			}
		}
	}
	return nil
}

// distinct keeps the first of equal items.
func distinct(items []string) []string {
	const few = 16
	if len(items) > few {
		seen := make(map[string]bool, len(items))
		return slices.DeleteFunc(items, func(item string) (again bool) {
			again, seen[item] = seen[item], true
			return again
		})
	}
	kept := items[:0]
	for _, item := range items {
		if !slices.Contains(kept, item) {
			kept = append(kept, item)
		}
	}
	return kept
}

// report notes what was skipped, and mass mail that makes a tenth of the links.
func (r *recipients) report() {
	if r == nil {
		return
	}
	for _, skipped := range []struct {
		tally
		why string
	}{
		{r.noRecipient, "without a recipient"}, {r.noSender, "without a sender"},
		{r.above, "with more than " + count(r.file.opts.MaxRecipients, "recipient")},
	} {
		if skipped.count > 0 {
			r.file.note("skipped %s %s, the first in %s", count(skipped.count, r.noun), skipped.why, r.where(skipped.line))
		}
	}
	if r.file.opts.MaxRecipients == 0 && r.mass > 0 && 10*r.massLinks >= r.links {
		r.file.note("%d%% of the links come from %s with more than %d recipients, up to %d, and such mass mail can drown the real ties: to leave it out, give --max-recipients %[3]d",
			100*r.massLinks/r.links, count(r.mass, r.noun), massMail, r.most)
	}
}

// noteLists warns of a name that looks like a list: a part of it is a node, or it is a
// target with a separator that no source has.
func (f *File) noteLists() {
	lists := f.nodes.lists
	for _, separator := range strings.Split(listSeparators, "") {
		inSources := slices.ContainsFunc(lists, func(s sighting) bool { return !s.isTarget && strings.Contains(s.name, separator) })
		for _, s := range lists {
			parts := strings.Split(s.name, separator)
			if len(parts) < 2 || (inSources || !s.isTarget) && !slices.ContainsFunc(parts, func(part string) bool { return f.nodes.has(strings.TrimSpace(part)) }) {
				continue
			}
			flag := "--split '" + separator + "'"
			if someAddress.MatchString(s.name) {
				flag = "--mail on"
			}
			f.note("line %d has %.60q, which is read as one name: if it is a list, give %s, and else --split none", s.line, s.name, flag)
			return
		}
	}
}
