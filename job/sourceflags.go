package job

import (
	"encoding/json"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// Flags returns the command line that chooses the source, such as "--label Person --rel MAILED".
func (s Source) Flags() string {
	s.AsOf = 0 // It has no flag.
	return flagsOf(asJSON(s))
}

// flagsOf returns the command line for a JSON object whose fields are named after their flags.
func flagsOf(object json.RawMessage) string {
	var fields map[string]json.RawMessage
	_ = json.Unmarshal(object, &fields) // The object is one that this package has encoded.

	var words []string
	for _, field := range inFlagOrder(fields) {
		if string(fields[field]) == "true" {
			words = append(words, flagOf(field))
			continue
		}
		for _, value := range flagValues(fields[field]) {
			if value != "" {
				words = append(words, flagOf(field), shellQuote(value))
			}
		}
	}
	return strings.Join(words, " ")
}

// inFlagOrder lists first the fields that say where the graph is, and then the others by name.
func inFlagOrder(fields map[string]json.RawMessage) []string {
	order := []string{"input", "labels", "rels", "query"}
	for _, field := range slices.Sorted(maps.Keys(fields)) {
		if !slices.Contains(order, field) {
			order = append(order, field)
		}
	}
	return order
}

func flagOf(field string) string {
	switch field {
	case "labels":
		return "--label"
	case "rels":
		return "--rel"
	}
	return "--" + strings.ReplaceAll(field, "_", "-")
}

// flagValues returns a value for each time that a field's flag is given.
func flagValues(field json.RawMessage) []string {
	var text string
	if json.Unmarshal(field, &text) == nil {
		return []string{text}
	}
	var list []string
	if json.Unmarshal(field, &list) == nil {
		return list
	}
	return []string{string(field)} // A number is written as in JSON.
}

var plainShellWord = regexp.MustCompile(`^[\w./:@+-]+$`)

// lineBreak matches the end of a line, and the space around it.
var lineBreak = regexp.MustCompile(`[ \t]*[\r\n]\s*`)

// shellQuote returns a value as one word of a shell. It joins the value's lines, unless a comment
// of Cypher could then swallow the lines after it.
func shellQuote(value string) string {
	if plainShellWord.MatchString(value) {
		return value
	}
	if !strings.Contains(value, "//") {
		value = lineBreak.ReplaceAllString(value, " ")
	}
	return "'" + strings.ReplaceAll(value, "'", `'\''`) + "'"
}
