package userquery

import (
	"regexp"
	"strconv"
	"strings"
)

// token is a word, a quoted name, a string or one character of punctuation.
type token struct {
	text string
	// name says that it is a word or a quoted name, and word that it may be a keyword.
	name, word bool
}

func (t token) is(keyword string) bool { return t.word && strings.EqualFold(t.text, keyword) }

func (t token) sign(signs string) bool {
	return !t.name && len(t.text) == 1 && strings.Contains(signs, t.text)
}

var (
	escape = regexp.MustCompile(`\\\\|\\u+[0-9a-fA-F]{4}`)
	lexeme = regexp.MustCompile("(?s)//[^\r\n]*|/\\*.*?\\*/|'(?:\\\\.|[^'\\\\])*'|\"(?:\\\\.|[^\"\\\\])*\"|(?:`[^`]*`)+|[\\pL\\pN\\pM\\p{Pc}]+|[^\\s\\pZ]")
	// Cypher takes these for the dashes and heads of an arrow.
	arrows = strings.NewReplacer("\u00ad", "-", "‐", "-", "‑", "-", "‒", "-", "–", "-", "—", "-", "―", "-", "−", "-", "﹘", "-", "﹣", "-", "－", "-",
		"⟨", "<", "\u3008", "<", "﹤", "<", "＜", "<", "⟩", ">", "\u3009", ">", "﹥", ">", "＞", ">")
	wordStart = regexp.MustCompile(`^[\pL\pN\pM\p{Pc}]`)
)

func isComment(text string) bool {
	return strings.HasPrefix(text, "//") || strings.HasPrefix(text, "/*")
}

// tokenize drops comments. Like the server, it first decodes Unicode escapes everywhere.
func tokenize(text string) (tokens []token) {
	text = escape.ReplaceAllStringFunc(text, func(s string) string {
		if code, err := strconv.ParseUint(strings.TrimLeft(s, `\u`), 16, 16); err == nil {
			return string(rune(code))
		}
		return s
	})
	for _, s := range lexeme.FindAllString(text, -1) {
		switch {
		case isComment(s):
		case len(s) > 1 && s[0] == '`':
			tokens = append(tokens, token{text: strings.ReplaceAll(s[1:len(s)-1], "``", "`"), name: true})
		case wordStart.MatchString(s):
			tokens = append(tokens, token{s, true, true})
		default:
			tokens = append(tokens, token{text: arrows.Replace(s)})
		}
	}
	return tokens
}

// cursor walks over tokens. Past the end it finds empty ones.
type cursor []token

func (c cursor) at(i int) token {
	if i < len(c) {
		return c[i]
	}
	return token{}
}

// take moves past the next token if that is one of the signs.
func (c *cursor) take(signs string) bool {
	found := c.at(0).sign(signs)
	if found {
		*c = (*c)[1:]
	}
	return found
}
