package jsongraph

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"ghsync/connector/internal/format"
	"ghsync/connector/internal/role"
)

// refuseRecord returns the error for a record in which no key is known as a source and a target.
func refuseRecord(line int, f fields) error {
	const keysShown = 10
	problem := fmt.Sprintf("line %d has JSON with no source and target among its keys %.40q",
		line, f.keys[:min(len(f.keys), keysShown)])

	if columns, found := proposeColumns(f); found {
		return fmt.Errorf("%s: name them, as in --columns %s", problem, format.ShellWord(columns))
	}
	return fmt.Errorf("%s: name them with --columns, in the form source=KEY,target=KEY, "+
		"or write a record for each edge, as NetworkX does with node_link_data", problem)
}

// proposeColumns returns a value of --columns, if the keys show which two are the ends.
func proposeColumns(f fields) (columns string, found bool) {
	var others, details []string
	var taken role.Order
	for i, key := range f.keys {
		if f.values[i].Type == gjson.JSON || strings.ContainsAny(key, ",=") || key == "id" {
			continue
		}
		r := role.OfName(key[strings.LastIndexByte(key, '.')+1:])
		switch {
		case r != role.Weight && r != role.Time:
			others = append(others, key)
		case !taken.Has(r):
			details = append(details, r.String()+"="+key)
			taken = append(taken, r)
		}
	}

	source, target, found := chooseEnds(others)
	items := append([]string{"source=" + source, "target=" + target}, details...)
	return strings.Join(items, ","), found
}

// chooseEnds returns the keys that form the one likeliest pair, or else the only two keys.
func chooseEnds(keys []string) (source, target string, found bool) {
	pairs := role.FindPairs(keys)
	slices.SortStableFunc(pairs, func(a, b role.Pair) int { return cmp.Compare(b.Kind, a.Kind) })

	hasBest := len(pairs) == 1 || len(pairs) > 1 && pairs[0].Kind > pairs[1].Kind
	if hasBest && pairs[0].Kind > role.OfDetails {
		return keys[pairs[0].Source], keys[pairs[0].Target], true
	}
	if len(keys) == 2 {
		return keys[0], keys[1], true
	}
	return "", "", false
}
