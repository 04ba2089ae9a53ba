package dot

import (
	"html"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot/ast"
)

type attribute struct {
	name, value string
}

// attributes holds each name once. A list is never changed, so nodes and edges can share it.
type attributes []attribute

func attributesOf(list []*ast.Attr) attributes {
	var all attributes
	for _, a := range list {
		all = all.put(attribute{name: unquote(a.Key), value: valueOf(a.Val)})
	}
	return all
}

// put changes a list that is not shared yet.
func (list attributes) put(a attribute) attributes {
	if i := list.index(a.name); i >= 0 {
		list[i] = a
		return list
	}
	return append(list, a)
}

// with returns a list in which later values replace earlier ones.
func (list attributes) with(later attributes) attributes {
	if len(later) == 0 {
		return list
	}
	if len(list) == 0 {
		return later
	}
	merged := slices.Clone(list)
	for _, a := range later {
		merged = merged.put(a)
	}
	return merged
}

func (list attributes) index(name string) int {
	return slices.IndexFunc(list, func(a attribute) bool { return a.name == name })
}

// value returns "" for an attribute that is not set.
func (list attributes) value(name string) string {
	if i := list.index(name); i >= 0 {
		return list[i].value
	}
	return ""
}

// unquote returns what an identifier stands for: a, "a" and <a> are the same.
func unquote(id string) string {
	switch {
	case strings.HasPrefix(id, `"`):
		return strings.ReplaceAll(id[1:len(id)-1], `\"`, `"`)
	case strings.HasPrefix(id, "<"):
		return id[1 : len(id)-1]
	}
	return id
}

var (
	breakingTag = regexp.MustCompile(`(?i)<(br|/td)\b[^<>]*>`)
	anyTag      = regexp.MustCompile(`<[^<>]*>`)
	entity      = regexp.MustCompile(`&#?\w+;`)
	escape      = regexp.MustCompile(`\\[\\nlrN]`)
)

// valueOf is unquote for the value of an attribute. Of HTML it keeps only the text.
func valueOf(id string) string {
	text := unquote(id)
	if !strings.HasPrefix(id, "<") {
		return text
	}
	text = breakingTag.ReplaceAllString(text, " ")
	text = anyTag.ReplaceAllString(text, "")
	return strings.Join(strings.Fields(text), " ")
}

// plainLabel returns the text that Graphviz draws for a label, on one line.
// In a label, \N stands for the id of its node.
func plainLabel(label, id string) string {
	if !strings.ContainsAny(label, `\&`) {
		return label
	}
	label = entity.ReplaceAllStringFunc(label, html.UnescapeString)
	return escape.ReplaceAllStringFunc(label, func(sequence string) string {
		switch sequence {
		case `\\`:
			return `\`
		case `\N`:
			return id
		}
		return " "
	})
}
