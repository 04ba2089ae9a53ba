package userquery

// Fresh returns a name for a variable of ghsync's that will be in scope of a predicate.
// It is the wanted name, unless the predicate holds that name too. A pattern in the predicate would
// then take ghsync's variable for its own.
func Fresh(wanted, predicate string) string {
	ts := tokenize(predicate)
	for ts.firstMention(wanted) >= 0 {
		wanted += "_"
	}
	return wanted
}

// Borrows reports whether a predicate on a relationship counts on a variable for one of the
// relationship's ends. These predicates do, for the variable m:
//
//	m.active
//	EXISTS { (m)-[:AT]->(:Company) }
//
// These bring an m of their own:
//
//	EXISTS { (m:Email {id: r.mail}) }
//	EXISTS { (m)-[:AT]->(:Company) WHERE m = startNode(r) }
func Borrows(predicate, variable string) bool {
	ts := tokenize(predicate)
	first := ts.firstMention(variable)
	if first < 0 {
		return false
	}

	before := ts.at(first - 1)
	after := ts.at(first + 1)
	switch {
	case before.is("AS"), after.sign("=") && ts.at(first+2).sign("("):
		return false // a column or a path
	case before.sign("[") && ts.at(first-2).sign("-"):
		return false // a relationship
	case !before.sign("(") || !ts.opensNode(first-1):
		return true
	}
	isDescribed := after.sign(":{") || after.is("IS")
	findsEndsItself := ts.has("STARTNODE", "ENDNODE")
	return !isDescribed && !findsEndsItself
}

// opensNode reports whether the bracket at position open starts a node of a pattern that can bind
// new variables. Such a pattern is in a subquery or a list comprehension.
func (ts tokens) opensNode(open int) bool {
	depth := 0
	for _, t := range ts[:open] {
		if t.sign("{[") {
			depth++
		}
		if t.sign("}]") {
			depth--
		}
	}
	_, isLone := ts.loneNodeAt(open)
	return depth > 0 && (isLone || ts.isLinked(open))
}
