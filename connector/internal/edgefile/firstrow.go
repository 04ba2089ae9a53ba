package edgefile

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// verdict is what the sample says of the first row.
type verdict int

const (
	isEdge       verdict = iota
	isLikelyEdge         // for want of any evidence
	isHeader
	isUnclear // unless one of its names recurs later in the file
)

// judgeFirst weighs the first row of a table against the rest. A name that recurs makes it
// an edge, and so do names that are built like the others. Words that name columns make it
// a header, and so do names that lack what all the others have.
func judgeFirst(first record, rest []record, ends [2]int) verdict {
	u, v := first.cell(ends[0]), first.cell(ends[1])
	degree := map[string]int{}
	for _, row := range rest {
		degree[row.cell(ends[0])]++
		degree[row.cell(ends[1])]++
	}
	if len(rest) == 0 || degree[u]+degree[v] > 0 {
		return isEdge
	}
	left, right := compareShapes(u, valuesOf(rest, ends[0]).cells), compareShapes(v, valuesOf(rest, ends[1]).cells)
	if isGeneric(first.cells) && !left.sibling && !right.sibling {
		return isHeader
	}
	for column, cell := range first.cells {
		if column != ends[0] && column != ends[1] && (isNumber(cell) || isDate(cell)) {
			return isEdge
		}
	}
	alone := countFunc(rest, func(r record) bool { return degree[r.cell(ends[0])]+degree[r.cell(ends[1])] == 2 })
	switch {
	case left.sibling && right.sibling || isNumber(u) || isNumber(v) || strings.Contains(u+v, "@") && someAddress.MatchString(u+" "+v):
		return isEdge
	case namesColumn(u) && namesColumn(v) || roleOfName(plainName(u)) != absent || roleOfName(plainName(v)) != absent || left.unlike && right.unlike || left.word || right.word:
		return isHeader
	case left.like && right.like:
		return isEdge
	case 2*alone >= len(rest) && !left.odd && !right.odd && !namesColumn(u) && !namesColumn(v):
		return isLikelyEdge
	}
	return isUnclear
}

// likeness compares a name with the others of its column.
type likeness struct {
	sibling bool // it differs from one of them only in its digits
	like    bool // it has all that they all have, and that is more than letters
	odd     bool // it differs from them in something in which they all agree
	unlike  bool // and they are too many for that to be chance
	word    bool // it is one, and they are many numbers
}

// traits are what names of one kind have in common. The first three are rare in plain words.
var traits = []func(name string) bool{
	func(name string) bool { return strings.ContainsAny(name, digits) },
	func(name string) bool { return strings.ContainsAny(name, "@/:") },
	func(name string) bool { return len(name) == 1 },
	func(name string) bool { return strings.Contains(name, ".") },
	func(name string) bool { return strings.Contains(name, " ") },
	func(name string) bool { return strings.ContainsFunc(name, unicode.IsUpper) },
	func(name string) bool { return strings.ContainsFunc(name, unicode.IsLower) },
}

func compareShapes(name string, others []string) (l likeness) {
	const rare, few, many = 3, 2, 20
	for i, has := range traits {
		with := countFunc(others, has)
		if has(name) && with == 0 || !has(name) && with == len(others) {
			l.odd = true
			l.unlike = l.unlike || with > 0 && (with >= many || i < rare && with >= few) || len(name) == 1 && i == rare-1 && len(others) >= few
		}
		l.like = l.like || i < rare && with == len(others)
	}
	sameLength := len(others) >= few && !slices.ContainsFunc(others, func(other string) bool { return len(other) != len(name) })
	l.like = !l.odd && (l.like || sameLength && (len(others) >= many || !strings.ContainsFunc(name, unicode.IsLower)))
	l.word = !traits[0](name) && len(others) >= few && !slices.ContainsFunc(others, func(other string) bool { return !isNumber(other) }) && namesColumn(name)
	skeleton := withoutDigits(name)
	l.sibling = skeleton != name && slices.ContainsFunc(others, func(other string) bool { return other != skeleton && withoutDigits(other) == skeleton })
	return l
}

func withoutDigits(name string) string {
	return strings.Map(func(r rune) rune {
		if '0' <= r && r <= '9' {
			return -1
		}
		return r
	}, name)
}

