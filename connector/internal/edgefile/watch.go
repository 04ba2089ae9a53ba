package edgefile

import (
	"slices"
	"strings"

	"ghsync/connector/internal/format"
	"ghsync/connector/internal/literal"
	"ghsync/connector/internal/mail"
	"ghsync/connector/internal/tally"
)

const (
	// fewWords among many numbers are more likely a total or a header than nodes.
	fewWords = 2
	// listSeparators are in the order in which they are believed, since a comma may be part of a name.
	listSeparators = ";|,"
	// maxLists bounds the names that are kept because they could be lists.
	maxLists = 1000
)

// nameWatch looks at each new name, to warn of those that may be no names of nodes.
type nameWatch struct {
	wantsWords bool
	wantsLists bool

	missing sighting   // the first name such as null
	words   []sighting // the first names that are no numbers
	lists   []sighting // the first names that hold a separator

	// dropped belongs to the goroutine that parses.
	dropped tally.Lines
}

// sighting is a name where it first appears.
type sighting struct {
	name     string
	line     int
	isTarget bool
}

// dropMissing leaves out the rows in which an end is a name such as null.
func (w *nameWatch) dropMissing(rows format.Rows) format.Rows {
	return func(yield format.Yield) error {
		return rows(func(row Row) error {
			if literal.IsMissing(row.Source) || literal.IsMissing(row.Target) {
				w.dropped.Add(row.Line)
				return nil
			}
			return yield(row)
		})
	}
}

func (w *nameWatch) look(s sighting) {
	if literal.AllDigits(s.name) {
		return
	}
	if literal.IsMissing(s.name) {
		isDeclared := s.line == 0 // by a list of nodes, which shows that the name is meant
		if w.missing.name == "" && !isDeclared {
			w.missing = s
		}
		return
	}
	if w.wantsWords && len(w.words) <= fewWords {
		w.words = append(w.words, s)
	}
	if w.wantsLists && len(w.lists) < maxLists && strings.ContainsAny(s.name, listSeparators) {
		w.lists = append(w.lists, s)
	}
}

func (w *nameWatch) report(report *format.Report, seen format.Seen) {
	if w.missing.name != "" {
		report.Notef("line %d has the name %q, which often stands for no value, "+
			"and as a node joins all that lack one: "+
			"to leave such rows out, give --skip-missing", w.missing.line, w.missing.name)
	}
	if w.dropped.Count > 0 {
		report.Notef("skipped %s with a name such as null or NA, the first in line %d",
			w.dropped.Phrase("row"), w.dropped.First)
	}

	words := len(w.words)
	if 0 < words && words <= fewWords && len(seen.Names()) >= 4*words {
		report.Notef("line %d has the name %.40q, though nearly all others are numbers: "+
			"if that line is no edge, but a total or a header, remove it", w.words[0].line, w.words[0].name)
	}
	w.reportList(report, seen)
}

// reportList warns of the first name that seems to be a list.
func (w *nameWatch) reportList(report *format.Report, seen format.Seen) {
	for separator := range strings.SplitSeq(listSeparators, "") {
		list, found := w.findList(separator, seen)
		if !found {
			continue
		}
		flag := "--split '" + separator + "'"
		if mail.HasAddress(list.name) {
			flag = "--mail on"
		}
		report.Notef("line %d has %.60q, which is read as one name: if it is a list, give %s, and else --split none",
			list.line, list.name, flag)
		return
	}
}

// findList returns a name that holds a separator, if only targets hold that separator, or if a
// part of the name is a node too.
func (w *nameWatch) findList(separator string, seen format.Seen) (list sighting, found bool) {
	onlyInTargets := tally.All(w.lists, func(s sighting) bool {
		return s.isTarget || !strings.Contains(s.name, separator)
	})
	isNode := func(part string) bool { return seen.Has(strings.TrimSpace(part)) }

	for _, s := range w.lists {
		parts := strings.Split(s.name, separator)
		if len(parts) > 1 && (onlyInTargets || slices.ContainsFunc(parts, isNode)) {
			return s, true
		}
	}
	return sighting{}, false
}
