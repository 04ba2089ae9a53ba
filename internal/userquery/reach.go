package userquery

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// Reach returns how a text could meet relationships of a type, or "" if it cannot. The result
// continues a sentence that starts with the text.
//
// Reach goes by the types in the patterns alone, so it errs towards saying that the text could.
func Reach(text, subject, relType string) string {
	ts := tokenize(text)
	for i := range ts {
		if name := ts.walkerAt(i, relType); name != "" {
			return fmt.Sprintf("calls %s, which may follow any relationship", name)
		}
	}
	for _, relationship := range ts.relationships() {
		switch {
		case subject != "" && relationship.variable == subject:
			continue
		case relationship.kinds == nil:
			return "has a relationship pattern without a type"
		case relationship.admits(relType):
			return "has a relationship pattern that admits " + relType
		}
	}
	return ""
}

// walkers start the names of the functions that follow relationships without a pattern.
var walkers = []string{"apoc.cypher.", "apoc.node.", "apoc.nodes.", "apoc.path.", "apoc.neighbors."}

// walkerAt returns the name of the procedure or function that starts at position i, if that may
// follow relationships of a type. Otherwise it returns "".
func (ts tokens) walkerAt(i int, relType string) string {
	name, arguments := ts.from(i).dottedName()
	if strings.HasPrefix(name, "apoc.node.") && arguments.namesOtherTypes(relType) {
		return ""
	}

	isProcedure := ts.at(i - 1).is("CALL")
	searchesNodeIndex := strings.HasPrefix(name, "db.index.") && strings.HasSuffix(name, ".querynodes")
	isWalker := slices.ContainsFunc(walkers, func(start string) bool { return strings.HasPrefix(name, start) })
	if isWalker || isProcedure && !searchesNodeIndex {
		return name
	}
	return ""
}

// dottedName returns, in lower case, the name with a namespace that the tokens start with, and
// the tokens that follow that name. The name is empty if there is none.
func (ts tokens) dottedName() (name string, rest tokens) {
	if !ts.at(0).isName() || !ts.at(1).sign(".") {
		return "", nil
	}
	name = ts[0].text
	rest = ts.from(1)
	for rest.at(0).sign(".") && rest.at(1).isName() {
		name += "." + rest[1].text
		rest = rest.from(2)
	}
	return strings.ToLower(name), rest
}

// namesOtherTypes recognises arguments such as (n, 'KNOWS>|LIKES'), with which a function of APOC
// keeps to some types. None of those types may be relType.
func (ts tokens) namesOtherTypes(relType string) bool {
	types := ts.at(3)
	if !ts.at(2).sign(",") || types.kind != textLiteral || !ts.at(4).sign(")") {
		return false
	}
	for each := range strings.SplitSeq(types.text, "|") {
		if !strings.ContainsFunc(each, unicode.IsLetter) || strings.Contains(each, relType) {
			return false
		}
	}
	return true
}

// ReachNodes returns how a text could meet nodes that have the given label and no relationships,
// or "" if it cannot. The result continues a sentence that starts with the text.
//
// The nodes that a query returns as source or target do not count, since the reader checks those.
func ReachNodes(text, subject, label string) string {
	ts := tokenize(text)
	for i := range ts {
		node, found := ts.loneNodeAt(i)
		if !found || !node.admits(label) {
			continue
		}
		isSubject := subject != "" && node.variable == subject
		isEnd := subject == "" && ts.isEndOfLink(node.variable)
		switch {
		case isSubject || isEnd || ts.narrowsLater(i+1, label):
			continue
		case node.kinds == nil:
			return "has a node pattern without a label"
		}
		return "has a node pattern that admits " + label
	}
	return ""
}

// isEndOfLink reports whether a query returns a variable as its source or target.
func (ts tokens) isEndOfLink(variable string) bool {
	ends := []string{"source", "target"}
	for i, t := range ts {
		if t.names(variable) && ts.at(i+1).is("AS") && slices.Contains(ends, ts.at(i+2).text) {
			return true
		}
	}
	return slices.Contains(ends, variable)
}

// narrowsLater reports whether the variable at position first is later given a relationship, or
// is tested for labels other than the given one.
func (ts tokens) narrowsLater(first int, label string) bool {
	if !ts[first].isName() {
		return false
	}
	for i := first + 1; i < len(ts); i++ {
		if !ts[i].names(ts[first].text) {
			continue
		}
		if ts.at(i-1).sign("(") && ts.isLinked(i-1) {
			return true
		}
		isNegated := ts.at(i - 1).is("NOT")
		if ts.at(i+1).sign(":") && readElement(ts.from(i)).admits(label) == isNegated {
			return true
		}
	}
	return false
}