var (
	// property matches a column of Cypher, such as a.name.
	property = regexp.MustCompile(`^\w+\.\w+$`)
	wordPart = regexp.MustCompile(`\p{Lu}?\p{Ll}+|\p{Lu}+|\pL+`)

	// columnWords are those of which the names of ends are made.
	columnWords = strings.Fields(`id ids name names node nodes vertex key title label code number num email address account user users
		person people member customer client employee manager actor author character student player team company
		file message item product movie film book paper page url site domain word gene protein drug airport station city country
		caller callee follower followee followed following friend parent child head tail left right first second ego alter subject object
		citing cited buyer seller lender borrower payer payee winner loser predecessor successor
		source target from to src dst tgt sender receiver recipient origin destination start end col column var`)
)

func wordsOf(name string) []string {
	words := wordPart.FindAllString(name, -1)
	for i, word := range words {
		words[i] = strings.ToLower(word)
	}
	return words
}

// namesColumn reports whether a cell reads like the name of a column: user_id, Person A, a.name or id(n).
func namesColumn(cell string) bool {
	words := wordsOf(cell)
	known := func(word string) bool { return slices.Contains(columnWords, word) }
	return slices.ContainsFunc(words, known) && (!slices.ContainsFunc(words, func(word string) bool { return len(word) > 1 && !known(word) }) ||
		slices.Contains([]string{"id", "name"}, words[len(words)-1]))
}

// hold keeps the first row back until all others are numbered. Then it is read if judge says so.
func (t *table) hold(first record, judge func() (isEdge bool, err error)) {
	t.start = first.number + 1
	t.last = func(yield func(Row) error) error {
		if isEdge, err := judge(); !isEdge || err != nil {
			return err
		}
		return t.read(first.line, first.cells, func(row Row) error {
			row, err := t.rewrite(row)
			if err != nil {
				return err
			}
			return yield(row)
		})
	}
}

func (t *table) recurs(held record) bool {
	return t.nodes.has(held.cell(t.columns[source])) || t.nodes.has(held.cell(t.columns[target]))
}

func (t *table) holdUnlessRecurs(first record, what string) {
	t.hold(first, func() (bool, error) {
		if t.recurs(first) {
			return true, nil
		}
		return false, unclear(first.line, what+" or an edge, since its names never recur")
	})
}

func unclear(l line, what string) error {
	return fmt.Errorf("line %d, %.60q, could be %s: give --start-line %d to skip it, or --start-line %[1]d to read it", l.number, l.text, what, l.number+1)
}

// unit matches what a second line of the header holds: nothing, a rule, a unit in brackets or a type.
var unit = regexp.MustCompile(`(?i)^([^\pL\pN]*|[(\[<].*[)\]>]|ids?|names?|nodes?|units?|text|str(ing)?|char(acter)?|chr|varchar.*|(big)?int(eger|32|64)?|long|numeric|number|object|factor|discrete|nominal|none|n/?a)$`)

// judgeUnits looks at the row below a header, which may give units or types.
func (t *table) judgeUnits(rows []record) ([]record, error) {
	if t.opts.StartLine > 0 || len(rows) < 2 || t.last != nil {
		return rows, nil
	}
	first, rest := rows[0], rows[1:]
	from, to := valuesOf(rest, t.columns[source]), valuesOf(rest, t.columns[target])
	u, v := first.cell(t.columns[source]), first.cell(t.columns[target])
	if from.distinct[u] || from.distinct[v] || to.distinct[u] || to.distinct[v] || strings.Contains(first.text, "@") {
		return rows, nil
	}
	wordy := false // it has a word where the rest have weights or times
	for _, r := range []role{weight, time} {
		if cell := first.cell(t.columns[r]); startsWithDigit(cell) || isDate(cell) {
			return rows, nil
		} else if cell != "" && !isMissing(cell) && roleOfValues(valuesOf(rest, t.columns[r]).cells) != "" {
			wordy = true
		}
	}
	numbered := from.numeric && to.numeric && !strings.ContainsAny(u+v, digits) && u != "" && v != ""
	areUnits := unit.MatchString(u) && unit.MatchString(v) && !slices.ContainsFunc(from.cells, unit.MatchString)
	switch {
	case areUnits || wordy && numbered:
		t.hold(first, func() (bool, error) {
			if !t.recurs(first) {
				t.note("skipped line %d, which holds units or types and no edge: %.60q; --start-line %[1]d reads it", first.number, first.text)
			}
			return t.recurs(first), nil
		})
		return rest, nil
	case wordy:
		return nil, fmt.Errorf("line %d, %.60q, has a word for its weight or time, and names that do not recur: correct it, or if it is no edge give --start-line %d", first.number, first.text, first.number+1)
	case numbered || namesColumn(u) && namesColumn(v) && judgeFirst(first, rest, [2]int{t.columns[source], t.columns[target]}) >= isHeader:
		t.holdUnlessRecurs(first, "a second header")
	}
	return rows, nil
}
