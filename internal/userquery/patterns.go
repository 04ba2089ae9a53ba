package userquery

// element is a node or a relationship in a pattern, such as (a:Person) or [r:KNOWS|LIKES].
type element struct {
	// variable is empty if the element has none.
	variable string
	// kinds starts with the expression for the element's labels or types. It is nil if there is none.
	kinds tokens
}

// readElement reads the tokens that follow an element's opening bracket.
func readElement(inside tokens) (e element) {
	first := inside.at(0)
	startsWithIs := first.is("IS") && inside.at(1).isName()
	if first.isName() && !startsWithIs {
		e.variable = first.text
		inside = inside.from(1)
	}
	if inside.at(0).sign(":") || inside.at(0).is("IS") {
		e.kinds = inside.from(1)
	}
	return e
}

// admits reports whether the element matches something whose only label or type is the given one.
// An expression that cannot be read, such as a dynamic type, admits everything.
func (e element) admits(kind string) bool {
	if e.kinds == nil {
		return true
	}
	expression := kindExpression{rest: e.kinds, kind: kind}
	holds := expression.anyOf()
	return holds || expression.unreadable
}

// kindExpression evaluates an expression such as !(A|B)&% for one label or type.
type kindExpression struct {
	rest       tokens
	kind       string
	unreadable bool
}

// take moves past the next token if that is the sign.
func (x *kindExpression) take(sign string) bool {
	if !x.rest.at(0).sign(sign) {
		return false
	}
	x.rest = x.rest.from(1)
	return true
}

// expect moves past the next token, which must be the sign.
func (x *kindExpression) expect(sign string) {
	found := x.take(sign)
	x.unreadable = x.unreadable || !found
}

func (x *kindExpression) anyOf() bool {
	holds := x.allOf()
	for x.take("|") {
		x.take(":") // as in the older form :A|:B
		next := x.allOf()
		holds = holds || next
	}
	return holds
}

func (x *kindExpression) allOf() bool {
	holds := x.operand()
	for x.take("&") {
		next := x.operand()
		holds = holds && next
	}
	return holds
}

func (x *kindExpression) operand() bool {
	first := x.rest.at(0)
	x.rest = x.rest.from(1)
	switch {
	case first.isName():
		return first.text == x.kind
	case first.sign("!"):
		return !x.operand()
	case first.sign("("):
		holds := x.anyOf()
		x.expect(")")
		return holds
	case !first.sign("%"):
		x.unreadable = true
	}
	return true
}

// relationshipAt returns the relationship whose arrow starts at position i, if one does.
func (ts tokens) relationshipAt(i int) (relationship element, found bool) {
	if !ts.at(i - 1).sign(")") {
		return element{}, false
	}
	if ts.at(i).sign("<") {
		i++
	}
	if !ts.at(i).sign("-") {
		return element{}, false
	}
	if ts.at(i + 1).sign("[") {
		return readElement(ts.from(i + 2)), true
	}
	isBareArrow := ts.at(i+1).sign("-") && ts.at(i+2).sign(">({*+")
	return element{}, isBareArrow
}

// relationships returns the relationships of all patterns.
func (ts tokens) relationships() (all []element) {
	for i := range ts {
		if relationship, found := ts.relationshipAt(i); found {
			all = append(all, relationship)
		}
	}
	return all
}

// isLinked reports whether an arrow leads to or from the node whose bracket opens at position open.
func (ts tokens) isLinked(open int) bool {
	_, arrowFollows := ts.relationshipAt(ts.closing(open) + 1)
	arrowPrecedes := ts.at(open-1).sign("-") || ts.at(open-1).sign(">") && ts.at(open-2).sign("-")
	return arrowFollows || arrowPrecedes
}

// loneNodeAt returns the node whose bracket opens at position open, if that node is a whole
// pattern, and was not bound before. The server looks for such a node in the whole database.
func (ts tokens) loneNodeAt(open int) (node element, found bool) {
	before := ts.at(open - 1)
	mayStartPattern := before.is("MATCH") || before.sign("{,=")
	if !ts[open].sign("(") || !mayStartPattern || ts.isLinked(open) {
		return element{}, false
	}

	node = readElement(ts.from(open + 1))
	if node.variable == "" {
		return node, node.kinds != nil || ts.at(open+1).sign("){")
	}
	after := ts.at(open + 2)
	looksLikeANode := after.sign("):{") || after.is("IS", "WHERE")
	isNew := ts.firstMention(node.variable) == open+1
	return node, looksLikeANode && isNew && !ts[open+1].isConstant()
}

// isConstant reports whether a word is a value, and so no variable.
func (t token) isConstant() bool {
	isNumber := t.kind == word && t.text[0] >= '0' && t.text[0] <= '9'
	return isNumber || t.is("TRUE", "FALSE", "NULL")
}
