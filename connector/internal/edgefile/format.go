package edgefile

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// format is all that the package knows of one format, each of which has a file of its own.
type format struct {
	name string
	// A file is known by a mark in its first bytes, or else by the ending of its name, or
	// else by the shape of its first lines. Each may be missing.
	marked  func(head string) bool
	endings []string
	shaped  func(s sample) bool
	// takes holds the flags that apply to it, of those that do not apply to all.
	takes flags
	// open sets the File's rows, and says which values they have.
	open func(f *File, in *text) error
}

// formats are in the order in which they are tried. What no other claims is a table.
var formats = []format{
	tableFormat, mailFormat, gexfFormat, graphMLFormat, jsonFormat, gmlFormat, pajekFormat, apocFormat,
	networkXFormat, lglFormat, dimacsFormat, matrixFormat, metisFormat, matrixMarketFormat, adjacencyFormat,
}

// Formats lists the values of [Dialect.Format].
func Formats() (names []string) {
	for _, each := range formats {
		names = append(names, each.name)
	}
	return names
}

func (f *File) findFormat(in *text) (format, error) {
	if f.opts.Format != "" {
		return formats[slices.Index(Formats(), f.opts.Format)], refuseForeign(neverGraphs, in.head())
	}
	head, ending := in.head(), endingOf(f.opts.Name)
	if i := slices.IndexFunc(formats, func(each format) bool { return each.marked != nil && each.marked(head) }); i >= 0 {
		return formats[i], nil
	}
	if err := refuseForeign(slices.Concat(neverGraphs, otherTexts), head); err != nil || f.spec.hasEnds() {
		return tableFormat, err
	}
	if i := slices.IndexFunc(formats, func(each format) bool { return slices.Contains(each.endings, ending) }); i >= 0 {
		return formats[i], nil
	}
	s, err := in.sample()
	if err != nil {
		return tableFormat, err
	}
	for _, each := range formats {
		if each.shaped != nil && (f.opts.StartLine == 0 || each.takes&takesStart != 0) && each.shaped(s.from(f.opts.StartLine)) {
			return each, nil
		}
	}
	return tableFormat, nil
}

var packedEnding = regexp.MustCompile(`(\.(gz|bz2|zst|xz))+$`)

func endingOf(name string) string {
	return filepath.Ext(packedEnding.ReplaceAllString(strings.ToLower(name), ""))
}

// flags is a set of the flags that only some formats take.
type flags int

const (
	takesEnds       flags = 1 << iota // --columns with a source and a target
	takesAttributes                   // --columns without them, --time and --window type
	takesLists
	takesSpaces
	takesLabels
	takesStart
)

// checkFlags refuses a flag that the format would have to ignore.
func (each format) checkFlags(f *File) error {
	o := f.opts
	for _, flag := range []struct {
		needs flags
		given bool
		lacks string
	}{
		{takesAttributes, o.Columns != "" || o.Type || o.Time != "" && !o.Lenient, "columns for --columns, --time or --window type"},
		{takesEnds, f.spec.hasEnds(), "columns of sources and targets: --columns can only name the others, as in weight=NAME"},
		{takesLists, o.Mail == "on" || o.splits() || o.MaxRecipients > 0, "lists of recipients for --mail, --split or --max-recipients"},
		{takesSpaces, o.IDSpaces == "two", "second id space for --id-spaces"},
		{takesLabels, o.NodeNames != "", "attributes of nodes for --node-names"},
		{takesStart, o.StartLine > 0, "lines to skip with --start-line"},
	} {
		if flag.given && each.takes&flag.needs == 0 {
			return fmt.Errorf("the file is read as %s, which has no %s", each.name, flag.lacks)
		}
	}
	return nil
}
