package jsongraph

import (
	"fmt"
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

	columns := proposeColumns(f)
	spec, err := role.ParseSpec(columns)
	if err != nil || !spec.HasEnds() {
		return fmt.Errorf("%s: write a record for each edge, as NetworkX does with node_link_data", problem)
	}
	return fmt.Errorf("%s: name them, as in --columns %s", problem, format.ShellWord(columns))
}

// proposeColumns returns a value of --columns, whose ends are the first two keys without a role.
func proposeColumns(f fields) string {
	var items []string
	endsLeft := []role.Role{role.Source, role.Target}
	for i, key := range f.keys {
		if f.values[i].Type == gjson.JSON || strings.ContainsAny(key, ",=") {
			continue
		}
		r := role.OfName(key[strings.LastIndexByte(key, '.')+1:])
		switch {
		case r == role.Weight || r == role.Time:
			items = append(items, r.String()+"="+key)
		case len(endsLeft) > 0 && key != "id":
			items = append(items, endsLeft[0].String()+"="+key)
			endsLeft = endsLeft[1:]
		}
	}
	return strings.Join(items, ",")
}
