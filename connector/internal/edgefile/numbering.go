package edgefile

import (
	"slices"
	"strings"
)

// numbering gives the ends of rows their numbers, and watches for names that are not what
// they seem. Its table belongs to the goroutine that visits the rows.
type numbering struct {
	names
	// spaces names the id spaces of sources and of targets, if they are two.
	spaces   [2]string
	inSecond []bool // by number, if they are two

	edges    int
	lopsided uint64 // 0 while each edge has been seen as often in either direction
	touched  uint32

	missing sighting // the first name such as null
	skipped tally    // rows with one
	// watchLists asks for lists, the first names that hold a separator.
	watchLists bool
	lists      []sighting
	// watchWords asks for words, the first names that are no numbers.
	watchWords bool
	words      []sighting
}

// sighting is a name where it first appears.
type sighting struct {
	line     int
	name     string
	isTarget bool
}

// tally counts rows, and knows the first.
type tally struct{ count, line int }

func (t *tally) add(line int) {
	if t.count++; t.count == 1 {
		t.line = line
	}
}

// isMissing reports whether a cell is what Cypher, R, pandas or a spreadsheet writes for no value.
func isMissing(cell string) bool {
	switch cell {
	case "null", "NULL", "Null", "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "None", "undefined", `\N`:
		return true
	}
	return false
}

// dropMissing belongs to the goroutine that parses.
func (n *numbering) dropMissing(rows rowSource) rowSource {
	return func(yield func(Row) error) error {
		return rows(func(row Row) error {
			if !isMissing(row.Source) && !isMissing(row.Target) {
				return yield(row)
			}
			n.skipped.add(row.Line)
			return nil
		})
	}
}

// prepare makes the keys, which needs no table, and so may fall to either goroutine.
func (n *numbering) prepare(b *batch) {
	keys, second := slices.Grow(b.keys[:0], 2*len(b.rows))[:2*len(b.rows)], n.targetSpace()
	for i := range b.rows {
		keys[2*i].key, keys[2*i].tag = keyOf(b.rows[i].Source, 0)
		keys[2*i+1].key, keys[2*i+1].tag = keyOf(b.rows[i].Target, second)
	}
	b.keys = keys
}

func (n *numbering) targetSpace() uint32 {
	if n.spaces[0] != "" {
		return 1
	}
	return 0
}

// lookahead is how many rows are numbered together: as many as keep their pages in the TLB.
const lookahead = 128

// number sets U and V.
func (n *numbering) number(batch []Row, keys []slot) {
	if n.reserve(len(keys)); len(n.List) > sampleLines {
		n.touched += n.prefetch(keys)
	}
	for i := range batch {
		row, isNew := &batch[i], false
		if row.U, isNew = n.addKeyed(row.Source, keys[2*i].key, keys[2*i].tag); isNew {
			n.greet(row.Line, false)
		}
		if row.Target == "" {
			continue
		}
		if row.V, isNew = n.addKeyed(row.Target, keys[2*i+1].key, keys[2*i+1].tag); isNew {
			n.greet(row.Line, true)
		}
		n.edges++
		n.lopsided += hashArc(row.U, row.V) - hashArc(row.V, row.U)
	}
}

func hashArc(u, v int32) uint64 {
	x := (uint64(u)<<32 | uint64(v)) * 0x9E3779B97F4A7C15
	return (x ^ x>>32) * (x | 1)
}

// fewWords among many numbers are more likely a total or a header than nodes.
const fewWords = 2

// greet looks at the newest name.
func (n *numbering) greet(line int, isTarget bool) {
	name := n.List[len(n.List)-1]
	if n.spaces[0] != "" {
		n.inSecond = append(n.inSecond, isTarget)
	}
	if allDigits(name) {
		return
	}
	if !isMissing(name) {
		if n.watchWords && len(n.words) <= fewWords {
			n.words = append(n.words, sighting{line, name, isTarget})
		}
	} else if n.missing.name == "" {
		n.missing = sighting{line, name, isTarget}
	}
	if n.watchLists && len(n.lists) < sampleLines && strings.ContainsAny(name, listSeparators) {
		n.lists = append(n.lists, sighting{line, name, isTarget})
	}
}

// has reports whether a name has been seen, in either id space.
func (n *numbering) has(name string) bool {
	_, first := n.find(name, 0)
	_, second := n.find(name, 1)
	return first || second
}

// finishNames sets what is known of the nodes once all are numbered.
func (f *File) finishNames() {
	n := &f.nodes
	f.Names, f.Mirrored = n.List, n.edges > 2 && n.lopsided == 0
	if n.missing.name != "" {
		f.note("line %d has the name %q, which often stands for no value, and as a node joins all that lack one: to leave such rows out, give --skip-missing", n.missing.line, n.missing.name)
	}
	if n.skipped.count > 0 {
		f.note("skipped %s with a name such as null or NA, the first in line %d", count(n.skipped.count, "row"), n.skipped.line)
	}
	if words := len(n.words); 0 < words && words <= fewWords && len(n.List) >= 4*words {
		f.note("line %d has the name %.40q, though nearly all others are numbers: if that line is no edge, but a total or a header, remove it", n.words[0].line, n.words[0].name)
	}
	f.noteLists()
	if f.captionOf != nil {
		for _, name := range n.List {
			f.Captions = append(f.Captions, f.captionOf(name))
		}
	}
	if n.spaces[0] != "" {
		f.qualifyNames()
	}
	f.nodes, f.rows, f.last, f.captionOf = numbering{}, nil, nil, nil
}

// qualifyNames puts each name's id space before it, if the user has asked for two or if
// some name is in both.
func (f *File) qualifyNames() {
	n := &f.nodes
	if f.opts.IDSpaces == "" && !slices.ContainsFunc(n.List, func(name string) bool {
		_, first := n.find(name, 0)
		_, second := n.find(name, 1)
		return first && second
	}) {
		return
	}
	for v, name := range n.List {
		if n.inSecond[v] {
			f.Names[v] = n.spaces[1] + ":" + name
		} else {
			f.Names[v] = n.spaces[0] + ":" + name
		}
	}
	f.choice("sources and targets have ids of their own, so the nodes are named %.40q and %.40q; --id-spaces one joins them", n.spaces[0]+":ID", n.spaces[1]+":ID")
}

// separateSpaces gives sources and targets an id space each, if the user or else the file says so.
func (f *File) separateSpaces(declared bool, sources, targets string) {
	if f.opts.IDSpaces == "two" || f.opts.IDSpaces == "" && declared {
		if sources == "" || targets == "" || sources == targets || strings.Contains(sources+targets, ":") {
			sources, targets = "source", "target"
		}
		f.nodes.spaces = [2]string{sources, targets}
	}
}
