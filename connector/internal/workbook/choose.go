package workbook

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"ghsync/connector/internal/format"
	"ghsync/connector/internal/literal"
	"ghsync/connector/internal/nodetable"
	"ghsync/connector/internal/role"
	"ghsync/connector/internal/tally"
)

// This file chooses the sheets to read. It goes by their headers and their names, and asks the
// user where those leave a doubt.

// topRows is how many rows of a sheet are searched for a header.
const topRows = 30

// These names of a sheet say what it holds.
var (
	linkSheetNames = []string{"edges", "links", "edgelist", "relationships", "connections"}
	nodeSheetNames = []string{"nodes", "vertices", "nodelist"}
)

// glance is what the top of a sheet shows.
type glance struct {
	name string
	// hasEnds says that a header names the two ends of a link, and hasKey that one names a node.
	hasEnds, hasKey bool
}

// glances looks at each sheet that is neither hidden nor empty.
func (b *book) glances() ([]glance, error) {
	var all []glance
	for _, name := range b.file.GetSheetList() {
		isVisible, err := b.file.GetSheetVisible(name)
		if err != nil {
			return nil, damaged(err)
		}
		if !isVisible {
			continue
		}
		top, err := b.newCursor(name).top()
		if err != nil {
			return nil, err
		}
		if len(top) > 0 {
			all = append(all, b.glanceAt(name, top))
		}
	}
	if len(all) == 0 {
		return nil, errors.New("the workbook has no visible sheet with anything in it")
	}
	return all, nil
}

func (b *book) glanceAt(name string, top [][]string) glance {
	keys := nodetable.UsualKeys
	if b.req.OnlyNodes && b.req.Nodes.Key != "" {
		keys = append([]string{b.req.Nodes.Key}, keys...)
	}

	g := glance{name: name}
	for _, cells := range top {
		if slices.ContainsFunc(cells, literal.IsNumber) && !role.OnlyNumbersColumns(cells) {
			continue // this is no header
		}
		g.hasEnds = g.hasEnds || b.namesEnds(cells)
		g.hasKey = g.hasKey || role.FindName(cells, keys...) != role.Absent
	}
	return g
}

func (b *book) namesEnds(cells []string) bool {
	const widestHeader = 500 // the search for pairs takes quadratic time
	if b.req.Spec.IsHeader(cells) {
		return true
	}
	if b.req.Spec.NamesEnds() || len(cells) > widestHeader {
		return false
	}
	return slices.ContainsFunc(role.FindPairs(cells), func(pair role.Pair) bool { return pair.Kind >= role.OfEnds })
}

// namesOf returns the names of the sheets that pass a test.
func namesOf(sheets []glance, passes func(glance) bool) []string {
	var names []string
	for _, sheet := range sheets {
		if passes(sheet) {
			names = append(names, sheet.name)
		}
	}
	return names
}

func anySheet(glance) bool { return true }

func (b *book) chooseLinkSheets() ([]string, error) {
	if b.req.Sheet != "" {
		return b.findSheets(b.req.Sheet)
	}
	sheets, err := b.glances()
	if err != nil {
		return nil, err
	}
	all := namesOf(sheets, anySheet)
	if len(all) == 1 {
		return all, nil
	}

	likely := namesOf(sheets, func(g glance) bool {
		holdsNodes := role.IsNamed(g.name, nodeSheetNames...) || strings.EqualFold(g.name, b.req.NodeSheet)
		return !holdsNodes && (g.hasEnds || role.IsNamed(g.name, linkSheetNames...))
	})
	switch len(likely) {
	case 0:
		return nil, fmt.Errorf("the workbook has the sheets %.40q: name the one that holds the links with --sheet", all)
	case 1:
		b.req.Choicef("the links are read from the sheet %.40q, of %s; --sheet names others, "+
			"and --node-sheet one of nodes", likely[0], tally.Phrase(len(all), "sheet"))
		return likely, nil
	}
	return nil, fmt.Errorf("the sheets %.40q all look like links: name one with --sheet, "+
		"or, if they are parts of one network, give --sheet %s", likely, format.ShellWord(strings.Join(likely, ",")))
}

func (b *book) chooseNodeSheet() (string, error) {
	if b.req.NodeSheet != "" {
		return b.findSheet("--node-sheet", b.req.NodeSheet)
	}
	sheets, err := b.glances()
	if err != nil {
		return "", err
	}
	all := namesOf(sheets, anySheet)
	if len(all) == 1 {
		return all[0], nil
	}

	likely := namesOf(sheets, func(g glance) bool { return role.IsNamed(g.name, nodeSheetNames...) })
	if likely == nil {
		likely = namesOf(sheets, func(g glance) bool { return g.hasKey && !g.hasEnds })
	}
	if likely == nil {
		likely = namesOf(sheets, func(g glance) bool { return !g.hasEnds })
	}
	if len(likely) != 1 {
		return "", fmt.Errorf("the workbook has the sheets %.40q: "+
			"name the one that holds the nodes with --node-sheet", all)
	}
	b.req.Notef("the sheet %.40q is read, of %s; --node-sheet names another",
		likely[0], tally.Phrase(len(all), "sheet"))
	return likely[0], nil
}

// findSheets reads the value of --sheet. A comma separates names, unless it is part of one.
func (b *book) findSheets(list string) ([]string, error) {
	if name, err := b.findSheet("--sheet", list); err == nil {
		return []string{name}, nil
	}
	var names []string
	for wanted := range strings.SplitSeq(list, ",") {
		name, err := b.findSheet("--sheet", wanted)
		if err != nil {
			return nil, err
		}
		if slices.Contains(names, name) {
			return nil, fmt.Errorf("--sheet names %.40q twice", name)
		}
		names = append(names, name)
	}
	return names, nil
}

// findSheet returns a sheet's name as the workbook spells it.
func (b *book) findSheet(flag, wanted string) (string, error) {
	names := b.file.GetSheetList()
	for _, name := range names {
		if strings.EqualFold(strings.TrimSpace(name), strings.TrimSpace(wanted)) {
			return name, nil
		}
	}
	return "", fmt.Errorf("the workbook has no sheet %.40q for %s, only %.40q", wanted, flag, names)
}
