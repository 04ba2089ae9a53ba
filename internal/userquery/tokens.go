package userquery

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// kind says what a token is.
type kind int

const (
	punctuation kind = iota // one character
	word                    // a keyword, a name or a number
	quotedName              // a name between backticks
	textLiteral             // a string
)

// token is the smallest part of a Cypher text.
type token struct {
	kind kind
	// text is without the quotes of a quoted name or a string.
	text string
	// The token stands in the bytes from start up to end.
	start, end int
}

// isName reports whether the token could name a variable, a label, a type or a property.
func (t token) isName() bool { return t.kind == word || t.kind == quotedName }

// names reports whether the token is the given name.
func (t token) names(name string) bool { return t.isName() && t.text == name }

// is reports whether the token is one of the keywords, which are given in capitals.
func (t token) is(keywords ...string) bool {
	return t.kind == word && slices.Contains(keywords, strings.ToUpper(t.text))
}

// sign reports whether the token is one of the characters in signs.
func (t token) sign(signs string) bool {
	return t.kind == punctuation && len(t.text) == 1 && strings.Contains(signs, t.text)
}

const wordCharacter = `[\pL\pN\pM\p{Pc}]`

var (
	lexeme = regexp.MustCompile("(?s)" + strings.Join([]string{
		`//[^\r\n]*`,        // a comment up to the end of the line
		`/\*.*?\*/`,         // a comment in brackets
		`'(?:\\.|[^'\\])*'`, // a string
		`"(?:\\.|[^"\\])*"`, // a string
		"(?:`[^`]*`)+",      // a quoted name
		wordCharacter + "+", // a word
		`[^\s\pZ]`,          // punctuation
	}, "|"))
	wordStart = regexp.MustCompile("^" + wordCharacter)
	escape    = regexp.MustCompile(`\\\\|\\u+[0-9a-fA-F]{4}`)
)

// tokens are the tokens of a text, without its comments.
type tokens []token

// tokenize splits a text as the server does, which first decodes Unicode escapes everywhere.
// The positions of the tokens are those in the decoded text.
func tokenize(text string) tokens {
	return split(escape.ReplaceAllStringFunc(text, decodeEscape))
}

func decodeEscape(escaped string) string {
	code, err := strconv.ParseUint(strings.TrimLeft(escaped, `\u`), 16, 16)
	if err != nil {
		return escaped // an escaped backslash
	}
	return string(rune(code))
}

// split splits a text as it is written.
func split(text string) (all tokens) {
	for _, place := range lexeme.FindAllStringIndex(text, -1) {
		written := text[place[0]:place[1]]
		if strings.HasPrefix(written, "//") || strings.HasPrefix(written, "/*") {
			continue
		}
		t := newToken(written)
		t.start = place[0]
		t.end = place[1]
		all = append(all, t)
	}
	return all
}

func newToken(written string) token {
	if wordStart.MatchString(written) {
		return token{kind: word, text: written}
	}
	if len(written) == 1 || !strings.ContainsAny(written[:1], "`'\"") {
		return token{kind: punctuation, text: plainSign(written)}
	}
	inner := written[1 : len(written)-1]
	if written[0] == '`' {
		return token{kind: quotedName, text: strings.ReplaceAll(inner, "``", "`")}
	}
	return token{kind: textLiteral, text: inner}
}

// plainSign returns the ASCII sign for a character that Cypher takes for a part of an arrow.
func plainSign(sign string) string {
	switch {
	case strings.ContainsAny(sign, "\u00ad‐‑‒–—―−﹘﹣－"):
		return "-"
	case strings.ContainsAny(sign, "⟨\u3008﹤＜"):
		return "<"
	case strings.ContainsAny(sign, "⟩\u3009﹥＞"):
		return ">"
	}
	return sign
}

// at returns token i. Before the first token and after the last, it returns an empty one.
func (ts tokens) at(i int) token {
	if i < 0 || i >= len(ts) {
		return token{}
	}
	return ts[i]
}

// from returns the tokens from position i on.
func (ts tokens) from(i int) tokens { return ts[min(i, len(ts)):] }

// has reports whether any token is one of the keywords.
func (ts tokens) has(keywords ...string) bool {
	return slices.ContainsFunc(ts, func(t token) bool { return t.is(keywords...) })
}

// firstMention returns where a variable first appears, or -1. A property or a parameter of the
// same name does not count.
func (ts tokens) firstMention(variable string) int {
	for i, t := range ts {
		if t.names(variable) && !ts.at(i-1).sign(".$") {
			return i
		}
	}
	return -1
}

// closing returns the position of the round bracket that closes the one at position open.
// It returns the number of tokens if the bracket is never closed.
func (ts tokens) closing(open int) int {
	depth := 0
	for i := open; i < len(ts); i++ {
		if ts[i].sign("(") {
			depth++
		}
		if ts[i].sign(")") {
			depth--
		}
		if depth == 0 {
			return i
		}
	}
	return len(ts)
}

// callsAt reports whether a call of a built-in function starts at position i.
// The function's name is given in capitals.
func (ts tokens) callsAt(i int, function string) bool {
	return ts.at(i).is(function) && ts.at(i+1).sign("(") && !ts.at(i-1).sign(".")
}
