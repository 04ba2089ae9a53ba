package edgefile

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"ghsync/internal/testgraphs"
)

// column is a column of a generated table.
type column struct {
	name string
	cell func(row int) string
}

// endNames are headers of the two ends in many styles. The last ones form no pair.
var endNames = [][2]string{
	{"from", "to"}, {"Source", "Target"}, {"from_bus", "to_bus"}, {"bus0", "bus1"}, {"u", "v"},
	{"site_a", "site_b"}, {"StartDevice", "EndDevice"}, {"Vertex 1", "Vertex 2"}, {"FROMNODE", "TONODE"},
	{"fbus", "tbus"}, {"init_node", "term_node"}, {"A End", "Z End"}, {"Node (from)", "Node (to)"},
	{"upstream", "downstream"}, {"from_tower", "to_tower"}, {"Pylon1", "Pylon2"},
	{"Device", "Neighbour"}, {"Anfang", "Ziel"}, {"Feeder Name", "Supplies"},
}

// tableMaker draws a graph, and writes it as a table with further columns.
type tableMaker struct {
	rng   *rand.Rand
	pairs [][2]int
}

func pick[T any](rng *rand.Rand, items ...T) T {
	return items[rng.IntN(len(items))]
}

// newTableMaker draws a connected graph without loops: a tree, and up to twice as many edges more.
func newTableMaker(seed int) *tableMaker {
	m := &tableMaker{rng: testgraphs.Rand(seed)}
	n := 12 + m.rng.IntN(80)
	number := m.rng.Perm(n)
	for v := 1; v < n; v++ {
		m.pairs = append(m.pairs, [2]int{number[m.rng.IntN(v)], number[v]})
	}
	for range m.rng.IntN(2 * n) {
		u := m.rng.IntN(n)
		m.pairs = append(m.pairs, [2]int{u, (u + 1 + m.rng.IntN(n-1)) % n})
	}
	m.rng.Shuffle(len(m.pairs), func(i, j int) { m.pairs[i], m.pairs[j] = m.pairs[j], m.pairs[i] })
	if m.rng.IntN(2) == 0 {
		slices.SortFunc(m.pairs, func(a, b [2]int) int { return a[0] - b[0] })
	}
	return m
}

func (m *tableMaker) oneOf(values ...string) func(int) string {
	return func(int) string { return pick(m.rng, values...) }
}

func (m *tableMaker) number(form string, limit int) func(int) string {
	return func(int) string { return fmt.Sprintf(form, 1+m.rng.IntN(limit)) }
}

// extras returns groups of columns that are neither ends nor weights nor times.
func (m *tableMaker) extras() [][]column {
	latitude := func(end int) func(int) string {
		return func(row int) string { return fmt.Sprintf("48.%d1", m.pairs[row][end]) }
	}
	return [][]column{
		{{"link", func(row int) string { return strconv.Itoa(row + 1) }}},
		{{"name", func(row int) string { return fmt.Sprint("L", 7*row) }}},
		{{"length_km", m.number("%d.25", 90)}},
		{{"key", m.oneOf("0")}},
		{{"lanes", m.number("%d", 4)}, {"circuits", m.number("%d", 3)}},
		{{"kv", m.oneOf("110", "220", "380")}},
		{{"medium", m.oneOf("fibre", "radio", "copper")}},
		{{"lit", m.oneOf("yes", "no")}, {"leased", m.oneOf("yes", "no")}},
		{{"tags", m.oneOf(`"a;b"`, `"c,d;e"`, `"f|g;h i"`)}},
		{{"remark", m.oneOf("", "", "", "checked")}},
		{{"built", m.number("2019-03-%02d", 28)}},
		{{"port_a", m.number("eth%d", 48)}, {"port_b", m.number("eth%d", 48)}},
		{{"lat1", latitude(0)}, {"lat2", latitude(1)}},
	}
}

// generatedTable is a text, and its edges as the function edges shows them.
type generatedTable struct {
	text, want string
	hasHeader  bool
}

