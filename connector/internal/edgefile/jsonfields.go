package edgefile

import (
	"slices"
	"strings"

	"github.com/tidwall/gjson"
)

// fields is a record's keys and values, with those of its properties among them.
type fields struct {
	keys   []string
	values []gjson.Result
}

func fieldsOf(record gjson.Result) (f fields) {
	if !record.IsObject() {
		return f
	}
	add := func(key, value gjson.Result) bool {
		f.keys, f.values = append(f.keys, key.Str), append(f.values, value)
		return true
	}
	record.ForEach(func(key, value gjson.Result) bool {
		if value.IsObject() && (key.Str == "properties" || key.Str == "data" || key.Str == "attributes") {
			value.ForEach(add)
			return true
		}
		return add(key, value)
	})
	return f
}

func (f fields) at(i int) gjson.Result {
	if i == absent {
		return gjson.Result{}
	}
	return f.values[i]
}

func (f fields) get(key string) gjson.Result { return f.at(slices.Index(f.keys, key)) }

// scalar returns a value as text, with a number as it is written, or nothing.
func scalar(value gjson.Result) string {
	switch value.Type {
	case gjson.String:
		return strings.ToValidUTF8(strings.TrimSpace(value.Str), "\ufffd")
	case gjson.Null:
		return ""
	}
	return value.Raw
}

// namesIn returns what an end holds: a name, a list of names, or a node with an id.
func namesIn(end gjson.Result) (names []string) {
	for _, item := range end.Array() {
		for _, key := range []string{"id", "emailAddress", "address", "email", "name"} {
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

func isObjectText(name string) bool { return strings.HasPrefix(name, "{") && gjson.Valid(name) }

func idOf(end gjson.Result) string {
	if end.IsObject() {
		return cellAt(namesIn(end), 0)
	}
	return scalar(end)
}
