package edgefile

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// adjacencyFormat is a line per node, with its name and then those of its neighbours. If
// each edge stands at both its ends, it counts once.
var adjacencyFormat = format{
	name: "adjacency-list", endings: []string{".adjlist"}, takes: takesSpaces | takesStart, open: openAdjacency,
	shaped: func(s sample) bool {
		body := s.body("#%")
		byNetworkX := len(s.lines) > 2 && strings.HasPrefix(s.lines[0].text, "#") && strings.HasPrefix(s.lines[1].text, "# GMT ")
		return byNetworkX || len(body) > 1 && !slices.ContainsFunc(body, func(l line) bool { return !numberAndColon.MatchString(l.text) })
	},
}

const offerAdjacency = "if each line is a node and then its neighbours, give --input-format adjacency-list"

var (
	numberAndColon = regexp.MustCompile(`^\s*\d+ ?:(\s[\d\s,\[\]]*)?$`)
	// headMark sets a node off from its neighbours.
	headMark = regexp.MustCompile(`^\s*("[^"]*"|[^,;\t]+?)\s*(:|->)(\s+|$)`)
)

// isAdjacency reports whether the rows of a table without a header are rather lists of
// neighbours: they differ in length more than missing weights explain, or each start with a
// node of their own and go on with nodes.
func isAdjacency(rows []record, whole, weightsMayLack bool) bool {
	lengths, lists := map[int]bool{}, map[string][]string{}
	for _, row := range rows {
		lengths[len(row.cells)], lists[row.cells[0]] = true, row.cells[1:]
	}
	switch {
	case len(rows) > 1 && !slices.ContainsFunc(rows, func(r record) bool { return !headMark.MatchString(r.text) || strings.Contains(r.text, "->") }):
		return true
	case len(lengths) > 2 || len(lists) < len(rows):
		return len(lengths) > 2
	}
	ends, further, nodes, mutual := valuesOf(rows, 1).distinct, 0, 0, true
	for head, list := range lists {
		for i, name := range list[:min(len(list), titleLines)] {
			back, isHead := lists[name]
			if mutual = mutual && (slices.Contains(back, head) || !isHead && !whole); i > 0 {
				if further++; isHead || ends[name] {
					nodes++
				}
			}
		}
	}
	if len(lengths) == 1 {
		return mutual && len(rows) > 4 && 2*nodes > further
	}
	return 2*nodes > further && !weightsMayLack
}

type adjacency struct {
	*document
	splitter
	marked bool // by headMark
	lines  int
}

func openAdjacency(f *File, in *text) error {
	in.longest = longestList
	s, err := in.sample()
	if err != nil {
		return err
	}
	marks := f.opts.commentMarks()
	body := s.from(f.opts.StartLine).body(marks)
	a := &adjacency{document: newDocument(f), splitter: splitter{delimiter: ' '}}
	a.marked = 2*countFunc(body, func(l line) bool { return headMark.MatchString(l.text) }) > len(body)
	for _, delimiter := range []byte("|,;\t") {
		if slices.ContainsFunc(body, func(l line) bool { _, list := a.cut(l.text); return len(splitAt(list, delimiter)) > 1 }) {
			a.delimiter = delimiter
		}
	}
	if a.delimiter == '\t' && !slices.ContainsFunc(body, func(l line) bool { return strings.Trim(l.text, digits+" \t") != "" }) {
		a.delimiter = ' ' // a tab after the node, and spaces between its neighbours
	}
	var counts record
	if len(body) > 2 && f.opts.StartLine == 0 && len(wholeNumbers(strings.Fields(body[0].text))) > 0 && len(strings.Fields(body[0].text)) <= 2 {
		counts = record{body[0], strings.Fields(body[0].text)}
	}
	err = in.each(func(l line) error {
		if l.number < f.opts.StartLine || l.number == counts.number || isBlank(l, marks) {
			return nil
		}
		return a.read(l)
	})
	if err == nil && counts.cells != nil {
		err = a.judgeCounts(counts)
	}
	if err != nil {
		return err
	}
	if f.separateSpaces(false, "", ""); f.opts.IDSpaces != "two" && a.foldMirrored() {
		f.choice("each edge is listed at both its ends, and counts once")
	}
	return a.finish()
}

// cut returns the node that a mark sets off, if any, and the rest of the line.
func (a *adjacency) cut(content string) (head []string, list string) {
	if m := headMark.FindStringSubmatch(content); a.marked && m != nil {
		return []string{unquote(m[1])}, strings.Trim(content[len(m[0]):], "[] ")
	}
	return nil, content
}

// weighted is a neighbour with its weight, as courses write it: "2,7" among tabs.
var weighted = regexp.MustCompile(`^(\d+)[,:](\d+(?:\.\d+)?)$`)

func (a *adjacency) read(l line) error {
	head, list := a.cut(l.text)
	cells, err := a.split(list)
	if err != nil {
		return fmt.Errorf("line %d: a quote is not closed where its name ends", l.number)
	}
	if cells = append(head, cells...); len(cells) == 0 {
		return nil
	}
	a.lines++
	_, err = a.addNode(l.number, cells[0])
	for i := 1; i < len(cells) && err == nil; i++ {
		if !allDigits(cells[i]) && weighted.MatchString(cells[i]) {
			m := weighted.FindStringSubmatch(cells[i])
			err = a.addEdge(l.number, cells[0], m[1])
			a.set("weight", m[2])
		} else if cells[i] != "" {
			err = a.addEdge(l.number, cells[0], cells[i])
		}
	}
	return err
}

// judgeCounts skips a first line that counts the others and their edges, and else reads it.
func (a *adjacency) judgeCounts(first record) error {
	counts := wholeNumbers(first.cells)
	v, known := a.ids.find(first.cells[0], 0)
	if counts[0] != a.lines || len(counts) > 1 && counts[1] != len(a.links) && 2*counts[1] != len(a.links) || known && !a.about[v].declared {
		return a.read(first.line)
	}
	a.note("skipped line %d, which gives the numbers of nodes and edges: %.60q; --start-line %[1]d reads it as a node", first.number, first.text)
	return nil
}