func (m *tableMaker) table() generatedTable {
	form := pick(m.rng, "%d", "10%02d", "n%d", "Site %d", "%03x-sw")
	end := func(which int) func(int) string {
		return func(row int) string { return fmt.Sprintf(form, m.pairs[row][which]) }
	}
	names := pick(m.rng, endNames...)
	ends := []column{{names[0], end(0)}, {names[1], end(1)}}
	hasHeader := m.rng.IntN(4) > 0

	groups := m.extras()
	if !hasHeader { // no reader could tell the ports from the ends, and no user could either
		groups = slices.DeleteFunc(groups, func(group []column) bool { return group[0].name == "port_a" })
	}
	m.rng.Shuffle(len(groups), func(i, j int) { groups[i], groups[j] = groups[j], groups[i] })
	groups = groups[:m.rng.IntN(5)]
	groups = slices.Insert(groups, m.rng.IntN(len(groups)+1), ends)

	var want []string
	for row := range m.pairs {
		want = append(want, ends[0].cell(row)+" "+ends[1].cell(row))
	}
	text := m.write(slices.Concat(groups...), hasHeader)
	return generatedTable{text: text, want: strings.Join(want, "; "), hasHeader: hasHeader}
}

func (m *tableMaker) write(columns []column, hasHeader bool) string {
	delimiter := pick(m.rng, ",", ",", ";", "\t")
	var lines []string
	addLine := func(cellOf func(column) string) {
		var cells []string
		for _, c := range columns {
			cells = append(cells, cellOf(c))
		}
		lines = append(lines, strings.Join(cells, delimiter))
	}
	if hasHeader {
		addLine(func(c column) string { return c.name })
	}
	for row := range m.pairs {
		addLine(func(c column) string { return c.cell(row) })
	}
	return strings.Join(lines, "\n") + "\n"
}

var advisedFlag = regexp.MustCompile(`give --(columns|start-line|input-format) ([^\s;]+)`)

// followAdvice returns the options that the first advice of an error asks for.
func followAdvice(err error) (opts Options, found bool) {
	match := advisedFlag.FindStringSubmatch(err.Error())
	if match == nil {
		return opts, false
	}
	switch match[1] {
	case "columns":
		opts.Columns = match[2]
	case "start-line":
		opts.StartLine, _ = strconv.Atoi(match[2])
	default:
		opts.Format = match[2]
	}
	return opts, true
}

// endsOnly returns the edges of a text without their weights and times.
func endsOnly(t *testing.T, text string, opts Options) (edges string, hasValues bool, err error) {
	f, err := Open(t.Context(), strings.NewReader(text), opts)
	if err != nil {
		return "", false, err
	}
	rows, err := allRows(f)

	var pairs []string
	for _, row := range rows {
		pairs = append(pairs, row.Source+" "+row.Target)
	}
	return strings.Join(pairs, "; "), f.Weighted || f.Timed, err
}

// A table is read rightly, or it is refused and the first advice reads it rightly. Few get no advice.
func TestAdviceIsRightOrNone(t *testing.T) {
	var tables, advised, unadvised int
	for seed := range testgraphs.Seeds(1000) {
		table := newTableMaker(seed).table()
		tables++

		got, hasValues, err := endsOnly(t, table.text, Options{})
		mayHaveValues := !table.hasHeader // without a header, a third column of numbers is a weight
		refusal := err
		if err != nil {
			opts, found := followAdvice(err)
			if !found {
				unadvised++
				continue
			}
			advised++
			mayHaveValues = false
			got, hasValues, err = endsOnly(t, table.text, opts)
		}
		if err != nil || got != table.want || hasValues && !mayHaveValues {
			t.Errorf("seed %d: %.150q\nrefusal: %v\ngot %.60q, %v", seed, table.text, refusal, got, err)
		}
	}

	t.Logf("of %d tables, %d were refused with advice and %d without", tables, advised, unadvised)
	if 50*unadvised > tables {
		t.Errorf("%d of %d tables got no advice", unadvised, tables)
	}
}
