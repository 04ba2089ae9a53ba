package main

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"ghsync/cmd/ghsync/internal/english"
	"ghsync/internal/caption"
)

// printer gathers text for a person.
type printer struct {
	text     bytes.Buffer
	captions *caption.Table
}

func (p *printer) line(format string, args ...any) {
	fmt.Fprintf(&p.text, format+"\n", args...)
}

// name returns what people call a node: its caption if it has one, and else its name.
func (p *printer) name(name string) string {
	return plain(p.captions.Show(name))
}

// list prints the first of n items, indented, and says how many it left out.
func (p *printer) list(n int, item func(i int) string) {
	const shown = 40
	for i := range min(n, shown) {
		p.line("  %s", item(i))
	}
	if n > shown {
		p.line("  and %d more, which --json lists", n-shown)
	}
}

// names lists nodes, one to a line.
func (p *printer) names(names []string) {
	p.list(len(names), func(i int) string { return p.name(names[i]) })
}

// inline describes a set of nodes within a line, as in "3 nodes: a, b, c".
func (p *printer) inline(names []string) string {
	return count(len(names), "node") + ": " + abridge(names, p.name)
}

// plain quotes a name that a terminal would not show as it is.
func plain(name string) string {
	invisible := func(r rune) bool { return !unicode.IsGraphic(r) }
	if name == "" || strings.ContainsFunc(name, invisible) {
		return strconv.Quote(name)
	}
	return name
}

// count returns a number with its noun, as in "1 node" and "1,200 nodes".
func count(n int, noun string) string {
	return english.Count(n, noun)
}

// firstOf joins the first of n items, as in "a, b, and 7 more".
func firstOf(n, shown int, item func(i int) string) string {
	var items []string
	for i := range min(n, shown) {
		items = append(items, item(i))
	}
	if n > shown {
		items = append(items, "and "+english.Number(n-shown)+" more")
	}
	return strings.Join(items, ", ")
}

// abridge joins the first few names.
func abridge(names []string, show func(string) string) string {
	const shown = 8
	return firstOf(len(names), shown, func(i int) string { return show(names[i]) })
}
