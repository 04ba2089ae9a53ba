// Package userquery reads as much of a user's Cypher as it takes to embed it safely: where
// it starts and ends, and which relationships it can reach. The server judges the rest.
package userquery

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

var options = regexp.MustCompile(`^(?i)CYPHER(\s+\d+)?(\s+\w+\s*=\s*\w+)*\s`)

// Split returns a query's options, as in CYPHER 25, and the rest without a final semicolon.
func Split(text string) (prefix, body string, err error) {
	places := slices.DeleteFunc(lexeme.FindAllStringIndex(text, -1), func(at []int) bool { return isComment(text[at[0]:at[1]]) })
	for len(places) > 0 && text[places[len(places)-1][0]] == ';' {
		places = places[:len(places)-1]
	}
	if len(places) == 0 {
		return "", "", errors.New("is empty")
	}
	body = text[places[0][0]:places[len(places)-1][1]]
	prefix = options.FindString(body)
	depth := 0
	for c := cursor(tokenize(body)); len(c) > 0; c = c[1:] {
		switch {
		case c[0].sign(";"):
			return "", "", errors.New("holds several statements: give one")
		case c[0].sign("}") && c.at(1).is("IN") && (c.at(2).is("TRANSACTIONS") || c.at(2).is("CONCURRENT") || c.at(3).is("CONCURRENT")):
			return "", "", errors.New("must only read, so it cannot start transactions of its own")
		case c[0].sign("{"):
			depth++
		case c[0].sign("}"):
			if depth--; depth < 0 {
				return "", "", errors.New("has a syntax error: a } closes no {")
			}
		}
	}
	return strings.TrimSpace(prefix), body[len(prefix):], nil
}

// walkers start the names of procedures and functions that follow relationships unseen.
var walkers = []string{"apoc.cypher.", "apoc.node.", "apoc.nodes.", "apoc.path.", "apoc.neighbors."}

// Reach returns how a query could meet relationships of a type, or "" if it cannot. It goes
// by the patterns' types alone, so it errs towards saying that it could.
func Reach(text, relType string) string {
	for c, called := cursor(tokenize(text)), false; len(c) > 0; called, c = c[0].is("CALL"), c[1:] {
		if name := c.dotted(); called && name != "" && !isNodeIndex(name) ||
			slices.ContainsFunc(walkers, func(start string) bool { return strings.HasPrefix(name, start) }) {
			return fmt.Sprintf("calls %s, which may follow any relationship", name)
		}
		if !c[0].sign(")") {
			continue
		}
		if detail, isPattern := c[1:].relationship(); isPattern {
			if typed := detail.skipToTypes(); !typed {
				return "has a relationship pattern without a type"
			}
			if detail.either(relType) {
				return "has a relationship pattern that admits " + relType
			}
		}
	}
	return ""
}

func isNodeIndex(procedure string) bool {
	return strings.HasPrefix(procedure, "db.index.") && strings.HasSuffix(procedure, ".querynodes")
}

// Mentions reports whether a query holds a name.
func Mentions(text, name string) bool {
	return slices.ContainsFunc(tokenize(text), func(t token) bool { return t.name && t.text == name })
}

// dotted returns, in lower case, the name of a function or procedure that starts here.
func (c cursor) dotted() string {
	var parts []string
	for ; c.at(0).name; c = c[2:] {
		if parts = append(parts, c[0].text); !c.at(1).sign(".") {
			break
		}
	}
	if len(parts) < 2 { // procedures have a namespace, and a variable may be named call
		return ""
	}
	return strings.ToLower(strings.Join(parts, "."))
}

// relationship reports whether an arrow starts here, and returns what follows its [.
func (c cursor) relationship() (detail cursor, isPattern bool) {
	if c.take("<"); !c.take("-") {
		return nil, false
	}
	if c.take("[") {
		return c, true
	}
	return nil, c.take("-") && c.at(0).sign(">({*+")
}

func (c *cursor) skipToTypes() bool {
	if c.at(0).name && (c.at(1).sign(":") || c.at(1).is("IS")) {
		*c = (*c)[1:]
	}
	if c.at(0).is("IS") {
		*c = (*c)[1:]
		return true
	}
	return c.take(":")
}

// either evaluates a type expression for one type. What it cannot read, such as a dynamic
// type, admits every type.
func (c *cursor) either(relType string) bool {
	admits, sure := c.union(relType)
	return admits || !sure
}

func (c *cursor) union(relType string) (admits, sure bool) {
	sure = true
	for more := true; more; more = c.take("|") {
		c.take(":")
		all := true
		for more := true; more; more = c.take("&") {
			one, known := c.operand(relType)
			all, sure = all && one, sure && known
		}
		admits = admits || all
	}
	return admits, sure
}

func (c *cursor) operand(relType string) (admits, sure bool) {
	switch t := c.at(0); {
	case c.take("!"):
		admits, sure = c.operand(relType)
		return !admits, sure
	case c.take("("):
		admits, sure = c.union(relType)
		return admits, c.take(")") && sure
	case t.name:
		*c = (*c)[1:]
		return t.text == relType, true
	}
	return true, c.take("%")
}

// Kinds returns the first few labels and types that a query's patterns name.
func Kinds(text string) (kinds []string) {
	const most = 5
	inMap := 0
	for c := cursor(tokenize(text)); len(c) > 0 && len(kinds) < most; c = c[1:] {
		switch next := c.at(1); {
		case c[0].sign("{"):
			inMap++
		case c[0].sign("}"):
			inMap--
		case c[0].sign(":") && inMap == 0 && next.name && !slices.Contains(kinds, next.text):
			kinds = append(kinds, next.text)
		}
	}
	return kinds
}
