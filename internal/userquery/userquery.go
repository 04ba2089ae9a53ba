// Package userquery reads as much of a user's Cypher as it takes to keep it apart from ghsync's
// own: where it starts and ends, which variables it uses, and which data it can reach.
// The server judges the rest.
//
// A user's Cypher is a whole query, or a predicate. The subject of a predicate is the variable
// that it tests, which is n for a node and r for a relationship. A query has the subject "".
package userquery

import "slices"

// Mentions reports whether a text holds a name.
func Mentions(text, name string) bool {
	return slices.ContainsFunc(tokenize(text), func(t token) bool { return t.names(name) })
}

// HasString reports whether a text holds a string literal with the given content.
func HasString(text, content string) bool {
	return slices.ContainsFunc(tokenize(text), func(t token) bool {
		return t.kind == textLiteral && t.text == content
	})
}

// Kinds returns the first few labels and types that a query's patterns name.
func Kinds(text string) (kinds []string) {
	const most = 5
	ts := tokenize(text)
	openMaps := 0
	for i, t := range ts {
		next := ts.at(i + 1)
		switch {
		case t.sign("{"):
			openMaps++
		case t.sign("}"):
			openMaps--
		case t.sign(":") && openMaps == 0 && next.isName() && !slices.Contains(kinds, next.text):
			kinds = append(kinds, next.text)
		}
	}
	return kinds[:min(len(kinds), most)]
}
