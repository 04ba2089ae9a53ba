package jsongraph

import (
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"ghsync/connector/internal/delimited"
	"ghsync/connector/internal/role"
)

// fields holds the keys and values of a record, with those of its properties among them.
type fields struct {
	keys   []string
	values []gjson.Result
}

func fieldsOf(record gjson.Result) fields {
	var f fields
	if !record.IsObject() {
		return f
	}
	for key, value := range record.ForEach {
		holdsProperties := key.Str == "properties" || key.Str == "data" || key.Str == "attributes"
		if !holdsProperties || !value.IsObject() {
			f.add(key.Str, value)
			continue
		}
		for innerKey, innerValue := range value.ForEach {
			f.add(innerKey.Str, innerValue)
		}
	}
	return f
}

func (f *fields) add(key string, value gjson.Result) {
	f.keys = append(f.keys, key)
	f.values = append(f.values, value)
}

// addPath adds a field for a path that leads into an object, as source.ip does.
func (f *fields) addPath(path string) {
	outer, inner, isPath := strings.Cut(path, ".")
	if isPath && f.get(outer).IsObject() && !slices.Contains(f.keys, path) {
		object := fieldsOf(f.get(outer))
		f.add(path, object.get(inner))
	}
}

func (f *fields) at(position int) gjson.Result {
	if position == role.Absent {
		return gjson.Result{}
	}
	return f.values[position]
}

func (f *fields) get(key string) gjson.Result {
	return f.at(slices.Index(f.keys, key))
}

// scalar returns a value as text. A number stays as it is written, and null becomes nothing.
func scalar(value gjson.Result) string {
	switch value.Type {
	case gjson.String:
		return strings.ToValidUTF8(strings.TrimSpace(value.Str), "\ufffd")
	case gjson.Null:
		return ""
	}
	return value.Raw
}

// nameKeys lead from an object to the name of the node that it stands for.
var nameKeys = []string{"id", "emailAddress", "address", "email", "name"}

// namesIn returns what an end holds: a name, a list of names, or a node with an id.
func namesIn(end gjson.Result) []string {
	var names []string
	for _, item := range end.Array() {
		for _, key := range nameKeys {
			if item.IsObject() && item.Get(key).Exists() {
				item = item.Get(key)
			}
		}
		if name := scalar(item); name != "" {
			names = append(names, name)
		}
	}
	return names
}

// idOf returns the one name of an end. An array is one name, as a tuple of NetworkX is.
func idOf(end gjson.Result) string {
	if end.IsObject() {
		return delimited.CellAt(namesIn(end), 0)
	}
	return scalar(end)
}

// isObjectText is true of the name of an object that has none of the nameKeys.
func isObjectText(name string) bool {
	return strings.HasPrefix(name, "{") && gjson.Valid(name)
}
