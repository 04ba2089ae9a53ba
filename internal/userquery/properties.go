package userquery

import "slices"

// NamesProperty reports whether a text names a property of a node, in one of these ways:
//
//	n.age    (n {age: 3})    n['age']    'age' IN keys(n)
func NamesProperty(text, subject, property string) bool {
	ts := tokenize(text)
	for i, t := range ts {
		before := ts.at(i - 1)
		after := ts.at(i + 1)
		switch {
		case t.text != property:
			continue
		case t.kind == textLiteral && (before.sign("[") || after.is("IN")):
			return true
		case t.isName() && before.sign("{,") && after.sign(":"):
			return true
		case t.isName() && before.sign(".") && !ts.isRelationship(i-2, subject):
			return true
		}
	}
	return false
}

// ReadsAllProperties reports whether a text takes all properties of a node at once, as
// properties(n) and n {.*} do. Picking one of them at once, as in properties(n).age, does not count.
func ReadsAllProperties(text, subject string) bool {
	ts := tokenize(text)
	for i := range ts {
		if ts.callsAt(i, "PROPERTIES") && !ts.isRelationship(i+2, subject) {
			picksOne := ts.at(ts.closing(i+1) + 1).sign(".[")
			if !picksOne {
				return true
			}
		}
		projectsAll := ts[i].sign(".") && ts.at(i+1).sign("*") && ts.at(i-1).sign("{,")
		if projectsAll && !ts.isRelationship(i-2, subject) {
			return true
		}
	}
	return false
}

// isRelationship reports whether the token at position i is a variable for a relationship.
func (ts tokens) isRelationship(i int, subject string) bool {
	t := ts.at(i)
	if subject == "r" && t.names(subject) {
		return true
	}
	return slices.ContainsFunc(ts.relationships(), func(e element) bool { return t.names(e.variable) })
}

// HideKeys rewrites each keys(x) in a text, so that it leaves out some names. The argument hidden
// is a Cypher list of those names.
func HideKeys(text, hidden string) string {
	key := Fresh("key", text)
	ts := split(text)
	result := ""
	copied := 0 // how many bytes of the text are in the result
	for i, t := range ts {
		if t.start < copied || !ts.callsAt(i, "KEYS") {
			continue
		}
		last := ts.closing(i + 1)
		if last == len(ts) {
			break // the server will report the missing bracket
		}
		call := text[t.start:ts[last].end]
		result += text[copied:t.start]
		result += "[" + key + " IN " + call + " WHERE NOT " + key + " IN " + hidden + "]"
		copied = ts[last].end
	}
	return result + text[copied:]
}
