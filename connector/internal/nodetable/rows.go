package nodetable

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"ghsync/connector/internal/nametable"
	"ghsync/connector/internal/role"
	"ghsync/connector/internal/tally"
	"ghsync/internal/suggest"
)

// UsualKeys are the columns that hold the nodes' names by default, the likeliest first.
var UsualKeys = []string{"node", "id", "name"}

// sampleRows is how many rows are kept whole, to find a better key if the names do not match.
const sampleRows = 200

// rowState is what [Table.Add] remembers.
type rowState struct {
	names nametable.Table
	lines []int
	// sample holds the first values of each property.
	sample map[string][]string
	// problem is the first fault of the names. It waits until the sample is complete.
	problem error
}

// Add takes one row of a table of nodes. Each cell belongs to the property at the same position of
// the header, and cells may lack at the end. The header may differ from row to row, as in JSON.
func (t *Table) Add(line int, header, cells []string) error {
	if t.rows.sample == nil {
		if err := t.start(header); err != nil {
			return err
		}
	}

	row := len(t.Names)
	var name string
	for i, cell := range cells {
		t.Set(row, header[i], cell)
		if header[i] == t.KeyColumn && name == "" {
			name = strings.TrimSpace(cell)
		}
		if row < sampleRows && cell != "" {
			property := strings.Clone(header[i])
			t.rows.sample[property] = append(t.rows.sample[property], strings.Clone(cell))
		}
	}

	t.addName(line, name)
	if row >= sampleRows && t.rows.problem != nil {
		return t.rows.problem
	}
	return t.checkWidth()
}

// Finish must follow the last call of [Table.Add].
func (t *Table) Finish() error { return t.rows.problem }

// start finds the column of the names, and makes the header's properties known.
func (t *Table) start(header []string) error {
	key := role.FindExactFirst(header, t.Key)
	if t.Key == "" || key == role.Absent && t.KeyIsOptional {
		key = max(0, role.FindName(header, UsualKeys...))
	}
	if key == role.Absent {
		return fmt.Errorf("the table has no column %q for --key%s", t.Key, suggest.Nearest(t.Key, header))
	}
	if t.Key == "" && key == role.Source.FindIn(header) && role.Target.FindIn(header) != role.Absent {
		return errors.New("the table has a source and a target, so it lists links: " +
			"give it with --input, and give --nodes a table with a row for each node")
	}
	t.KeyColumn = strings.Clone(header[key])

	for i, property := range header {
		isKept := t.column(property) != nil
		if err := t.checkWidth(); err != nil {
			return err
		}
		if isKept && slices.Contains(header[:i], property) {
			return fmt.Errorf("the table has two columns %q: rename one", property)
		}
	}
	t.rows.sample = map[string][]string{}
	return nil
}

func (t *Table) addName(line int, name string) {
	state := &t.rows
	if state.problem == nil && name == "" {
		state.problem = fmt.Errorf("line %d has no name in the column %q", line, t.KeyColumn)
	}
	if state.problem != nil {
		t.Names = append(t.Names, "")
		return
	}

	number, isNew := state.names.Add(name)
	if !isNew {
		state.problem = fmt.Errorf("line %d repeats the name %.40q of line %d, in the column %q: "+
			"each node may have only one row", line, name, state.lines[number], t.KeyColumn)
	}
	state.lines = append(state.lines, line)
	t.Names = append(t.Names, state.names.Names()[number])
}

// BetterKey returns another column that could name the nodes, or "". In the first rows, such a
// column repeats no value, and most of its values are nodes.
func (t *Table) BetterKey(isNode func(name string) bool) string {
	var best string
	bestMatches := min(len(t.Names), sampleRows) / 2
	for _, property := range t.Properties {
		values := t.rows.sample[property]
		distinct := slices.Compact(slices.Sorted(slices.Values(values)))
		matches := tally.Count(values, isNode)
		if property != t.KeyColumn && len(distinct) == len(values) && matches > bestMatches {
			best = property
			bestMatches = matches
		}
	}
	return best
}
