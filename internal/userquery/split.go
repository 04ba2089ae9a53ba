package userquery

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
)

var options = regexp.MustCompile(`^(?i)CYPHER(\s+\d+)?(\s+\w+\s*=\s*\w+)*\s`)

// Split returns a query's options, as in CYPHER 25, and the rest without a final semicolon.
//
// It refuses a query that cannot stand in a subquery that only reads. The error continues a
// sentence that starts with the query.
func Split(text string) (prefix, body string, err error) {
	written := split(text)
	for written.at(len(written) - 1).sign(";") {
		written = written[:len(written)-1]
	}
	if len(written) == 0 {
		return "", "", errors.New("is empty")
	}

	statement := text[written[0].start:written[len(written)-1].end]
	if err := tokenize(statement).checkEmbeddable(); err != nil {
		return "", "", err
	}
	prefix = options.FindString(statement)
	return strings.TrimSpace(prefix), statement[len(prefix):], nil
}

func (ts tokens) checkEmbeddable() error {
	if err := ts.checkOneStatement(); err != nil {
		return err
	}
	for i, t := range ts {
		if ts.startsWrite(i) {
			return fmt.Errorf("must be a Cypher query that only reads, but it has %s; nothing was run",
				strings.ToUpper(t.text))
		}
	}
	if !ts.has("RETURN") {
		return errors.New("has no RETURN, or a syntax error in that word: " +
			"end the query as in RETURN a AS source, b AS target")
	}
	return nil
}

func (ts tokens) checkOneStatement() error {
	depth := 0
	for i, t := range ts {
		switch {
		case t.sign(";"):
			return errors.New("holds several statements: give one")
		case t.sign("{"):
			depth++
		case t.sign("}") && depth == 0:
			return errors.New("has a syntax error: a } closes no {")
		case t.sign("}") && ts.from(i+1).startsTransactions():
			return errors.New("must only read, so it cannot start transactions of its own")
		case t.sign("}"):
			depth--
		}
	}
	return nil
}

// startsTransactions recognises IN TRANSACTIONS, IN CONCURRENT TRANSACTIONS, and the latter with
// a number before CONCURRENT.
func (ts tokens) startsTransactions() bool {
	return ts.at(0).is("IN") && (ts.at(1).is("TRANSACTIONS", "CONCURRENT") || ts.at(2).is("CONCURRENT"))
}

// startsWrite reports whether a clause that writes starts at position i.
//
// Cypher reserves no word, so "set" may also be a variable, a label or a property. A word that
// the query first uses as such a name is left for the server to judge.
func (ts tokens) startsWrite(i int) bool {
	if !ts[i].is("CREATE", "INSERT", "MERGE", "SET", "REMOVE", "DELETE", "DROP") {
		return false
	}
	if ts.firstMention(ts[i].text) != i {
		return false
	}
	before := ts.at(i - 1)
	after := ts.at(i + 1)
	if before.sign("|") {
		// A bar stands between two types, and also before the clauses of a FOREACH.
		return ts[:i].has("FOREACH")
	}
	followsLikeAName := before.sign(":([,&!") || before.is("AS", "IS", "YIELD")
	return !followsLikeAName && !after.sign(":=")
}
